"""How fast playback goes.

`Pace` decides it: slowly through a crash or a countdown, and in a hurry between quakes. `Speed` is the result, with
what follows for the picture.
"""

import math
from dataclasses import dataclass
from functools import cached_property

from sbviz.physics.mechanics import SECONDS, steps_a_second
from sbviz.physics.parameters import Time
from sbviz.playback.falls import days_in_sight
from sbviz.playback.game_round import Round, round_of
from sbviz.playback.timeline import Quake, Timeline
from sbviz.scene.format import MOST_STRIP_DAYS, View

SLOW_MOTION = 0.25
# Fast playback shows the mean over this many seconds, which wipes out a swing of three a second: WCAG's limit.
LONGEST_EXPOSURE = 0.7
CRISP_SPEED = 1.0  # up to here nothing is blurred
BLURRED_SPEED = 1.5  # from here on the exposure is the longest

_HURRY_POWER = 0.75  # a hurry halts at every large quake, so on average it gains only about this power of itself
_MOST_RUSH = 4  # winding may scroll a plot this many times faster, before the plot holds more instead
_CRISP_GLOW = 0.3  # of the longest exposure: even at normal speed, the finest stripes of slip would flicker
_FLICKER_FREE_SPEED = 0.5  # up to here they do not
_FASTEST_SCROLL = 6  # days a second: bars that went up and down by turns would then flash three times
# While hurrying, in the timeline's chunks. A quake's size is known only at its end, so sight goes further.
_HURRY_AT_ONCE = 1
_HURRY_SIGHT = 3


def openness(times: float) -> float:
    """The exposure at so many times real time, as a share of the longest."""
    share = (times - CRISP_SPEED) / (BLURRED_SPEED - CRISP_SPEED)
    return min(max(round(share, 3), 0.0), 1.0)


@dataclass(frozen=True)
class Speed:
    """The playback speed at one moment."""

    steps_per_second: float  # as if there were no pause, and negative while winding back
    view: View
    time: Time
    is_paused: bool = False
    winding: float = 0.0  # below 0 while winding back, and above 0 while winding on

    @cached_property
    def times(self) -> float:
        """Times real time, and 0 while the picture stands still."""
        if self.is_paused and not self.winding:
            return 0.0
        return round(abs(self.steps_per_second) * SECONDS * self.time.dt, 6)  # back to the round number that it was

    @property
    def days_a_second(self) -> float:
        return abs(self.steps_per_second) / self.time.steps_per_day if self.times else 0.0

    @property
    def _average(self) -> float:
        return float(self.view.speed * self.view.hurry**_HURRY_POWER)

    @cached_property
    def scrolling(self) -> float:
        """The speed that the plots are blurred for. It stays even when a hurry starts and halts."""
        is_hurrying = self.view.hurry > 1 and self.times and not self.winding
        return self._average if is_hurrying else self.times

    @cached_property
    def magnitude(self) -> int:
        """How many times their usual days the plots hold."""
        return max(1, round(self._average), round(self.scrolling / _MOST_RUSH))

    def full_reach(self, times: float) -> float:
        """The time steps that pass in half of the longest exposure, at that speed."""
        return LONGEST_EXPOSURE / 2 * times / (SECONDS * self.time.dt)

    @property
    def glow_reach(self) -> float:
        """The time steps to either side over which the glow of slip is averaged."""
        least = _CRISP_GLOW if self.scrolling > _FLICKER_FREE_SPEED else 0.0
        return max(openness(self.scrolling), least) * self.full_reach(self.scrolling)

    def strip_at(self, day: float) -> tuple[int, float]:
        """How many days the strip shows, and the last. Where scrolling bars would flash, it turns pages instead."""
        least = self.view.days
        normal_rate = 1 / (SECONDS * self.time.dt * self.time.steps_per_day)  # days a second
        usual_rate = self.magnitude * normal_rate
        if self.magnitude == 1 or usual_rate <= _FASTEST_SCROLL:
            return least, max(day, least)
        length = max(least, min(round(9 * usual_rate), MOST_STRIP_DAYS))  # nine seconds' worth
        turn = length / 3
        rate = self.scrolling * normal_rate
        if turn >= 0.7 * rate:
            return length, max(math.ceil(day / turn) * turn, length)
        page = 0.5 * rate  # a page that fills so soon is shown only when it is full, for half a second
        return length, max(day // page * page, length)


@dataclass(frozen=True)
class Pace:
    """What sets the speed at one position of a run. Its arithmetic decides the timing of every stored take."""

    timeline: Timeline
    view: View
    position: float
    shuttle: float

    @property
    def _times(self) -> float:
        """Times real time, and negative when winding back."""
        view = self.view
        if self.shuttle:
            return view.speed * view.hurry * self.shuttle
        peak, trough = self._spotlight
        if peak <= self.position < trough:
            return view.speed * SLOW_MOTION
        if self.round and self.round.is_slow_at(self.position):
            return view.speed * SLOW_MOTION
        if any(quake.start <= self.position < quake.end for quake in self._large_quakes()):
            return view.speed
        return view.speed * view.hurry

    @property
    def steps_per_second(self) -> float:
        return steps_a_second(self.timeline.run.time.dt, self._times)

    def speed(self, *, is_paused: bool) -> Speed:
        return Speed(self.steps_per_second, self.view, self.timeline.run.time, is_paused, self.shuttle)

    @property
    def round(self) -> Round | None:
        return round_of(self.timeline.run, self.view)

    @property
    def earliest(self) -> int:
        """The step at which winding back stops."""
        return max(self.timeline.earliest, self.round.opening_step if self.round else 0)

    def turns(self) -> list[int]:
        """The steps ahead at which the speed may change."""
        steps = list(self._spotlight)
        if self._is_hurrying:
            steps.append(self._chunks_ahead(_HURRY_AT_ONCE))
        for quake in self._large_quakes():
            steps += [quake.start, quake.end]
        if this_round := self.round:
            steps += [this_round.opening_step, this_round.first_step, this_round.last_step, this_round.stop_step]
        return [step for step in steps if step > self.position]

    def steps_to_know(self) -> list[int]:
        """The present, and whatever of the future decides the speed or is told before it happens."""
        steps = [self._step]
        _, trough = self._spotlight
        sight = days_in_sight(self.timeline) * self.timeline.run.time.steps_per_day
        if 0 < trough - self._step <= sight:
            steps.append(trough)
        if self._is_hurrying:
            steps.append(self._chunks_ahead(_HURRY_SIGHT))
        return steps

    @property
    def _step(self) -> int:
        return max(0, int(self.position))

    @property
    def _spotlight(self) -> tuple[int, int]:
        """The time steps of the spotlit crash's peak and trough."""
        peak, trough = self.view.spotlight
        day = self.timeline.run.time.steps_per_day
        return peak * day, trough * day

    @property
    def _is_hurrying(self) -> bool:
        return self.view.hurry > 1

    def _chunks_ahead(self, count: int) -> int:
        chunk = self.timeline.chunk_steps
        return (self._step // chunk + count) * chunk

    def _large_quakes(self) -> list[Quake]:
        if not self._is_hurrying:
            return []
        return self.timeline.large_quakes(self._step, self._chunks_ahead(_HURRY_SIGHT))
