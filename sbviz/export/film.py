"""Playing a scene frame by frame, and rendering it to a movie or a still, without a display."""

import logging
import math
from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from sbviz.errors import InputError, RunError
from sbviz.export.request import MAX_SECONDS, USUAL_SECONDS, Film, checked
from sbviz.export.transcript import Transcript
from sbviz.paint.canvas import Canvas
from sbviz.paint.theme import THEMES
from sbviz.playback.falls import cue, deepest_crash
from sbviz.playback.lecture import Slide, slides_of
from sbviz.playback.player import Player
from sbviz.scene import actions
from sbviz.scene.format import Action, Scene
from sbviz.system import outputs
from sbviz.system.progress import Progress
from sbviz.view.frame import draw_frame, save_picture
from sbviz.view.panel import Frame
from sbviz.view.sound import Sound

if TYPE_CHECKING:
    from sbviz.export.movie import Movie

_BUILD_UP_DAYS, _AFTERMATH_DAYS = 10, 8
_STILL_FPS = Fraction(10)  # on the way to a still, for the steps of a lecture and the glides of the close-up

log = logging.getLogger(__name__)


def record(scene: Scene, path: Path, film: Film, progress: Progress | None = None) -> list[Path]:
    """Write a movie or a still, and return the files written.

    Ctrl+C finishes the movie so far, under another name if `path` exists, and is then raised again.
    """
    outputs.check_output(path, (".mp4", ".webm", ".gif", ".png", ".html"))  # a page goes to record_deck instead
    suffix = path.suffix.lower()
    size, fps = checked(scene, film, suffix)
    if film.crash:
        scene = _around_deepest_crash(scene)
    if suffix == ".png":
        _write_still(scene, path, size, film)
        return [path]
    return _write_movie(scene, path, size, fps, film, progress)


def chosen_slides(scene: Scene, film: Film) -> list[Slide]:
    return [slide for slide in slides_of(scene) if film.step in (None, slide.number + 1)]


def frames_in(seconds: float, fps: Fraction) -> int:
    return max(1, round(seconds * fps))


def play(scene: Scene, fps: Fraction, frames: int, slides: Sequence[Slide], starts: Sequence[int]) -> Iterator[Player]:
    """Yield the player at each frame. Each slide is shown at the frame that `starts` gives for it."""
    player = Player(scene)
    to_come = deque(zip(starts, slides, strict=False))
    for frame in range(frames):
        seconds = float(1 / fps) if frame else 0.0
        while to_come and frame >= to_come[0][0]:
            _, slide = to_come.popleft()
            player.show(slide)
            seconds = 0.0
        player.tick(seconds)
        if player.is_stranded:
            raise RunError(player.fault)
        yield player


def _play_on_time(scene: Scene, film: Film, fps: Fraction, frames: int) -> Iterator[Player]:
    """Play with each slide at the frame nearest to its time."""
    slides = chosen_slides(scene, film)
    times = accumulate((slide.seconds for slide in slides), initial=0.0)
    return play(scene, fps, frames, slides, [round(time * fps) for time in times])


def _whole_seconds(scene: Scene, film: Film) -> float:
    """A lecture lasts as long as its steps, and a take until its last action."""
    slides = chosen_slides(scene, film)
    seconds = sum(slide.seconds for slide in slides) if slides else _seconds_of_actions(scene)
    if seconds > MAX_SECONDS:
        raise InputError(f"This scene lasts more than the limit of {MAX_SECONDS:,} s. Film a part with --seconds.")
    return seconds if seconds > 0.001 else USUAL_SECONDS


def _seconds_of_actions(scene: Scene) -> float:
    player = Player(scene)
    too_long = MAX_SECONDS + 1
    left_over = player.tick(too_long, until_finished=True)
    if player.is_stranded and not player.finished:
        raise RunError(player.fault)
    return too_long - left_over


def _around_deepest_crash(scene: Scene) -> Scene:
    """A scene that plays only the build-up, the crash in slow motion, and the aftermath."""
    run, changes = actions.outcome(scene)
    crash = deepest_crash(scene)
    log.warning("The deepest crash falls from day %d to day %d.", crash.peak, crash.trough)
    steps_per_day = run.time.steps_per_day
    start = cue(crash, steps_per_day, _BUILD_UP_DAYS)
    end = Action(step=(crash.trough + _AFTERMATH_DAYS) * steps_per_day)
    return replace(run, actions=(*actions.already_made(changes, 0), start, end))


def add_frame(movie: "Movie", player: Player, film: Film, sound: Sound) -> Frame | None:
    """Draw the next frame into the movie, with the sound of what has happened since the one before."""
    canvas = movie.blank()
    assert canvas  # without a limit to its patience, it waits for one
    canvas.text_size = film.text_size
    frame = draw_frame(canvas, player, film.market)
    if movie.has_sound:
        movie.add_sound(sound.follow(player.moment, float(1 / movie.fps)))
    movie.add(canvas)
    return frame


def _write_movie(
    scene: Scene, path: Path, size: tuple[int, int], fps: Fraction, film: Film, progress: Progress | None
) -> list[Path]:
    from sbviz.export.movie import Movie  # only now, so that stills need no PyAV

    frames = frames_in(film.seconds or _whole_seconds(scene, film), fps)
    movie = Movie(path, size, fps, THEMES[film.theme], has_sound=film.sound)
    sound = Sound()
    transcript = Transcript(fps)
    try:
        for player in _play_on_time(scene, film, fps, frames):
            if movie.failure:
                break
            frame = add_frame(movie, player, film, sound)
            if frame and player.slide and path.suffix.lower() != ".gif":
                transcript.note(player.slide.number, frame.spelled(frame.view.caption))
            if progress:
                progress(movie.frames, frames)
    except KeyboardInterrupt:
        if not movie.frames:
            movie.abandon()
            raise
        movie.path = outputs.unused(path)
        _finish(movie, transcript)
        log.warning("Stopped early. The first %.1f s are in %s", movie.frames / fps, movie.path)
        raise
    except RunError as error:
        raise RunError(f"{error} {movie.abandon()}") from None
    return _finish(movie, transcript)


def _finish(movie: "Movie", transcript: Transcript) -> list[Path]:
    movie.finish(transcript.chapters)
    try:
        subtitles = transcript.save_subtitles(movie.path)
    except RunError as error:
        raise RunError(f"{movie.path} is whole, but has no subtitles beside it. {error}") from None
    return [movie.path, subtitles] if subtitles else [movie.path]


def _write_still(scene: Scene, path: Path, size: tuple[int, int], film: Film) -> None:
    seconds = film.seconds
    if seconds is None:
        seconds = _whole_seconds(scene, film) / 2 if film.crash else 0.0
    last_frame = math.floor(seconds * _STILL_FPS)
    *_, player = _play_on_time(scene, film, _STILL_FPS, last_frame + 1)
    player.tick(seconds - last_frame / _STILL_FPS)
    canvas = Canvas(size, THEMES[film.theme], film.text_size)
    draw_frame(canvas, player, film.market)
    save_picture(canvas, path)
