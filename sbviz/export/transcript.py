"""What a lecture's movie says when: a chapter for each step, and its captions as subtitles."""

import logging
import zlib
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from html import escape
from pathlib import Path

from sbviz.paint.mathematics import as_unicode
from sbviz.system import outputs

_LONGEST_TITLE = 60  # letters; an MP4 has room for 255 bytes
_LARGEST_SUBTITLES = 10**7  # bytes
_HEAD = "WEBVTT\n\nNOTE sbviz {:08x}\n\n"  # with a checksum of the rest, to tell its own files from edited ones

log = logging.getLogger(__name__)


@dataclass
class Passage:
    text: str
    start: Fraction  # seconds
    end: Fraction


class Transcript:
    """Chapters and captions that grow with each frame, so they also fit a movie that was cut short."""

    def __init__(self, fps: Fraction) -> None:
        self.chapters: list[Passage] = []  # named by their first words, so that no answer is given away
        self._captions: list[Passage] = []
        self._fps = fps
        self._end = Fraction(0)
        self._lecture_step = -1
        self._caption = ""

    def note(self, lecture_step: int, caption: str) -> None:
        """Add a frame. Steps count from 0."""
        start = self._end
        self._end += 1 / self._fps
        is_new_step = lecture_step != self._lecture_step
        if is_new_step:
            self.chapters.append(Passage(_title(lecture_step, caption), start, self._end))
        if is_new_step or caption != self._caption:
            self._captions.append(Passage(plain(caption), start, self._end))
        self.chapters[-1].end = self._captions[-1].end = self._end
        self._lecture_step = lecture_step
        self._caption = caption

    @property
    def captions(self) -> list[Passage]:
        return [passage for passage in self._captions if passage.text]

    def save_subtitles(self, movie: Path) -> Path | None:
        """Write the captions as WebVTT beside the movie, and return that file. None if there are no captions."""
        cues = "".join(map(_cue, self.captions))
        if not cues:
            return None
        usual = movie.with_suffix(".vtt")
        path = usual if _is_untouched(usual) else outputs.unused(usual)
        with outputs.replacing(path) as scratch:
            scratch.write_bytes(_with_checksum(cues.encode(errors="replace")))
        if path != usual:
            log.warning("%s is not as sbviz wrote it, so it is kept. The subtitles are in %s.", usual, path)
        return path


def plain(caption: str) -> str:
    """A caption without TeX, without empty lines, which would end a cue, and without nulls, which would end a title."""
    lines = (" ".join(line.split()) for line in as_unicode(caption).replace("\0", " ").splitlines())
    return "\n".join(line for line in lines if line)


def _title(lecture_step: int, caption: str) -> str:
    title = " ".join([f"{lecture_step + 1}.", *plain(caption).splitlines()])
    return title if len(title) <= _LONGEST_TITLE else f"{title[: _LONGEST_TITLE - 1].rstrip()}…"


def _clock(seconds: Fraction) -> str:
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    hours, minutes = divmod(minutes, 60)
    return f"{hours:02}:{minutes:02}:{milliseconds / 1000:06.3f}"


def _cue(caption: Passage) -> str:
    return f"{_clock(caption.start)} --> {_clock(caption.end)}\n{escape(caption.text, quote=False)}\n\n"


def _with_checksum(cues: bytes) -> bytes:
    return _HEAD.format(zlib.crc32(cues)).encode() + cues


def _is_untouched(path: Path) -> bool:
    """Whether the file holds subtitles that sbviz wrote, and nobody has edited."""
    with suppress(OSError):
        if path.is_file() and path.stat().st_size < _LARGEST_SUBTITLES:
            content = path.read_bytes()
            return content == _with_checksum(content[len(_with_checksum(b"")) :])
    return False
