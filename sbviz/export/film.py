"""Playing a scene frame by frame, and rendering it to a movie or a still, without a display."""

import dataclasses
import logging
import math
import re
import tempfile
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, chain
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from sbviz.errors import InputError, RunError, reason
from sbviz.export.request import MAX_SECONDS, NUMBERED, USUAL_SECONDS, Film, checked
from sbviz.export.transcript import Transcript
from sbviz.market.falls import Fall
from sbviz.paint.canvas import Canvas
from sbviz.playback import clips
from sbviz.playback.falls import deepest_crashes
from sbviz.playback.lecture import Slide, slides_of
from sbviz.playback.player import Player
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import Scene
from sbviz.system import outputs
from sbviz.system.progress import Progress
from sbviz.view.frame import draw_frame, save_picture
from sbviz.view.panel import Frame
from sbviz.view.sound import Sound

if TYPE_CHECKING:
    from sbviz.export.movie import Movie

_NUMBER = re.compile(r"%(0[1-9])?d")  # in a name, as in frames/%04d.png
_STILL_FPS = Fraction(10)  # on the way to a still, for the steps of a lecture and the glides of the close-up

log = logging.getLogger(__name__)


def record(scene: Scene, path: Path, film: Film, progress: Progress | None = None) -> list[Path]:
    """Write a movie, a still or numbered stills, and return the files written.

    Ctrl+C finishes the movie so far, under another name if `path` exists, and is then raised again.
    """
    suffix = path.suffix.lower()
    if suffix == ".png" and _NUMBER.search(path.name):
        suffix = NUMBERED
    else:
        outputs.check_output(path, (".mp4", ".webm", ".gif", ".png", ".html"))  # a page goes to record_deck instead
    size, fps = checked(scene, film, suffix)
    if film.crash:
        is_brief = suffix == ".gif"  # whose every second takes a megabyte
        scene = clips.around_crash(scene, _deepest_crash(scene, film), is_brief=is_brief)
    elif film.start is not None or film.end is not None:
        if scene.steps and film.end is None and suffix != ".png":  # a step plays on after its last action
            film = dataclasses.replace(film, seconds=film.seconds or USUAL_SECONDS)
        scene = _stretch_of(scene, film, is_still=suffix == ".png")
    if suffix == ".png":
        _write_still(scene, path, size, film)
        return [path]
    frames, players = _play_whole(scene, film, fps)
    if suffix == NUMBERED:
        return _write_stills(players, frames, path, size, film, progress)
    return write_movie(players, path, size, fps, film, lambda done: progress(done, frames) if progress else None)


def _deepest_crash(scene: Scene, film: Film) -> Fall:
    deepest, *others = deepest_crashes(scene, film.start or 0, film.end)
    lines = [f"The deepest crash falls from day {deepest.peak} to day {deepest.trough}, by {deepest.depth:.1%}."]
    if others:
        lines.append("These flags film the next deepest:")
    for crash in others[:4]:
        lines.append(f"  −{crash.depth:.1%}  --crash --start {crash.peak} --end {crash.trough}")
    log.warning("\n".join(lines))
    return deepest


def _stretch_of(scene: Scene, film: Film, *, is_still: bool) -> Scene:
    """The days from --start to --end. In a lecture they are the chosen step's, or else the first step's."""
    if scene.steps:
        slide = Slide(scene, (film.step or 1) - 1, is_answer=True)
        scene = replace(scene, steps=(), actions=tuple(slide.script))
    if is_still:
        return clips.stretch(scene, film.end if film.start is None else film.start, None)
    return clips.stretch(scene, film.start, film.end)


def chosen_slides(scene: Scene, film: Film) -> list[Slide]:
    return [slide for slide in slides_of(scene) if film.step in (None, slide.number + 1)]


def frames_in(seconds: float, fps: Fraction) -> int:
    return max(1, round(seconds * fps))


def play(
    scene: Scene,
    fps: Fraction,
    frames: int,
    slides: Sequence[Slide],
    starts: Sequence[int],
    known: Timeline | None = None,
) -> Iterator[Player]:
    """Yield the player at each frame. Each slide is shown at the frame that `starts` gives for it."""
    player = Player(scene, known=known)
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


def _play_on_time(scene: Scene, film: Film, fps: Fraction, frames: int, known: Timeline | None) -> Iterator[Player]:
    """Play with each slide at the frame nearest to its time."""
    slides = chosen_slides(scene, film)
    times = accumulate((slide.seconds for slide in slides), initial=0.0)
    return play(scene, fps, frames, slides, [round(time * fps) for time in times], known)


def _play_whole(scene: Scene, film: Film, fps: Fraction) -> tuple[int, Iterator[Player]]:
    """The number of frames, and the player at each."""
    seconds, known = (film.seconds, None) if film.seconds else _whole_seconds(scene, film)
    frames = frames_in(seconds, fps)
    return frames, _play_on_time(scene, film, fps, frames, known)


def _whole_seconds(scene: Scene, film: Film) -> tuple[float, Timeline | None]:
    """A lecture lasts as long as its steps, and a take until its last action. Also gives the run that told so."""
    seconds = sum(slide.seconds for slide in chosen_slides(scene, film))
    known = None
    if not scene.steps:
        player = Player(scene)
        seconds = MAX_SECONDS + 1 - player.tick(MAX_SECONDS + 1, until_finished=True)
        if player.is_stranded and not player.finished:
            raise RunError(player.fault)
        known = player.timeline
    if seconds > MAX_SECONDS:
        raise InputError(f"This lasts more than the limit of {MAX_SECONDS:,} s. Film less, with --end or --seconds.")
    if seconds <= 0.001 and film.end is None:  # nothing is scripted
        return USUAL_SECONDS, known
    return seconds, known


def _draw(canvas: Canvas, player: Player, film: Film) -> Frame | None:
    canvas.theme = film.theme_for(player.look)
    canvas.text_size = film.text_size_for(player.look)
    return draw_frame(canvas, player, film.market, is_bare=film.bare)


def draw_still(player: Player, size: tuple[int, int], film: Film) -> Frame:
    frame = _draw(Canvas(size, film.theme_for(player.look)), player, film)
    assert frame  # `play` yields no player without something to show
    return frame


def add_frame(movie: "Movie", player: Player, film: Film, sound: Sound) -> Frame | None:
    """Draw the next frame into the movie, with the sound of what has happened since the one before."""
    canvas = movie.blank()
    frame = _draw(canvas, player, film)
    if movie.has_sound:
        movie.add_sound(sound.follow(player.moment, float(1 / movie.fps)))
    movie.add(canvas)
    return frame


def write_movie(
    players: Iterator[Player], path: Path, size: tuple[int, int], fps: Fraction, film: Film, tell: Callable[[int], None]
) -> list[Path]:
    """Film the player each time that it is yielded, and `tell` how many frames are done."""
    from sbviz.export.movie import Movie  # only now, so that stills need no PyAV

    first = next(players)  # a start that cannot be reached leaves no file
    movie = Movie(path, size, fps, film.theme_for(first.look), has_sound=film.sound)
    sound = Sound()
    transcript = Transcript(fps)
    try:
        for player in chain([first], players):
            if movie.failure:
                break
            frame = add_frame(movie, player, film, sound)
            if frame and player.slide and path.suffix.lower() != ".gif":
                transcript.note(player.slide.number, frame.spelled(frame.view.caption))
            tell(movie.frames)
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
    seconds = film.seconds or 0.0
    known = None
    if film.crash and film.seconds is None:
        whole, known = _whole_seconds(scene, film)
        seconds = whole / 2
    last_frame = math.floor(seconds * _STILL_FPS)
    *_, player = _play_on_time(scene, film, _STILL_FPS, last_frame + 1, known)
    player.tick(seconds - last_frame / _STILL_FPS)
    save_picture(draw_still(player, size, film).canvas, path)


def _write_stills(
    players: Iterator[Player], frames: int, pattern: Path, size: tuple[int, int], film: Film, progress: Progress | None
) -> list[Path]:
    """Numbered from 0, in a folder that is made if need be. None replaces a file until all are drawn."""
    folder = pattern.parent
    paths = [folder / _numbered(pattern.name, number) for number in range(frames)]
    first = next(players)
    canvas = Canvas(size, film.theme_for(first.look))
    is_new_folder = not folder.exists()
    try:
        folder.mkdir(exist_ok=True)
        for path in paths:
            outputs.check_output(path)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".sbviz-") as scratch:
            for done, (player, path) in enumerate(zip(chain([first], players), paths, strict=True), 1):
                _draw(canvas, player, film)
                save_picture(canvas, Path(scratch, path.name))
                if progress:
                    progress(done, frames)
            for path in paths:
                outputs.move_into_place(Path(scratch, path.name), path)
    except OSError as error:
        raise RunError(f"Could not write {pattern}: {reason(error)}. {outputs.write_remedy(error, folder)}") from None
    finally:
        if is_new_folder:
            with suppress(OSError):  # only an empty folder can be removed
                folder.rmdir()
    if (folder / _numbered(pattern.name, frames)).exists():
        log.warning("The folder also holds older stills, from %s on.", _numbered(pattern.name, frames))
    return paths


def _numbered(name: str, number: int) -> str:
    return _NUMBER.sub(lambda match: match[0] % number, name, count=1)
