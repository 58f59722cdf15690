"""The one table of commands. Keys, buttons, the help overlay and the manual's list all read it."""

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
        _same("moody belt on, off", "M", lambda session: steering.toggle_mood(session.player)),
        _pair("belt faster, slower", "↑ ↓", lambda session, way: steering.scale_belt(session.player, 1.25**way)),
        _pair("wilder, tamer belt", "E Shift+E", lambda session, way: steering.shift_exponent(session.player, way / 2)),
        _same("sliders", "P", lambda session: session.sliders.toggle()),
    ],
    "Keep": [
        _same("record a movie", "V", lambda session: session.saver.toggle_recording(session.player, session.canvas)),
        _same("screenshot", "S", lambda session: session.saver.screenshot(session.canvas, session.draw)),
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
        _same("full screen, and back", "F F11", lambda session: session.toggle_fullscreen()),
        _same("full screen, to stay", "F5", lambda session: session.enter_fullscreen()),
        _same("laser pointer", "Ctrl+L", lambda session: session.toggle_laser()),
        _same("theme", "T", lambda session: session.switch_theme()),
        _pair("larger, smaller text", "X Shift+X", lambda session, way: session.resize_text(way)),
        _same("this list", "H ?", lambda session: session.toggle_help()),
        _same("close an overlay", "Esc", lambda session: session.close_overlays()),
        _same("quit", "Q", lambda session: session.ask_to_quit()),
    ],
}

HANDLERS = {key: handler for group in KEYS.values() for binding in group for key, handler in binding.handlers.items()}

REPEATING = ",", "D"  # while held; any other key acts once

HINTS = (
    "In a lecture the arrows turn steps, Shift with an arrow does the above, and a number with Enter jumps.",
    "Drag a block, click the chain or a plot, or turn the wheel. Drop a scene or a price file here.",
)

_IN_LECTURE = {"→": "PageDown", "↓": "PageDown", "←": "PageUp", "↑": "PageUp"}
_YES = "Q", "Y", "Enter"


@dataclass(frozen=True)
class Button:
    label: str
    key: str
    is_on: Callable[[Session], bool] = lambda _: False
    needs_lecture: bool = False


BUTTONS = (
    Button("◀ Back", "PageUp", needs_lecture=True),
    Button("Next ▶", "PageDown", needs_lecture=True),
    Button("Pause", "Space", lambda session: session.player.paused),
    Button("Rewind", "←", lambda session: session.player.shuttle < 0),
    Button("Random belt", "R", lambda session: session.player.setup.belt.random),
    Button("Record", "V", lambda session: session.saver.recording is not None),
    Button("Laser", "Ctrl+L", lambda session: session.has_laser),
    Button("Keys", "H"),
)


def press(session: Session, key: str) -> str:
    """What a key does just now. Returns what to show."""
    if session.asks_to_quit:
        session.asks_to_quit = False
        return session.quit() if key in _YES else ""
    if session.player.slide and (said := session.type_step(key)) is not None:
        return said
    if session.sliders.wants(key):
        return session.sliders.key(session.player, key.removeprefix("Shift+"))
    if session.player.slide:
        key = _IN_LECTURE.get(key, key)
    if session.is_blank and key in ("PageDown", "PageUp"):
        return session.toggle_blank()  # as in a slide show: back to the step that was hidden
    handler = HANDLERS.get(key) or HANDLERS.get(key.removeprefix("Shift+"))
    return handler(session) if handler else ""
