"""The one table of commands. Keys, buttons, the help overlay and the manual's list all read it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Concatenate, ParamSpec

from sbviz.playback.player import Player
from sbviz.scene.format import Action
from sbviz.window import game, run_commands, view_commands
from sbviz.window.session import Session
from sbviz.window.winding import BACK, FORWARD

Handler = Callable[[Session], str]  # it returns a message for the footer
Arguments = ParamSpec("Arguments")


@dataclass(frozen=True)
class Binding:
    does: str
    handlers: dict[str, Handler]  # by key


def _on_player(
    function: Callable[Concatenate[Player, Arguments], str], *arguments: Arguments.args, **options: Arguments.kwargs
) -> Handler:
    return lambda session: function(session.player, *arguments, **options)


def _wind_back(session: Session) -> str:
    return session.winding.press(session.player, BACK)


def _wind_forward(session: Session) -> str:
    return game.NO_PEEKING if game.is_in_play(session.player) else session.winding.press(session.player, FORWARD)


def _outside_game(handler: Handler) -> Handler:
    return lambda session: game.NO_PEEKING if session.player.round else handler(session)


def _statistics_or_market(session: Session) -> str:
    player = session.player
    return game.switch_market(player) if player.round else session.statistics.toggle(player)


def _toggle_friction(session: Session) -> str:
    player = session.player
    is_chosen = player.view.block != 1 or session.mouse.clicked_block == 1
    if not is_chosen and "friction" not in player.view.panels:
        middle = player.setup.chain.blocks // 2 + 1  # the first block seldom sticks, and the last seldom slips
        player.do(Action(view={"block": middle}))
    return view_commands.toggle_panel(player, "friction", "Friction")


def _toggle_sliders(session: Session) -> str:
    if session.player.round and not session.sliders.is_open:
        return "No sliders in the game: more blocks would lift the index"
    return session.sliders.toggle()


KEYS: dict[str, list[Binding]] = {
    "Time": [
        Binding("pause", {"Space": _on_player(run_commands.toggle_pause)}),
        Binding(
            "advance a time step, a day",
            {",": _on_player(run_commands.advance_a_step), "D": _on_player(run_commands.advance_a_day)},
        ),
        Binding(
            "playback faster, slower",
            {"+": _on_player(run_commands.scale_playback, 2), "−": _on_player(run_commands.scale_playback, 0.5)},
        ),
        Binding("back, forward (hold)", {"←": _wind_back, "→": _wind_forward}),
        Binding("next crash", {"C": _outside_game(_on_player(run_commands.next_crash))}),
        Binding("last crash again", {"Shift+C": _outside_game(_on_player(run_commands.replay_crash))}),
        Binding("restart", {"Home": _on_player(run_commands.start_over)}),
        Binding("start from rest", {"0": _on_player(run_commands.from_rest)}),
        Binding("new seed, or new round", {"N": _on_player(run_commands.new_seed)}),
    ],
    "Belt and chain": [
        Binding("belt randomness on, off", {"R": _on_player(run_commands.toggle_randomness)}),
        Binding("both belts, side by side", {"Shift+R": _on_player(run_commands.toggle_two_belts)}),
        Binding("moody belt on, off", {"M": _on_player(run_commands.toggle_mood)}),
        Binding(
            "belt faster, slower",
            {"↑": _on_player(run_commands.scale_belt, 1.25), "↓": _on_player(run_commands.scale_belt, 0.8)},
        ),
        Binding(
            "wilder, tamer belt",
            {
                "E": _on_player(run_commands.shift_exponent, 0.5),
                "Shift+E": _on_player(run_commands.shift_exponent, -0.5),
            },
        ),
        Binding("sliders", {"P": _toggle_sliders}),
    ],
    "Keep": [
        Binding("record a movie", {"V": Session.toggle_recording}),
        Binding("film the last avalanche", {"Shift+V": Session.film_clip}),
        Binding("screenshot", {"S": Session.save_screenshot}),
        Binding("save the take", {"Ctrl+S": Session.save_take}),
    ],
    "Show": [
        Binding("statistics; in the game, the market", {"Tab": _statistics_or_market}),
        Binding("camera", {"Z": _on_player(view_commands.switch_camera)}),
        Binding("force arrows", {"A": _on_player(view_commands.toggle_overlay, "forces", "Forces")}),
        Binding("loads: who slips next?", {"L": _on_player(view_commands.toggle_overlay, "loads", "Loads")}),
        Binding("why it jumps: friction", {"W": _toggle_friction}),
        Binding("energy", {"G": _on_player(view_commands.toggle_panel, "energy", "Energy")}),
        Binding("phase portrait", {"O": _on_player(view_commands.toggle_panel, "phase", "Phase portrait")}),
        Binding("real units", {"U": _on_player(view_commands.toggle_overlay, "units", "Real units")}),
    ],
    "Hall": [
        Binding(
            "next, previous step",
            {"PageDown": _on_player(run_commands.next_slide), "PageUp": _on_player(run_commands.previous_slide)},
        ),
        Binding("buy or sell, in the game", {"Enter": _on_player(game.trade)}),
        Binding("blank the screen", {"B": Session.toggle_blank, ".": Session.toggle_blank}),
        Binding("full screen, and back", {"F": Session.toggle_fullscreen, "F11": Session.toggle_fullscreen}),
        Binding("full screen, never back", {"F5": Session.enter_fullscreen}),
        Binding("laser pointer", {"Ctrl+L": Session.toggle_laser}),
        Binding("sound on, off", {"K": Session.toggle_sound}),
        Binding("theme", {"T": Session.switch_theme}),
        Binding("larger, smaller text", {"X": Session.enlarge_text, "Shift+X": Session.shrink_text}),
        Binding("help, then every key", {"H": Session.toggle_help, "?": Session.toggle_help}),
        Binding("close an overlay", {"Esc": Session.close_overlays}),
        Binding("quit", {"Q": Session.ask_to_quit}),
    ],
}

HANDLERS = {key: handler for group in KEYS.values() for binding in group for key, handler in binding.handlers.items()}

REPEATING = ",", "D"  # these repeat while they are held

HINTS = (
    "In a lecture the arrows turn steps, Shift with an arrow does the above, and a number with Enter jumps.",
    "Drag a block, click the chain or a plot, or turn the wheel. Drop a scene or a price file here.",
)

_IN_LECTURE = {"→": "PageDown", "↓": "PageDown", "←": "PageUp", "↑": "PageUp"}


@dataclass(frozen=True)
class Button:
    label: str
    key: str
    is_on: Callable[[Session], bool] = lambda _: False


_FOR_LECTURE = Button("◀ Back", "PageUp"), Button("Next ▶", "PageDown")
_FOR_ROUND = (
    Button("Buy/sell", "Enter", lambda session: game.wants_index(session.player)),
    Button("New round", "N"),
    Button("Market", "Tab", lambda session: game.is_real(session.player)),
)
_FOR_PLAYBACK = (
    Button("Pause", "Space", lambda session: session.player.paused),
    Button("Rewind", "←", lambda session: session.player.shuttle < 0),
    Button("−", "−"),
    Button("+", "+"),
    Button("Restart", "Home"),
    Button("Random", "R", lambda session: session.player.setup.belt.random),
    Button("Sound", "K", lambda session: session.speaker.is_on),
)
_OUTSIDE_ROUND = (
    Button("Crash", "C"),
    Button("Sliders", "P", lambda session: session.sliders.is_open),
    Button("Stats", "Tab", lambda session: view_commands.has_statistics(session.player.view.panels)),
)
_FOR_HALL = (
    Button("Record", "V", lambda session: session.saver.recording is not None),
    Button("Clip", "Shift+V"),
    Button("Laser", "Ctrl+L", lambda session: session.has_laser),
    Button("Keys", "H"),
)


def buttons_of(session: Session) -> list[Button]:
    for_lecture = _FOR_LECTURE if session.player.slide else ()
    if session.player.round:
        return [*for_lecture, *_FOR_ROUND, *_FOR_PLAYBACK, *_FOR_HALL]
    return [*for_lecture, *_FOR_PLAYBACK, *_OUTSIDE_ROUND, *_FOR_HALL]


def press(session: Session, key: str) -> str:
    """Do what the key means in the present state, and return a message for the footer."""
    if session.asks_to_quit:
        session.asks_to_quit = False
        return session.quit() if key in ("Q", "Y", "Enter") else ""
    if session.player.slide and session.type_step(key):
        return ""
    if session.sliders.wants(key):
        return session.sliders.key(session.player, key.removeprefix("Shift+"))
    if key == "PageDown" and not session.is_blank and game.takes_remote(session.player):
        return game.press_remote(session.player)  # while an arrow still leaves the round for the next step
    if session.player.slide:
        key = _IN_LECTURE.get(key, key)
    if session.is_blank and key in ("PageDown", "PageUp"):
        return session.toggle_blank()  # as in a slide show: back to the step that was hidden
    handler = HANDLERS.get(key) or HANDLERS.get(key.removeprefix("Shift+"))
    return handler(session) if handler else ""
