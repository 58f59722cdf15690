"""How fast playback goes: slowly through a crash in the spotlight or a countdown, and in a hurry between quakes."""

from dataclasses import dataclass

from sbviz.physics.mechanics import steps_a_second
from sbviz.playback.crashes import days_in_sight
from sbviz.playback.round import Round, round_of
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import View

SLOW_MOTION = 0.25
# While hurrying, in the timeline's chunks. A quake's size is known only at its end, so sight goes further.
_HURRY_AT_ONCE = 1
_HURRY_SIGHT = 3


@dataclass(frozen=True)
class Pace:
    """At one position of a run."""

    timeline: Timeline
    view: View
    position: float
    shuttle: float

    @property
    def speed(self) -> float:
        """Times real time, and negative when winding back."""
        view = self.view
        if self.shuttle:
            return view.speed * view.hurry * self.shuttle
        peak, trough = self._spotlight
        if peak <= self.position < trough:
            return view.speed * SLOW_MOTION
        if self.round and self.round.is_slow_at(self.position):
            return view.speed * SLOW_MOTION
        if any(start <= self.position < end for start, end in self._large_quakes()):
            return view.speed
        return view.speed * view.hurry

    @property
    def steps_per_second(self) -> float:
        return steps_a_second(self.timeline.run.time.dt, self.speed)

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
            steps.extend(quake)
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
        """In steps."""
        peak, trough = self.view.spotlight
        day = self.timeline.run.time.steps_per_day
        return peak * day, trough * day

    @property
    def _is_hurrying(self) -> bool:
        return self.view.hurry > 1

    def _chunks_ahead(self, count: int) -> int:
        chunk = self.timeline.chunk_steps
        return (self._step // chunk + count) * chunk

    def _large_quakes(self) -> list[tuple[int, int]]:
        if not self._is_hurrying:
            return []
        return self.timeline.large_quakes(self._step, self._chunks_ahead(_HURRY_SIGHT))
