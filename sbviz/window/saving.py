"""What the window saves: screenshots, takes and movies. Each goes to a new file, in the background."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from threading import Thread

from msgspec.structs import replace

from sbviz.errors import RunError
from sbviz.export.request import Film
from sbviz.paint.canvas import Canvas
from sbviz.playback.clips import just_happened
from sbviz.playback.journal import Journal
from sbviz.playback.player import Player
from sbviz.scene.format import Scene
from sbviz.scene.writing import save_scene
from sbviz.system import outputs
from sbviz.view.frame import save_picture
from sbviz.window.mishaps import Mishaps
from sbviz.window.recording import Recording

_MOST_MOVIES = 4  # at once, since each process takes memory


class Saver:
    def __init__(self, report: Callable[[str], None], mishaps: Mishaps) -> None:
        """`report` is told where files went, possibly from another thread."""
        self.recording: Recording | None = None
        self._recorded: tuple[Player, Journal] | None = None
        self._filming: list[Recording] = []
        self._report = report
        self._mishaps = mishaps
        self._jobs: list[Thread] = []
        self._promised: set[Path] = set()

    def new_name(self, suffix: str, *companions: str) -> Path:
        path = outputs.dated_name(outputs.keeping_folder(), suffix, *companions, avoid=self._promised)
        self._promised |= {path.with_suffix(each) for each in (suffix, *companions)}  # they may not exist for a while
        return path

    def _in_background(self, job: Callable[[], str]) -> None:
        def run() -> None:
            with self._mishaps.survived("saving a file"):
                self._report(job())

        thread = Thread(target=run)  # no daemon, so that Python waits for it on exit
        thread.start()
        self._jobs = [*filter(Thread.is_alive, self._jobs), thread]

    def _save(self, path: Path, write: Callable[[Path], None], words: str) -> None:
        def save() -> str:
            write(path)
            return f"{words} {outputs.with_size(path)}"

        self._in_background(save)

    def screenshot(self, window: Canvas, draw: Callable[[Canvas], object]) -> str:
        canvas = Canvas(window.size, window.theme, window.text_size)
        draw(canvas)
        self._save(self.new_name(".png"), partial(save_picture, canvas), "Saved")
        return ""

    def save_take(self, take: Scene) -> str:
        self._save(self.new_name(".toml", ".mp4"), partial(save_scene, take), "Saved the take as")
        return "Saving the take"

    def _film(self, take: Scene, film: Film, seconds: float = 0.0) -> Recording:
        self._filming = [each for each in self._filming if not each.is_over]
        if len(self._filming) >= _MOST_MOVIES:
            raise RunError(f"{_MOST_MOVIES} movies are being filmed already. Try again when one is ready.")
        recording = Recording(self.new_name(".mp4", ".toml"), take, film, seconds)
        self._filming.append(recording)
        self._in_background(recording.run)
        return recording

    def film_clip(self, player: Player, film: Film) -> str:
        if player.moment is None or not player.step:
            return "Nothing has happened yet"
        clip = just_happened(player)
        self._film(clip.take, film, clip.seconds).end()
        return "Filming the last avalanche" if clip.is_avalanche else "No avalanche yet: filming the last ten seconds"

    def toggle_recording(self, player: Player, film: Film) -> str:
        if self.recording:
            self.stop()
            return "Finishing the movie"
        journal = player.start_journal()
        opening = replace(journal.take(player.step), actions=tuple(journal.news(player.step)))
        try:
            self.recording = self._film(opening, film)
        except RunError:
            player.stop_journal()
            raise
        self._recorded = player, journal
        return "Recording with sound: V stops" if film.sound else "Recording: V stops"

    def follow(self, seconds: float) -> None:
        """Pass on to the recording what has happened in those seconds."""
        if self.recording and self._recorded:
            player, journal = self._recorded
            self.recording.seconds += seconds
            self.recording.add(journal.news(player.step), journal.take(player.step))

    def stop(self) -> None:
        self.follow(0)
        if self.recording and self._recorded:
            player, _ = self._recorded
            player.stop_journal()
            self.recording.end()
        self.recording = None
        self._recorded = None

    @property
    def share_filmed(self) -> float | None:
        """The progress of the movie that is furthest behind, or None if all are done."""
        return min((each.share_done for each in self._filming if not each.is_over), default=None)

    def give_up(self) -> None:
        for recording in self._filming:
            recording.give_up()

    def wait(self) -> None:
        for job in self._jobs:
            job.join()
