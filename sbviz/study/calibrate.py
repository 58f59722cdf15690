"""Finding the sampling interval at which the model has a market's volatility, as the paper's appendix does."""

import math
from contextlib import closing
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from sbviz.errors import RunError
from sbviz.scene.actions import outcome
from sbviz.scene.format import Action, LectureStep, Scene
from sbviz.study.ensemble import run_seeds
from sbviz.system.progress import task

_SEEDS = 16
_MOST_STEPS_PER_DAY = 1_000_000  # that a scene can have
_LEAST_ERROR = 0.5  # time steps, since a day has a whole number of them
_LONGEST_DAY = 200.0  # time units; the chain has long forgotten by then, so volatility grows no more


@dataclass(frozen=True)
class Calibration:
    scene: Scene
    volatility: float
    model_error: float  # standard errors of the steps per day
    market_error: float


def _resampled(scene: Scene, steps: int) -> Scene:
    time = scene.time
    warmup = None if time.warmup_days is None else math.ceil(time.warmup_days * time.steps_per_day / steps)
    return replace(scene, time=replace(time, steps_per_day=steps, warmup_days=warmup))


def _carried_over(scene: Scene, steps: int) -> Scene:
    """The whole scene with days of that many steps, and its actions on the same days as before."""
    old_day = scene.time.steps_per_day

    def restamped(script: tuple[Action, ...]) -> tuple[Action, ...]:
        day = old_day
        moved = []
        for action in script:
            step = round(action.step * steps / day)
            time = dict(action.time)
            if action.restart:
                day = time.pop("steps_per_day", old_day)
            goto = None if action.goto is None else round(action.goto * steps / day)
            moved.append(replace(action, step=step, time=time, goto=goto))
        return tuple(moved)

    def carried_over(lecture_step: LectureStep) -> LectureStep:
        if "steps_per_day" in lecture_step.time:
            return lecture_step
        return replace(lecture_step, actions=restamped(lecture_step.actions))

    lecture = tuple(map(carried_over, scene.steps))
    return replace(_resampled(scene, steps), actions=restamped(scene.actions), steps=lecture)


def not_carried_over(scene: Scene) -> list[str]:
    """What the calibrated scene cannot keep of this one."""
    run, changes = outcome(scene)
    notes = []
    if scene.actions or any(each.actions or each.day or each.crash for each in scene.steps):
        notes.append("Actions keep their days, but the run is another, so its crashes fall on other days.")
    if changes:
        notes.append("The volatility is that of the run without its changes on the way.")
    with_own_day = [str(number) for number, each in enumerate(scene.steps, 1) if "steps_per_day" in each.time]
    if with_own_day:
        notes.append(f"Step {', '.join(with_own_day)} keeps its own steps_per_day.")
    if run.belt.kind == "constant":
        notes.append("With a constant belt every seed gives the same run, so the model's error is not measured.")
    return notes


class _Trial(NamedTuple):
    steps: int  # in a day
    volatility: float  # the mean over seeds
    error: float  # its standard error


def _try(run: Scene, steps: int) -> _Trial:
    days = round(20_000 / (steps * run.time.dt))  # about the same work, whatever the length of a day
    days = min(max(days, 300), 200_000)
    seeds = [(run.seed + offset) % 2**63 for offset in range(_SEEDS)]
    volatilities = []
    with task(f"Trying {steps:,} steps a day") as tell, closing(run_seeds(_resampled(run, steps), seeds, days)) as runs:
        for index in runs:
            if isinstance(index, RunError):
                raise RunError(f"At {steps} steps a day: {index}")
            volatilities.append(np.diff(np.log(index)).std())
            tell(len(volatilities), _SEEDS)
    error = np.std(volatilities, ddof=1) / math.sqrt(_SEEDS)
    return _Trial(steps, float(np.mean(volatilities)), float(error))


def _bracket(run: Scene, target: float) -> tuple[_Trial, _Trial]:
    """Two lengths of a day, doubled or halved from the scene's own until the target lies between them."""
    longest = min(_MOST_STEPS_PER_DAY, round(_LONGEST_DAY / run.time.dt))
    low = high = _try(run, min(run.time.steps_per_day, longest))
    trials = [low]
    while not low.volatility <= target <= high.volatility:
        if high.volatility < target and high.steps < longest:
            low, high = high, _try(run, min(2 * high.steps, longest))
        elif low.volatility > target and low.steps > 1:
            low, high = _try(run, low.steps // 2), low
        else:
            steps = [trial.steps for trial in trials]
            volatilities = [trial.volatility for trial in trials]
            raise RunError(
                f"No sampling interval gives a volatility of {target:.3g}: from {min(steps):,} to "
                f"{max(steps):,} steps a day, this scene's stays between {min(volatilities):.3g} and "
                f"{max(volatilities):.3g}. Change chain.blocks, chain.static_friction or the belt."
            )
        trials += [low, high]
    if low is high:
        high = _try(run, low.steps + 1)
    return low, high


def calibrate(scene: Scene, target: float, target_error: float) -> Calibration:
    def miss(trial: _Trial) -> float:
        return abs(trial.volatility - target)

    run, _ = outcome(scene)
    low, high = _bracket(run, target)
    slope = max((high.volatility - low.volatility) / (high.steps - low.steps), 1e-300)
    best = min(low, high, key=miss)
    # Interpolate until the miss is lost in the noise, or no whole number is left between.
    while high.steps - low.steps > 1 and miss(best) > best.error:
        share = (target - low.volatility) / (high.volatility - low.volatility)
        steps = round(low.steps + share * (high.steps - low.steps))
        middle = _try(run, min(max(steps, low.steps + 1), high.steps - 1))
        if middle.volatility < target:
            low = middle
        else:
            high = middle
        best = min(low, high, key=miss)
    return Calibration(
        scene=_carried_over(scene, best.steps),
        volatility=best.volatility,
        model_error=max(best.error / slope, _LEAST_ERROR),
        market_error=target_error / slope,
    )
