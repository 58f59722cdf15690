"""What a movie shows at each of its frames. Nothing is drawn or written here."""

import logging
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from sbviz.errors import InputError, RunError
from sbviz.export.request import MAX_SECONDS, Film
from sbviz.playback.falls import deepest_crash
from sbviz.playback.lecture import Slide, slides_of
from sbviz.playback.player import Player
from sbviz.scene import actions
from sbviz.scene.format import Action, Scene

USUAL_SECONDS = 10.0  # for a scene that has no end of its own

_NO_TIME = 1e-3  # seconds
_BUILD_UP_DAYS, _AFTERMATH_DAYS = 10, 8

log = logging.getLogger(__name__)


class Cue(NamedTuple):
    """A slide, and the frames that show it."""

    slide: Slide
    frames: range


@dataclass(frozen=True)
class Reel:
    scene: Scene
    fps: Fraction
    frames: int
    cues: list[Cue]  # none, unless the scene is a lecture

    def play(self) -> Iterator[Player]:
        """The player as it stands at each frame."""
        player = Player(self.scene)
        to_come = deque(self.cues)
        for frame in range(self.frames):
            seconds = float(1 / self.fps) if frame else 0.0
            while to_come and frame >= to_come[0].frames.start:
                player.show(to_come.popleft().slide)
                seconds = 0.0
            player.tick(seconds)
            if player.is_stranded:
                raise RunError(player.fault)
            yield player


def movie_reel(scene: Scene, film: Film, fps: Fraction, frames: int) -> Reel:
    """Each slide comes at the frame nearest to its time."""
    cues = []
    start = 0.0
    for slide in _slides(scene, film):
        end = start + slide.seconds
        cues.append(Cue(slide, range(round(start * fps), round(end * fps))))
        start = end
    return Reel(scene, fps, frames, cues)


def deck_reel(scene: Scene, film: Film, fps: Fraction) -> Reel:
    """Each slide is to be a movie of its own, so it has a frame at least, and `film.seconds` limits each."""
    cues = []
    start = 0
    for slide in _slides(scene, film):
        seconds = min(slide.seconds, film.seconds or slide.seconds)
        end = start + frames_in(seconds, fps)
        cues.append(Cue(slide, range(start, end)))
        start = end
    return Reel(scene, fps, start, cues)


def frames_in(seconds: float, fps: Fraction) -> int:
    return max(1, round(seconds * fps))


def _slides(scene: Scene, film: Film) -> list[Slide]:
    return [slide for slide in slides_of(scene) if film.step in (None, slide.number + 1)]


def whole_seconds(scene: Scene, film: Film) -> float:
    """A lecture lasts as long as its steps, and a take until its last action."""
    slides = _slides(scene, film)
    seconds = sum(slide.seconds for slide in slides) if slides else _seconds_of_actions(scene)
    if seconds > MAX_SECONDS:
        raise InputError(f"This scene lasts more than the limit of {MAX_SECONDS:,} s. Film a part with --seconds.")
    return seconds if seconds > _NO_TIME else USUAL_SECONDS


def _seconds_of_actions(scene: Scene) -> float:
    player = Player(scene)
    too_long = MAX_SECONDS + 1
    left_over = player.tick(too_long, until_finished=True)
    if player.is_stranded and not player.finished:
        raise RunError(player.fault)
    return too_long - left_over


def around_deepest_crash(scene: Scene) -> Scene:
    """A scene that plays only the build-up, the crash in slow motion, and the aftermath."""
    run, changes = actions.outcome(scene)
    crash = deepest_crash(scene)
    log.warning("The deepest crash falls from day %d to day %d.", crash.peak, crash.trough)
    steps_per_day = run.time.steps_per_day
    start = crash.cue(steps_per_day, _BUILD_UP_DAYS)
    end = Action(step=(crash.trough + _AFTERMATH_DAYS) * steps_per_day)
    return replace(run, actions=(*actions.already_made(changes, 0), start, end))
