"""The laws of the springs and of friction, and what follows from them: how far and for how long a chain stretches."""

import math

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.physics.belt import mean_speed
from sbviz.physics.parameters import Chain, Setup

# One model unit on the paper's table-top rig.
KILOGRAMS = 0.1158
NEWTONS_PER_METRE = 19.8
CENTIMETRES = 0.14
SECONDS = 0.0765
NEWTONS = NEWTONS_PER_METRE * CENTIMETRES / 100
CENTIMETRES_A_SECOND = CENTIMETRES / SECONDS

# A spring with a rate below this counts as linear: 1 / rate would magnify rounding errors.
LINEAR_RATE = 1e-10
_LARGEST_POWER = 600  # keeps exp finite
_SMALL_POWER = 1e-5  # below it, exp(power) - 1 - power loses its digits

_WARMUP_MARGIN = 1.5  # times as long as the belt needs to stretch the chain
_QUAKE_CYCLES = 20  # for an earthquake chain to forget its even start
_SETTLING_TIME = 500  # in the model's units, after that


def _beyond_limit(chain: Chain, stretch: Floats) -> tuple[Floats, Floats, Floats]:
    """The linear part of each stretch's size, the excess, and the rate that the excess obeys."""
    linear = np.minimum(np.abs(stretch), chain.linear_limit)
    rate = np.where(stretch < 0, chain.compression_rate, chain.stretch_rate)
    return linear, np.abs(stretch) - linear, np.maximum(rate, LINEAR_RATE)


def spring_tension(chain: Chain, stretch: Floats) -> Floats:
    linear, excess, rate = _beyond_limit(chain, stretch)
    power = np.minimum(rate * excess, _LARGEST_POWER)
    tension: Floats = np.sign(stretch) * (linear + np.expm1(power) / rate)
    return tension


def spring_energy(chain: Chain, stretch: Floats) -> Floats:
    linear, excess, rate = _beyond_limit(chain, stretch)
    power = np.minimum(rate * excess, _LARGEST_POWER)
    beyond = np.where(power < _SMALL_POWER, excess**2 / 2, (np.expm1(power) - power) / rate**2)
    energy: Floats = linear**2 / 2 + linear * excess + beyond
    return energy


def sliding_friction(chain: Chain, slip: Floats) -> Floats:
    """The size of the friction at these velocities relative to the belt. The kernel has the law's other copy."""
    weakening_speed = chain.weakening_speed or math.inf
    return chain.kinetic_friction / (1 + abs(slip) / weakening_speed)


def stretches(chain: Chain, positions: Floats) -> Floats:
    """The stretch of the spring before each block."""
    gaps = positions.copy()
    gaps[..., 1:] -= positions[..., :-1]
    return gaps - chain.rest_length


def resting_places(chain: Chain, blocks: int) -> Floats:
    return chain.rest_length * np.arange(1.0, blocks + 1)


def leaf_bends(chain: Chain, positions: Floats) -> Floats:
    """How far each block is from its resting place."""
    return positions - resting_places(chain, positions.shape[-1])


def stored_energy(chain: Chain, positions: Floats) -> Floats:
    """The energy in all springs, for each row of positions."""
    in_coils = spring_energy(chain, stretches(chain, positions))
    in_leaves = chain.leaf_stiffness * leaf_bends(chain, positions) ** 2 / 2
    energy: Floats = (in_coils + in_leaves).sum(axis=-1)
    return energy


def _leaf_reach(chain: Chain) -> float:
    """How far the belt carries a block before its leaf spring breaks it loose."""
    return chain.static_friction / chain.leaf_stiffness if chain.leaf_stiffness else math.inf


def settled_gaps(chain: Chain, surge: float = 0.0) -> Floats:
    """The gaps from the free end on, if each spring holds the sliding friction of all blocks beyond, plus `surge`."""
    tension = chain.kinetic_friction * np.arange(1, chain.blocks + 1) + surge
    linear = np.minimum(tension, chain.linear_limit)
    rate = max(chain.stretch_rate, LINEAR_RATE)
    gaps: Floats = chain.rest_length + linear + np.log1p(rate * (tension - linear)) / rate
    if (gaps - chain.rest_length).sum() > _leaf_reach(chain):  # the leaves give out first
        gaps[:] = chain.rest_length + _leaf_reach(chain) / chain.blocks
    return gaps


def settled_length(chain: Chain, surge: float = 0.0) -> float:
    return float(np.sum(settled_gaps(chain, surge)))


def warmup_days(setup: Setup) -> int:
    """The days of warm-up: the scene's own, or enough for the belt to stretch the chain, with a wide margin."""
    if setup.time.warmup_days is not None:
        return setup.time.warmup_days
    chain = setup.chain
    whole_stretch = settled_length(chain) - chain.blocks * chain.rest_length
    stretching_time = whole_stretch / mean_speed(setup.belt)
    if chain.leaf_stiffness:
        stretching_time *= _QUAKE_CYCLES / _WARMUP_MARGIN
    days = (_WARMUP_MARGIN * stretching_time + _SETTLING_TIME) / (setup.time.dt * setup.time.steps_per_day)
    return 50 * math.ceil(days / 50)


def steps_a_second(dt: float, speed: float = 1.0) -> float:
    """Time steps in a second of playback, at so many times the table-top rig's real time."""
    return speed / (SECONDS * dt)
