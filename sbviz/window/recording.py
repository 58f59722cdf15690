"""A live recording: a movie that keeps to the clock however slow the machine is, and the take beside it."""

import math
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import numpy as np

from sbviz.errors import RunError
from sbviz.market.summary import Summary
from sbviz.paint.canvas import MIN_SIDE, Canvas
from sbviz.playback.player import Player
from sbviz.scene.format import Scene
from sbviz.scene.game import naming_market
from sbviz.scene.writing import SceneWriter
from sbviz.view.panel import Frame
from sbviz.view.sound import RATE
from sbviz.window.speaker import Speaker

FPS = 60
_MOST_PIXELS = 1920 * 1080  # what two cores can encode live; the take re-renders at any size
_MOST_PICTURES = 2  # for one frame of the window: drawing more would only make the window later still

Painter = Callable[[Canvas], Frame | None]


def _movie_size(window: Canvas) -> tuple[int, int]:
    width, height = window.size
    shrink = min(1.0, math.sqrt(_MOST_PIXELS / (width * height)))

    def even(side: int) -> int:
        return max(MIN_SIDE, round(side * shrink) // 2 * 2)

    return even(width), even(height)


class Recording:
    def __init__(self, path: Path, player: Player, window: Canvas, speaker: Speaker, market: Summary | None) -> None:
        from sbviz.export.movie import Movie  # only now, so that the window needs no PyAV

        self.movie = Movie(path, _movie_size(window), Fraction(FPS), window.theme, live=True, has_sound=speaker.is_on)
        self.movie.add_sound(np.zeros(RATE // FPS))  # nothing is heard before the frame that shows it
        self.skipped = 0  # frames that got no picture of their own
        self.market = market
        self._player = player
        self._speaker = speaker
        self._journal = player.start_journal()
        self._writer = SceneWriter(path.with_suffix(".toml"))
        self._take = self._journal.take(player.step)
        self._has_begun = False
        self._owed = 0.0  # seconds that have passed but are not yet in the movie
        self.movie.companion = self._save_take

    @property
    def take(self) -> Scene:
        """What has been filmed so far."""
        return naming_market(self._take, self.market)

    def _save_take(self) -> None:
        self._writer.save(self.take)

    @property
    def seconds(self) -> float:
        return self.movie.frames / FPS

    def film(self, seconds: float, budget: float, window: Canvas, draw: Painter) -> Frame | None:
        """Let time pass in whole frames of the movie, so that its motion is even. Returns the last picture, if any."""
        if not self._has_begun:
            seconds = min(seconds, 1 / FPS)  # the time that the encoder took to start is no part of the movie
            self._has_begun = True
        self._owed += seconds
        due = int(self._owed * FPS)
        self._owed = max(self._owed - due / FPS, 0.0)
        lengths = [1] * due if due <= _MOST_PICTURES else [due]
        frame = None
        for frames in lengths:
            frame = self._add_picture(frames, window, draw) or frame
            self._player.tick(frames / FPS, budget * frames / due)
            self.movie.add_sound(self._speaker.follow(self._player.moment, frames / FPS))
        self._take = self._journal.take(self._player.step)
        return frame

    def _add_picture(self, frames: int, window: Canvas, draw: Painter) -> Frame | None:
        """Add a picture that lasts so many frames. If the encoder is behind, the one before lasts longer instead."""
        canvas = self.movie.blank(patience=0)
        if canvas is None:
            self.movie.add(None, frames)
            self.skipped += frames
            return None
        canvas.theme = window.theme
        canvas.text_size = window.text_size
        self.skipped += frames - 1
        try:
            return draw(canvas)
        finally:
            self.movie.add(canvas, frames)

    def stop(self) -> None:
        self._take = self._journal.take(self._player.step)
        self._player.stop_journal()

    def finish(self) -> str:
        """Close the movie and save its take, after `stop` and on any thread. Returns a message on both."""
        try:
            self.movie.finish()
            outcome = f"Saved {self.movie.path}."
        except RunError as error:
            outcome = str(error)
        try:
            self._save_take()
        except RunError as error:
            return f"{outcome} Its take was not saved: {error}"
        outcome += f" Its take is {self._writer.path.name}, beside it."
        if self.skipped:
            outcome += f" {self.skipped:,} frames were skipped; 'sbviz record' renders the take smoothly."
        return outcome
