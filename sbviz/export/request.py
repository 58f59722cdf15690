"""What is asked of a movie or a still, and whether it can be done."""

import logging
import math
from dataclasses import dataclass
from fractions import Fraction

from sbviz.errors import InputError, suggest
from sbviz.market.summary import Summary
from sbviz.paint.alphabets import trouble_with
from sbviz.paint.canvas import check_size
from sbviz.paint.theme import THEMES, Theme
from sbviz.physics.parameters import MAX_DAYS
from sbviz.playback.lecture import check_step
from sbviz.scene.format import Look, Scene
from sbviz.scene.game import check_market

MAX_SECONDS = 7200
USUAL_SECONDS = 10.0  # for a scene that has no end of its own
MAX_FPS, MAX_GIF_FPS = 240, 50  # a GIF counts in hundredths of a second, and browsers slow a delay of one

NUMBERED = "%d.png"  # the kind of file that is a series of stills

_USUAL_FPS = 60

log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Film:
    """How to film. None leaves the choice to the scene and the kind of file."""

    seconds: float | None = None
    fps: float | None = None
    size: tuple[int, int] | None = None
    theme: str | None = None
    text_size: float | None = None
    start: float | None = None  # days
    end: float | None = None
    bare: bool = False  # without the header and the footer
    crash: bool = False
    step: int | None = None  # of a lecture, from 1
    market: Summary | None = None  # in place of the DJIA
    sound: bool = False

    def theme_for(self, look: Look) -> Theme:
        return THEMES[self.theme or look.theme]

    def text_size_for(self, look: Look) -> float:
        return self.text_size or look.text_size


def checked(scene: Scene, film: Film, suffix: str) -> tuple[tuple[int, int], Fraction]:
    """Refuse a request that cannot be met, or else return its size and frame rate."""
    size = _size(film, suffix)
    fps = _rate(film, suffix, size)
    is_still_of_the_start = film.seconds == 0 and suffix == ".png"
    if not (film.seconds is None or is_still_of_the_start or 0 < film.seconds <= MAX_SECONDS):
        raise InputError(f"--seconds must be above 0 and at most {MAX_SECONDS:,}, not {film.seconds:g}.")
    _check_days(film, suffix)
    if film.theme is not None and film.theme not in THEMES:
        raise InputError(f"There is no theme '{film.theme}'. {suggest(str(film.theme), THEMES)}")
    check_market(scene, film.market)
    if film.step is not None:
        check_step(scene, film.step)
    if film.crash and film.step:
        raise InputError("--crash and --step each choose what to film. Give one of them.")
    if film.sound and suffix in (".gif", ".png", NUMBERED):
        raise InputError(
            f"A {suffix.removeprefix('%d')} cannot hold sound. Record an .mp4 or a .webm, or leave out --sound."
        )
    if trouble := trouble_with(scene.shown_text):
        log.warning(trouble)
    return size, fps


def _check_days(film: Film, suffix: str) -> None:
    days = {flag: day for flag, day in (("--start", film.start), ("--end", film.end)) if day is not None}
    for flag, day in days.items():
        if not 0 <= day <= MAX_DAYS:
            raise InputError(f"{flag} must be a day from 0 to {MAX_DAYS:,}, not {day:g}.")
    if days and suffix == ".html":
        raise InputError("A deck has the lecture's own steps. Leave out --start and --end.")
    if film.end is None:
        return
    if film.seconds and not film.crash:
        raise InputError("--end and --seconds each say where to stop. Give one of them.")
    if film.start is not None and film.end <= film.start:
        raise InputError(f"--end {film.end:.10g} must come after --start {film.start:.10g}.")


def _size(film: Film, suffix: str) -> tuple[int, int]:
    usual = (960, 540) if suffix == ".gif" else (1920, 1080)
    width, height = check_size(film.size or usual)
    even = width - width % 2, height - height % 2
    if suffix in (".png", NUMBERED) or even == (width, height):
        return width, height
    log.warning("Video needs an even size, so %dx%d becomes %dx%d.", width, height, *even)
    return even


def _plays_on_windows(size: tuple[int, int], fps: float) -> bool:
    """Whether it is within H.264 level 5.1, where Windows' decoder ends."""
    tiles = math.ceil(size[0] / 16) * math.ceil(size[1] / 16)
    return tiles <= 36_864 and tiles * fps <= 983_040


def _usual_rate(suffix: str, size: tuple[int, int]) -> int:
    if suffix in (".gif", NUMBERED):
        return 25
    if suffix != ".mp4" or _plays_on_windows(size, _USUAL_FPS):
        return _USUAL_FPS
    for fps in (30, 25):
        if _plays_on_windows(size, fps):
            log.warning("At this size it gets %d frames a second, so that Windows plays it. --fps 60 overrides.", fps)
            return fps
    return _USUAL_FPS


def _rate(film: Film, suffix: str, size: tuple[int, int]) -> Fraction:
    fps = _usual_rate(suffix, size) if film.fps is None else film.fps
    most = MAX_GIF_FPS if suffix == ".gif" else MAX_FPS
    if not 1 <= fps <= most:
        raise InputError(f"--fps must be from 1 to {most} for {suffix}, not {fps:g}.")
    if suffix in (".mp4", ".html") and not _plays_on_windows(size, fps):
        log.warning("Windows' own player and PowerPoint may refuse this movie: they go up to 3840x2160 at --fps 30.")
    return Fraction(fps).limit_denominator(1001)  # NTSC's, the largest in any common rate
