"""The belt's speed. Draw n depends on the seed and n alone, so a run needs no random state."""

import math
from functools import lru_cache

import numpy as np

from sbviz.arrays import Floats
from sbviz.physics.parameters import Belt

_PAGE = 4096
# Rounding to this grid hides the last bit of pow, which differs between machines.
_GRID = 2.0**-20


def speeds(belt: Belt, seed: int, first: int, count: int) -> Floats:
    """The speeds of `count` draws from number `first`. Warm-up has the negative numbers."""
    if not belt.random:
        return np.full(count, belt.speed)
    page, offset = divmod(first, _PAGE)
    pages = [_page(belt, seed, page + extra) for extra in range((offset + count) // _PAGE + 1)]
    drawn = pages[0] if len(pages) == 1 else np.concatenate(pages)
    return drawn[offset : offset + count]


@lru_cache(maxsize=32)
def _page(belt: Belt, seed: int, page: int) -> Floats:
    # numpy promises that the raw stream never changes; it does not promise that of Generator.
    bits = np.random.PCG64(seed).advance(page * _PAGE % 2**128).random_raw(_PAGE)
    share = (bits >> np.uint64(11)) * 2.0**-53
    power, span = belt.exponent + 1, math.log(belt.max_speed / belt.min_speed)
    growth = share * span if abs(power) < 1e-12 else np.log1p(share * math.expm1(power * span)) / power
    on_grid: Floats = np.rint(belt.min_speed * np.exp(growth) / _GRID) * _GRID
    return on_grid.clip(belt.min_speed, belt.max_speed)


def mean_speed(belt: Belt) -> float:
    if not belt.random:
        return belt.speed
    span = math.log(belt.max_speed / belt.min_speed)

    def moment(power: float) -> float:
        return math.expm1(power * span) / (power * span) if power * span else 1.0

    return belt.min_speed * moment(belt.exponent + 2) / moment(belt.exponent + 1)
