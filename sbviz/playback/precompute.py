"""A lecture's runs, computed ahead in spare moments, so that every step appears at once."""

from collections import deque
from time import perf_counter

from sbviz.physics.parameters import Setup
from sbviz.playback.timeline import HISTORY_BYTES, Timeline
from sbviz.scene import actions
from sbviz.scene.format import LectureStep, Scene
from sbviz.scene.twins import twin_run

_CRASH_DAYS = 300  # a step that looks for a crash nearly always finds one in so many
_SLICE_STEPS = 100_000
_MOST_BYTES = 0.9 * HISTORY_BYTES  # below that, no timeline has had to drop its beginning


def _physics(run: Scene) -> Setup:
    return Setup(seed=run.seed, chain=run.chain, belt=run.belt, time=run.time)


def _runs_and_goals(scene: Scene, lecture_step: LectureStep) -> list[tuple[Scene, int]]:
    """A lecture step's run and its twin's, each with the time step that it must reach before it can be shown."""
    restart = actions.step_actions(scene, lecture_step)[0]
    run = actions.restarted(scene, restart)
    goal = run.opening_step if restart.goto is None else restart.goto
    if restart.view["hurry"] > 1:
        goal += _SLICE_STEPS  # hurrying looks ahead
    if lecture_step.crash:
        goal += _CRASH_DAYS * run.time.steps_per_day
    return [(run, goal), (twin_run(run), goal)]


class Precomputed:
    def __init__(self, scene: Scene, known: Timeline | None = None) -> None:
        self._timelines: dict[Setup, Timeline] = {}
        if known:
            unchanged = known.fork(known.run)
            if known.changes:
                unchanged.rewrite([], since=known.changes[0].step)
            self._timelines[_physics(known.run)] = unchanged
        self._to_do = deque(job for lecture_step in scene.steps for job in _runs_and_goals(scene, lecture_step))

    @property
    def is_done(self) -> bool:
        size = sum(timeline.nbytes for timeline in self._timelines.values())
        return not self._to_do or size > _MOST_BYTES

    def work(self, deadline: float) -> None:
        while not self.is_done:
            run, goal = self._to_do[0]
            physics = _physics(run)
            if physics not in self._timelines:
                self._timelines[physics] = Timeline(run)
            timeline = self._timelines[physics]
            if timeline.reached >= goal or timeline.fault:
                self._to_do.popleft()
                continue
            timeline.extend(min(goal, timeline.reached + _SLICE_STEPS), deadline)
            if perf_counter() > deadline:
                return

    def timeline(self, run: Scene) -> Timeline:
        """A timeline of the caller's own, with whatever of it is known already."""
        known = self._timelines.get(_physics(run))
        return known.fork(run) if known else Timeline(run)
