"""The window's loop: take events, let time pass, draw."""

import math
import sys
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from threading import Thread
from time import perf_counter
from typing import Any

import pygame

from sbviz import libraries
from sbviz.errors import InputError, RunError, reason
from sbviz.market.prices import read_prices
from sbviz.market.summary import Summary
from sbviz.paint.canvas import TEXT_SIZES, Canvas, Point
from sbviz.paint.theme import BLACK, THEMES
from sbviz.playback.player import Player
from sbviz.playback.scene import Scene
from sbviz.playback.scenefile import load_scene
from sbviz.view.frame import draw_frame
from sbviz.view.panel import Frame
from sbviz.view.recorder import line_at
from sbviz.window import chrome
from sbviz.window.keeper import FPS, Keeper
from sbviz.window.keyboard import key_name
from sbviz.window.keys import HANDLERS, REPEATING
from sbviz.window.mouse import Mouse, block_at
from sbviz.window.pacing import Pacer
from sbviz.window.screen import Screen
from sbviz.window.shuttle import Shuttle
from sbviz.window.sliders import Sliders
from sbviz.window.startup import wait_for_compiled_code
from sbviz.window.watcher import WatchedScene

_PHYSICS_BUDGET, _BUSY_BUDGET = 0.009, 0.04  # seconds a frame, while playing and while the picture waits
_LONGEST_TICK = 0.25  # dragging a window can block the loop, and the chain should not leap after it
_POINTER_SECONDS = 2.5
_SETTLING_SECONDS = 3.0  # after the last event or motion, for the camera to come to rest and the pointer to hide
_BUSY_GRACE = 0.15  # a wait shorter than this is not worth a message
_KEY_REPEAT_MS = 350, 70
_WELCOME, _WELCOME_SECONDS = "H lists the keys. R: belt randomness. C: next crash. Space: pause.", 6.0
_WAY_ON = "Space goes on with bumpers between the blocks. ← rewinds, and Home starts again."


@dataclass(frozen=True)
class Launch:
    scene: Scene
    path: Path
    settings: Mapping[str, Any] = field(default_factory=dict)
    theme: str = "dark"
    text_size: float = 1.0
    market: Summary | None = None


class App:
    def __init__(self, screen: Screen, launch: Launch) -> None:
        self.screen = screen
        self.market: Summary | None = launch.market
        self.canvas: Canvas = Canvas(screen.surface.get_size(), THEMES[launch.theme], launch.text_size)
        wait_for_compiled_code(screen, self.canvas.theme)
        self.player: Player = Player(launch.scene)
        self.keeper: Keeper = Keeper(self.report)
        self.sliders: Sliders = Sliders()
        self.shuttle: Shuttle = Shuttle()
        self._mouse = Mouse()
        self._watched = WatchedScene(launch.path, launch.settings)
        self.frame: Frame | None = None
        self._filmed: Frame | None = None
        self.message, self._message_seconds = _WELCOME, _WELCOME_SECONDS
        self.is_running, self.is_blank, self.shows_help = True, False, False
        self._reports: deque[str] = deque()
        self._pointer: Point = (-1.0, -1.0)
        self._pointer_seconds = self._busy_seconds = 0.0
        self._keys_down: set[int] = set()
        self._has_bumped = self._is_hidden = False
        self._still_seconds = 0.0
        pygame.key.set_repeat(*_KEY_REPEAT_MS)

    def run(self, seconds: float | None = None) -> None:
        last, pacer = perf_counter(), Pacer()
        end = math.inf if seconds is None else last + seconds
        try:
            while self.is_running:
                now = perf_counter()
                self.advance(min(now - last, _LONGEST_TICK), pygame.event.get())
                last = now
                rate = min(self.screen.refresh_rate, FPS) if self.keeper.movie else self.screen.refresh_rate
                pacer.wait(rate, vsync=self.screen.has_vsync, resting=self.is_resting)
                self.is_running &= now < end
        finally:
            self.keeper.close(self.player)

    def advance(self, seconds: float, events: list[pygame.event.Event]) -> None:
        """One frame."""
        for event in events:
            with self._surviving():
                self.say(self._handle(event))
        with self._surviving():
            if any(event.type == pygame.MOUSEMOTION for event in events):
                self._follow_pointer()
            if scene := self._watched.poll(seconds):
                self._open(scene, self.player.lecture_step)
                self.say(f"Reloaded {self._watched.path.name}")
        self._still_seconds = 0.0 if events or self._is_lively else self._still_seconds + seconds
        if self._has_settled:
            return
        with self._surviving():
            self._let_time_pass(seconds)
        if not self._is_hidden:
            self._draw()

    @property
    def _is_lively(self) -> bool:
        """Whether the next picture can differ from the last with nobody touching anything."""
        is_playing = not (self.is_blank or self.player.is_still)
        return is_playing or bool(self.keeper.movie or self._reports) or self._message_seconds > 0

    @property
    def _has_settled(self) -> bool:
        return self._still_seconds > _SETTLING_SECONDS

    @property
    def is_resting(self) -> bool:
        """Whether there is nothing to draw, or nobody to see it. Laptops lecture on battery."""
        return self._has_settled or (self._is_hidden and not self.keeper.movie)

    @contextmanager
    def _surviving(self) -> Iterator[None]:
        try:
            with libraries.explained():
                yield
        except (InputError, RunError, OSError) as error:
            self.report(reason(error))

    def say(self, message: str) -> None:
        """Show a message for about as long as it takes to read."""
        if message:
            self.message, self._message_seconds = message, 1.2 + len(message) / 22

    def report(self, message: str) -> None:
        """Say something that is worth finding in the terminal afterwards. Any thread may call this."""
        print(message, file=sys.stderr)
        self._reports.append(message)

    def _handle(self, event: pygame.event.Event) -> str:
        if event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            self._pointer, self._pointer_seconds = self.screen.to_pixels(event.pos), _POINTER_SECONDS
        match event.type:
            case pygame.QUIT | pygame.WINDOWCLOSE:
                return self.quit()
            case pygame.KEYDOWN:
                return self._press_key(event)
            case pygame.KEYUP:
                self._keys_down.discard(event.key)
                self.shuttle.release({pygame.K_LEFT: -1, pygame.K_RIGHT: 1}.get(event.key, 0))
            case pygame.WINDOWMINIMIZED | pygame.WINDOWHIDDEN:
                self._is_hidden = True
            case pygame.WINDOWRESTORED | pygame.WINDOWMAXIMIZED | pygame.WINDOWSHOWN | pygame.WINDOWFOCUSGAINED:
                self._is_hidden = False
            case pygame.WINDOWFOCUSLOST:
                self._keys_down.clear()
                self.shuttle.release()
                self._mouse.let_go(self.player)
            case pygame.MOUSEBUTTONDOWN if event.button == 1 and self.frame:
                if self.is_blank or self.shows_help:
                    return self.close_overlays()
                if self.sliders.covers(*self._pointer):
                    return self.sliders.press(self.player, *self._pointer)
                return self._mouse.press(self.player, self.frame, self._pointer)
            case pygame.MOUSEBUTTONUP if event.button == 1:
                self._follow_pointer()
                self.sliders.release()
                return self._mouse.release(self.player, self.frame, self._pointer)
            case pygame.MOUSEWHEEL if event.y:
                return self._mouse.turn_wheel(self.player, event.y)
            case pygame.DROPFILE:
                return self._take_dropped(Path(event.file))
        return ""

    def _press_key(self, event: pygame.event.Event) -> str:
        name, is_repeat = key_name(event), event.key in self._keys_down
        self._keys_down.add(event.key)
        if self.is_blank and name in ("PageDown", "PageUp"):
            return self.toggle_blank()  # as in a slide show: back to the step that was hidden
        if (said := self.sliders.key(self.player, name)) is not None:
            return said
        handler = HANDLERS.get(name) or HANDLERS.get(name.removeprefix("Shift+"))
        return handler(self) if handler and (not is_repeat or name in REPEATING) else ""

    def _follow_pointer(self) -> None:
        self.sliders.drag(self.player, self._pointer[0])
        self._mouse.move(self.player, self._pointer)

    def _take_dropped(self, path: Path) -> str:
        if path.suffix.lower() == ".toml":
            self._open(load_scene(path), step=0)
            self._watched = WatchedScene(path, {})
            return f"Opened {path.name}"

        def read() -> None:
            with self._surviving():
                series = read_prices(path)
                market = Summary.of(series)
                if market.curves is None:
                    raise InputError(f"{path.name} has too few days, or too little change, to compare with.")
                self.market = market
                self.report(f"Tab now compares with {path.name}. " + " ".join(series.notes))

        Thread(target=read, daemon=True).start()
        return f"Reading {path.name}…"

    def _open(self, scene: Scene, step: int | None) -> None:
        self.keeper.stop(self.player)  # a take holds one scene
        self.player, self._mouse, self.frame = Player(scene), Mouse(), None
        if step and scene.steps:
            self.player.go_to_step(min(step, len(scene.steps) - 1))

    def _let_time_pass(self, seconds: float) -> None:
        player = self.player
        self.shuttle.tick(player, seconds)
        budget = _BUSY_BUDGET if player.busy else _PHYSICS_BUDGET
        played = 0.0 if self.is_blank else seconds
        if self.keeper.movie:
            self._filmed = self.keeper.film(player, played, budget / 2, self.canvas, self.market)
        else:
            player.tick(played, budget)
        has_bumped = player.moment is not None and player.moment.chain.simulation.bumps > 0
        if has_bumped and not self._has_bumped:
            self.say("Blocks touched, and bumpers parted them")
        self._has_bumped = has_bumped
        for news in (player.news, self._reports):
            while news:
                self.say(news.popleft())
        self._busy_seconds = self._busy_seconds + seconds if player.busy else 0.0
        self._message_seconds -= seconds
        self._pointer_seconds -= seconds

    def _draw(self) -> None:
        surface = self.screen.surface
        if surface.get_size() != self.canvas.size:
            self.canvas = Canvas(surface.get_size(), self.canvas.theme, self.canvas.text_size)
        if self.is_blank:
            self.canvas.blank(BLACK)
        else:
            self._draw_scene()
        pygame.mouse.set_visible(self._pointer_seconds > 0)
        self.screen.show(self.canvas)

    def _draw_scene(self) -> None:
        canvas, player, movie = self.canvas, self.player, self.keeper.movie
        message = self.message if self._message_seconds > 0 else ""
        if player.busy and (self._busy_seconds > _BUSY_GRACE or not self.frame):
            message = player.busy
        is_short = player.moment is not None and chrome.fits_footer(canvas, message)
        band = f"{player.fault}\n{_WAY_ON}" if player.fault else "" if is_short else message
        area = canvas.rect.inset(bottom=chrome.band_height(canvas, band))
        picture_area, pointed = area.inset(left=self.sliders.width(canvas)), self._pointed_block()
        filmed, self._filmed = self._filmed, None
        if movie and filmed and filmed.canvas.rect == picture_area and pointed is None:
            # Two cores cannot draw each frame twice and encode it too.
            canvas.copy_from(filmed.canvas)
            self.frame = replace(filmed, canvas=canvas)
        else:
            self.frame = draw_frame(canvas, player, self.market, picture_area, pointed)
        if self.frame:
            readings = "" if pointed is None else chrome.block_readings(self.frame, pointed)
            recorded = movie.frames / FPS if movie else None
            chrome.draw_footer(self.frame, message * is_short or readings, recorded=recorded, paused=player.paused)
        if band:
            chrome.draw_band(canvas, band, alarm=bool(player.fault))
        if self.sliders.is_open:
            self.sliders.draw(canvas, player.setup, area)
        if self.shows_help:
            chrome.draw_help(canvas)

    def _pointed_block(self) -> int | None:
        if not (self.frame and self.player.moment and self._pointer_seconds > 0) or self.player.fault:
            return None
        found = block_at(self.frame, self._pointer)
        block = found[1] if found else line_at(self.frame, self._pointer)
        return block if block is not None and block < len(self.player.moment.chain.positions) else None

    def toggle_blank(self) -> str:
        self.is_blank = not self.is_blank
        return ""

    def toggle_help(self) -> str:
        self.shows_help = not self.shows_help
        return ""

    def close_overlays(self) -> str:
        self.is_blank = self.shows_help = self.sliders.is_open = False
        self._message_seconds = 0.0
        return ""

    def toggle_fullscreen(self) -> str:
        self.screen.toggle_fullscreen()
        return "Full screen" if self.screen.is_fullscreen else "In a window"

    def switch_theme(self) -> str:
        name = next(name for name, theme in THEMES.items() if theme is not self.canvas.theme)
        self.canvas.theme = THEMES[name]
        return f"{name.capitalize()} theme"

    def resize_text(self, way: int) -> str:
        now = self.canvas.text_size
        self.canvas.text_size = next((size for size in TEXT_SIZES[::way] if (size - now) * way > 0), now)
        return f"Text size {self.canvas.text_size:.0%}"

    def quit(self) -> str:
        self.is_running = False
        return ""
