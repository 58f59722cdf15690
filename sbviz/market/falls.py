"""Index avalanches: unbroken runs of falling days."""

import numpy as np

from sbviz.numeric.arrays import Floats, Ints

CRASH_SIGMAS = 5  # a crash is one that is deeper than this many daily standard deviations


def falls(series: Floats) -> tuple[Ints, Ints]:
    """The day on which each fall begins (its peak) and ends (its trough)."""
    is_falling = np.diff(series) < 0
    turns = np.flatnonzero(np.diff(is_falling, prepend=False, append=False))
    return turns[::2], turns[1::2]


def fall_sizes(series: Floats) -> Floats:
    peaks, troughs = falls(series)
    return series[peaks] - series[troughs]
