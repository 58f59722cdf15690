"""The two simple market models that the paper discusses. Both have no drift and a given volatility."""

import math

import numpy as np

from sbviz.arrays import Floats
from sbviz.market.series import Series

_STOCKS, _FEAR = 30, 0.05


def _series(name: str, returns: Floats) -> Series:
    return Series(name, 100 * np.exp(np.concatenate([[0], np.cumsum(returns)])))


def random_walk(days: int, volatility: float, seed: int) -> Series:
    """The geometric random walk: independent Gaussian log-returns."""
    return _series("walk", np.random.default_rng(seed).normal(0, volatility, days - 1))


def fear_factor(days: int, volatility: float, seed: int) -> Series:
    """Stocks that step up or down independently, except on the odd day of fear, when all step down.

    On other days a step up is just likely enough to cancel that. The index is the stocks' geometric mean.
    """
    random, up = np.random.default_rng(seed), 0.5 / (1 - _FEAR)
    rising = np.where(random.random(days - 1) < _FEAR, 0, random.binomial(_STOCKS, up, days - 1))
    variance = _FEAR + (1 - _FEAR) * (4 * up * (1 - up) / _STOCKS + (2 * up - 1) ** 2)
    return _series("fear", (2 * rising / _STOCKS - 1) * volatility / math.sqrt(variance))


BASELINES = {"walk": random_walk, "fear": fear_factor}
