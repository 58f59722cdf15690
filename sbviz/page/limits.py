"""What the page can run: one plain chain with no script, at a pace that a phone can compute and an eye can bear."""

import math
from collections.abc import Iterator

from sbviz.errors import InputError
from sbviz.physics.mechanics import steps_a_second
from sbviz.scene.format import Scene, View
from sbviz.scene.schema import difference
from sbviz.scene.slider_ranges import SLIDER_RANGES, SliderRange

_LEAST_DT = 0.001
_MOST_STEPS_A_DAY = 10_000  # the game plays about a day a second
_MOST_DAYS_A_SECOND = 24  # any faster, the charts would flicker
_MOST_DOUBLINGS = 3  # of real time, either way
# The keys that the page follows. Any other key of the run is refused, and any other of the view is left out.
_RUN_KEYS = {
    "chain": (
        "blocks", "rest_length", "linear_limit", "compression_rate", "stretch_rate", "static_friction",
        "kinetic_ratio", "bumpers",
    ),
    "belt": ("random", "speed", "min_speed", "max_speed", "exponent", "hold_days"),
    "time": ("dt", "steps_per_day", "warmup_days"),
    "twin": ("block",),  # alone, it makes no twin
}  # fmt: skip
_VIEW_KEYS = "speed", "days", "caption"


def check_runnable(scene: Scene) -> None:
    if excesses := list(_excesses(scene)):
        raise InputError(f"The page cannot run this scene. {' '.join(excesses)} The window has no such limits.")


def _excesses(scene: Scene) -> Iterator[str]:
    keys = [key for key in ("steps", "actions") if getattr(scene, key)]
    for table, supported in _RUN_KEYS.items():
        given = difference(getattr(scene, table), getattr(Scene(), table))
        keys += [f"{table}.{key}" for key in given if key not in supported]
    if keys:
        yield f"Leave out {', '.join(keys)}."

    most_blocks = SLIDER_RANGES["chain.blocks"].high
    if scene.chain.blocks > most_blocks:
        yield f"Lower chain.blocks to {most_blocks}."
    if scene.time.dt < _LEAST_DT:
        yield f"Raise time.dt to {_LEAST_DT}."
    elif _days_a_second(scene) > _MOST_DAYS_A_SECOND:
        least_steps = math.ceil(steps_a_second(scene.time.dt) / _MOST_DAYS_A_SECOND)
        yield f"Raise time.steps_per_day to {least_steps}."
    if scene.time.steps_per_day > _MOST_STEPS_A_DAY:
        yield f"Lower time.steps_per_day to {_MOST_STEPS_A_DAY}."


def _days_a_second(scene: Scene) -> float:
    return steps_a_second(scene.time.dt) / scene.time.steps_per_day


def playback_range(scene: Scene) -> SliderRange:
    """The slowest and fastest playback, in doublings of real time."""
    bearable = math.floor(math.log2(_MOST_DAYS_A_SECOND / _days_a_second(scene)))
    return SliderRange(-_MOST_DOUBLINGS, min(bearable, _MOST_DOUBLINGS), 1)


def opening_speed(scene: Scene) -> float:
    doublings = playback_range(scene)
    return min(max(scene.view.speed, 2.0**doublings.low), 2.0**doublings.high)


def departures(scene: Scene) -> Iterator[str]:
    """Where the page shows the scene's run otherwise than the window would."""
    left_out = [f"view.{key}" for key in difference(scene.view, View()) if key not in _VIEW_KEYS]
    if left_out:
        yield f"it has one picture for all scenes, and leaves out {', '.join(left_out)}"
    if opening_speed(scene) != scene.view.speed:
        yield f"view.speed is beyond its slider, so it opens at {opening_speed(scene):g}"
