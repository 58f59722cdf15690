"""Cutting a run down to a clip: a scene that plays only some of its days, or one of its avalanches."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from sbviz.market.falls import Fall
from sbviz.physics.mechanics import steps_a_second
from sbviz.playback.falls import AFTERMATH_DAYS, LOOK_AHEAD_DAYS, crash_speed, cue, days_in_sight, falls_between
from sbviz.playback.moment.events import Events, has_slip_patches
from sbviz.playback.player import Player
from sbviz.playback.speed import SLOW_MOTION
from sbviz.scene import actions
from sbviz.scene.format import NO_SPOTLIGHT, Action, Scene, View
from sbviz.scene.schema import difference, patched

_CAUSE_DAYS = 20  # a pull or a key so shortly before an avalanche may have led to it
_SECONDS_WITHOUT_AVALANCHE = 10


def _clip(run: Scene, changes: list[Action], first: int, script: Sequence[Action]) -> Scene:
    return replace(run, actions=(*actions.already_made(changes, first), *script))


def _views_of(scene: Scene) -> list[tuple[int, View]]:
    """Each view that the scene's last run is seen in, with the step at which it begins."""
    views = [(0, scene.view)]
    for action in actions.timed(scene, scene.actions):
        _, view = views[-1]
        if action.restart:
            views = [(0, patched(replace(view, spotlight=NO_SPOTLIGHT), action.view))]
        elif action.view or action.goto is not None:
            step = action.step if action.goto is None else min(action.step, action.goto)
            views = [*(each for each in views if each[0] < step), (step, patched(view, action.view))]
    return views


def stretch(scene: Scene, first_day: float | None, last_day: float | None) -> Scene:
    """Those days of the scene's last run, straight through and as they were seen. Without a last, it has no end."""
    run, changes = actions.outcome(scene)
    per_day = run.time.steps_per_day
    first = run.opening_step if first_day is None else round(first_day * per_day)
    last = math.inf if last_day is None else round(last_day * per_day)
    views = _views_of(scene)
    view = next(view for step, view in reversed(views) if step <= first)
    script = [Action(step=step, view=difference(later)) for step, later in views if first < step < last]
    if last_day is not None:
        script.append(Action(step=int(last)))
    return _clip(replace(run, view=view), changes, first, script)


def around_crash(scene: Scene, crash: Fall, *, is_brief: bool) -> Scene:
    """The build-up, the crash in slow motion, and the aftermath."""
    run, changes = actions.outcome(scene)
    per_day = run.time.steps_per_day
    days_before, days_after = (2, 3) if is_brief else (10, AFTERMATH_DAYS)
    end = Action(step=(crash.trough + days_after) * per_day)
    return _clip(run, changes, 0, [cue(crash, per_day, days_before), end])


def _seen_since(player: Player) -> int:
    """The step at which the scene opens, unless it has been rewound to before that."""
    opening = player.timeline.run.opening_step
    return opening if player.step >= opening else 0


def _latest_avalanche(player: Player) -> tuple[int, int] | None:
    """The days on which it begins and ends. One that is still going on is followed to its end."""
    assert player.moment
    timeline = player.timeline
    per_day = timeline.run.time.steps_per_day
    seen_since = _seen_since(player)
    days_seen = min((player.step - seen_since) / per_day, LOOK_AHEAD_DAYS)
    events = Events(player.moment.chain, player.speed, days_seen, player.view.spotlight)
    # In fast playback, it is the one that had the headline.
    latest = events.running or next(reversed(events.readable or events.marked), None)
    if latest:
        last_day = latest.trough + min(60, days_in_sight(timeline))
        timeline.extend(last_day * per_day)
        whole = [fall for fall in falls_between(timeline, latest.peak, last_day) if fall.peak == latest.peak]
        return latest.peak, whole[0].trough if whole else latest.trough
    quakes = timeline.large_quakes(seen_since, player.step) if has_slip_patches(player.setup) else []
    return (quakes[-1].start // per_day, quakes[-1].end // per_day + 1) if quakes else None


class Clip(NamedTuple):
    take: Scene
    seconds: float
    is_avalanche: bool


def just_happened(player: Player) -> Clip:
    """The latest avalanche in slow motion, or else the last ten seconds."""
    timeline = player.timeline
    run = replace(timeline.run, view=player.view, look=player.look)
    per_day = run.time.steps_per_day
    changes = list(timeline.changes)
    days = _latest_avalanche(player)
    if days is None:
        steps = round(_SECONDS_WITHOUT_AVALANCHE * abs(player.speed.steps_per_second))
        first = max(player.step - steps, run.opening_step if player.step > run.opening_step else 0)
        return Clip(_clip(run, changes, first, [Action(step=player.step)]), _SECONDS_WITHOUT_AVALANCHE, False)

    peak, trough = days
    causes = [change.step for change in changes if (peak - _CAUSE_DAYS) * per_day <= change.step <= peak * per_day]
    first = max(0, min([(peak - 4) * per_day, *(step - 2 * per_day for step in causes)]))
    last = (trough + AFTERMATH_DAYS) * per_day
    speed = crash_speed(player.view)
    script = [Action(view={"spotlight": days, "speed": speed, "hurry": 1.0}), Action(step=last)]
    slowed_steps = last - first + (1 / SLOW_MOTION - 1) * (trough - peak) * per_day
    return Clip(_clip(run, changes, first, script), slowed_steps / steps_a_second(run.time.dt, speed), True)
