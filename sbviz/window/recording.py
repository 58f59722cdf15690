"""A live recording: a movie that keeps to the clock however slow the machine is, and the take beside it."""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

from sbviz.errors import RunError
from sbviz.paint.canvas import MIN_SIDE, Canvas
from sbviz.playback.player import Player
from sbviz.scene.files import SceneWriter
from sbviz.view.panel import Frame

FPS = 60
_MOST_PIXELS = 1920 * 1080  # what two cores can encode live; the take re-renders at any size
_MOST_PICTURES = 2  # to one frame of the window: drawing more would only make the window later still


class Recording:
    def __init__(self, path: Path, player: Player, window: Canvas) -> None:
        from sbviz.export.movie import Movie  # only now, so that the window needs no PyAV

        shrink = min(1.0, (_MOST_PIXELS / (window.size[0] * window.size[1])) ** 0.5)
        width, height = (max(MIN_SIDE, round(side * shrink) // 2 * 2) for side in window.size)
        self.movie = Movie(path, (width, height), Fraction(FPS), window.theme, live=True)
        self.skipped = 0  # frames that got no picture of their own
        self._player, self._journal = player, player.start_journal()
        self._writer = SceneWriter(path.with_suffix(".toml"))
        self._take = self._journal.take(player.step)
        self._owed = -1.0  # seconds that have passed but are not yet in the movie; below 0 before the first
        self.movie.companion = lambda: self._writer.save(self._take)

    def film(
        self, seconds: float, budget: float, window: Canvas, draw: Callable[[Canvas], Frame | None]
    ) -> Frame | None:
        """Let time pass in whole frames of the movie, so that its motion is even. Returns the last picture, if any."""
        # The time that the encoder took to start is no part of the movie.
        self._owed = min(seconds, 1 / FPS) if self._owed < 0 else self._owed + seconds
        due, frame = int(self._owed * FPS), None
        self._owed = max(self._owed - due / FPS, 0.0)
        for frames in [1] * due if due <= _MOST_PICTURES else [due]:
            if canvas := self.movie.blank(patience=0):
                canvas.theme, canvas.text_size = window.theme, window.text_size
                try:
                    frame = draw(canvas)
                finally:
                    self.movie.add(canvas, frames)
            else:
                self.movie.add(None, frames)
            self.skipped += frames - bool(canvas)
            self._player.tick(frames / FPS, budget * frames / due)
        self._take = self._journal.take(self._player.step)
        return frame

    def stop(self) -> None:
        self._take, self._player.journal = self._journal.take(self._player.step), None

    def finish(self) -> str:
        """After `stop`, on any thread. Returns what became of the movie and the take."""
        try:
            self.movie.finish()
            outcome = f"Saved {self.movie.path}."
        except RunError as error:
            outcome = str(error)
        try:
            self._writer.save(self._take)
        except RunError as error:
            return f"{outcome} Its take was not saved: {error}"
        lag = f" {self.skipped:,} frames were skipped; 'sbviz record' renders the take smoothly." * bool(self.skipped)
        return f"{outcome} Its take is {self._writer.path.name}, beside it.{lag}"
