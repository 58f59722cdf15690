"""The belt's speed. Draw n depends on the seed and n alone, so a run needs no random state."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from sbviz.numeric.arrays import Floats, Ints
from sbviz.physics.parameters import Belt

_BATCH = 4096  # draws that are made together
_SPELLS = 4, 16, 64, 256, 1024  # days
_PERIOD = 2**128  # of the random stream
# Rounding to this grid hides the last bit of pow, which differs between machines.
_GRID = 2.0**-20


def speeds(belt: Belt, seed: int, first: int, count: int) -> Floats:
    """The speeds of `count` draws from number `first`. Warm-up has the negative numbers."""
    if belt.kind == "constant":
        return np.full(count, belt.speed)
    first_batch, offset = divmod(first, _BATCH)
    needed = (offset + count) // _BATCH + 1
    batches = [_batch(belt, seed, first_batch + extra) for extra in range(needed)]
    drawn = batches[0] if needed == 1 else np.concatenate(batches)
    return drawn[offset : offset + count]


def _uniform(bits: NDArray[np.uint64]) -> Floats:
    """Numbers from 0 to 1. numpy promises that the raw bits never change, but not that Generator's numbers don't."""
    return (bits >> np.uint64(11)) * 2.0**-53


def _on_grid(values: Floats) -> Floats:
    rounded: Floats = np.rint(values / _GRID) * _GRID
    return rounded


@lru_cache(maxsize=32)
def _batch(belt: Belt, seed: int, number: int) -> Floats:
    first = number * _BATCH
    share = _uniform(np.random.PCG64(seed).advance(first % _PERIOD).random_raw(_BATCH))
    # The power law's cumulative distribution, inverted.
    power = belt.exponent + 1
    span = math.log(belt.max_speed / belt.min_speed)
    growth = share * span if abs(power) < 1e-12 else np.log1p(share * math.expm1(power * span)) / power
    drawn = _on_grid(belt.min_speed * np.exp(growth)).clip(belt.min_speed, belt.max_speed)
    if belt.kind == "random":
        return drawn
    days = np.floor((first + np.arange(_BATCH)) * belt.hold_days).astype(np.int64)
    return _on_grid(drawn * np.exp(belt.mood * _moods(seed, days))).clip(_GRID, belt.max_speed)


def _moods(seed: int, days: Ints) -> Floats:
    """A sum of normal draws that are held for short and long spells, with a standard deviation of 1."""
    total = np.zeros(len(days))
    for length in _SPELLS:
        stream = np.random.PCG64([seed, length])
        head_start = int(stream.random_raw()) % length
        spells, spell_of_day = np.unique((days + head_start) // length, return_inverse=True)
        bits = []
        place = 0
        for spell in spells.tolist():  # spell n has numbers 2n and 2n + 1 of the stream
            bits.append(stream.advance((2 * spell - place) % _PERIOD).random_raw(2))
            place = 2 * spell + 2
        size, turn = _uniform(np.array(bits)).T
        normal = np.sqrt(-2 * np.log1p(-size)) * np.cos(2 * np.pi * turn)  # Box and Muller's method
        total += normal[spell_of_day]
    return total / math.sqrt(len(_SPELLS))


@lru_cache(maxsize=8)
def mean_speed(belt: Belt) -> float:
    if belt.kind == "constant":
        return belt.speed
    span = math.log(belt.max_speed / belt.min_speed)

    def moment(power: float) -> float:
        return math.expm1(power * span) / (power * span) if power * span else 1.0

    return belt.min_speed * moment(belt.exponent + 2) / moment(belt.exponent + 1)
