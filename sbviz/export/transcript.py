"""What a lecture's movie says when: a chapter for each step, and its captions as subtitles."""

import logging
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from html import escape
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from sbviz.paint.mathematics import as_unicode
from sbviz.system import outputs

_LONGEST_TITLE = 60  # letters; an MP4 has room for 255 bytes
_LARGEST_SUBTITLES = 10**7  # bytes
_HEAD = "WEBVTT\n\nNOTE sbviz {:08x}\n\n"  # with a checksum of the rest, to tell its own files from edited ones

log = logging.getLogger(__name__)


class Passage(NamedTuple):
    text: str
    start: Fraction  # seconds
    end: Fraction


class _Shown(NamedTuple):
    lecture_step: int  # from 0
    caption: str


class Transcript:
    """It is told of each frame as that is drawn, so it also fits a movie that was cut short."""

    def __init__(self, fps: Fraction) -> None:
        self._fps = fps
        self._frames: list[_Shown] = []

    def note(self, lecture_step: int, caption: str) -> None:
        shown = _Shown(lecture_step, caption)
        is_as_before = self._frames[-1:] == [shown]
        self._frames.append(self._frames[-1] if is_as_before else shown)  # a long movie then costs no memory

    def _passages(self, same: Callable[[_Shown], object], text: Callable[[_Shown], str]) -> Iterator[Passage]:
        """One for each series of frames that are the same, with the text of its first."""
        start = Fraction(0)
        for _, series in groupby(self._frames, same):
            frames = list(series)
            end = start + len(frames) / self._fps
            yield Passage(text(frames[0]), start, end)
            start = end

    @property
    def chapters(self) -> list[Passage]:
        """Each is named by its first words, so a question's answer is not given away."""
        return list(self._passages(same=lambda shown: shown.lecture_step, text=_title))

    @property
    def captions(self) -> list[Passage]:
        passages = self._passages(same=lambda shown: shown, text=lambda shown: "\n".join(_lines(shown.caption)))
        return [passage for passage in passages if passage.text]

    def save_subtitles(self, movie: Path) -> Path | None:
        """As WebVTT, beside the movie. Returns where, unless there are no captions."""
        cues = "".join(map(_cue, self.captions))
        if not cues:
            return None
        usual = movie.with_suffix(".vtt")
        path = usual if _is_untouched(usual) else outputs.unused(usual)
        with outputs.replacing(path) as scratch:
            scratch.write_bytes(_headed(cues.encode(errors="replace")))
        if path != usual:
            log.warning("%s is not as sbviz wrote it, so it is kept. The subtitles are in %s.", usual, path)
        return path


def _lines(caption: str) -> list[str]:
    """An empty line would end a cue, and a null the whole text."""
    lines = (" ".join(line.split()) for line in as_unicode(caption).replace("\0", " ").splitlines())
    return [line for line in lines if line]


def _title(shown: _Shown) -> str:
    title = " ".join([f"{shown.lecture_step + 1}.", *_lines(shown.caption)])
    return title if len(title) <= _LONGEST_TITLE else f"{title[: _LONGEST_TITLE - 1].rstrip()}…"


def _clock(seconds: Fraction) -> str:
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    hours, minutes = divmod(minutes, 60)
    return f"{hours:02}:{minutes:02}:{milliseconds / 1000:06.3f}"


def _cue(caption: Passage) -> str:
    return f"{_clock(caption.start)} --> {_clock(caption.end)}\n{escape(caption.text, quote=False)}\n\n"


def _headed(cues: bytes) -> bytes:
    return _HEAD.format(zlib.crc32(cues)).encode() + cues


def _is_untouched(path: Path) -> bool:
    """Whether it holds subtitles just as they were written here."""
    with suppress(OSError):
        if path.is_file() and path.stat().st_size < _LARGEST_SUBTITLES:
            content = path.read_bytes()
            return content == _headed(content[len(_headed(b"")) :])
    return False
