"""How chains and their parameters are laid out in the kernel's lanes."""

import math
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Floats, Ints
from sbviz.physics.kernel import BELT_TRAVEL, FIELDS, POSITION, REACH, Lanes
from sbviz.physics.mechanics import LINEAR_RATE
from sbviz.physics.packs import LANES
from sbviz.physics.parameters import Chain, Setup

# Even the paper's setting lets two blocks overlap for a moment, about once in a million days, and its
# equations then push them apart. Only an overlap past this share of the rest length counts as crossing.
GRAZE = 0.1

_CACHE_LINE = 64
_LARGEST_POWER = 500  # of e, in a spring's tension
_FAR_AWAY = 1e15  # the spacing of the padding, which no block can then meet


def aligned(values: Floats) -> Floats:
    """A copy whose packs do not straddle cache lines."""
    memory = np.empty(values.size + LANES)
    address = memory.__array_interface__["data"][0]
    bytes_to_next_line = -address % _CACHE_LINE
    skip = bytes_to_next_line // memory.itemsize
    copy = memory[skip : skip + values.size].reshape(values.shape)
    copy[...] = values
    return copy


def _rows(blocks: int, chains: int) -> int:
    return math.ceil(blocks / (LANES // chains))


def slots_of(blocks: int, chains: int) -> Ints:
    """Where each block of each chain begins in the flattened state. `chains` must divide LANES."""
    lanes_each = LANES // chains
    fold, row = np.divmod(np.arange(blocks), _rows(blocks, chains))
    slots: Ints = row * FIELDS * LANES + fold + lanes_each * np.arange(chains)[:, None]
    return slots


class _Side(NamedTuple):
    """The spring's law when it is stretched, or when it is squeezed."""

    limit: float
    rate: float  # per power of two
    scale: float


def _side(chain: Chain, rate: float) -> _Side:
    if rate <= LINEAR_RATE:
        return _Side(limit=math.inf, rate=0, scale=0)
    return _Side(chain.linear_limit, rate / math.log(2), 1 / rate)


def lane_table(setup: Setup, chains: int) -> Floats:
    chain = setup.chain
    stretch = _side(chain, chain.stretch_rate)
    squeeze = _side(chain, chain.compression_rate)
    fold = np.arange(LANES) % (LANES // chains)  # how many lanes of its chain come before each lane
    blocks_before = fold * _rows(chain.blocks, chains)
    lanes = Lanes(
        rest_length=chain.rest_length,
        least_gap=0.0 if chain.bumpers else -GRAZE * chain.rest_length,
        stretch_limit=stretch.limit,
        squeeze_limit=-squeeze.limit,
        stretch_rate=stretch.rate,
        squeeze_rate=-squeeze.rate,
        stretch_scale=stretch.scale,
        squeeze_scale=-squeeze.scale,
        static_friction=chain.static_friction,
        kinetic_friction=chain.kinetic_friction,
        dt_squared=setup.time.dt * setup.time.dt,
        at_wall=fold == 0,
        belt_move=0.0,
        leaf_stiffness=chain.leaf_stiffness,
        first_home=chain.rest_length * (1 + blocks_before),
        weakening=1 / (max(chain.weakening_speed, 1e-9) * setup.time.dt) if chain.weakening_speed else 0.0,
    )
    table = np.zeros((BELT_TRAVEL + 1, LANES))
    for row, value in enumerate(lanes):
        table[row] = value
    return aligned(table)


def pack_state(setup: Setup, chains: int, fields: Floats) -> Floats:
    """The kernel's state for chains that all start with `fields`: a row for each field, a column a block."""
    rows = _rows(setup.chain.blocks, chains)
    state = np.zeros((rows, FIELDS, LANES))
    state[:, POSITION] = _FAR_AWAY * np.arange(1, rows * LANES + 1).reshape(LANES, rows).T
    slots = slots_of(setup.chain.blocks, chains)
    for field, values in enumerate(fields):
        state.flat[(slots + field * LANES).ravel()] = np.tile(values, chains)
    stretch = _side(setup.chain, setup.chain.stretch_rate)
    state.flat[(slots + REACH * LANES).ravel()] = stretch.limit + _LARGEST_POWER * stretch.scale
    return aligned(state.ravel())
