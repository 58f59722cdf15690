"""The stylized facts of a daily series, as binned curves."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sbviz.market import horizons
from sbviz.market.facts import FLAT, LEVEL_SIGMAS, MEMORY_LAG, SOME_DAYS, autocorrelation
from sbviz.market.falls import fall_sizes
from sbviz.numeric.arrays import Floats

EARLY_DAYS = 10

_BINS_A_DECADE = 6
_SMALLEST_SHARE = 0.02  # of the values; they are too sparse to bin
# In standard deviations. Bins widen towards the tails, where days are few.
_RETURN_EDGES = 2.5 * np.sinh(np.linspace(-3.2, 3.2, 42))
_RETURN_CENTRES = (_RETURN_EDGES[1:] + _RETURN_EDGES[:-1]) / 2


class Curve(NamedTuple):
    x: Floats
    y: Floats


@dataclass(frozen=True)
class Curves:
    """Probability densities, without their empty bins, and autocorrelations by lag."""

    volatility: float
    returns: Curve  # in standard deviations
    gains: Curve
    losses: Curve
    falls_in_points: Curve
    falls_in_logs: Curve
    gain_horizons: Curve
    loss_horizons: Curve
    memory: Curve
    absolute_memory: Curve
    early_gains: Curve  # the share of the waits that are over after 1, 2, ... EARLY_DAYS days
    early_losses: Curve


def measure_curves(closes: Floats) -> Curves | None:
    """None for a series that is too short or does not vary."""
    if len(closes) < SOME_DAYS or not closes.min() > 0:
        return None
    log_index = np.log(closes)
    returns = np.diff(log_index)
    sigma = float(returns.std())
    if not sigma > FLAT:
        return None
    gain_waits, loss_waits = (
        horizons.histogram(horizons.first_passages(sign * log_index, LEVEL_SIGMAS * sigma)) / len(returns)
        for sign in (1, -1)
    )
    early = np.arange(1.0, EARLY_DAYS + 1)
    return Curves(
        volatility=sigma,
        returns=_density(returns / sigma, _RETURN_EDGES, _RETURN_CENTRES),
        gains=_log_density(returns[returns > 0]),
        losses=_log_density(-returns[returns < 0]),
        falls_in_points=_log_density(fall_sizes(closes)),
        falls_in_logs=_log_density(fall_sizes(log_index)),
        gain_horizons=Curve(horizons.WAITS.astype(float), horizons.smoothed(gain_waits)),
        loss_horizons=Curve(horizons.WAITS.astype(float), horizons.smoothed(loss_waits)),
        memory=_memory(returns),
        absolute_memory=_memory(np.abs(returns)),
        early_gains=Curve(early, gain_waits[:EARLY_DAYS].cumsum()),
        early_losses=Curve(early, loss_waits[:EARLY_DAYS].cumsum()),
    )


def _memory(values: Floats) -> Curve:
    lags = np.arange(1, min(MEMORY_LAG, len(values) // 4) + 1)  # a longer lag has too few pairs
    return Curve(lags.astype(float), np.nan_to_num(autocorrelation(values, lags)))


def _density(values: Floats, edges: Floats, centres: Floats) -> Curve:
    counts = np.histogram(values, edges)[0]
    density = counts / np.diff(edges) / len(values)
    return Curve(centres[counts > 0], density[counts > 0])


def _log_density(values: Floats) -> Curve:
    if not len(values):
        return Curve(values, values)
    # Edges sit on a fixed grid, so that curves can be compared.
    low, high = np.floor(np.log10([np.quantile(values, _SMALLEST_SHARE), values.max()]) * _BINS_A_DECADE)
    edges = 10 ** (np.arange(low, high + 2) / _BINS_A_DECADE)
    return _density(values, edges, np.sqrt(edges[1:]) * np.sqrt(edges[:-1]))


def gaussian(x: Floats, sigma: float = 1.0) -> Floats:
    density: Floats = np.exp(-0.5 * (x / sigma) ** 2) / (sigma * np.sqrt(2 * np.pi))
    return density
