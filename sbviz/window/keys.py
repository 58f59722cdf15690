"""The one table of keys. It drives the bindings, the help overlay and the manual's list."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sbviz.window import changes

if TYPE_CHECKING:
    from sbviz.window.app import App

Handler = Callable[["App"], str]  # returns what to show


@dataclass(frozen=True)
class Binding:
    does: str
    handlers: dict[str, Handler]

    @property
    def label(self) -> str:
        return "  ".join(self.handlers)


def _same(does: str, keys: str, handler: Handler) -> Binding:
    return Binding(does, dict.fromkeys(keys.split(), handler))


def _pair(does: str, keys: str, handler: Callable[["App", int], str]) -> Binding:
    """Two keys that go opposite ways: the handler gets 1 or -1."""
    up, down = keys.split()
    return Binding(does, {up: lambda app: handler(app, 1), down: lambda app: handler(app, -1)})


KEYS: dict[str, list[Binding]] = {
    "Time": [
        _same("pause", "Space", lambda app: changes.toggle_pause(app.player)),
        _pair("one time step, one day", ", D", lambda app, way: changes.advance(app.player, whole_day=way < 0)),
        _pair("playback faster, slower", "+ −", lambda app, way: changes.scale_playback(app.player, 2.0**way)),
        _pair("back, forward (hold)", "← →", lambda app, way: app.shuttle.press(app.player, -way)),
        _same("next crash", "C", lambda app: changes.next_crash(app.player)),
        _same("last crash again", "Shift+C", lambda app: changes.last_crash(app.player)),
        _same("restart", "Home", lambda app: changes.start_over(app.player)),
        _same("start from rest", "0", lambda app: changes.from_rest(app.player)),
        _same("new seed", "N", lambda app: changes.new_seed(app.player)),
    ],
    "Belt and chain": [
        _same("belt randomness on, off", "R", lambda app: changes.toggle_randomness(app.player)),
        _pair("belt faster, slower", "↑ ↓", lambda app, way: changes.scale_belt(app.player, 1.25**way)),
        _pair("wilder, tamer belt", "E Shift+E", lambda app, way: changes.shift_exponent(app.player, way / 2)),
        _same("sliders", "P", lambda app: app.sliders.toggle()),
    ],
    "Keep": [
        _same("record a movie", "V", lambda app: app.keeper.toggle_recording(app.player, app.canvas)),
        _same("screenshot", "S", lambda app: app.keeper.screenshot(app.player, app.canvas, app.market)),
        _same("save the take", "Ctrl+S", lambda app: app.keeper.save_take(app.player)),
    ],
    "Show": [
        _same("statistics", "Tab", lambda app: changes.toggle_statistics(app.player)),
        _same("camera", "Z", lambda app: changes.switch_camera(app.player)),
        _same("force arrows", "A", lambda app: changes.toggle_overlay(app.player, "forces", "Forces")),
        _same("loads: who slips next?", "L", lambda app: changes.toggle_overlay(app.player, "loads", "Loads")),
        _same("energy", "G", lambda app: changes.toggle_panel(app.player, "energy", "Energy")),
        _same("phase portrait", "O", lambda app: changes.toggle_panel(app.player, "phase", "Phase portrait")),
        _same("real units", "U", lambda app: changes.toggle_overlay(app.player, "units", "Real units")),
    ],
    "Hall": [
        _pair("next, previous step", "PageDown PageUp", lambda app, way: changes.turn_page(app.player, way)),
        _same("blank the screen", "B .", lambda app: app.toggle_blank()),
        _same("full screen", "F F5 F11", lambda app: app.toggle_fullscreen()),
        _same("theme", "T", lambda app: app.switch_theme()),
        _pair("larger, smaller text", "X Shift+X", lambda app, way: app.resize_text(way)),
        _same("this list", "H ?", lambda app: app.toggle_help()),
        _same("close an overlay", "Esc", lambda app: app.close_overlays()),
        _same("quit", "Q", lambda app: app.quit()),
    ],
}

HANDLERS = {key: handler for group in KEYS.values() for binding in group for key, handler in binding.handlers.items()}

REPEATING = ",", "D"  # while held; any other key acts once

MOUSE = "Drag a block, click the chain or a plot, or turn the wheel. Drop a scene or a price file here."
