"""Every block's motion at even intervals, for the recorder's sheet and the blur.

Keeping that for the whole history would take five times its memory, so the pieces that are wanted are replayed from
snapshots. Where those are too many, the snapshots themselves are the samples.
"""

import math
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.physics.belt import mean_speed
from sbviz.physics.driver import PLACE, RIDE, SLIP, TRAIL_FIELDS
from sbviz.physics.parameters import Belt, Setup
from sbviz.physics.simulation import Simulation
from sbviz.playback.moment.blur import Exposure
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import Action

ROWS = 80  # to a piece
# What a row holds of each block. The last two are means since the row before, from 0 to 1 for fast: how quickly it
# slipped, and how quickly it moved towards the wall.
PLACES, SLIPS, SLIPPING, FALLING = range(4)

# The slip that glows brightest, in shares of the chain's fast slip.
_QUAKE_SLIP = 0.12
_SLOWEST_BELT_SLIP = 0.45
_FURTHEST = 1e12  # for a run that blew up
_LEAST_REACH = 2  # rows; fewer make no mean


class Sampling(NamedTuple):
    stride: int  # steps to a row
    # If above 0, the rows are read off the snapshots, this many steps late: those of the future are not made yet.
    delay: int = 0


class Version(NamedTuple):
    """All that the rows up to some row depend on."""

    # Changes are only ever added, or forgotten from the end, so the last one stands for them all.
    last_change: Action | None
    last_snapshot: int  # its step, or 0 if the rows are replayed

    def matches(self, other: "Version") -> bool:
        return self.last_change is other.last_change and self.last_snapshot == other.last_snapshot


def _brightest_slip(setup: Setup) -> float:
    """The slip speed that glows brightest. It is lower for a slow belt and for quakes, which would hardly glow."""
    if setup.chain.leaf_stiffness:
        return _QUAKE_SLIP * setup.chain.fast_slip
    briskness = math.sqrt(mean_speed(setup.belt) / Belt().speed)
    return setup.chain.fast_slip * min(max(briskness, _SLOWEST_BELT_SLIP), 1.0)


def _joined(parts: list[Floats]) -> Floats:
    """Join arrays that go by row, field and block, with NaN for the blocks that a part lacks."""
    blocks = max(part.shape[2] for part in parts)
    if all(part.shape[2] == blocks for part in parts):
        return np.concatenate(parts)
    widened = [np.pad(part, ((0, 0), (0, 0), (0, blocks - part.shape[2])), constant_values=np.nan) for part in parts]
    return np.concatenate(widened)


def _sample_of(snapshot: Simulation) -> Floats:
    """A trail of one row."""
    sample = np.zeros((1, TRAIL_FIELDS, snapshot.setup.chain.blocks))
    sample[0, PLACE] = snapshot.positions
    sample[0, SLIP] = snapshot.velocities - snapshot.belt_speed
    sample[0, RIDE] = sample[0, PLACE] - snapshot.belt_travel
    return sample


class Samples:
    """Row r is the chain at step `r * stride`, by field and block. NaN stands for no block, or none known."""

    def __init__(self, timeline: Timeline, sampling: Sampling) -> None:
        self.timeline = timeline
        self.sampling = sampling
        self._row_time = sampling.stride * timeline.run.time.dt
        self._pieces: dict[int, tuple[Version, Floats]] = {}
        self._snapshot_rows: dict[Simulation, Floats] = {}

    def version(self, last_row: int, position: float) -> Version:
        stride, delay = self.sampling
        last_step = ((last_row // ROWS + 1) * ROWS - 1) * stride  # of that row's piece
        if not delay:
            return Version(self.timeline.last_change(last_step), 0)
        apart = self.timeline.chunk_steps
        last_snapshot = min((last_step - delay) // apart + 1, int(position // apart)) * apart
        return Version(self.timeline.last_change(last_snapshot), last_snapshot)

    def rows(self, first: int, stop: int, position: float) -> Floats:
        """The rows from `first` up to `stop`, as they are known when playback stands at `position`."""
        numbers = range(first // ROWS, (stop - 1) // ROWS + 1)
        pieces = _joined([self._piece(number, position) for number in numbers])
        start = first - numbers[0] * ROWS
        return pieces[start : start + stop - first]

    def keep_only(self, first_row: int, last_row: int) -> None:
        wanted = range(first_row // ROWS, last_row // ROWS + 1)
        self._pieces = {number: piece for number, piece in self._pieces.items() if number in wanted}

    def exposure(self, position: float, reach: float, blocks: int) -> Exposure | None:
        """The blur over `reach` rows to either side of a position. None if too few of them have that many blocks."""
        if reach < _LEAST_REACH:
            return None
        middle = position / self.sampling.stride
        first = math.floor(middle - reach) + 1
        stop = math.ceil(middle + reach)
        rows = self.rows(first, stop, position)
        is_same_chain = np.isfinite(rows[:, PLACES]).sum(axis=1) == blocks
        if is_same_chain.sum() <= _LEAST_REACH:
            return None
        times = (np.arange(first, stop)[is_same_chain] - middle) * self._row_time
        rows = rows[is_same_chain, :, :blocks]
        return Exposure.of(rows[:, PLACES], rows[:, SLIPS], times, reach * self._row_time)

    def _piece(self, number: int, position: float) -> Floats:
        version = self.version(number * ROWS, position)
        if number not in self._pieces or not self._pieces[number][0].matches(version):
            first_row = number * ROWS - 1  # one more, for the first one's glow
            if self.sampling.delay:
                trail, brightest = self._read_snapshots(first_row, version.last_snapshot)
            else:
                trail, brightest = self._replay(first_row)
            self._pieces[number] = version, self._rows_from(trail.clip(-_FURTHEST, _FURTHEST), brightest)
        return self._pieces[number][1]

    def _rows_from(self, trail: Floats, brightest: Floats) -> Floats:
        moves = (trail[1:] - trail[:-1]) / (self._row_time * brightest[1:, None, None])
        absent = np.isnan(trail[:, PLACE]).sum(axis=1)
        moves[np.diff(absent) != 0] = 0  # blocks that came or went did not slip
        rows = np.empty((ROWS, 4, trail.shape[2]))
        rows[:, PLACES] = trail[1:, PLACE]
        rows[:, SLIPS] = trail[1:, SLIP]
        rows[:, SLIPPING] = np.minimum(abs(moves[:, RIDE]), 1)
        rows[:, FALLING] = (-moves[:, PLACE]).clip(0, 1)
        return rows

    def _replay(self, first_row: int) -> tuple[Floats, Floats]:
        """A trail of a piece's rows and one before them, and the brightest slip in each."""
        stride = self.sampling.stride
        motion = self.timeline.motion((first_row - 1) * stride, (first_row + ROWS) * stride, stride)
        rows = motion.steps // stride - first_row
        trail = np.full((ROWS + 1, *motion.trail.shape[1:]), np.nan)
        trail[rows] = motion.trail
        brightest = np.full(ROWS + 1, np.nan)
        brightest[rows] = motion.by_sample(_brightest_slip)
        return trail, brightest

    def _read_snapshots(self, first_row: int, last_snapshot: int) -> tuple[Floats, Floats]:
        """What `_replay` gives, but interpolated on straight lines from one snapshot to the next."""
        stride, delay = self.sampling
        apart = self.timeline.chunk_steps
        steps = np.arange(first_row, first_row + ROWS + 1) * stride - delay
        snapshots = self.timeline.snapshots(int(steps[0]) // apart * apart, last_snapshot)
        if len(snapshots) < 2:
            return np.full((ROWS + 1, TRAIL_FIELDS, 1), np.nan), np.full(ROWS + 1, np.nan)
        # The newest piece is read again as it grows.
        self._snapshot_rows = {
            each: self._snapshot_rows[each] if each in self._snapshot_rows else _sample_of(each) for each in snapshots
        }
        samples = _joined(list(self._snapshot_rows.values()))

        places = (steps - snapshots[0].step) / apart  # among the snapshots
        earlier = places.astype(int).clip(0, len(samples) - 2)
        lateness = (places - earlier)[:, None, None]
        trail = samples[earlier] + lateness * (samples[earlier + 1] - samples[earlier])
        trail[:, SLIP] = samples[earlier, SLIP]  # a mixture would never be 0
        trail[(places < 0) | (places > len(samples) - 1)] = np.nan
        return trail, np.full(ROWS + 1, _brightest_slip(snapshots[-1].setup))
