"""Simple market models: the two that the paper discusses, and GARCH. All have no drift and a given volatility."""

import math
from collections.abc import Iterator

import numpy as np

from sbviz.market.series import Series
from sbviz.numeric.arrays import Floats

_STOCKS = 30
_FEAR = 0.05  # the share of days on which all stocks fall
_CHANCE_TO_RISE = 0.5 / (1 - _FEAR)  # on the other days; just enough to cancel that

# GJR-GARCH in percent, as fitted to the paper's window of the DJIA.
_OMEGA = 0.00833  # the variance that each day adds
_ALPHA = 0.02902  # the weight of yesterday's squared return
_GAMMA = 0.07347  # its further weight, if it was a loss
_BETA = 0.92532  # the weight of yesterday's variance
_FREEDOM = 6.769  # the degrees of freedom of the Student noise
_BURN_IN_DAYS = 1000


def _series(name: str, returns: Floats) -> Series:
    return Series(name, 100 * np.exp(np.concatenate([[0], np.cumsum(returns)])))


def random_walk(days: int, volatility: float, seed: int) -> Series:
    """The geometric random walk: independent Gaussian log-returns."""
    return _series("walk", np.random.default_rng(seed).normal(0, volatility, days - 1))


def fear_factor(days: int, volatility: float, seed: int) -> Series:
    """Stocks that rise or fall independently, except on the odd day of fear. The index is their geometric mean."""
    random = np.random.default_rng(seed)
    is_fearful = random.random(days - 1) < _FEAR
    rising = np.where(is_fearful, 0, random.binomial(_STOCKS, _CHANCE_TO_RISE, days - 1))
    mean_moves = 2 * rising / _STOCKS - 1
    calm_variance = 4 * _CHANCE_TO_RISE * (1 - _CHANCE_TO_RISE) / _STOCKS
    calm_mean = 2 * _CHANCE_TO_RISE - 1
    variance = _FEAR + (1 - _FEAR) * (calm_variance + calm_mean**2)
    return _series("fear", mean_moves * volatility / math.sqrt(variance))


def fearful_stocks(days: int, seed: int) -> Floats:
    """The prices of the fear-factor model's own stocks, by day and stock."""
    random = np.random.default_rng(seed)
    would_rise = random.random((days, _STOCKS)) < _CHANCE_TO_RISE
    is_calm = random.random((days, 1)) >= _FEAR
    moves = np.where(would_rise & is_calm, 1, -1)
    prices: Floats = np.exp(0.01 * moves.cumsum(axis=0))
    return prices


def _garch_returns(noise: Floats) -> Iterator[float]:
    variance = _OMEGA / (1 - _ALPHA - _GAMMA / 2 - _BETA)  # its mean in the long run
    for draw in map(float, noise):
        change = math.sqrt(variance) * draw
        yield change
        weight = _ALPHA + _GAMMA if change < 0 else _ALPHA
        variance = _OMEGA + weight * change * change + _BETA * variance


def garch(days: int, volatility: float, seed: int) -> Series:
    """Finance's yardstick: large moves, and falls most of all, raise the variance of the days to come."""
    draws = np.random.default_rng(seed).standard_t(_FREEDOM, days - 1 + _BURN_IN_DAYS)
    unit_noise = draws * math.sqrt(1 - 2 / _FREEDOM)
    returns = np.fromiter(_garch_returns(unit_noise), float)[_BURN_IN_DAYS:]
    own_volatility = returns.std() if len(returns) > 1 else 1.0
    return _series("garch", returns * (volatility / own_volatility))


BASELINES = {"walk": random_walk, "fear": fear_factor, "garch": garch}
