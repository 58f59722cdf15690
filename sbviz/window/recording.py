"""A movie from the window. The window only writes the take, and a second process films that at a low priority."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread

import sbviz
from sbviz.errors import RunError, reason
from sbviz.export.filming_process import FPS, SAVED
from sbviz.export.request import Film
from sbviz.scene.format import Action, Scene
from sbviz.scene.game import naming_market
from sbviz.scene.writing import SceneWriter
from sbviz.system.libraries import python_command

_NICENESS = 10  # any lower a priority, and another busy program would starve it while the user waits
_SAVE_SECONDS = 0.5  # between two savings of a growing take
_STOP_SECONDS = 5  # that the process gets to close its file, once it is told to stop
_PROGRAM = (
    "import gc, sys; gc.set_threshold(20_000); "  # as in __main__.py
    "sys.path.insert(0, sys.argv[1]); from sbviz.export.filming_process import main; main()"
)


def _start_process() -> "subprocess.Popen[bytes]":
    """The process gets a group of its own, so that Ctrl+C reaches the window alone."""
    command = [sys.executable, "-P", "-c", _PROGRAM, str(Path(sbviz.__file__).parent.parent)]
    pipe = subprocess.PIPE
    if sys.platform == "win32":
        flags = (
            subprocess.BELOW_NORMAL_PRIORITY_CLASS | subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
        )
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, creationflags=flags)
    process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, process_group=0)
    with suppress(OSError):
        os.setpriority(os.PRIO_PROCESS, process.pid, _NICENESS)
    return process


class Recording:
    """Call `run` on a thread of its own, `add` as the take grows, and then `end`."""

    def __init__(self, path: Path, take: Scene, film: Film, seconds: float = 0.0) -> None:
        self.path = path
        self.take = take
        self.film = film
        self.seconds = seconds  # the movie's length so far
        self.is_over = False
        self._frames_done = 0
        self._order = take, path, film
        self._news: SimpleQueue[list[Action] | None] = SimpleQueue()
        self._is_given_up = False
        self._last_words = "The second process ended without a word."
        flags = ["--sound"] * film.sound
        self._remedy = python_command("-m", "sbviz", "record", str(path.with_suffix(".toml")), "-o", str(path), *flags)
        heading = " ".join(["To film this take: python -m sbviz record", f"{path.stem}.toml -o", path.name, *flags])
        self._writer = SceneWriter(path.with_suffix(".toml"), heading)

    @property
    def share_done(self) -> float:
        return min(self._frames_done / max(FPS * self.seconds, 1), 1.0)

    def add(self, news: list[Action], take: Scene) -> None:
        """`take` is the whole, with that news."""
        self.take = take
        self._news.put(news)

    def end(self) -> None:
        self._news.put(None)

    def give_up(self) -> None:
        """Leave the movie as far as it has come. The take is still saved whole."""
        self._is_given_up = True

    def run(self) -> str:
        """Returns a message on the movie and its take."""
        try:
            with _start_process() as process:
                self._feed(process)
        except OSError as error:
            self._last_words = f"The movie could not be filmed: {reason(error)}."
        finally:
            self.is_over = True
        try:
            self._save(self.take)
        except RunError as error:
            if not self._writer.path.exists():
                return f"{self._last_words} Its take was not saved: {error}"
            return f"{self._last_words} Its take may lack its end. {error} This films it:\n{self._remedy}"
        if not self._last_words.startswith(SAVED):
            return f"{self._last_words} Its take is saved, and this films it:\n{self._remedy}"
        return f"{self._last_words} Its take is {self._writer.path.name}, beside it."

    def _save(self, take: Scene) -> None:
        self._writer.save(naming_market(take, self.film.market))

    def _feed(self, process: "subprocess.Popen[bytes]") -> None:
        listener = Thread(target=self._listen, args=[process])
        listener.start()
        # A slow start of the process must not hold up the saving of the take, so the pipe has a thread of its own.
        sender = Thread(target=self._send, args=[process])
        sender.start()
        saved = None
        while listener.is_alive():
            if self.take is not saved:
                saved = self.take
                with suppress(RunError):  # it is tried again, and what still fails in the end is told then
                    self._save(saved)
            listener.join(_SAVE_SECONDS)
        self.give_up()
        sender.join()

    def _send(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin
        with suppress(OSError), process.stdin as pipe:  # the process stops when this closes
            pickle.dump(self._order, pipe)
            while not self._is_given_up:
                pipe.flush()
                with suppress(Empty):
                    pickle.dump(self._news.get(timeout=0.1), pipe)
        with suppress(subprocess.TimeoutExpired):
            process.wait(timeout=_STOP_SECONDS)
        process.kill()

    def _listen(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdout
        for line in process.stdout:
            words = line.decode(errors="replace").strip()
            if words.isdigit():
                self._frames_done = int(words)
            elif words:
                self._last_words = words
