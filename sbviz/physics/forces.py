"""The forces on the blocks, and where the belt's work goes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.physics import mechanics
from sbviz.physics.driver import PLACE, SLIP, VELOCITY
from sbviz.physics.parameters import Chain, Setup


@dataclass(frozen=True)
class Forces:
    """The forces on each block, positive away from the wall. Every array's last axis is the block."""

    chain: Chain
    positions: Floats
    slip: Floats  # velocity relative to the belt, and 0 while stuck

    @classmethod
    def along(cls, trail: Floats, chain: Chain) -> Self:
        """The forces at each sample of a trail."""
        return cls(chain, trail[:, PLACE], trail[:, SLIP])

    @cached_property
    def leaf(self) -> Floats:
        """The pull of an earthquake chain's leaf spring."""
        return -self.chain.leaf_stiffness * mechanics.leaf_bends(self.chain, self.positions)

    @cached_property
    def springs(self) -> Floats:
        """The net pull of the spring behind, the spring ahead and the leaf."""
        tensions = mechanics.spring_tension(self.chain, mechanics.stretches(self.chain, self.positions))
        return np.diff(tensions, append=0.0) + self.leaf

    @cached_property
    def friction(self) -> Floats:
        """The belt's force. It balances the springs on a stuck block, and opposes a slip."""
        sliding = -np.sign(self.slip) * mechanics.sliding_friction(self.chain, self.slip)
        return np.where(self.slip == 0, -self.springs, sliding)

    @property
    def load(self) -> Floats:
        """The springs' pull as a share of the static limit. A stuck block breaks loose at 1 or -1."""
        return self.springs / self.chain.static_friction

    @property
    def friction_load(self) -> Floats:
        """The friction as a share of the static limit."""
        return self.friction / self.chain.static_friction


def energy_budget(trail: Floats, setup: Setup, trail_steps: int, every: int = 1) -> Floats:
    """Three curves: the energy in the springs above its least, the energy in motion, and that lost to friction so far.

    Their sum rises by the belt's work. They have a point at `every` so many samples of the trail, ending with the last.
    Samples are `trail_steps` apart.
    """
    picked = slice((len(trail) - 1) % every, None, every)
    stored = mechanics.stored_energy(setup.chain, trail[picked, PLACE])
    moving = (trail[picked, VELOCITY] ** 2).sum(axis=1) / 2
    slip_speeds = abs(trail[:, SLIP])
    heating = (mechanics.sliding_friction(setup.chain, slip_speeds) * slip_speeds).sum(axis=1)
    lost = heating.cumsum()[picked] * trail_steps * setup.time.dt
    return np.array([stored - stored.min(), moving, lost])
