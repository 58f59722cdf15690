"""The one table of keys. It drives the bindings, the help overlay and the manual's list."""

from collections.abc import Callable
from dataclasses import dataclass

from sbviz.window import steering
from sbviz.window.session import Session

Handler = Callable[[Session], str]  # returns what to show


@dataclass(frozen=True)
class Binding:
    does: str
    handlers: dict[str, Handler]

    @property
    def label(self) -> str:
        return "  ".join(self.handlers)


def _same(does: str, keys: str, handler: Handler) -> Binding:
    return Binding(does, dict.fromkeys(keys.split(), handler))


def _pair(does: str, keys: str, handler: Callable[[Session, int], str]) -> Binding:
    """Two keys that go opposite ways: the handler gets 1 or -1."""
    up, down = keys.split()
    return Binding(does, {up: lambda session: handler(session, 1), down: lambda session: handler(session, -1)})


KEYS: dict[str, list[Binding]] = {
    "Time": [
        _same("pause", "Space", lambda session: steering.toggle_pause(session.player)),
        _pair(
            "one time step, one day", ", D", lambda session, way: steering.advance(session.player, whole_day=way < 0)
        ),
        _pair("playback faster, slower", "+ −", lambda session, way: steering.scale_playback(session.player, 2.0**way)),
        _pair("back, forward (hold)", "← →", lambda session, way: session.shuttle.press(session.player, -way)),
        _same("next crash", "C", lambda session: steering.next_crash(session.player)),
        _same("last crash again", "Shift+C", lambda session: steering.last_crash(session.player)),
        _same("restart", "Home", lambda session: steering.start_over(session.player)),
        _same("start from rest", "0", lambda session: steering.from_rest(session.player)),
        _same("new seed", "N", lambda session: steering.new_seed(session.player)),
    ],
    "Belt and chain": [
        _same("belt randomness on, off", "R", lambda session: steering.toggle_randomness(session.player)),
        _pair("belt faster, slower", "↑ ↓", lambda session, way: steering.scale_belt(session.player, 1.25**way)),
        _pair("wilder, tamer belt", "E Shift+E", lambda session, way: steering.shift_exponent(session.player, way / 2)),
        _same("sliders", "P", lambda session: session.sliders.toggle()),
    ],
    "Keep": [
        _same("record a movie", "V", lambda session: session.saver.toggle_recording(session.player, session.canvas)),
        _same(
            "screenshot", "S", lambda session: session.saver.screenshot(session.player, session.canvas, session.market)
        ),
        _same("save the take", "Ctrl+S", lambda session: session.saver.save_take(session.player)),
    ],
    "Show": [
        _same("statistics", "Tab", lambda session: steering.toggle_statistics(session.player)),
        _same("camera", "Z", lambda session: steering.switch_camera(session.player)),
        _same("force arrows", "A", lambda session: steering.toggle_overlay(session.player, "forces", "Forces")),
        _same("loads: who slips next?", "L", lambda session: steering.toggle_overlay(session.player, "loads", "Loads")),
        _same("energy", "G", lambda session: steering.toggle_panel(session.player, "energy", "Energy")),
        _same("phase portrait", "O", lambda session: steering.toggle_panel(session.player, "phase", "Phase portrait")),
        _same("real units", "U", lambda session: steering.toggle_overlay(session.player, "units", "Real units")),
    ],
    "Hall": [
        _pair("next, previous step", "PageDown PageUp", lambda session, way: steering.turn_page(session.player, way)),
        _same("blank the screen", "B .", lambda session: session.toggle_blank()),
        _same("full screen", "F F5 F11", lambda session: session.toggle_fullscreen()),
        _same("theme", "T", lambda session: session.switch_theme()),
        _pair("larger, smaller text", "X Shift+X", lambda session, way: session.resize_text(way)),
        _same("this list", "H ?", lambda session: session.toggle_help()),
        _same("close an overlay", "Esc", lambda session: session.close_overlays()),
        _same("quit", "Q", lambda session: session.quit()),
    ],
}

HANDLERS = {key: handler for group in KEYS.values() for binding in group for key, handler in binding.handlers.items()}

REPEATING = ",", "D"  # while held; any other key acts once

MOUSE = "Drag a block, click the chain or a plot, or turn the wheel. Drop a scene or a price file here."
