"""The chains of one run: the first, and its twin if it has one."""

import math
from typing import NamedTuple

from sbviz.playback.precompute import Precomputed
from sbviz.playback.timeline import Timeline
from sbviz.scene import twins
from sbviz.scene.format import Action, Scene, Twin
from sbviz.system.progress import Task


class _Companion(NamedTuple):
    """A twin's timeline, and where it comes from."""

    timeline: Timeline
    twin: Twin
    fork: Action | None = None  # None for the twin that the scene begins with


class Chains:
    def __init__(self, run: Scene, precomputed: Precomputed) -> None:
        self.first = precomputed.timeline(run)
        self._forks_and_joins: list[Action] = []
        self._scenes_own = _scenes_companion(run, precomputed)
        self._forked: _Companion | None = None  # the one last shown
        self._shown = self._scenes_own

    @property
    def twin(self) -> Timeline | None:
        return self._shown.timeline if self._shown else None

    @property
    def timelines(self) -> list[Timeline]:
        return [self.first, self.twin] if self.twin else [self.first]

    def twin_at(self, step: int) -> Twin | None:
        """How the twin differs at that step, if there is one."""
        latest = self._latest_fork_or_join(step)
        if latest is None:
            return self._scenes_own.twin if self._scenes_own else None
        return None if latest.join else twins.forked_twin(latest)

    def choose_twin(self, step: int) -> None:
        """Show the twin of that step: the scene's own, one that was forked since, or none."""
        latest = self._latest_fork_or_join(step)
        if latest is None:
            self._shown = self._scenes_own
        elif latest.join:
            self._shown = None
        else:
            if self._forked is None or self._forked.fork is not latest:
                self._forked = self._fork(latest)
            self._shown = self._forked

    def _latest_fork_or_join(self, step: int) -> Action | None:
        return next((each for each in reversed(self._forks_and_joins) if each.step <= step), None)

    def _fork(self, fork: Action) -> _Companion:
        """A new twin, which shares the first chain's past up to the fork."""
        twin = twins.forked_twin(fork)
        changes = self.first.changes
        place = next(place for place, change in enumerate(changes) if change is fork)
        later = [twins.share_of(change, twin) for change in changes[place + 1 :]]
        timeline = self.first.fork(self.first.run)
        timeline.rewrite([*changes[:place], twins.as_retuning(fork), *later], since=fork.step)
        return _Companion(timeline, twin, fork)

    @property
    def reached(self) -> int:
        """The step up to which every chain has been simulated."""
        return min(timeline.reached for timeline in self.timelines)

    @property
    def last_step(self) -> float:
        """Where a fault ends the run, as far as is known."""
        return min((timeline.reached for timeline in self.timelines if timeline.fault), default=math.inf)

    def fault_at(self, position: float) -> str | None:
        """Why playback can go no further than this."""
        for timeline in self.timelines:
            if timeline.fault and position >= timeline.reached:
                return timeline.fault if timeline is self.first else f"In the twin: {timeline.fault}"
        return None

    def extend(self, step: int, deadline: float) -> bool:
        """Simulate as far as `step` or a fault. False if the deadline came first."""
        return all(timeline.extend(step, deadline) for timeline in self.timelines)

    def approach(self, goal: float, deadline: float) -> float:
        """Simulate towards a position. Returns how near to it playback can go."""
        for timeline in self.timelines:
            is_in_time = timeline.extend(int(goal), deadline)
            if timeline.fault or not is_in_time:
                goal = min(goal, timeline.reached)
        return goal

    def change(self, change: Action) -> None:
        self.first.change(change)
        for companion in (self._scenes_own, self._forked):
            if companion:
                companion.timeline.change(twins.share_of(change, companion.twin))
        self._forks_and_joins = [each for each in self._forks_and_joins if each.step <= change.step]
        if change.forks_or_joins:
            self._forks_and_joins.append(change)


def _scenes_companion(run: Scene, precomputed: Precomputed) -> _Companion | None:
    if not run.twin.exists:
        return None
    own_run = twins.twin_run(run)
    timeline = Timeline(own_run, nudged=True) if run.twin.nudge else precomputed.timeline(own_run)
    return _Companion(timeline, run.twin)


class Seek:
    """A wait for the chains that lasts longer than a frame."""

    def __init__(self, chains: Chains) -> None:
        self._chains = chains
        self._start = chains.reached
        self._task = Task("Warming up" if self._start < chains.first.run.opening_step else "Seeking")

    def goes_on_in(self, chains: Chains) -> bool:
        return chains is self._chains and chains.reached >= self._start

    def progress(self, goal: int) -> str:
        self._task.done = self._chains.reached - self._start
        self._task.total = goal - self._start
        return str(self._task)
