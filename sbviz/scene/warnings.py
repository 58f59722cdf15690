"""Keys and actions that have no effect as they are written. Each gets a warning that says why, and what to write."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from sbviz.physics.parameters import Belt, Setup
from sbviz.scene.actions import restarted, retuned, step_actions, timed
from sbviz.scene.format import Action, LectureStep, Patch, Scene, View
from sbviz.scene.schema import patched

MOST_WARNINGS = 20
_RANDOM_BELT_KEYS = "min_speed", "max_speed", "exponent", "hold_days", "mood"
# View keys and overlays that show only in certain panels. A warning recommends the first.
_PANELS_OF_KEY: dict[str, tuple[str, ...]] = {
    "points": ("points",),
    "returns_range": ("returns",),
    "zoom": ("closeup",),
    "focus": ("closeup",),
    "camera": ("closeup",),
}
_PANELS_OF_OVERLAY = {
    "ceiling": ("returns",),
    "answer": ("vote",),
    "forces": ("chain", "closeup"),
    "loads": ("chain", "closeup"),
}


def warnings_of(scene: Scene, *, is_shown: bool = True) -> list[str]:
    return list(islice(_all_warnings(scene, is_shown), MOST_WARNINGS))


def unused_belt_keys(belt: Belt, keys: Iterable[str]) -> Iterator[str]:
    """A warning for each key that this kind of belt ignores, or a student would think that it makes no difference."""
    for key in keys:
        if belt.kind != "constant" and key == "speed":
            yield f"belt.{key} has no effect until belt.random is false: a random belt draws its speeds. Add that key."
        if belt.kind == "constant" and key in _RANDOM_BELT_KEYS:
            yield f"belt.{key} has no effect until belt.random is true: a constant belt keeps one speed. Add that key."


def _all_warnings(scene: Scene, is_shown: bool) -> Iterator[str]:
    if scene.steps and scene.actions:
        yield "[[actions]] are not played in a scene that has steps. Write [[steps.actions]] under a step."
    elif not _is_saved_take(scene):
        run = restarted(scene, Action())
        yield from _in_script(run, timed(scene, scene.actions), run.opening_step if is_shown else 0)
    for number, lecture_step in enumerate(scene.steps, 1):
        for warning in _in_lecture_step(scene, lecture_step):
            yield f"step {number}: {warning}"


def _is_saved_take(scene: Scene) -> bool:
    """Whether the window saved it, which an empty action marks. What was done live needs no warnings."""
    return any(action == Action(step=action.step) for action in reversed(scene.actions))


def _in_lecture_step(scene: Scene, lecture_step: LectureStep) -> Iterator[str]:
    script = step_actions(scene, lecture_step)
    opening = script[0]
    own_actions = script[len(script) - len(lecture_step.actions) :]
    run = restarted(scene, opening)
    first_view = patched(scene.view, opening.view)
    second_view = patched(first_view, lecture_step.reveal)
    views = [first_view, second_view, *(patched(second_view, action.view) for action in own_actions)]

    uses_other_belt = "random" in run.twin.belt
    switches_belt = any("random" in action.belt or action.twin for action in own_actions)
    shows_ceiling = any("ceiling" in view.overlays for view in views)
    if not (uses_other_belt or switches_belt or shows_ceiling):
        yield from unused_belt_keys(run.belt, lecture_step.belt)
    yield from _unused_view_keys(lecture_step.view, views, "view")
    yield from _unused_view_keys(lecture_step.reveal, views[1:], "reveal")
    yield from _unused_step_keys(lecture_step, run, views)
    opening_step = run.opening_step if opening.goto is None else opening.goto
    yield from _in_script(run, own_actions, opening_step)


def _unused_step_keys(lecture_step: LectureStep, run: Scene, views: Sequence[View]) -> Iterator[str]:
    first_view, second_view, *_ = views
    if lecture_step.crash and lecture_step.question and not lecture_step.still:
        yield "the crash plays while the question is still being read. Add still = true, and it waits for the click."
    if lecture_step.reveal and second_view == first_view:
        yield "reveal changes nothing, since the step already shows that. Give the step's own view something else."
    for key in ("caption", "asking"):
        if key in lecture_step.view:
            yield f'view.{key} has no effect in a step. Write caption = "…" or question = "…".'
    if lecture_step.from_rest and lecture_step.time.get("warmup_days"):
        yield "time.warmup_days has no effect with from_rest = true. Leave out one of them."
    if lecture_step.from_rest and lecture_step.day:
        yield f"from_rest is not seen, since the step opens on day {lecture_step.day:,}. Leave out day."
    if "block" in lecture_step.twin and not run.twin.nudge:
        yield "twin.block has no effect without a nudge. Add twin.nudge = 0.5."
    if first_view.block > run.chain.blocks and "block" in lecture_step.view:
        yield f"view.block is {first_view.block}, but the chain has {run.chain.blocks} blocks. Choose one of those."
    has_crash = lecture_step.crash or any(action.crash for action in lecture_step.actions)
    has_spotlight = has_crash or any(view.spotlight[1] for view in views)
    if not has_spotlight and any("trigger" in view.overlays for view in views):
        yield "the overlay trigger marks the day before a crash, but none is shown. Add crash = true."
    shown = {panel for view in views for panel in view.panels}
    if shown & {"game", "real-game", "chart"} and (lecture_step.day is not None or lecture_step.crash):
        yield "a round of the game, or the chart's turn, begins as the run opens. Leave out day and crash."
    if "picture" in shown and not any(view.picture for view in views):
        yield 'the panel picture is empty. Add view.picture = "name.jpg".'
    if "points" in shown and not any(view.points for view in views):
        yield 'the panel points is empty. Add view.points = ["+ one", "- another"].'


def _unused_view_keys(written: Patch, views: Sequence[View], table: str) -> Iterator[str]:
    shown = {panel for view in views for panel in view.panels}
    needs: dict[str, tuple[str, ...]] = {
        f"{table}.{key}": _PANELS_OF_KEY[key] for key in written if key in _PANELS_OF_KEY
    }
    for overlay in written.get("overlays", ()):
        if overlay in _PANELS_OF_OVERLAY:
            needs[f"the overlay {overlay}"] = _PANELS_OF_OVERLAY[overlay]
    for what, panels in needs.items():
        if shown.isdisjoint(panels):
            yield f'{what} has no effect without the panel {panels[0]}. Add "{panels[0]}" to {table}.panels.'


def _in_script(run: Scene, script: Sequence[Action], opening_step: int) -> Iterator[str]:
    """The warnings up to the first jump or restart, after which only a run could tell where playback stands."""
    setup: Setup = run
    last_switch = max((number for number, action in enumerate(script, 1) if "random" in action.belt), default=0)
    for number, action in enumerate(script, 1):
        if action.restart:
            return
        for warning in _in_action(action, setup, opening_step, belt_switches_later=number < last_switch):
            yield f"action {number}: {warning}"
        if action.goto is not None or action.crash or action.shuttle:
            return
        setup = retuned(setup, action)


def _in_action(action: Action, setup: Setup, opening_step: int, *, belt_switches_later: bool) -> Iterator[str]:
    day = setup.time.steps_per_day
    if 0 < action.step < opening_step:
        opening_day = opening_step // day
        yield (
            f"it is never seen, since day {action.step / day:,.10g} (time step {action.step:,}) comes before the "
            f"opening on day {opening_day:,}. Write a later time, such as day = {opening_day + 5}."
        )
    changed = retuned(setup, action)
    unused = list(unused_belt_keys(changed.belt, action.belt))
    if unused and not belt_switches_later:
        yield from unused
    elif (action.chain or action.belt) and changed == setup:
        yield "it sets the chain and the belt to what they are already. Give a new value."
    if action.hold and action.hold[0] > changed.chain.blocks:
        yield f"it holds block {action.hold[0]}, but the chain has {changed.chain.blocks}. Choose one of those."
