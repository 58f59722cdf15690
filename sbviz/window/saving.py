"""What the window saves: screenshots, takes and live recordings. Each goes to a new file."""

from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from threading import Thread
from typing import TYPE_CHECKING

from sbviz import files, libraries
from sbviz.errors import RunError
from sbviz.market.summary import Summary
from sbviz.paint.canvas import MIN_SIDE, Canvas
from sbviz.playback.player import Player
from sbviz.scene.files import save_scene
from sbviz.view.frame import draw_frame, save_picture
from sbviz.view.panel import Frame

if TYPE_CHECKING:
    from sbviz.export.movie import Movie

FPS = 60
_STARTING_FRAMES = 15
_MOST_PIXELS = 1920 * 1080  # what two cores can encode live; the take re-renders at any size


class Saver:
    def __init__(self, report: Callable[[str], None]) -> None:
        """`report` is told where files went, or why not, possibly from another thread."""
        self.movie: Movie | None = None
        self.repeats = 0  # frames that had to be repeated because the machine was behind
        self._report = report
        self._owed = 0.0  # seconds that have passed but are not yet in the movie
        self._jobs: list[Thread] = []
        self._promised: set[Path] = set()

    @property
    def seconds(self) -> float | None:
        """How much is recorded, while a recording goes on."""
        return self.movie.frames / FPS if self.movie else None

    def _new_name(self, suffix: str, *companions: str) -> Path:
        path = files.dated_name(files.keeping_folder(), suffix, *companions, avoid=self._promised)
        self._promised.add(path)  # its file may not exist until a thread has written it
        return path

    def _in_background(self, job: Callable[[], str]) -> None:
        def run() -> None:
            try:
                with libraries.explained():
                    self._report(job())
            except RunError as error:
                self._report(str(error))

        self._jobs = [*filter(Thread.is_alive, self._jobs), Thread(target=run)]
        self._jobs[-1].start()

    def screenshot(self, player: Player, window: Canvas, market: Summary | None) -> str:
        canvas, path = Canvas(window.size, window.theme, window.text_size), self._new_name(".png")
        draw_frame(canvas, player, market)

        def save() -> str:
            save_picture(canvas, path)
            return f"Saved {path}"

        self._in_background(save)
        return ""

    def save_take(self, player: Player) -> str:
        path = self._new_name(".toml", ".mp4")
        save_scene(player.take(), path)
        self._report(f"Saved the take as {path}")
        return ""

    def toggle_recording(self, player: Player, window: Canvas) -> str:
        if self.movie:
            self.stop(player)
            return ""
        from sbviz.export.movie import Movie

        shrink = min(1.0, (_MOST_PIXELS / (window.size[0] * window.size[1])) ** 0.5)
        width, height = (max(MIN_SIDE, round(side * shrink) // 2 * 2) for side in window.size)
        self.movie = Movie(self._new_name(".mp4", ".toml"), (width, height), Fraction(FPS), window.theme, live=True)
        self._owed, self.repeats = 0.0, 0
        player.start_journal()
        return "Recording: V stops"

    def film(
        self, player: Player, seconds: float, budget: float, window: Canvas, market: Summary | None
    ) -> Frame | None:
        """Let time pass in whole frames of the movie, so that its motion is even. Returns the last, if any."""
        assert self.movie
        # The time that the encoder takes to start is no part of the movie.
        self._owed += seconds if self.movie.frames > _STARTING_FRAMES else min(seconds, 1 / FPS)
        due, frame = int(self._owed * FPS), None
        self._owed -= due / FPS
        for _ in range(due):
            # A short stall in the window is better than a lost frame, but stalls must not pile up.
            canvas = self.movie.blank(patience=0.05 if due <= 4 else 0)
            if canvas:
                canvas.theme, canvas.text_size = window.theme, window.text_size
                frame = draw_frame(canvas, player, market)
            self.repeats += canvas is None
            self.movie.add(canvas)
            player.tick(1 / FPS, budget / due)
        if self.movie.failure:
            self.stop(player)
        return frame

    def stop(self, player: Player) -> None:
        movie, journal, repeats = self.movie, player.journal, self.repeats
        if not (movie and journal):
            return
        take, take_path = journal.take(player.step), movie.path.with_suffix(".toml")
        self.movie = player.journal = None

        def finish() -> str:
            try:
                save_scene(take, take_path)
                about_take = f"Its take is {take_path.name}, beside it."
            except Exception as error:  # whatever became of the take, the movie must be finished
                about_take = f"Its take was not saved: {error}"
            try:
                movie.finish()
            except RunError as error:
                return f"{error} {about_take}"
            lag = f" {repeats} frames had to be repeated; 'sbviz record' renders the take smoothly." * bool(repeats)
            return f"Saved {movie.path}. {about_take}{lag}"

        self._in_background(finish)

    def close(self, player: Player) -> None:
        self.stop(player)
        for job in self._jobs:
            job.join()
