"""The commands that change the run or move through it. Each returns a few words on what it did."""

import secrets

from msgspec.structs import replace

from sbviz.paint.plot import number
from sbviz.physics.parameters import Belt
from sbviz.playback.falls import crash_speed, cue, last_crash
from sbviz.playback.player import Player
from sbviz.scene.actions import restart_into, timed
from sbviz.scene.format import FASTEST, SLOWEST, Action, Patch, Twin
from sbviz.scene.schema import difference
from sbviz.scene.twins import with_both_limits

_SLOWEST_BELT, _FASTEST_BELT = 0.02, 100.0  # the limits of the arrow keys
_LEAST_SPEED, _MOST_SPEED = 0.01, 10_000.0  # the limits of a scene file
_TAMEST, _WILDEST = -8.0, 0.0  # exponents
_NO_LECTURE = "This scene has no steps. Try: sbviz lecture"


def retune(player: Player, *, chain: Patch | None = None, belt: Patch | None = None) -> None:
    twin = player.twin
    if twin and belt and "random" in belt and belt["random"] == twin.belt.get("random"):
        player.do(Action(join=True))  # or both would have the same belt
    # In a rewound drag there is no hand left to let go.
    is_held = player.moment is not None and player.moment.chain.simulation.held is not None
    player.do(Action(chain=chain or {}, belt=belt or {}, release=is_held))


def belt_at(belt: Belt, speed: float) -> Patch:
    """The patch that scales all of the belt's speeds alike, so that its constant one becomes `speed`."""
    patch = {}
    for key in ("speed", "min_speed", "max_speed"):
        scaled = float(f"{getattr(belt, key) * speed / belt.speed:.6g}")
        patch[key] = min(max(scaled, _LEAST_SPEED), _MOST_SPEED)
    return patch


def toggle_pause(player: Player) -> str:
    if player.fault:
        return _go_on_with_bumpers(player)
    if player.paused and player.slide and player.slide.waits_to_move:
        return next_slide(player)  # a still question starts to move only together with its answer
    player.do(Action(pause=not player.paused))
    return "Paused" if player.paused else "Playing"


def _go_on_with_bumpers(player: Player) -> str:
    failed_in_warmup = player.position < 0
    if failed_in_warmup:
        _restart(player, chain={"bumpers": True})
    else:
        retune(player, chain={"bumpers": True})
    player.do(Action(pause=False))
    return "Going on, with bumpers between the blocks"


def advance_a_step(player: Player) -> str:
    goal = player.step + 1
    player.do(Action(goto=goal, pause=True))
    day, step_of_day = divmod(goal, player.setup.time.steps_per_day)
    return f"Time step {step_of_day} of day {day:,}"


def advance_a_day(player: Player) -> str:
    steps_per_day = player.setup.time.steps_per_day
    day = player.step // steps_per_day + 1
    player.do(Action(goto=day * steps_per_day, pause=True))
    return f"Day {day:,}"


def toggle_randomness(player: Player) -> str:
    retune(player, belt={"random": not player.setup.belt.random})
    return _belt_words(player.setup.belt)


def toggle_two_belts(player: Player) -> str:
    if player.twin and "random" in player.twin.belt:
        player.do(Action(join=True))
        return "One chain again"
    player.do(Action(twin={"belt": {"random": not player.setup.belt.random}}))
    return "The same chain on a constant and a random belt"


def toggle_mood(player: Player) -> str:
    belt = player.setup.belt
    if belt.kind == "moody":
        retune(player, belt={"random": True, "mood": 0.0})
    else:
        mood = belt.mood or player.scene.belt.mood or 1.2
        # Months at top speed can throw blocks into each other.
        retune(player, belt={"random": True, "mood": mood}, chain={"bumpers": True})
    return _belt_words(player.setup.belt)


def _belt_words(belt: Belt) -> str:
    if belt.kind == "constant":
        return f"Constant belt: speed {belt.speed:.3g}"
    if belt.kind == "moody":
        return "Moody belt: its calm and stormy months are put in by hand"
    return f"Random belt: speed {belt.min_speed:.3g} to {belt.max_speed:.4g}, exponent {number(belt.exponent)}"


def scale_belt(player: Player, factor: float) -> str:
    belt = player.setup.belt
    speed = belt.speed * factor
    if factor > 1 and speed > _FASTEST_BELT:
        return "The belt goes no faster"
    if factor < 1 and speed < _SLOWEST_BELT:
        return "The belt goes no slower"
    retune(player, belt=belt_at(belt, speed))
    return _belt_words(player.setup.belt)


def shift_exponent(player: Player, by: float) -> str:
    belt = player.setup.belt
    exponent = belt.exponent + by
    if by > 0 and exponent > _WILDEST:
        return "The belt gets no wilder"
    if by < 0 and exponent < _TAMEST:
        return "The belt gets no tamer"
    patch: Patch = {"exponent": exponent}
    if not belt.random:
        patch["random"] = True
    retune(player, belt=patch)
    return _belt_words(player.setup.belt)


def scale_playback(player: Player, factor: float) -> str:
    speed = min(max(player.view.speed * factor, SLOWEST), FASTEST)
    player.do(Action(view={"speed": speed}))
    days = abs(player.speed.steps_per_second) / player.setup.time.steps_per_day
    days_text = f"{days:,.0f}" if days >= 10 else f"{days:#.2g}"
    return f"{_speed_words(speed)}: {days_text} days a second"


def _speed_words(speed: float) -> str:
    if speed > 1:
        return f"{speed:,.4g} × real time"
    if speed < 1:
        return f"1/{1 / speed:.3g} of real time"
    return "Real time"


def _restart(player: Player, *, seed: int | None = None, chain: Patch | None = None, time: Patch | None = None) -> None:
    """Begin a new run with the chain and the belt as they are now."""
    now = player.setup
    run = player.timeline.run
    twin = player.twin or Twin()
    if twin_setup := player.twin_setup:
        twin = with_both_limits(twin, twin_setup.belt)
    fresh = replace(
        run,
        seed=run.seed if seed is None else seed,
        chain=replace(now.chain, **(chain or {})),
        belt=now.belt,
        twin=replace(twin, block=min(twin.block, now.chain.blocks)),
        time=replace(run.time, **(time or {"warmup_days": player.scene.time.warmup_days})),
    )
    player.do(restart_into(fresh, player.scene))


def start_over(player: Player) -> str:
    """Play the lecture step or the scene again, keeping a new seed."""
    scene = player.scene
    seed = player.timeline.run.seed
    is_own_seed = seed == scene.seed or any(action.seed == seed for action in scene.actions)
    would_lose_seed = not is_own_seed and any(action.restart for action in scene.actions)
    if player.slide:
        player.show(player.slide)
    elif scene.actions and not would_lose_seed:
        restart = Action(restart=True, seed=None if is_own_seed else seed, view=difference(scene.view))
        player.play(restart, timed(scene, scene.actions))
    else:
        player.do(Action(restart=True, seed=seed))
    return "From the start"


def from_rest(player: Player) -> str:
    _restart(player, time={"warmup_days": 0})
    return "From rest"


def new_seed(player: Player) -> str:
    _restart(player, seed=secrets.randbelow(1_000_000))
    return f"Seed {player.timeline.run.seed}"


def next_crash(player: Player) -> str:
    player.do(Action(crash=True))
    return "To the next crash"


def replay_crash(player: Player) -> str:
    crash = last_crash(player.timeline, player.step)
    if not crash:
        return "There has been no crash lately"
    player.do(cue(crash, player.setup.time.steps_per_day, speed=crash_speed(player.view)))
    return "The last crash again"


def next_slide(player: Player) -> str:
    if not player.slide:
        return _NO_LECTURE
    if not player.slide.next:
        return "This is the last step"
    player.show(player.slide.next)
    return ""  # the caption says it


def previous_slide(player: Player) -> str:
    if not player.slide:
        return _NO_LECTURE
    if not player.slide.previous:
        return "This is the first step"
    player.show(player.slide.previous)
    return ""
