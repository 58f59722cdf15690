"""All that the page's script is told: the settled chain, and the limits, rules and colours that the window has.

`script/contents.js` has its types.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from msgspec.structs import asdict, replace

from sbviz.errors import RunError
from sbviz.market import trading
from sbviz.market.falls import CRASH_SIGMAS, FEWEST_DAYS, MEMORY_DAYS
from sbviz.page.limits import opening_speed, playback_range
from sbviz.paint.theme import THEMES, Theme, css, ink_on
from sbviz.physics import contact, kernel, patches
from sbviz.physics.belt import mean_speed
from sbviz.physics.driver import BELT_SPEED, INDEX
from sbviz.physics.layout import GRAZE
from sbviz.physics.mechanics import steps_a_second
from sbviz.physics.parameters import Chain, Setup
from sbviz.physics.simulation import Simulation
from sbviz.playback import speed
from sbviz.playback.moment import events
from sbviz.playback.moment.camera import usual_reach
from sbviz.playback.timeline import LARGE_SHARE
from sbviz.scene.files import builtin_scenes, load_scene
from sbviz.scene.format import OPENING_DAYS, Scene
from sbviz.scene.slider_ranges import SLIDER_RANGES
from sbviz.system.progress import task
from sbviz.view.panels.chain import dial
from sbviz.view.panels.chain.apparatus import LEAN

Data = dict[str, Any]

_BLOCK_FIELDS = [kernel.POSITION, kernel.MOVE, kernel.SLIDE, kernel.FRICTION, kernel.ACCELERATION]  # as chain.js has it
_STEPS_AT_ONCE = 100_000  # so that Ctrl+C and the progress bar stay prompt
_COLOURS = (
    "background", "inset", "raised", "grid", "text", "muted", "belt", "random_belt", "steel", "stuck", "slipping",
    "avalanche", "chance", "accent", "alarm", "robot",
)  # fmt: skip
_DIGITS = 7  # of a close before the opening, which is only drawn


def contents_of(scene: Scene) -> Data:
    game = load_scene(builtin_scenes()["game"])
    low, high = dial.scale_of(scene.belt)
    return {
        "setup": setup_of(scene),
        "opening": _settled(scene),
        "contact": {
            "graze": GRAZE,
            "hand_strength": contact.HAND_STRENGTH,
            "bumper": contact.BUMPER,
            "blown_up": contact.BLOWN_UP,
        },
        "view": {
            "speed": opening_speed(scene),
            "days": scene.view.days,
            "steps_a_second": steps_a_second(scene.time.dt),
            "reach": usual_reach(scene.chain),
            "lean": LEAN,
        },
        "shutter": {
            "crisp_speed": speed.CRISP_SPEED,
            "blurred_speed": speed.BLURRED_SPEED,
            "longest_exposure": speed.LONGEST_EXPOSURE,
        },
        "rails": {
            "belt_speed": SLIDER_RANGES["belt.speed"]._asdict(),
            "blocks": SLIDER_RANGES["chain.blocks"]._asdict(),
            "kinetic_ratio": SLIDER_RANGES["chain.kinetic_ratio"]._asdict(),
            "doublings": playback_range(scene)._asdict(),
        },
        "events": {
            "least_depth": events.LEAST_DEPTH,
            "paper_blocks": Chain().blocks,
            "depth_power": events.DEPTH_POWER,
            "rebound": events.REBOUND,
            "least_drop": events.LEAST_DROP,
            "few_blocks": events.FEW_BLOCKS,
            "slow_belt": events.SLOW_BELT,
            "fast_day": events.FAST_DAY,
            "least_gain": events.LEAST_GAIN,
            "linger_seconds": events.LINGER_SECONDS,
            "fastest_told": events.FASTEST_TOLD,
            "large_share": LARGE_SHARE,
            "patch_stride": patches.STRIDE,
            "crash_sigmas": CRASH_SIGMAS,
            "memory_days": MEMORY_DAYS,
            "fewest_days": FEWEST_DAYS,
        },
        "dial": {
            "low": low,
            "high": high,
            "swing_seconds": dial.SWING_SECONDS,
            "steadied_seconds": dial.STEADIED_SECONDS,
            "readable_pace": dial.READABLE_PACE,
            "unreadable_pace": dial.UNREADABLE_PACE,
        },
        "game": {
            "stake": trading.STAKE,
            "fee": trading.FEE,
            "days": trading.ROUND_DAYS,
            "days_a_second": game.view.speed * steps_a_second(game.time.dt) / game.time.steps_per_day,
        },
        "themes": {name: colours_of(theme) | {"inks": _inks(theme)} for name, theme in THEMES.items()},
    }


def setup_of(setup: Setup) -> Data:
    return {
        "chain": asdict(setup.chain),
        "belt": asdict(setup.belt) | {"mean_draw": mean_speed(replace(setup.belt, random=True))},
        "dt": setup.time.dt,
        "steps_per_day": setup.time.steps_per_day,
        "hold_steps": setup.hold_steps,
    }


def state_of(simulation: Simulation) -> Data:
    """Exactly, so that the page goes on where the kernel stopped."""
    setup = simulation.setup
    draw = simulation.step // setup.hold_steps
    stream = np.random.PCG64(setup.seed).advance(draw % 2**128).state["state"]
    return {
        "step": simulation.step,
        "blocks": simulation.fields[_BLOCK_FIELDS].T.tolist(),
        "stream": {"state": str(stream["state"]), "increment": str(stream["inc"])},
    }


def _settled(scene: Scene) -> Data:
    """The chain as the window opens on it. Settling would keep a phone busy for seconds, so it is done here."""
    simulation = Simulation(scene)
    start = simulation.step
    closes: list[Sequence[float]] = []
    with task("Warming up") as tell:
        while simulation.step < scene.opening_step:
            record = simulation.advance(min(_STEPS_AT_ONCE, scene.opening_step - simulation.step))
            if simulation.fault:
                raise RunError(simulation.fault)
            closes = [*closes, *record.closes[:, 0].tolist()][-OPENING_DAYS:]
            tell(simulation.step - start, scene.opening_step - start)
    # A chain that opens at rest has no close yet, so its first return is taken from where it lies.
    past = {
        "indexes": [_short(close[INDEX]) for close in closes] or [float(simulation.positions.mean())],
        "belt_speeds": [_short(close[BELT_SPEED]) for close in closes] or [0],
    }
    return state_of(simulation) | past


def _short(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


def colours_of(theme: Theme) -> dict[str, str]:
    return {name: css(getattr(theme, name)) for name in _COLOURS}


def _inks(theme: Theme) -> dict[str, str]:
    """The colour of a block's number, by the kind of block."""
    return {kind: css(ink_on(getattr(theme, kind))) for kind in ("stuck", "slipping", "avalanche")}
