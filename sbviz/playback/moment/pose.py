"""One chain as a frame shows it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.physics.driver import BELT_SPEED, INDEX
from sbviz.physics.forces import Forces
from sbviz.physics.parameters import Setup
from sbviz.physics.simulation import Simulation
from sbviz.playback.moment.blur import Exposure
from sbviz.playback.timeline import Timeline

# A run that blew up is still drawn, within these bounds.
_LARGEST_SOUND_VALUE = 1e6
_FURTHEST = 1e9


@dataclass(frozen=True)
class Pose:
    """A chain between two steps, which keeps slow motion smooth, and its recent closes."""

    timeline: Timeline  # a fork of its own, which stays true when the run is changed afterwards
    simulation: Simulation
    day: float
    instant_positions: Floats
    slip: Floats  # velocity relative to the belt
    belt_travel: float
    first_day: int  # of the closes
    closes: Floats
    exposure: Exposure | None = None  # in fast playback

    @classmethod
    def of(cls, timeline: Timeline, position: float, days: int) -> Self:
        """The chain at a position in steps, with the closes of that many days before it."""
        if position < 0:
            # Its own warm-up has failed, or the other chain's. It stands where its own ended.
            position = min(timeline.reached, timeline.earliest)
        simulation = timeline.at(int(position))
        time = simulation.setup.time
        positions, velocities = _drawable(simulation.positions, simulation.velocities)
        time_ahead = 0.0 if simulation.fault else (position - simulation.step) * time.dt
        today = simulation.step // time.steps_per_day
        first_day, closes = timeline.closes(today - days, today)
        return cls(
            timeline=timeline.fork(timeline.run),
            simulation=simulation,
            day=max(position, 0) / time.steps_per_day,
            instant_positions=positions + velocities * time_ahead,
            slip=velocities - simulation.belt_speed,
            belt_travel=simulation.belt_travel + simulation.belt_speed * time_ahead,
            first_day=first_day,
            closes=closes,
        )

    @property
    def positions(self) -> Floats:
        """Where the blocks are drawn. All numbers and forces are those of the instant."""
        return self.exposure.positions if self.exposure else self.instant_positions

    @cached_property
    def velocities(self) -> Floats:
        """The velocities that go with `positions`: in fast playback, those of the mean."""
        return self.exposure.velocities if self.exposure else self.slip + self.simulation.belt_speed

    @property
    def middle(self) -> float:
        """The centre of mass of the blocks as they are drawn."""
        return float(self.positions.mean()) if self.exposure else self.index

    @property
    def setup(self) -> Setup:
        return self.simulation.setup

    @property
    def blocks(self) -> int:
        return len(self.positions)

    @cached_property
    def index(self) -> float:
        return float(self.instant_positions.sum()) / self.blocks

    @cached_property
    def forces(self) -> Forces:
        return Forces(self.setup.chain, self.instant_positions, self.slip)

    @cached_property
    def days(self) -> Floats:
        """The day of each close, and then the present."""
        return np.concatenate([self.first_day + np.arange(len(self.closes)), [self.day]])

    @cached_property
    def indexes(self) -> Floats:
        """The index on each of `days`."""
        return np.concatenate([self.closes[:, INDEX], [self.index]])

    @cached_property
    def belt_speeds(self) -> Floats:
        """The belt's speed on each of `days`."""
        return np.concatenate([self.closes[:, BELT_SPEED], [self.simulation.belt_speed]])


def _drawable(positions: Floats, velocities: Floats) -> tuple[Floats, Floats]:
    if abs(positions).max() + abs(velocities).max() < _LARGEST_SOUND_VALUE:
        return positions, velocities
    positions = np.nan_to_num(positions).clip(-_FURTHEST, _FURTHEST)
    velocities = np.nan_to_num(velocities).clip(-_LARGEST_SOUND_VALUE, _LARGEST_SOUND_VALUE)
    return positions, velocities
