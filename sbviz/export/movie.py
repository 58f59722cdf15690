"""A movie being written: frames go to a playable partial file, on a thread of their own."""

import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Event, Thread
from typing import NamedTuple

import av

from sbviz.errors import RunError, reason
from sbviz.export.encoder import Encoder
from sbviz.export.formats import FORMATS
from sbviz.export.transcript import Passage
from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import Theme
from sbviz.system import outputs

_CANVASES, _LIVE_CANVASES = 2, 4  # a live recording cannot wait, so it has spares; they are its longest backlog
_SYNC_SECONDS = 0.4
_LONGEST_STEM = 100  # letters, which leaves room in a file's name for ".partial"

log = logging.getLogger(__name__)


class _Drawn(NamedTuple):
    canvas: Canvas
    number: int


class Movie:
    """Take a canvas with `blank`, draw on it, hand it to `add`, and in the end `finish`."""

    def __init__(
        self,
        path: Path,
        size: tuple[int, int],
        fps: Fraction,
        theme: Theme,
        *,
        live: bool = False,
        has_sound: bool = False,
    ) -> None:
        self.path = path
        self.fps = fps
        self.has_sound = has_sound
        self.frames = 0
        self.failure: Exception | None = None
        self.companion: Callable[[], None] | None = None  # saves whatever must last as long as the movie does
        self._format = FORMATS[path.suffix.lower()]
        partial_name = f"{path.stem[:_LONGEST_STEM]}.partial{self._format.partial_suffix}"
        self.partial = outputs.unused(path.with_name(partial_name))
        try:
            self._encoder = Encoder(self.partial, self._format, size, fps, live=live, has_sound=has_sound)
        except (av.FFmpegError, OSError, ValueError) as error:
            raise RunError(f"Could not start {path}: {reason(error)}. Choose another place.") from None

        self._blanks: SimpleQueue[Canvas] = SimpleQueue()
        for _ in range(_LIVE_CANVASES if live else _CANVASES):
            self._blanks.put(Canvas(size, theme))
        self._to_write: SimpleQueue[_Drawn | Floats | None] = SimpleQueue()  # None is the end
        self._is_closing = Event()
        self._writer = Thread(target=self._write_frames, daemon=True)
        self._syncer = Thread(target=self._keep_on_disk, daemon=True)
        self._writer.start()
        self._syncer.start()

    def blank(self, patience: float | None = None) -> Canvas | None:
        """A canvas to draw on, or None if the encoder is still behind after `patience` seconds."""
        try:
            return self._blanks.get(timeout=patience)
        except Empty:
            return None

    def add(self, canvas: Canvas | None, frames: int = 1) -> None:
        """Add a picture that lasts so many frames. With None the one before lasts longer, which costs nothing."""
        if canvas:
            self._to_write.put(_Drawn(canvas, self.frames))
        self.frames += frames

    def add_sound(self, samples: Floats) -> None:
        """Append samples to the sound. A movie without sound ignores them."""
        self._to_write.put(samples)

    def _write_frames(self) -> None:
        last = None
        while (piece := self._to_write.get()) is not None:
            if not self.failure:
                with self._noting_failure():
                    if isinstance(piece, _Drawn):
                        last = self._converted(piece.canvas)
                        self._encoder.write(last, piece.number)
                    else:
                        self._encoder.write_sound(piece)
            if isinstance(piece, _Drawn):
                self._blanks.put(piece.canvas)
        final_number = self.frames - 1
        # The last number can also be the higher one, if Ctrl+C came before that frame was counted.
        if last and not self.failure and (last.pts or 0) < final_number:
            with self._noting_failure():
                self._encoder.write(last, final_number)  # so that the last picture lasts to the end

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        """Keep the first exception in `failure`, so that the thread that draws hears of it and does not hang."""
        try:
            yield
        except Exception as error:
            self.failure = self.failure or error

    def _converted(self, canvas: Canvas) -> av.VideoFrame:
        return self._encoder.convert(canvas.pixels)

    def _keep_on_disk(self) -> None:
        """Sync the partial file again and again. It has its own thread, since a disk can take long to answer."""
        outputs.sync_folder(self.partial.parent)
        while not self._is_closing.wait(_SYNC_SECONDS):
            with suppress(Exception):  # each is tried again, and what still fails in the end is told then
                if self.companion:
                    self.companion()
            with suppress(OSError), self.partial.open("r+b") as file:
                outputs.sync(file)

    def _close(self) -> None:
        self._to_write.put(None)
        self._is_closing.set()
        self._writer.join()
        self._syncer.join()
        with self._noting_failure():
            self._encoder.close()

    def abandon(self) -> str:
        """Stop without touching the target. Returns a sentence on what is left."""
        self._close()
        return self._what_is_left()

    def _what_is_left(self) -> str:
        with suppress(OSError):
            if self.frames and self.partial.stat().st_size:
                return f"What was written is in {self.partial}."
            self.partial.unlink()
        return "Nothing was written."

    def finish(self, chapters: Sequence[Passage] = ()) -> None:
        """Put the finished movie in place. If that fails, the partial file stays and the error names it."""
        try:
            self._close()
            if self.failure:
                raise self.failure
            if not self.frames:
                raise RunError("it has no frames")
            with outputs.replacing(self.path) as scratch:
                self._format.finish(self.partial, scratch, chapters)
        except KeyboardInterrupt:
            log.warning("Stopped while finishing. %s", self._what_is_left())
            raise
        except Exception as error:
            underlying = error.__context__ if isinstance(error, RunError) else None
            cause = reason(underlying or error)
            raise RunError(f"The recording of {self.path.name} stopped: {cause}. {self._what_is_left()}") from error
        with suppress(OSError):  # on Windows, a player that has it open forbids this
            self.partial.unlink()
