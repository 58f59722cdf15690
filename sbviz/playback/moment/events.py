"""What the picture colours and tells of: a chain's avalanches, and the gains that only a random belt can give.

All of it is read from the closes so far and the index of this instant. So the picture never knows more than the
audience does, and a rewound frame is the same frame.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sbviz.market.falls import Fall
from sbviz.numeric.arrays import Bools, Floats, Ints
from sbviz.physics.belt import mean_speed
from sbviz.physics.mechanics import steps_a_second
from sbviz.physics.parameters import Chain, Setup
from sbviz.playback.falls import AFTERMATH_DAYS, eased, falls_between
from sbviz.playback.moment.pose import Pose
from sbviz.playback.speed import Speed
from sbviz.playback.timeline import LARGE_SHARE

LEAST_DEPTH = 0.01  # of a fall that is shown as an avalanche
DEPTH_POWER = 1.3  # of the playback speed, by which that grows, so that headlines come no faster than one can read
REBOUND = 0.3  # of that depth: a rise so far above the last close ends an avalanche before the next close does
LEAST_DROP = 0.1  # of static friction; with less, a fall is a ripple among blocks that all slide anyway
FEW_BLOCKS = 10  # with no more than this, most slips would pass for falls of the index
SLOW_BELT = 2.0  # up to this mean speed, the chain is often at rest between slips
FAST_DAY = 4.0  # times the belt's mean speed, or more
LEAST_GAIN = 0.002  # of a fast day that gets the headline; a chain that slides anyway gains nothing
LINGER_SECONDS = 2.2  # for which a headline fades after its event
FASTEST_TOLD = 4  # times real time; any faster, and single days and slips would only flicker

ORDINARY, AVALANCHE, CHANCE = range(3)  # the kinds of day


class Headline(NamedTuple):
    word: Literal["fall", "crash", "avalanche", "fast_day"]  # which of the `Words` tells it
    number: float  # the index's change as a share, or for "avalanche" a count of blocks
    opacity: float


def least_depth(chain: Chain) -> float:
    """The least fall that is shown as an avalanche. A chain longer than the paper's falls by a smaller share."""
    return LEAST_DEPTH * min(1.0, Chain().blocks / chain.blocks)


def has_drop(chain: Chain) -> bool:
    return chain.kinetic_ratio <= 1 - LEAST_DROP or chain.weakening_speed > 0


def has_falls(chain: Chain) -> bool:
    """Whether its index says enough for a fall to be an avalanche."""
    return chain.blocks > FEW_BLOCKS and not chain.leaf_stiffness and has_drop(chain)


def has_slip_patches(setup: Setup) -> bool:
    """Whether an avalanche is a slip patch. Elsewhere some block is nearly always slipping, and a patch seldom ends."""
    chain = setup.chain
    comes_to_rest = chain.blocks <= FEW_BLOCKS or chain.leaf_stiffness > 0 or mean_speed(setup.belt) <= SLOW_BELT
    return comes_to_rest and has_drop(chain)


@dataclass(frozen=True)
class Events:
    """One chain's events at one moment. The arrays go by day, from the pose's second close to today so far."""

    pose: Pose
    speed: Speed
    days_in_sight: float
    spotlight: tuple[int, int]

    @cached_property
    def _times(self) -> float:
        """The speed that was chosen, which a pause and slow motion leave as it is."""
        return self.speed.view.speed * self.speed.view.hurry * max(abs(self.speed.winding), 1)

    @cached_property
    def _rebuilt_days(self) -> list[int]:
        per_day = self.pose.setup.time.steps_per_day
        return [step // per_day + 1 for step in self.pose.timeline.rebuilds(self.pose.simulation.step)]

    @cached_property
    def _setups(self) -> list[tuple[int, Setup]]:
        """The setups in force over the pose's days, each with the first row of the arrays that it holds for."""
        pose = self.pose
        now = pose.simulation.step
        per_day = pose.setup.time.steps_per_day
        days = sorted({max(change.step // per_day, pose.first_day) for change in pose.timeline.retunings(now)})
        if not days:
            return [(0, pose.setup)]
        last_steps = {day: min((day + 1) * per_day - 1, now) for day in (pose.first_day, *days)}
        return [(day - pose.first_day, pose.timeline.setup_at(step)) for day, step in last_steps.items()]

    # The belt's randomness.

    @cached_property
    def log_returns(self) -> Floats:
        logs = np.log(np.maximum(self.pose.indexes, 1e-9))
        returns: Floats = logs[1:] - logs[:-1]
        for day in self._rebuilt_days:
            if day > self.pose.first_day:
                returns[day - self.pose.first_day - 1] = 0  # that jump was no market's doing
        return returns

    @cached_property
    def were_random(self) -> Bools:
        were_random = np.empty(len(self.log_returns), bool)
        for first, setup in self._setups:
            were_random[first:] = setup.belt.random
        return were_random

    @cached_property
    def ceilings(self) -> Floats:
        """The log-return if every block had ridden a constant belt of the same mean speed."""
        travels = np.empty(len(self.log_returns))
        for first, setup in self._setups:
            travels[first:] = mean_speed(setup.belt) * setup.time.dt * setup.time.steps_per_day
        return np.log1p(travels / np.maximum(self.pose.indexes[:-1], 1e-9))

    @cached_property
    def kinds(self) -> Ints:
        kinds = CHANCE * (self.were_random & (self.log_returns > self.ceilings))
        first = self.pose.first_day
        for fall in self.avalanches:
            kinds[max(fall.peak - first, 0) : max(fall.trough - first, 0)] = AVALANCHE
        if self.running and self.log_returns[-1] > 0:
            kinds[-1] = ORDINARY
        return kinds

    @cached_property
    def fast_day(self) -> tuple[int, float] | None:
        """The latest very fast day, counted as the arrays do, and the opacity that it has by now."""
        pose = self.pose
        if not pose.setup.belt.random or pose.setup.belt.hold_days < 1 or self._times > FASTEST_TOLD:
            return None
        rows = np.flatnonzero(self.were_random & (pose.belt_speeds[1:] >= FAST_DAY * mean_speed(pose.setup.belt)))
        if not len(rows):
            return None
        opacity = self._opacity(pose.first_day + rows[-1] + 1)
        return (int(rows[-1]), opacity) if opacity else None

    # Avalanches.

    @cached_property
    def _falls(self) -> list[Fall]:
        pose = self.pose
        found = falls_between(pose.timeline, math.floor(pose.day - self.days_in_sight), int(pose.day))
        if len(self._setups) == 1:
            return found if has_falls(pose.setup.chain) else []
        per_day = pose.setup.time.steps_per_day
        return [fall for fall in found if has_falls(pose.timeline.setup_at(fall.trough * per_day - 1).chain)]

    @cached_property
    def _spotlit(self) -> Fall | None:
        """The deepest fall so far between the spotlight's days, which counts however shallow it is."""
        first, last = self.spotlight
        within = [fall for fall in self._falls if fall.trough > first and fall.peak < last]
        return max(within, key=lambda fall: fall.depth, default=None)

    @cached_property
    def _least_readable(self) -> float:
        return float(least_depth(self.pose.setup.chain) * max(self._times, 1) ** DEPTH_POWER)

    @cached_property
    def marked(self) -> list[Fall]:
        """The avalanches in sight, as far as their last close."""
        spotlit = self._spotlit
        least = least_depth(self.pose.setup.chain)
        return [fall for fall in self._falls if fall.depth >= least or fall is spotlit]

    @cached_property
    def readable(self) -> list[Fall]:
        """The avalanches that get a headline at this playback speed."""
        if self._times <= 1:
            return self.marked
        return [fall for fall in self.marked if fall.depth >= self._least_readable or fall is self._spotlit]

    @cached_property
    def running(self) -> Fall | None:
        """The avalanche that is going on, with the index of this instant taken for today's close."""
        pose = self.pose
        today = int(pose.day)
        if not (has_falls(pose.setup.chain) and len(self.log_returns)) or today + 1 in self._rebuilt_days:
            return None
        change = math.expm1(self.log_returns[-1])
        if change > REBOUND * least_depth(pose.setup.chain) * (1 - pose.day % 1):  # at the close, any gain ends it
            return None
        fall = self._falls[-1] if self._falls and self._falls[-1].trough == today else Fall(today, today, 0.0, False)
        depth = max(1 - (1 - fall.depth) * (1 + change), fall.depth)
        if depth >= self._least_readable or fall in self.readable[-1:]:
            return fall._replace(trough=today + 1, depth=depth)
        return None

    @cached_property
    def avalanches(self) -> list[Fall]:
        """The marked avalanches, and the running one up to the end of today."""
        if not self.running:
            return self.marked
        return [*(fall for fall in self.marked if fall.peak != self.running.peak), self.running]

    @cached_property
    def swept(self) -> Bools:
        """Which blocks are in an avalanche. Only those that move backward are: many that slip just lag behind."""
        pose = self.pose
        is_backward: Bools = pose.velocities < 0
        if not has_slip_patches(pose.setup):
            return is_backward & bool(self.running)
        in_patch = np.zeros(pose.blocks, bool)
        if self.speed.times <= FASTEST_TOLD:
            for patch in pose.simulation.slip_patches:
                in_patch[patch.first : patch.last + 1] |= patch.size > 1
        return is_backward & in_patch

    # The headline.

    def _opacity(self, end_day: float) -> float:
        """A headline's opacity: 1 until `end_day`. Then it dims at once, to show that the event is over, and fades."""
        time = self.pose.setup.time
        seconds = (self.pose.day - end_day) * time.steps_per_day / steps_a_second(time.dt, self._times)
        return (1 - 0.4 * eased(seconds / 0.3)) * eased(2 - 2 * seconds / LINGER_SECONDS)

    @cached_property
    def headline(self) -> Headline | None:
        """The event that is going on, or else the one that ended last, for as long as it lingers."""
        if fall := self.running:
            return Headline("crash" if fall.is_crash else "fall", -fall.depth, 1.0)
        by_end: dict[float, Headline] = {}
        if has_slip_patches(self.pose.setup) and self.pose.blocks > FEW_BLOCKS // 2:
            by_end |= self._slip_headlines()
        if self.readable:
            fall = self.readable[-1]
            end = fall.trough + (AFTERMATH_DAYS / 2 if fall is self._spotlit else 0.5)
            by_end[end] = Headline("crash" if fall.is_crash else "fall", -fall.depth, self._opacity(end))
        if self.fast_day:
            row, opacity = self.fast_day
            gain = math.expm1(self.log_returns[row])
            if gain >= LEAST_GAIN:
                by_end[self.pose.first_day + row + 1] = Headline("fast_day", gain, opacity)
        latest = by_end[max(by_end)] if by_end else None
        return latest if latest and latest.opacity else None

    def _slip_headlines(self) -> dict[float, Headline]:
        pose = self.pose
        size = max((patch.size for patch in pose.simulation.slip_patches), default=0)
        if size >= LARGE_SHARE * pose.blocks and self.swept.any():
            return {pose.day: Headline("avalanche", size, 1.0)}
        now = pose.simulation.step
        time = pose.setup.time
        quakes = pose.timeline.large_quakes(now - round(LINGER_SECONDS * steps_a_second(time.dt, self._times)), now)
        if not quakes or self.speed.view.speed > FASTEST_TOLD:
            return {}
        end = quakes[-1].end / time.steps_per_day
        return {end: Headline("avalanche", quakes[-1].blocks, self._opacity(end))}
