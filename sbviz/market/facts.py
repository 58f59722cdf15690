"""The stylized facts of a daily series, as numbers. What a series is too short for is None.

Moments are population moments. Errors and ranges come from resampling consecutive stretches of days, since
neighbouring days are not independent.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sbviz.errors import InputError
from sbviz.market import horizons
from sbviz.market.falls import CRASH_SIGMAS, fall_sizes
from sbviz.market.series import Series
from sbviz.numeric.arrays import Floats, Ints

LEVEL_SIGMAS = 5.0
MEMORY_LAG = 100
FLAT = 1e-12  # a volatility below this is rounding

FEW_DAYS = 30  # the fewest for the shape of the returns
SOME_DAYS = 100  # for shares of horizons
MANY_DAYS = 1000  # for peaks, tails and memory

_MONTH = 21  # trading days
_LEVERAGE_DAYS = 10
_STRETCHES = 20
_FEWEST_IN_TAIL = 20
_LEAST_TAIL_SPREAD = 1e-6  # below it, the largest gains are all alike

Range = tuple[int, int]


@dataclass(frozen=True)
class Close:
    date: str | None
    close: float


@dataclass(frozen=True)
class Tails:
    """Hill's exponent a, for a chance of passing r that falls like r**-a, with its standard error."""

    gain_exponent: float | None
    gain_error: float | None
    loss_exponent: float | None
    loss_error: float | None


@dataclass(frozen=True)
class Avalanches:
    count: int
    deepest: float | None  # in log units
    deepest_points: float | None
    days_per_crash: float | None


@dataclass(frozen=True)
class Horizons:
    level: float | None = None
    gain_peak: int | None = None
    loss_peak: int | None = None
    gain_plateau: Range | None = None  # where the distribution is within a tenth of its peak
    loss_plateau: Range | None = None
    asymmetry: int | None = None  # gain peak minus loss peak
    asymmetry_range: Range | None = None  # holds 95% of the resamples
    gain_within_10: float | None = None
    loss_within_10: float | None = None
    gain_never: int | None = None  # starts that never reach the level
    loss_never: int | None = None

    @property
    def losses_come_sooner(self) -> bool | None:
        return None if self.asymmetry_range is None else self.asymmetry_range[0] > 0


@dataclass(frozen=True)
class Facts:
    """All that is measured of a series. A new field needs a default, so that older pickles still load."""

    days: int
    first: Close
    last: Close
    volatility: float | None
    skewness: float | None
    excess_kurtosis: float | None
    autocorrelation: float | None  # of returns, at lag 1
    absolute_autocorrelation: float | None  # of absolute returns, at lag 100
    tails: Tails
    avalanches: Avalanches
    horizons: Horizons
    errors: dict[str, float] = field(default_factory=dict)  # standard errors of the four moments above
    variance_ratio: float | None = None  # of a month's change over 21 days'; a random walk has 1
    leverage: float | None = None  # the correlation of a return with the sizes of the next ten
    monthly_kurtosis: float | None = None  # in excess


def stylized_facts(prices: Series | ArrayLike, *, level: float = LEVEL_SIGMAS, detrend: bool = False) -> Facts:
    """Measure a series of daily closes.

    `level` is the horizons' gain or loss in daily standard deviations, and `detrend` takes the mean daily
    return out before they are measured.
    """
    series = _checked(prices)
    if not 0 < level < math.inf:
        raise InputError(f"The level must be a number of standard deviations above 0, not {level}.")
    log_index = np.log(series.closes)
    returns = np.diff(log_index)
    days = len(log_index)
    sigma = float(returns.std()) if days > 2 else None
    varies = sigma is not None and sigma > FLAT
    has_shape = varies and days >= FEW_DAYS
    is_long = varies and days >= MANY_DAYS
    moments, errors = _moments(returns) if has_shape else ({}, {})
    trend = returns.mean() * np.arange(days) if detrend and varies else 0.0
    return Facts(
        days=days,
        first=_close(series, 0),
        last=_close(series, -1),
        volatility=sigma,
        skewness=moments.get("skewness"),
        excess_kurtosis=moments.get("excess_kurtosis"),
        autocorrelation=moments.get("autocorrelation"),
        absolute_autocorrelation=_memory_of_sizes(returns) if is_long else None,
        tails=Tails(*tail_exponent(returns), *tail_exponent(-returns)),
        avalanches=_avalanches(series.closes, sigma if has_shape else None),
        horizons=_horizons(log_index - trend, level * sigma) if sigma and varies else Horizons(),
        errors=errors,
        variance_ratio=_variance_ratio(log_index) if is_long else None,
        leverage=_leverage(returns) if is_long else None,
        monthly_kurtosis=_monthly_kurtosis(log_index) if is_long else None,
    )


def _checked(prices: Series | ArrayLike) -> Series:
    try:
        series = prices if isinstance(prices, Series) else Series("prices", np.asarray(prices, float))
    except (TypeError, ValueError):
        raise InputError("Prices must be a sequence of numbers, such as a run's .index.") from None
    if series.closes.ndim != 1 or not len(series.closes):
        raise InputError("Prices must be one row of numbers, with at least one in it.")
    is_price = np.isfinite(series.closes) & (series.closes > 0)
    if not is_price.all():
        bad = is_price.argmin()
        raise InputError(f"Price {bad + 1} is {series.closes[bad]}, but log-returns need prices above 0.")
    return series


def _close(series: Series, day: int) -> Close:
    date = None if series.dates is None else str(series.dates[day])
    return Close(date, float(series.closes[day]))


def autocorrelation(values: Floats, lags: ArrayLike) -> Floats:
    """The usual estimate, with the mean and variance of the whole series. NaN if that does not vary."""
    centred = values - values.mean()

    def sum_of_products(lag: int) -> float:
        return float(np.einsum("i,i", centred[lag:], centred[: len(centred) - lag]))

    lagged = np.array([sum_of_products(lag) for lag in np.asarray(lags)], np.float64)
    squares = sum_of_products(0)
    varies = squares > len(values) * FLAT**2
    return lagged / (squares if varies else math.nan)


def _memory_of_sizes(returns: Floats) -> float | None:
    memory = float(autocorrelation(np.abs(returns), [MEMORY_LAG])[0])
    return None if math.isnan(memory) else memory


def _power_sums(today: Floats, yesterday: Floats) -> list[float]:
    """The sums of the powers 0 to 4, and of the products of neighbouring days."""
    square = today * today
    powers = [today, square, square * today, square * square]
    return [len(today), *(power.sum() for power in powers), (today * yesterday).sum()]


def _moments(returns: Floats) -> tuple[dict[str, float], dict[str, float]]:
    """The four moments, and their standard errors, found by leaving out one stretch at a time."""
    centred = returns - returns.mean()
    earlier = np.concatenate([[0], centred[:-1]])
    stretches = zip(np.array_split(centred, _STRETCHES), np.array_split(earlier, _STRETCHES), strict=True)
    sums = np.array([_power_sums(today, yesterday) for today, yesterday in stretches])
    total = sums.sum(axis=0)
    samples = np.vstack([total, total - sums])  # the whole series, and then the series without each stretch
    m1, m2, m3, m4, lagged = (samples[:, 1:] / samples[:, :1]).T
    variance = np.maximum(m2 - m1**2, FLAT**2)
    values = {
        "volatility": np.sqrt(variance),
        "skewness": (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5,
        "excess_kurtosis": (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2 - 3,
        "autocorrelation": (lagged - m1**2) / variance,
    }
    errors = {name: float(value[1:].std() * math.sqrt(_STRETCHES - 1)) for name, value in values.items()}
    return {name: float(value[0]) for name, value in values.items()}, errors


def _monthly_squares(log_index: Floats) -> Floats:
    """The squared changes over a month, about their mean. Months overlap, and no bias is corrected."""
    changes = log_index[_MONTH:] - log_index[:-_MONTH]
    squares: Floats = np.square(changes - changes.mean())
    return squares


def _variance_ratio(log_index: Floats) -> float:
    returns = np.diff(log_index)
    centred = returns - returns.mean()
    return float(_monthly_squares(log_index).mean() / (_MONTH * centred.var()))


def _monthly_kurtosis(log_index: Floats) -> float | None:
    squares = _monthly_squares(log_index)
    if squares.mean() <= FLAT**2:
        return None
    return float((squares * squares).mean() / squares.mean() ** 2 - 3)


def _leverage(returns: Floats) -> float | None:
    centred = returns - returns.mean()
    sizes = abs(centred)
    if min(sizes[_LEVERAGE_DAYS:].std(), centred[:-_LEVERAGE_DAYS].std()) <= FLAT:
        return None
    correlations = [np.corrcoef(centred[:-lag], sizes[lag:])[0, 1] for lag in range(1, _LEVERAGE_DAYS + 1)]
    return float(np.mean(correlations))


def tail_exponent(returns: Floats) -> tuple[float | None, float | None]:
    """Hill's estimate from the largest twentieth of the gains, and its error if they were independent."""
    gains = returns[returns > 0]
    count = int(0.05 * len(gains))
    if count < _FEWEST_IN_TAIL:
        return None, None
    largest = np.partition(gains, -count - 1)[-count - 1 :]
    spread = float(np.log(largest[1:] / largest[0]).mean())
    if spread <= _LEAST_TAIL_SPREAD:
        return None, None
    exponent = 1 / spread
    return exponent, exponent / math.sqrt(count)


def _avalanches(closes: Floats, sigma: float | None) -> Avalanches:
    depths = fall_sizes(np.log(closes))
    if not len(depths):
        return Avalanches(0, None, None, None)
    crashes = int((depths > CRASH_SIGMAS * sigma).sum()) if sigma else 0
    days_per_crash = len(closes) / crashes if crashes else None
    return Avalanches(len(depths), float(depths.max()), float(fall_sizes(closes).max()), days_per_crash)


class _Peak(NamedTuple):
    """The likeliest wait."""

    days: int
    plateau: Range
    resampled: Ints  # the likeliest wait in each resample


def _horizons(log_index: Floats, level: float) -> Horizons:
    if len(log_index) < SOME_DAYS:
        return Horizons(level)
    gain_waits = horizons.first_passages(log_index, level)[:-1]  # the last day is no start
    loss_waits = horizons.first_passages(-log_index, level)[:-1]
    gain = _peak(gain_waits)
    loss = _peak(loss_waits)
    return Horizons(
        level=level,
        gain_peak=gain.days if gain else None,
        loss_peak=loss.days if loss else None,
        gain_plateau=gain.plateau if gain else None,
        loss_plateau=loss.plateau if loss else None,
        asymmetry=gain.days - loss.days if gain and loss else None,
        asymmetry_range=_confidence_range(gain.resampled - loss.resampled) if gain and loss else None,
        gain_within_10=_share_within_10(gain_waits),
        loss_within_10=_share_within_10(loss_waits),
        gain_never=int(np.count_nonzero(gain_waits == 0)),
        loss_never=int(np.count_nonzero(loss_waits == 0)),
    )


def _share_within_10(waits: Ints) -> float:
    return float(np.mean((waits > 0) & (waits <= 10)))


def _confidence_range(resampled: Ints) -> Range:
    low, high = np.quantile(resampled, (0.025, 0.975), method="nearest")
    return int(low), int(high)


def _peak(waits: Ints) -> _Peak | None:
    counts = np.array([horizons.histogram(stretch) for stretch in np.array_split(waits, _STRETCHES)])
    if len(waits) + 1 < MANY_DAYS or counts.sum() < SOME_DAYS:
        return None
    stretches = horizons.smoothed(counts)
    curve = stretches.sum(axis=0)
    plateau = horizons.WAITS[curve >= 0.9 * curve.max()]
    # The same picks for gains and losses, so that their difference is resampled too.
    picks = np.random.default_rng(0).integers(_STRETCHES, size=(200, _STRETCHES))
    resampled_curves = stretches[picks].sum(axis=1)
    return _Peak(
        days=int(horizons.WAITS[curve.argmax()]),
        plateau=(int(plateau[0]), int(plateau[-1])),
        resampled=horizons.WAITS[resampled_curves.argmax(axis=1)],
    )
