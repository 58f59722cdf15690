"""Whether shares move together more when the market falls (Balogh, Simonsen, Nagy and Néda 2010)."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from sbviz.numeric.arrays import Floats

_WINDOWS = range(10, 36, 5)  # days
_TINY = 1e-300  # stands in for the length of a window in which a share never moves


class Comovement(NamedTuple):
    """The mean correlation of daily log-returns over all pairs of shares."""

    falling: float
    rising: float

    @property
    def excess(self) -> float:
        return self.falling - self.rising


US_SHARES = Comovement(0.29, 0.23)  # twenty large ones, 1991 to 2008


def comovement(prices: Floats, index: Floats) -> Comovement:
    """`prices` is by day and share. The index must both fall and rise over each length of window."""
    returns = np.diff(np.log(prices), axis=0)
    means = []
    for days in _WINDOWS:
        correlations = _mean_correlations(returns, days)
        fell = index[days:] < index[:-days]
        means.append((correlations[fell].mean(), correlations[~fell].mean()))
    return Comovement(*np.mean(means, axis=0).tolist())


def _mean_correlations(returns: Floats, days: int) -> Floats:
    """The mean correlation of all pairs of shares, in each window of so many days."""
    shares = returns.shape[1]
    windows = sliding_window_view(returns, days, axis=0)  # by start, share and day
    centred = windows - windows.mean(axis=2, keepdims=True)
    unit = centred / np.maximum(np.linalg.norm(centred, axis=2, keepdims=True), _TINY)
    # The square of the sum of unit vectors is their number, plus the correlations of all ordered pairs.
    sum_over_pairs: Floats = np.square(unit.sum(axis=1)).sum(axis=1) - shares
    means: Floats = sum_over_pairs / (shares * (shares - 1))
    return means
