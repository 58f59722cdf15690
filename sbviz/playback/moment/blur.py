"""Fast playback shows the mean over a stretch of time, so that it blurs and does not flash.

The mean is weighted by a triangle, which falls to nothing `reach` samples to either side of its middle.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from sbviz.numeric.arrays import Floats


def _triangle_sums(values: Floats, reach: int) -> Floats:
    """The triangle-weighted sum about each row, made from two running sums of `reach` rows each."""
    padding = np.zeros((reach, *values.shape[1:]))
    twice_summed = np.concatenate([padding, values, padding]).cumsum(axis=0).cumsum(axis=0)
    before = np.concatenate([padding[:1], twice_summed[:-1]])
    sums: Floats = before[2 * reach :] - 2 * before[reach:-reach] + before[: -2 * reach]
    return sums


def smoothed(values: Floats, reach: int) -> Floats:
    """The mean about each row. NaN counts for nothing, and stays."""
    if reach <= 1:
        return values
    is_known = np.isfinite(values)
    sums = _triangle_sums(np.where(is_known, values, 0.0), reach)
    if values.ndim == 2 and (is_known == is_known[:, :1]).all():  # one column's weights then serve them all
        is_known = is_known[:, :1]
    weights = _triangle_sums(is_known.astype(float), reach)
    return np.where(is_known, sums / np.maximum(weights, 1), math.nan)


def smoothed_light(levels: Floats, reach: int) -> Floats:
    """The root mean square about each row. Light grows about as the square of a level, so a short flare is not lost."""
    if reach <= 1:
        return levels
    return np.sqrt(np.maximum(smoothed(levels * levels, reach), 0))


@dataclass(frozen=True)
class Exposure:
    """What each block did while the shutter was open."""

    positions: Floats  # the mean
    velocities: Floats  # of that mean
    spread: Floats  # the standard deviation about it
    slipping: Floats  # the share of the time
    slip: Floats  # the mean velocity relative to the belt, over that share

    @classmethod
    def of(cls, places: Floats, slips: Floats, times: Floats, reach: float) -> Self:
        """Average samples, given by row and block. `times` count from the middle, and like `reach` are model time."""
        weights = reach - abs(times)
        weights /= weights.sum()
        positions = weights @ places
        departures = places - positions
        times = times - weights @ times
        velocities = (weights * times) @ departures / (weights @ times**2)  # the slope of the best straight line
        spread = np.sqrt(weights @ departures**2)
        slipping = weights @ (slips != 0)
        slip = np.divide(weights @ slips, slipping, out=np.zeros(len(slipping)), where=slipping > 0)
        return cls(positions, velocities, spread, slipping, slip)
