"""The window's loop: take events, let time pass, draw."""

import math
import os
from contextlib import closing
from pathlib import Path
from time import perf_counter, sleep

import pygame

from sbviz.errors import InputError, RunError
from sbviz.paint.theme import THEMES
from sbviz.scene.game import naming_market
from sbviz.scene.writing import save_scene
from sbviz.system import interrupts, outputs
from sbviz.system.progress import task
from sbviz.window import game, picture
from sbviz.window.events import Router
from sbviz.window.mishaps import STRICT
from sbviz.window.pacing import Pacer
from sbviz.window.presenter import Presenter
from sbviz.window.screen import Screen
from sbviz.window.session import Launch, Session
from sbviz.window.startup import show_progress, wait_for_compiled_code

# The seconds that a frame may spend on simulating.
_PLAYING_BUDGET = 0.009
_BUSY_BUDGET = 0.04  # while the picture waits
_SPARE_BUDGET = 0.003  # for the lecture steps to come

_LONGEST_TICK = 0.25  # dragging a window can block the loop, and the chain should not leap after it
_SETTLING_SECONDS = 2.5  # after the last event or motion, for the close-up to come to rest
_BUSY_GRACE = 0.15  # a wait shorter than this is not worth a message
_WELCOME = "H lists the keys. R: random or constant belt. C: next crash. Shift+V: film the last avalanche."
_LECTURE_WELCOME = "→ and ← turn the steps. H lists the keys."
_WAY_ON = "Space goes on with bumpers between the blocks. Shift+← rewinds, and Home or Restart starts again."


def _is_refusal(event: pygame.event.Event) -> bool:
    return event.type == pygame.QUIT or (event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE)


class App:
    def __init__(self, screen: Screen, launch: Launch, presenter_display: int | None = None) -> None:
        wait_for_compiled_code(screen, THEMES[launch.look.get("theme", launch.scene.look.theme)])
        self.session = Session(screen, launch)
        if not self.session.player.round:  # the game has hints of its own
            self.session.messages.say(_LECTURE_WELCOME if launch.scene.steps else _WELCOME, seconds=6)
        presenter = None if presenter_display is None else self._open_presenter(presenter_display)
        self.router = Router(self.session, presenter)
        self._busy_seconds = 0.0
        self._still_seconds = 0.0
        self._has_told_of_display = False
        self._has_bumped = False
        self.rescued: Path | None = None  # the take, if the window could not go on

    def _open_presenter(self, display: int) -> Presenter | None:
        try:
            return Presenter(Screen.second(display, "sbviz presenter"))
        except (InputError, RunError) as error:
            self.session.messages.report(f"The lecture goes on without a presenter's window. {error}")
            return None

    def run(self, seconds: float | None = None) -> None:
        with interrupts.deferred() as requests_to_end:  # Ctrl+C in the middle of a frame could spoil a recording
            self._loop(seconds, requests_to_end)

    def _loop(self, seconds: float | None, requests_to_end: list[int]) -> None:
        session = self.session
        pacer = Pacer()
        last = perf_counter()
        end = math.inf if seconds is None else last + seconds
        try:
            while session.is_running and not requests_to_end:
                now = perf_counter()
                self.advance(min(now - last, _LONGEST_TICK), session.screen.events())
                last = now
                pacer.wait(session.screen.refresh_rate, vsync=session.screen.has_vsync, resting=self.is_resting)
                if now >= end:
                    session.quit()
        except Exception as error:
            if os.environ.get(STRICT):
                raise
            session.mishaps.note("the window itself", error)
            self._rescue()
            raise RunError("The window could not go on.") from error
        finally:
            with closing(session):
                self._wait_for_movies(requests_to_end)

    def _wait_for_movies(self, requests_to_end: list[int]) -> None:
        """Show a progress bar meanwhile. Esc, closing the window or Ctrl+C leaves the movies unfinished."""
        session = self.session
        session.saver.stop()
        requests_before = len(requests_to_end)
        try:
            with task("Filming") as tell:
                while (share := session.saver.share_filmed) is not None:
                    if share:  # the process's start says nothing of its pace
                        tell(share, 1)
                    if len(requests_to_end) > requests_before or any(map(_is_refusal, session.screen.events())):
                        break
                    words = "Finishing the movie… Esc leaves it unfinished, and keeps its take."
                    show_progress(session.screen, session.canvas.theme, words, share)
                    sleep(0.1)
        finally:
            session.saver.give_up()

    def _rescue(self) -> None:
        """Save a take that opens just where things stand."""
        session = self.session
        session.saver.stop()
        with session.mishaps.survived("saving the take"):
            path = session.saver.new_name(".toml")
            take = session.player.start_journal().take(session.player.step)
            save_scene(naming_market(take, session.market), path)
            self.rescued = path
            session.messages.report(f"Saved the take as {outputs.with_size(path)}")

    def advance(self, seconds: float, events: list[pygame.event.Event]) -> None:
        """Handle the events, let that many seconds pass, and draw one frame."""
        session = self.session
        self.router.take(events)
        session.speaker.notice(events)
        with session.mishaps.survived("reloading the scene"):
            session.reload_if_saved(seconds)
        session.adopt_dropped_market()
        if events or self._is_lively:
            self._still_seconds = 0.0
        else:
            self._still_seconds += seconds
        if not self._has_settled:
            self._play_and_show(seconds)
        if presenter := self.router.presenter:
            is_answer = any(event.type in (pygame.KEYDOWN, pygame.MOUSEBUTTONDOWN) for event in events)
            with session.mishaps.survived("the presenter's window"):
                presenter.show(session, self._message, at_once=is_answer, resting=self.is_resting)
        session.prepare_next_picture()
        if not session.player.busy:
            budget = _BUSY_BUDGET if self.is_resting else _SPARE_BUDGET
            with session.mishaps.survived("computing ahead"):
                session.player.precomputed.work(perf_counter() + budget)

    def _play_and_show(self, seconds: float) -> None:
        session = self.session
        with session.mishaps.survived("the simulation"):
            self._let_time_pass(seconds)
        session.messages.tick(seconds)
        session.mouse.tick(seconds)
        if self.router.is_hidden:
            return
        picture.show(session, self.router.bar, self._message, self.router.presenter)
        trouble = session.screen.trouble
        if trouble and not self._has_told_of_display:
            self._has_told_of_display = True
            session.messages.report(f"The display did not answer ({trouble}). The lecture goes on.")

    @property
    def _message(self) -> str:
        session = self.session
        player = session.player
        if session.prompt:
            return session.prompt
        if player.fault:
            return f"{player.fault}\n{_WAY_ON}"
        if player.busy and (self._busy_seconds > _BUSY_GRACE or not session.frame):
            return player.busy
        return session.messages.showing or game.hint(player)

    @property
    def _is_lively(self) -> bool:
        """Whether the next picture can differ from the last with nobody touching anything."""
        session = self.session
        is_playing = not (session.is_blank or session.player.is_still)
        has_news = session.mouse.is_active or not session.messages.is_silent
        return is_playing or has_news or session.screen.is_lost or session.saver.recording is not None

    @property
    def _has_settled(self) -> bool:
        return self._still_seconds > _SETTLING_SECONDS

    @property
    def is_resting(self) -> bool:
        """Whether there is nothing to draw, or nobody to see it. Laptops lecture on battery."""
        return self._has_settled or (self.router.is_hidden and not self.session.saver.recording)

    def _let_time_pass(self, seconds: float) -> None:
        session = self.session
        player = session.player
        session.winding.tick(player, seconds)
        played = 0.0 if session.is_blank else seconds
        player.tick(played, _BUSY_BUDGET if player.busy else _PLAYING_BUDGET)
        session.follow_look()
        session.speaker.follow(player.moment, played)
        session.saver.follow(played)
        if session.saver.recording and session.saver.recording.is_over:  # it has failed, and has said why
            session.saver.stop()
        has_bumped = player.moment is not None and player.moment.chain.simulation.bumps > 0
        if has_bumped and not self._has_bumped:
            session.messages.say("Blocks touched, and bumpers parted them")
        self._has_bumped = has_bumped
        self._busy_seconds = self._busy_seconds + seconds if player.busy else 0.0
