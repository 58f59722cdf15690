"""What the window saves: screenshots, takes and live recordings. Each goes to a new file, in the background."""

from collections.abc import Callable
from pathlib import Path
from threading import Thread

from sbviz.market.summary import Summary
from sbviz.paint.canvas import Canvas
from sbviz.playback.player import Player
from sbviz.scene.format import Scene
from sbviz.scene.writing import save_scene
from sbviz.system import outputs
from sbviz.view.frame import save_picture
from sbviz.window.mishaps import Mishaps
from sbviz.window.recording import Recording
from sbviz.window.speaker import Speaker


class Saver:
    def __init__(self, report: Callable[[str], None], mishaps: Mishaps) -> None:
        """`report` is told where files went, possibly from another thread."""
        self.recording: Recording | None = None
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

    def screenshot(self, window: Canvas, draw: Callable[[Canvas], object]) -> str:
        canvas = Canvas(window.size, window.theme, window.text_size)
        path = self.new_name(".png")
        draw(canvas)

        def save() -> str:
            save_picture(canvas, path)
            return f"Saved {path}"

        self._in_background(save)
        return ""

    def save_take(self, take: Scene) -> str:
        path = self.new_name(".toml", ".mp4")

        def save() -> str:
            save_scene(take, path)
            return f"Saved the take as {path}"

        self._in_background(save)
        return "Saving the take"

    def toggle_recording(self, player: Player, window: Canvas, speaker: Speaker, market: Summary | None) -> str:
        if self.recording:
            self.stop()
            return ""
        self.recording = Recording(self.new_name(".mp4", ".toml"), player, window, speaker, market)
        return "Recording with sound: V stops" if speaker.is_on else "Recording: V stops"

    def change_market(self, market: Summary) -> None:
        if self.recording and self.recording.take.market.name:
            self.stop()  # a take can name only one market
        elif self.recording:
            self.recording.market = market

    def stop(self) -> None:
        recording = self.recording
        self.recording = None
        if recording:
            recording.stop()
            self._in_background(recording.finish)

    def close(self) -> None:
        self.stop()
        self.wait()

    def wait(self) -> None:
        for job in self._jobs:
            job.join()
