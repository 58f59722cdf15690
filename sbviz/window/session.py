"""All that commands act on: the player, the picture's look, and what is open over it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from threading import Thread
from typing import Any

from sbviz.errors import InputError
from sbviz.export.request import Film
from sbviz.market import djia
from sbviz.market.prices import read_prices
from sbviz.market.summary import Summary
from sbviz.paint.alphabets import trouble_with
from sbviz.paint.canvas import TEXT_SIZES, Canvas, Rect
from sbviz.paint.theme import THEMES
from sbviz.playback.lecture import check_step
from sbviz.playback.player import Player
from sbviz.scene.files import is_scene_file, load_scene, remarks_on
from sbviz.scene.format import Action, Look, Patch, Scene
from sbviz.scene.game import check_market, naming_market
from sbviz.scene.schema import difference
from sbviz.study.scoreboard import ticks
from sbviz.system.photos import read_ahead
from sbviz.view.frame import draw_frame
from sbviz.view.panel import Frame
from sbviz.window.messages import Messages
from sbviz.window.mishaps import Mishaps
from sbviz.window.mouse import Mouse
from sbviz.window.notices import Sign, clock_text
from sbviz.window.saving import Saver
from sbviz.window.screen import Screen
from sbviz.window.sliders import Sliders
from sbviz.window.speaker import Speaker
from sbviz.window.view_commands import StatisticsSwitch
from sbviz.window.watcher import WatchedScene
from sbviz.window.winding import Winding


class Help(Enum):
    FIRST_KEYS = auto()
    ALL_KEYS = auto()


@dataclass(frozen=True)
class Launch:
    """What the window opens with."""

    scene: Scene
    path: Path
    settings: Mapping[str, Any] = field(default_factory=dict)
    look: Patch = field(default_factory=dict)  # the flags that override the scene's
    market: Summary | None = None
    step: int = 1  # of a lecture
    sound: bool = False


def _first_remark(scene: Scene) -> str:
    """The first of the scene's warnings, for an author who edits beside the window and never sees the terminal."""
    remarks = remarks_on(scene)
    return f": {remarks[0]}" if remarks else ""


class Session:
    def __init__(self, screen: Screen, launch: Launch) -> None:
        self.screen = screen
        self.market = launch.market
        self._dropped_market: Summary | None = None
        self._real_round: Scene | None = None  # the run in which a round on a real market is shown
        self.canvas = Canvas(screen.size, THEMES[launch.scene.look.theme])
        self.frame: Frame | None = None  # the last one drawn
        self.messages = Messages()
        self.mishaps = Mishaps(self.messages.report)
        self.saver = Saver(self.messages.report, self.mishaps)
        self.speaker = Speaker(self.messages.report)
        if launch.sound:
            self.speaker.switch_on()
        self.sliders = Sliders()
        self.winding = Winding()
        self.mouse = Mouse()
        self.is_running = True
        self.is_blank = False
        self.help: Help | None = None
        self.has_laser = False
        self.asks_to_quit = False
        self.statistics = StatisticsSwitch()
        self._next_picture = ""
        self._typed = ""  # the number of a step
        self._watched = WatchedScene(launch.path, launch.settings)
        self.player = self._player_of(launch.scene, launch.step - 1)
        self.set_look(**launch.look)

    @property
    def scene_path(self) -> Path:
        return self._watched.path

    @property
    def prompt(self) -> str:
        """The question that the window is waiting to have answered, if any."""
        if self.asks_to_quit:
            return "Quit the lecture? Q or Enter quits, and any other key goes on."
        return f"Go to step {self._typed}: press Enter" if self._typed else ""

    @property
    def signs(self) -> list[Sign]:
        signs = []
        if self.saver.recording:
            signs.append(Sign(f"● REC {clock_text(self.saver.recording.seconds)}", is_alarm=True))
        slide = self.player.slide
        is_paused_by_hand = self.player.paused and not (slide and slide.stands_still)
        if is_paused_by_hand and self.messages.showing != "Paused":
            signs.append(Sign("▮▮ paused"))
        return signs

    def draw(self, canvas: Canvas, area: Rect | None = None, pointed: int | None = None) -> Frame | None:
        return draw_frame(canvas, self.player, self.market, area, pointed, self.mishaps.survived)

    def reload_if_saved(self, seconds: float) -> None:
        if scene := self._watched.poll(seconds):
            self._open(scene, self.player.slide.number if self.player.slide else 0)
            self.messages.say(f"Reloaded {self._watched.path.name}{_first_remark(scene)}")

    def prepare_next_picture(self) -> None:
        """Decoding a photograph only when its step comes would hold up the window."""
        following = self.player.slide and self.player.slide.next
        picture = following.view.get("picture", "") if following else ""
        if picture and picture != self._next_picture:
            read_ahead(Path(picture))
        self._next_picture = picture

    def take_dropped(self, path: Path) -> str:
        if is_scene_file(path):
            scene = load_scene(path)
            self._open(scene, step=0)
            self._watched = WatchedScene(path, {})
            return f"Opened {path.name}{_first_remark(scene)}"
        if self.player.scene.market.name:
            return "This take keeps the prices that it was played on. Open another scene first."
        Thread(target=self._read_market, args=(path,), daemon=True).start()
        return f"Reading {path.name}…"

    def _read_market(self, path: Path) -> None:
        with self.mishaps.survived("reading prices"):
            series = read_prices(path)
            market = Summary.of(series)
            if market.curves is None:
                raise InputError(f"{path.name} has too few days, or too little change, to compare with.")
            self._dropped_market = market
            use = "The next round is played on" if self._real_round else "Tab now compares with"
            self.messages.report(f"{use} {path.name}. " + " ".join(series.notes))

    def adopt_dropped_market(self) -> None:
        """Switch to prices that were dropped on the window, unless a round is being played on the present ones."""
        this_round = self.player.round
        run = self.player.timeline.run
        if self._dropped_market and run is not self._real_round:
            self.market = self._dropped_market
            self._dropped_market = None
            if self.saver.recording:  # a take holds one market, so the recording goes on in another
                self.saver.stop()
                self.toggle_recording()
        self._real_round = run if this_round and this_round.is_real else None

    def _open(self, scene: Scene, step: int) -> None:
        check_market(scene, self.market)
        self.saver.stop()  # a take holds one scene
        look = difference(self.player.look) | difference(scene.look, Look())
        self.player = self._player_of(scene, step)
        self.set_look(**look)
        self.mouse = Mouse()
        self.frame = None
        self.statistics = StatisticsSwitch()

    def _player_of(self, scene: Scene, step: int) -> Player:
        player = Player(scene, self.messages.say)
        if step and scene.steps:
            player.go_to_step(min(step, len(scene.steps) - 1))
        if scene.has_panel("scoreboard"):
            Thread(target=self._score_ahead, daemon=True).start()
        if trouble := trouble_with(scene.shown_text):
            self.messages.report(trouble)
        return player

    def _score_ahead(self) -> None:
        with self.mishaps.survived("the scoreboard"):
            ticks((self.market or djia.summary()).facts)

    def type_step(self, key: str) -> bool:
        """Take the key as part of a typed step number. False if it is none, as with a leading 0."""
        typed = self._typed
        self._typed = ""
        if key.isdigit() and (typed or key != "0"):
            self._typed = (typed + key)[-4:]
        elif typed and key == "Backspace":
            self._typed = typed[:-1]
        elif typed and key == "Enter":
            self.player.go_to_step(check_step(self.player.scene, int(typed)) - 1)
            self.is_blank = False
        else:
            return False
        return True

    def toggle_recording(self) -> str:
        return self.saver.toggle_recording(self.player, Film(market=self.market, sound=self.speaker.is_on))

    def film_clip(self) -> str:
        return self.saver.film_clip(self.player, Film(market=self.market, sound=self.speaker.is_on))

    def toggle_sound(self) -> str:
        if self.speaker.is_on:
            self.speaker.switch_off()
            return "Sound off"
        self.speaker.switch_on()
        if not self.speaker.is_on:
            return ""
        recording = self.saver.recording
        return "Sound on, but not in this recording" if recording and not recording.film.sound else "Sound on"

    def save_screenshot(self) -> str:
        return self.saver.screenshot(self.canvas, self.draw)

    def save_take(self) -> str:
        return self.saver.save_take(naming_market(self.player.take(), self.market))

    def toggle_blank(self) -> str:
        self.is_blank = not self.is_blank
        return ""

    def toggle_help(self) -> str:
        following = {None: Help.FIRST_KEYS, Help.FIRST_KEYS: Help.ALL_KEYS, Help.ALL_KEYS: None}
        self.help = following[self.help]
        return ""

    def close_overlays(self) -> str:
        self.is_blank = False
        self.help = None
        self.sliders.is_open = False
        self.has_laser = False
        self.asks_to_quit = False
        self.messages.dismiss()
        return ""

    def toggle_fullscreen(self) -> str:
        self.screen.toggle_fullscreen()
        return "Full screen" if self.screen.is_fullscreen else "In a window"

    def enter_fullscreen(self) -> str:
        """Never leave full screen: a presenter remote sends F5 as "start", also in the middle of a lecture."""
        if self.screen.is_fullscreen:
            return "Full screen already; F leaves it"
        return self.toggle_fullscreen()

    def toggle_laser(self) -> str:
        self.has_laser = not self.has_laser
        self.mouse.appear_at(self.mouse.point)
        return "Laser pointer" if self.has_laser else "Laser off"

    def set_look(self, **look: object) -> None:
        """The change goes through the player, so that a take keeps it."""
        self.player.do(Action(look=look))
        self.follow_look()

    def follow_look(self) -> None:
        look = self.player.look
        self.canvas.theme = THEMES[look.theme]
        self.canvas.text_size = look.text_size

    def switch_theme(self) -> str:
        name = next(name for name in THEMES if name != self.player.look.theme)
        self.set_look(theme=name)
        return f"{name.capitalize()} theme"

    def enlarge_text(self) -> str:
        now = self.canvas.text_size
        return self._set_text_size(min((size for size in TEXT_SIZES if size > now), default=now))

    def shrink_text(self) -> str:
        now = self.canvas.text_size
        return self._set_text_size(max((size for size in TEXT_SIZES if size < now), default=now))

    def _set_text_size(self, size: float) -> str:
        self.set_look(text_size=size)
        return f"Text size {size:.0%}"

    def ask_to_quit(self) -> str:
        if not self.player.slide:
            return self.quit()
        self.asks_to_quit = True
        self.is_blank = False
        self.help = None
        return ""

    def quit(self) -> str:
        self.is_running = False
        return ""

    def close(self) -> None:
        try:
            self.saver.stop()
            self.saver.wait()  # first, since an audio device can hang
        finally:
            self.speaker.switch_off()
