"""A movie being written: frames go to a playable partial file, on a thread of their own."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from queue import SimpleQueue
from threading import Event, Thread

import av

from sbviz.errors import RunError, reason
from sbviz.export.encoder import Encoder
from sbviz.export.formats import FORMATS, cut_torn_end
from sbviz.export.transcript import Passage
from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import Theme
from sbviz.system import outputs

_SYNC_SECONDS = 0.4
_LONGEST_STEM = 100  # letters, which leaves room in a file's name for ".partial"

log = logging.getLogger(__name__)


class Movie:
    """Take a canvas with `blank`, draw on it, hand it to `add`, and in the end `finish`."""

    def __init__(
        self, path: Path, size: tuple[int, int], fps: Fraction, theme: Theme, *, has_sound: bool = False
    ) -> None:
        self.path = path
        self.fps = fps
        self.has_sound = has_sound
        self.frames = 0
        self.failure: Exception | None = None
        self._format = FORMATS[path.suffix.lower()]
        partial_name = f"{path.stem[:_LONGEST_STEM]}.partial{self._format.partial_suffix}"
        self.partial = outputs.unused(path.with_name(partial_name))
        try:
            self._encoder = Encoder(self.partial, self._format, size, fps, has_sound=has_sound)
        except (av.FFmpegError, OSError, ValueError) as error:
            raise RunError(f"Could not start {path}: {reason(error)}. Choose another place.") from None

        self._blanks: SimpleQueue[Canvas] = SimpleQueue()
        for _ in range(2):  # one is drawn on while the other is encoded
            self._blanks.put(Canvas(size, theme))
        self._to_write: SimpleQueue[Canvas | Floats | None] = SimpleQueue()  # None is the end
        self._is_closing = Event()
        self._writer = Thread(target=self._write_frames, daemon=True)
        self._syncer = Thread(target=self._keep_on_disk, daemon=True)
        self._writer.start()
        self._syncer.start()

    def blank(self) -> Canvas:
        """A canvas to draw on. It waits while the encoder is behind."""
        return self._blanks.get()

    def add(self, canvas: Canvas) -> None:
        self.frames += 1
        self._to_write.put(canvas)

    def add_sound(self, samples: Floats) -> None:
        """Append samples to the sound. A movie without sound ignores them."""
        self._to_write.put(samples)

    def _write_frames(self) -> None:
        while (piece := self._to_write.get()) is not None:
            if not self.failure:
                with self._noting_failure():
                    if isinstance(piece, Canvas):
                        self._encoder.write(piece.pixels)
                    else:
                        self._encoder.write_sound(piece)
            if isinstance(piece, Canvas):
                self._blanks.put(piece)

    @contextmanager
    def _noting_failure(self) -> Iterator[None]:
        """Keep the first exception in `failure`, so that the thread that draws hears of it and does not hang."""
        try:
            yield
        except Exception as error:
            self.failure = self.failure or error

    def _keep_on_disk(self) -> None:
        """Sync the partial file again and again. It has its own thread, since a disk can take long to answer."""
        outputs.sync_folder(self.partial.parent)
        while not self._is_closing.wait(_SYNC_SECONDS):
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
            if self.failure and self.partial.suffix == ".mp4":
                cut_torn_end(self.partial)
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
