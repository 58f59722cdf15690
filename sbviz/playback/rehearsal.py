"""A lecture's runs, computed ahead in spare moments, so that every step appears at once."""

from time import perf_counter

from sbviz.physics.parameters import Setup
from sbviz.playback.timeline import HISTORY_BYTES, Timeline
from sbviz.scene import actions
from sbviz.scene.format import Scene

_CRASH_DAYS = 300  # a step that looks for a crash nearly always finds one in so many
_SLICE_STEPS = 100_000


def _physics(run: Scene) -> Setup:
    return Setup(seed=run.seed, chain=run.chain, belt=run.belt, time=run.time)


class Rehearsal:
    def __init__(self, scene: Scene) -> None:
        self._timelines: dict[Setup, Timeline] = {}
        self._to_do: list[tuple[Scene, int]] = []  # runs, and the steps to reach in them
        for step in scene.steps:
            start = actions.step_actions(scene, step)[0]
            run = actions.restarted(scene, start)
            opening = run.opening_step if start.goto is None else start.goto
            opening += (run.view.hurry > 1 or step.view.get("hurry", 1) > 1) * _SLICE_STEPS  # it looks ahead
            self._to_do.append((run, opening + step.crash * _CRASH_DAYS * run.time.steps_per_day))

    @property
    def is_done(self) -> bool:
        # Below that size no timeline has had to drop its beginning.
        return not self._to_do or sum(line.nbytes for line in self._timelines.values()) > 0.9 * HISTORY_BYTES

    def work(self, deadline: float) -> None:
        while not self.is_done:
            run, goal = self._to_do[0]
            if _physics(run) not in self._timelines:
                self._timelines[_physics(run)] = Timeline(run)
            timeline = self._timelines[_physics(run)]
            if timeline.reached >= goal or timeline.fault:
                self._to_do.pop(0)
            elif not timeline.extend(min(goal, timeline.reached + _SLICE_STEPS), deadline) or perf_counter() > deadline:
                return

    def timeline(self, run: Scene) -> Timeline:
        """A timeline of the caller's own, with whatever of it is known already."""
        known = self._timelines.get(_physics(run))
        return known.fork(run) if known else Timeline(run)
