"""What actions mean, apart from when they happen."""

from collections.abc import Iterable

from msgspec.structs import replace

from sbviz.physics.mechanics import warmup_days
from sbviz.physics.parameters import Setup
from sbviz.physics.simulation import Simulation
from sbviz.scene.format import Action, LectureStep, Patch, Scene
from sbviz.scene.schema import difference, patched


def restarted(scene: Scene, action: Action) -> Scene:
    """The run that a restart begins. It has no script of its own."""
    patch: Patch = {"chain": action.chain, "belt": action.belt, "time": action.time, "twin": action.twin}
    if action.seed is not None:
        patch["seed"] = action.seed
    bare = replace(scene, actions=(), steps=())
    # A twin's differences are replaced whole, or no restart could take one back.
    replaced: Patch = {table: {} for table in ("chain", "belt") if table in action.twin}
    return patched(replace(bare, twin=replace(scene.twin, **replaced)), patch)


def timed(scene: Scene, script: Iterable[Action]) -> list[Action]:
    """The script with each `day` turned into its step."""
    steps_per_day = scene.time.steps_per_day
    stamped = []
    for action in script:
        if action.day is not None:
            action = replace(action, step=action.day * steps_per_day, day=None)
        if action.restart:
            steps_per_day = restarted(scene, action).time.steps_per_day
        stamped.append(action)
    return stamped


def retuned(setup: Setup, action: Action) -> Setup:
    if not (action.chain or action.belt):
        return setup
    return patched(setup, {"chain": action.chain, "belt": action.belt})


def physical_part(action: Action) -> Action:
    return Action(
        step=action.step,
        chain=action.chain,
        belt=action.belt,
        hold=action.hold,
        release=action.release,
        twin=action.twin,
        join=action.join,
        trade=action.trade,
    )


def apply(simulation: Simulation, change: Action) -> None:
    if change.chain or change.belt:
        simulation.retune(retuned(simulation.setup, change))
    if change.hold:
        block, position = change.hold
        if block <= simulation.setup.chain.blocks:
            simulation.hold(block - 1, position)
    if change.release:
        simulation.release()


def branched(changes: list[Action], change: Action) -> None:
    """Add a change. One that is made in the past starts a new future."""
    while changes and changes[-1].step > change.step:
        changes.pop()
    changes.append(change)


def already_made(changes: list[Action], step: int) -> list[Action]:
    """A script that takes no time, makes these changes wherever they lie, and ends at `step`."""
    if not changes:
        return [Action(goto=step)]
    latest = max(change.step for change in changes)
    return [Action(goto=latest), *changes, Action(goto=step)]


def restart_into(run: Scene, scene: Scene) -> Action:
    """The restart that turns `scene` into `run`."""
    time = difference(run.time, scene.time)
    if "warmup_days" in time:
        time["warmup_days"] = warmup_days(run)  # TOML has no None
    return Action(
        restart=True,
        seed=None if run.seed == scene.seed else run.seed,
        chain=difference(run.chain, scene.chain),
        belt=difference(run.belt, scene.belt),
        twin=difference(run.twin, scene.twin),
        time=time,
    )


def outcome(scene: Scene) -> tuple[Scene, list[Action]]:
    """The scene's last run, and the changes to it that no rewind has undone."""
    run = restarted(scene, Action())
    changes: list[Action] = []
    for action in timed(scene, scene.actions):
        if action.restart:
            run = restarted(scene, action)
            changes = []
        elif action.is_physical:
            branched(changes, physical_part(action))
    return run, changes


def answer(step: LectureStep) -> Action:
    """The action of a lecture step's second click."""
    words = {"caption": step.caption, "asking": False} if step.caption else {}
    return Action(view=step.reveal | words, pause=False if step.still else None)


def step_actions(scene: Scene, step: LectureStep, *, answered: bool = False) -> list[Action]:
    """A lecture step as the actions that keys would make."""
    script = [_opening(scene, step)]
    if step.crash:
        script.append(Action(crash=True))
    if answered:
        script.append(answer(step))
    elif step.still:
        script.append(Action(pause=True))
    return timed(scene, [*script, *step.actions])


def _opening(scene: Scene, step: LectureStep) -> Action:
    words = {"caption": step.question or step.caption, "asking": bool(step.question)}
    # A picture stands alone, unless the step names panels to go with it.
    alone = {"panels": ("picture",)} if step.view.get("picture") else {}
    restart = Action(
        restart=True,
        pause=False,
        shuttle=0.0,
        seed=step.seed,
        chain=step.chain,
        belt=step.belt,
        twin=step.twin,
        time=step.time | {"warmup_days": 0} if step.from_rest else step.time,
        view=difference(scene.view) | alone | step.view | words,
    )
    if step.day is None:
        return restart
    return replace(restart, goto=step.day * restarted(scene, restart).time.steps_per_day)
