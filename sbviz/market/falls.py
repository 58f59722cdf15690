"""Index avalanches: unbroken runs of falling days."""

from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Floats, Ints

CRASH_SIGMAS = 5  # a crash is one that is deeper than this many daily standard deviations
# A running market knows only its past, so a fall is judged by the volatility of the days before it.
MEMORY_DAYS = 500
FEWEST_DAYS = 20


class Fall(NamedTuple):
    """An unbroken fall of the daily closes, as far as it has gone."""

    peak: int  # the day of the close from which it fell
    trough: int  # the day of its lowest close
    depth: float  # as a share of the peak
    is_crash: bool


def falls(series: Floats) -> tuple[Ints, Ints]:
    """The day on which each fall begins (its peak) and ends (its trough)."""
    is_falling = np.diff(series) < 0
    turns = np.flatnonzero(np.diff(is_falling, prepend=False, append=False))
    return turns[::2], turns[1::2]


def fall_sizes(series: Floats) -> Floats:
    peaks, troughs = falls(series)
    return series[peaks] - series[troughs]


def falls_in(index: Floats, first_day: int) -> list[Fall]:
    """Every fall in those closes. Stored scripts jump to its crashes, so even its rounding must stay as it is."""
    index = index.clip(1e-9)  # a run that blew up stays finite
    log_index = np.log(index)
    peaks, troughs = falls(log_index)
    squares = np.concatenate([[0], np.cumsum(np.diff(log_index) ** 2)])
    since = np.maximum(peaks - MEMORY_DAYS, 0)
    days = np.maximum(peaks - since, 1)
    mean = (log_index[peaks] - log_index[since]) / days
    variance = (squares[peaks] - squares[since]) / days - mean**2
    is_deep = (log_index[peaks] - log_index[troughs]) ** 2 > CRASH_SIGMAS**2 * variance
    depths = 1 - index[troughs] / index[peaks]
    columns = first_day + peaks, first_day + troughs, depths, is_deep & (peaks >= FEWEST_DAYS)
    return list(map(Fall, *(column.tolist() for column in columns)))
