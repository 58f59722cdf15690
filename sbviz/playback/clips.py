"""Cutting a run down to a clip: a scene that plays only some of its days, or one of its avalanches."""

from typing import NamedTuple

from msgspec.structs import replace

from sbviz.errors import InputError
from sbviz.market.falls import Fall
from sbviz.physics.mechanics import steps_a_second
from sbviz.playback.falls import AFTERMATH_DAYS, LOOK_AHEAD_DAYS, crash_speed, days_in_sight, falls_between
from sbviz.playback.moment.events import Events, has_slip_patches
from sbviz.playback.player import Player
from sbviz.playback.speed import SLOW_MOTION
from sbviz.scene import actions
from sbviz.scene.format import NO_SPOTLIGHT, Action, Look, Scene, View
from sbviz.scene.schema import difference, patched

_CAUSE_DAYS = 20  # a pull or a key so shortly before an avalanche may have led to it
_SECONDS_WITHOUT_AVALANCHE = 10


def _clip(run: Scene, changes: list[Action], first: int, script: list[Action]) -> Scene:
    return replace(run, actions=(*actions.already_made(changes, first), *script))


def with_fixed_panels(scene: Scene) -> Scene:
    """The scene with a script that leaves its panels as they are."""
    script = []
    for action in scene.actions:
        view = {key: value for key, value in action.view.items() if key != "panels"}
        script.append(replace(action, view=view))
    return replace(scene, actions=tuple(script))


class _Sight(NamedTuple):
    step: int  # at which it begins
    view: View
    look: Look


def _sights_of(scene: Scene) -> list[_Sight]:
    """Each way in which the scene's last run is seen."""
    sights = [_Sight(0, scene.view, scene.look)]
    per_day = actions.outcome(scene)[0].time.steps_per_day
    for action in actions.timed(scene, scene.actions):
        _, view, look = sights[-1]
        _, trough = view.spotlight
        ends_spotlight = action.restart or (action.moves_chain and action.step < trough * per_day)
        if ends_spotlight:
            view = replace(view, spotlight=NO_SPOTLIGHT)
        if ends_spotlight or action.view or action.look or action.goto is not None:
            step = 0 if action.restart else action.step
            step = step if action.goto is None else min(step, action.goto)
            sights = [sight for sight in sights if sight.step < step]
            sights.append(_Sight(step, patched(view, action.view), patched(look, action.look)))
    return sights


def _as_seen(run: Scene, sights: list[_Sight], step: int) -> Scene:
    sight = next(sight for sight in reversed(sights) if sight.step <= step)
    return replace(run, view=sight.view, look=sight.look)


def _span_of(scene: Scene) -> tuple[int, int]:
    """The steps at which the scene's last run is first seen, and at which its script ends."""
    first = last = scene.opening_step
    has_begun = False
    for action in actions.timed(scene, scene.actions):
        has_begun = has_begun or action.step > last
        last = max(last, action.step)
        if action.restart:
            last = actions.restarted(scene, action).opening_step
            has_begun = False
        if action.goto is not None:
            last = action.goto
        if not has_begun:
            first = last
        has_begun = has_begun or action.wait > 0
    return first, last


def stretch(scene: Scene, first_day: float | None, last_day: float | None) -> Scene:
    """Those days of the scene's last run, straight through and as they were seen. None is the scene's own limit."""
    run, changes = actions.outcome(scene)
    per_day = run.time.steps_per_day
    opening, ending = _span_of(scene)
    first = opening if first_day is None else round(first_day * per_day)
    last = ending if last_day is None else round(last_day * per_day)
    if first_day is None and last <= first:
        raise InputError(f"--end must come after day {first / per_day:.10g}, on which the scene opens. Add --start.")
    sights = _sights_of(scene)
    run = _as_seen(run, sights, first)
    script = [Action(view={"spotlight": run.view.spotlight})]  # again, since making the changes ends it
    for step, view, look in sights:
        if first < step < last:
            script.append(Action(step=step, view=difference(view), look=difference(look)))
    return _clip(run, changes, first, [*script, Action(step=last)])


def _slowed(run: Scene, changes: list[Action], first: int, spotlight: tuple[int, int], last: int) -> Scene:
    """The speed is in the scene's own view, where --set can replace it."""
    view = replace(run.view, speed=crash_speed(run.view), hurry=1.0)
    script = [Action(view={"spotlight": spotlight}), Action(step=last)]
    return _clip(replace(run, view=view), changes, first, script)


def around_crash(scene: Scene, crash: Fall, *, is_brief: bool) -> Scene:
    """The build-up, the crash in slow motion, and the aftermath."""
    run, changes = actions.outcome(scene)
    per_day = run.time.steps_per_day
    days_before, days_after = (2, 3) if is_brief else (10, AFTERMATH_DAYS)
    first = max(0, crash.peak - days_before) * per_day
    last = (crash.trough + days_after) * per_day
    run = _as_seen(run, _sights_of(scene), crash.peak * per_day)
    return _slowed(run, changes, first, (crash.peak, crash.trough), last)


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
        rate = abs(player.speed.steps_per_second)
        steps = round(_SECONDS_WITHOUT_AVALANCHE * rate)
        first = max(player.step - steps, run.opening_step if player.step > run.opening_step else 0)
        return Clip(_clip(run, changes, first, [Action(step=player.step)]), (player.step - first) / rate, False)

    peak, trough = days
    causes = [change.step for change in changes if (peak - _CAUSE_DAYS) * per_day <= change.step <= peak * per_day]
    first = max(0, min([(peak - 4) * per_day, *(step - 2 * per_day for step in causes)]))
    last = (trough + AFTERMATH_DAYS) * per_day
    take = _slowed(run, changes, first, days, last)
    slowed_steps = last - first + (1 / SLOW_MOTION - 1) * (trough - peak) * per_day
    return Clip(take, slowed_steps / steps_a_second(run.time.dt, take.view.speed), True)
