"""Trying a scene's actions and lecture steps without running them, so that a mistake shows when the file loads."""

from collections.abc import Iterable

import msgspec

from sbviz.errors import InputError
from sbviz.physics.mechanics import warmup_days
from sbviz.physics.parameters import Setup
from sbviz.scene.actions import restarted, retuned, step_actions, timed
from sbviz.scene.daily import CHEAPEST_BLOCKS
from sbviz.scene.format import Action, Scene
from sbviz.scene.schema import patched
from sbviz.scene.twins import check_twin, forked_twin


def check(scene: Scene) -> int:
    """Raise InputError at the first mistake. Returns the work of the longest warm-up or jump, in block steps."""
    _check_times(scene.actions)
    work = _check_script(scene, timed(scene, scene.actions), first_number=1)
    for number, lecture_step in enumerate(scene.steps, 1):
        try:
            _check_times(lecture_step.actions)
            script = step_actions(scene, lecture_step, answered=True)
            added = len(script) - len(lecture_step.actions)  # the author wrote none of these, so they get no number
            work = max(work, _check_script(scene, script, first_number=1 - added))
        except InputError as error:
            raise InputError(f"step {number}: {error}") from None
    return work


def _check_times(script: Iterable[Action]) -> None:
    for number, action in enumerate(script, 1):
        if action.step and action.day is not None:
            raise InputError(f"action {number}: it has both a step and a day. Give one of them.")


def _check_script(scene: Scene, script: Iterable[Action], first_number: int) -> int:
    dry_run = _DryRun(scene)
    for number, action in enumerate(script, first_number):
        try:
            dry_run.follow(action)
        except InputError as error:
            place = f"action {number}: " if number > 0 else ""
            raise InputError(f"{place}{error}") from None
    return dry_run.work


class _DryRun:
    """Follows a script's parameters and its order in time, without stepping a chain."""

    def __init__(self, scene: Scene) -> None:
        self.work = 0
        self._bare = restarted(scene, Action())
        self._is_winding_back = False
        self._latest_change = 0
        self._landing = -1  # of the last jump
        self._begin(self._bare)

    def follow(self, action: Action) -> None:
        if action.look:
            patched(self._bare, {"look": action.look})
        if action.view:
            patched(self._bare, {"view": msgspec.to_builtins(action.view)})
        if action.restart:
            self._begin(restarted(self._bare, action))
        elif action.time or action.seed is not None or action.twin.keys() & {"nudge", "block"}:
            raise InputError("seed, time and a twin's nudge can change only together with restart = true.")
        elif action.is_physical:
            self._change(action)
        if action.goto is not None:
            self._landing = action.goto
            self._reach(action.goto)
        if action.shuttle is not None:
            self._is_winding_back = action.shuttle < 0
        if action.goto is not None or self._is_winding_back:
            self._latest_change = min(self._latest_change, action.goto or 0)

    def _begin(self, run: Scene) -> None:
        check_twin(run, run.twin)
        self._run = run
        self._setup: Setup = run
        self._warmup_steps = warmup_days(run) * run.time.steps_per_day
        self._latest_change = 0
        self._landing = -1
        self._reach(0)

    def _change(self, action: Action) -> None:
        # Changes behind a jump are made on landing, in any order.
        is_out_of_order = self._landing < action.step < self._latest_change
        if is_out_of_order and not self._is_winding_back:
            raise InputError(f"its step, {action.step}, is before step {self._latest_change}. Put actions in order.")
        self._setup = retuned(self._setup, action)
        if action.twin:
            check_twin(self._setup, forked_twin(action))
        self._latest_change = action.step

    def _reach(self, step: int) -> None:
        blocks = max(self._run.chain.blocks, CHEAPEST_BLOCKS)
        self.work = max(self.work, (self._warmup_steps + step) * blocks)
