"""The motion of every block between two times, sampled more finely than by the day."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from sbviz.errors import InputError
from sbviz.numeric.arrays import Bools, Floats
from sbviz.physics import belt
from sbviz.physics.driver import PLACE, SLIP, VELOCITY
from sbviz.physics.parameters import MAX_DAYS
from sbviz.physics.simulation import Simulation
from sbviz.scene import actions
from sbviz.scene.daily import batches, most_blocks
from sbviz.scene.format import Scene

MAX_MEGABYTES = 1000


@dataclass(frozen=True)
class Trajectory:
    """Samples of the motion, as numpy arrays. A block that the chain lacks at the time is NaN, and does not slip."""

    day: Floats  # by sample; a whole number is that day's close
    belt_speed: Floats  # by sample; in the time step that has just ended
    positions: Floats  # by sample and block
    velocities: Floats  # by sample and block; a stuck block has the belt's
    slipping: Bools  # by sample and block

    @property
    def index(self) -> Floats:
        """The centre of mass by sample. It is summed in the same order as a close, so that the two agree exactly."""
        total = sum(np.nan_to_num(block) for block in self.positions.T)
        index: Floats = total / np.isfinite(self.positions).sum(axis=1)
        return index


def sample_motion(scene: Scene, start: float, end: float, every: int) -> Trajectory:
    run, _ = actions.outcome(scene)
    per_day = run.time.steps_per_day
    blocks = most_blocks(scene)
    steps = _sampled_steps(start, end, every, per_day, blocks)
    motion = Trajectory(
        day=np.arange(steps.start, steps.stop, steps.step, dtype=float),
        belt_speed=np.empty(len(steps)),
        positions=np.full((len(steps), blocks), np.nan),
        velocities=np.full((len(steps), blocks), np.nan),
        slipping=np.zeros((len(steps), blocks), bool),
    )
    motion.day[:] /= per_day
    filled = 0
    for speeds, positions, velocities, slipping in _pieces(scene, steps):
        rows = slice(filled, filled + len(speeds))
        present = slice(positions.shape[1])
        motion.belt_speed[rows] = speeds
        motion.positions[rows, present] = positions
        motion.velocities[rows, present] = np.where(slipping, velocities, speeds[:, None])
        motion.slipping[rows, present] = slipping
        filled = rows.stop
    return motion


def _sampled_steps(start: float, end: float, every: int, per_day: int, blocks: int) -> range:
    for name, day in (("start", start), ("end", end)):
        if not (isinstance(day, Real) and 0 <= day <= MAX_DAYS):
            raise InputError(f"{name} must be a day from 0 to {MAX_DAYS:,}, not {day!r}.")
    if end < start:
        raise InputError(f"end (day {end}) comes before start (day {start}). Give a later end.")
    if not (isinstance(every, Integral) and every >= 1):
        raise InputError(f"every must be a whole number of time steps from 1 up, not {every!r}. A day has {per_day}.")
    first = round(float(start) * per_day)
    span = round(float(end) * per_day) - first
    steps = range(first, first + span + 1, min(int(every), span + 1))
    sample_bytes = 16 + 17 * blocks  # two floats, and then two floats and a boolean for each block
    most_samples = MAX_MEGABYTES * 10**6 // sample_bytes
    if len(steps) > most_samples:
        raise InputError(
            f"{len(steps):,} samples of {blocks} blocks would take {math.ceil(len(steps) * sample_bytes / 1e6):,} MB, "
            f"and the limit is {MAX_MEGABYTES:,} MB. Use every={span // most_samples + 1} or more, or fewer days."
        )
    return steps


def _pieces(scene: Scene, steps: range) -> Iterator[tuple[Floats, Floats, Floats, Bools]]:
    """The belt's speeds, the positions, the velocities and what slips at those steps, a batch at a time."""
    run, changes = actions.outcome(scene)
    due = deque(changes)
    simulation = Simulation(run)
    for _ in batches(simulation, due, max(0, steps.start - 1)):
        pass
    if steps.start == 0:  # no time step leads up to this sample
        speeds = np.array([simulation.belt_speed])
        yield speeds, simulation.positions[None], simulation.velocities[None], simulation.slipping[None]
    # The kernel samples at the multiples of an interval, so it needs one that divides every wanted step.
    interval = math.gcd(*steps[:2])
    for record in batches(simulation, due, steps[-1], trace=interval):
        taken = interval * (simulation.step // interval + np.arange(1 - len(record.trail), 1))
        is_wanted = (taken - steps.start) % steps.step == 0
        if is_wanted.any():
            trail = record.trail[is_wanted]
            draws = (taken[is_wanted] - 1) // simulation.setup.hold_steps
            speeds = belt.speeds(simulation.setup.belt, run.seed, int(draws[0]), int(draws[-1] - draws[0]) + 1)
            yield speeds[draws - draws[0]], trail[:, PLACE], trail[:, VELOCITY], trail[:, SLIP] != 0
