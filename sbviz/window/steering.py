"""Steering the player: the actions that commands and sliders ask for. Each returns a few words on what it did."""

import secrets

from msgspec.structs import replace

from sbviz.paint.plot import number
from sbviz.physics.parameters import Belt
from sbviz.playback.player import Player
from sbviz.scene.actions import restart_into
from sbviz.scene.format import (
    FASTEST,
    SLOWEST,
    STATISTICS_PANELS,
    USUAL_PANELS,
    Action,
    Overlay,
    Panel,
    Patch,
)

_SLOWEST_BELT, _FASTEST_BELT = 0.02, 100.0
_USUAL_MOOD = 1.2
_TAMEST, _WILDEST = -8.0, 0.0
_STATISTICS: tuple[Panel, ...] = ("chain", "index", "distribution", "avalanches", "horizons")


def retune(player: Player, *, chain: Patch | None = None, belt: Patch | None = None) -> None:
    # In a rewound drag there is no hand left to let go.
    held = player.moment is not None and player.moment.chain.simulation.held is not None
    player.do(Action(chain=chain or {}, belt=belt or {}, release=held))


def belt_at(belt: Belt, speed: float) -> Patch:
    """The same belt with all of its speeds scaled."""
    return {
        key: min(max(float(f"{getattr(belt, key) * speed / belt.speed:.6g}"), 0.01), 10_000.0)
        for key in ("speed", "min_speed", "max_speed")
    }


def toggle_pause(player: Player) -> str:
    if player.fault:
        return _go_on_with_bumpers(player)
    if player.paused and player.slide and player.slide.awaits_click and player.slide.step.still:
        return turn_page(player, 1)  # the motion belongs with the answer
    player.do(Action(pause=not player.paused))
    return "Paused" if player.paused else "Playing"


def _go_on_with_bumpers(player: Player) -> str:
    if player.position < 0:
        _restart(player, chain={"bumpers": True})
    else:
        retune(player, chain={"bumpers": True})
    player.do(Action(pause=False))
    return "Going on, with bumpers between the blocks"


def advance(player: Player, *, whole_day: bool) -> str:
    day = player.timeline.run.time.steps_per_day
    goal = (player.step // day + 1) * day if whole_day else player.step + 1
    player.do(Action(goto=goal, pause=True))
    return f"Day {goal // day:,}" if whole_day else f"Step {goal % day} of day {goal // day:,}"


def toggle_randomness(player: Player) -> str:
    retune(player, belt={"random": not player.setup.belt.random})
    return _belt_words(player.setup.belt)


def toggle_mood(player: Player) -> str:
    belt = player.setup.belt
    mood = 0.0 if belt.random and belt.mood else belt.mood or player.scene.belt.mood or _USUAL_MOOD
    # Months at top speed can throw blocks into each other.
    retune(player, belt={"random": True, "mood": mood}, chain={"bumpers": True} if mood else None)
    return _belt_words(player.setup.belt)


def _belt_words(belt: Belt) -> str:
    if belt.random and belt.mood:
        return "Moody belt: its calm and stormy months are put in by hand"
    if belt.random:
        return f"Random belt: speed {belt.min_speed:.3g} to {belt.max_speed:.4g}, exponent {number(belt.exponent)}"
    return f"Constant belt: speed {belt.speed:.3g}"


def scale_belt(player: Player, factor: float) -> str:
    belt = player.setup.belt
    speed = belt.speed * factor
    if speed > _FASTEST_BELT if factor > 1 else speed < _SLOWEST_BELT:
        return f"The belt goes no {'faster' if factor > 1 else 'slower'}"
    retune(player, belt=belt_at(belt, speed))
    return _belt_words(player.setup.belt)


def shift_exponent(player: Player, by: float) -> str:
    exponent = player.setup.belt.exponent + by
    if exponent > _WILDEST if by > 0 else exponent < _TAMEST:
        return f"The belt gets no {'wilder' if by > 0 else 'tamer'}"
    retune(
        player,
        belt={"exponent": exponent, "random": True} if not player.setup.belt.random else {"exponent": exponent},
    )
    return _belt_words(player.setup.belt)


def scale_playback(player: Player, factor: float) -> str:
    speed = min(max(player.view.speed * factor, SLOWEST), FASTEST)
    player.do(Action(view={"speed": speed}))
    times = (
        "Real time" if speed == 1 else f"{speed:,.4g} × real time" if speed > 1 else f"1/{1 / speed:.3g} of real time"
    )
    days = abs(player.steps_per_second) / player.timeline.run.time.steps_per_day
    return f"{times}: {days:{',.0f' if days >= 10 else '#.2g'}} days a second"


def _restart(player: Player, *, seed: int | None = None, chain: Patch | None = None, time: Patch | None = None) -> None:
    """A new run with the chain and the belt as they are now."""
    now, run = player.setup, player.timeline.run
    fresh = replace(
        run,
        seed=run.seed if seed is None else seed,
        chain=replace(now.chain, **(chain or {})),
        belt=now.belt,
        twin=replace(run.twin, block=min(run.twin.block, now.chain.blocks)),
        time=replace(run.time, **(time or {"warmup_days": player.scene.time.warmup_days})),
    )
    player.do(restart_into(fresh, player.scene))


def start_over(player: Player) -> str:
    player.start_over()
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


def last_crash(player: Player) -> str:
    return "The last crash again" if player.replay_crash() else "There has been no crash lately"


def turn_page(player: Player, by: int) -> str:
    if not player.slide:
        return "This scene has no steps. Try: sbviz lecture"
    if not (slide := player.slide.next if by > 0 else player.slide.previous):
        return f"This is the {'last' if by > 0 else 'first'} step"
    player.show(slide)
    return ""  # the caption says it


def _with_closeup(player: Player) -> tuple[Panel, ...]:
    panels = player.view.panels
    return panels if "closeup" in panels else (*panels, "closeup")


def switch_camera(player: Player) -> str:
    view = player.view
    follows = view.camera == "follow" and not view.focus and view.zoom == 1 and "closeup" in view.panels
    camera = "rows" if follows else "follow"
    player.do(Action(view={"camera": camera, "focus": 0.0, "zoom": 1.0, "panels": _with_closeup(player)}))
    return "Every block, in rows" if follows else "The close-up follows the free end"


def toggle_statistics(player: Player) -> str:
    def has_statistics(panels: tuple[Panel, ...]) -> bool:
        return bool(set(panels) & set(STATISTICS_PANELS))

    if not has_statistics(player.view.panels):
        player.shelved_panels = player.view.panels
        player.do(Action(view={"panels": _STATISTICS}))
        return "Statistics: + makes the years pass faster"
    own = player.shelved_panels or player.home_view.panels
    player.do(Action(view={"panels": USUAL_PANELS if has_statistics(own) else own}))
    return "Statistics hidden"


def toggle_panel(player: Player, panel: Panel, name: str) -> str:
    panels = player.view.panels
    shown = tuple(other for other in panels if other != panel) if panel in panels else (*panels, panel)
    player.do(Action(view={"panels": shown or USUAL_PANELS}))
    return f"{name} {'hidden' if panel in panels else 'shown'}"


def toggle_overlay(player: Player, overlay: Overlay, name: str) -> str:
    overlays = player.view.overlays
    if overlay in overlays:
        player.do(Action(view={"overlays": tuple(other for other in overlays if other != overlay)}))
        return f"{name} hidden"
    panels = _with_closeup(player) if overlay == "forces" else player.view.panels
    player.do(Action(view={"overlays": (*overlays, overlay), "panels": panels}))
    return f"{name} shown"
