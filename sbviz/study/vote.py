"""Three curves for a vote on which is real: a market's, the chain's and a random walk."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Literal

import numpy as np

from sbviz.market.baselines import random_walk
from sbviz.market.series import Series
from sbviz.numeric.arrays import Dates, Floats, Ints

_MOST_STRETCHES = 200  # of the market, among which one is chosen
_LEAST_INDEX = 1e-9  # keeps logarithms finite in a run that blew up


@dataclass(frozen=True)
class Candidate:
    source: Literal["market", "chain", "walk"]
    closes: Floats
    dates: Dates | None = None

    @property
    def is_real(self) -> bool:
        return self.source == "market"

    @property
    def changes(self) -> Floats:
        """The change since the first day, in percent."""
        percents: Floats = 100 * (self.closes / self.closes[0] - 1)
        return percents


@dataclass(frozen=True)
class _CacheKey:
    """What the candidates follow from, in a form that a cache can compare."""

    market: Series = field(compare=False)
    market_id: int  # it stays that market's, since the key keeps the market alive
    index: bytes
    seed: int


def deal(market: Series, index: Floats, days: int, seed: int) -> tuple[Candidate, ...]:
    """Three equally long curves, chosen and shuffled by the seed, or none if days are too few."""
    days = min(days, len(market.closes), len(index))
    if days < 2:
        return ()
    latest = index[-days:].clip(_LEAST_INDEX)
    return _candidates(_CacheKey(market, id(market), latest.tobytes(), seed))


@lru_cache(maxsize=1)
def _candidates(key: _CacheKey) -> tuple[Candidate, ...]:
    chance = np.random.default_rng(key.seed)
    market = key.market
    chain = Candidate("chain", np.frombuffer(key.index))
    days = len(chain.closes)
    start = int(chance.choice(_fair_starts(market.closes, days, _volatility(chain.closes))))
    stretch = slice(start, start + days)
    real = Candidate("market", market.closes[stretch], None if market.dates is None else market.dates[stretch])
    walk = random_walk(days, _volatility(real.closes), int(chance.integers(2**32)))
    three = real, chain, Candidate("walk", walk.closes)
    return tuple(three[place] for place in chance.permutation(len(three)))


def _volatility(closes: Floats) -> float:
    return float(np.diff(np.log(closes)).std())


def _fair_starts(closes: Floats, days: int, volatility: float) -> Ints:
    """The first days of the market's stretches that swing most like the chain: the best third, as others stand out."""
    starts = np.arange(0, len(closes) - days + 1, max(1, len(closes) // _MOST_STRETCHES))
    stretches = closes[starts[:, None] + np.arange(days)]
    swings = np.diff(np.log(stretches)).std(axis=1)
    nearest_first = np.argsort(abs(swings - volatility), kind="stable")
    return starts[nearest_first[: math.ceil(len(starts) / 3)]]
