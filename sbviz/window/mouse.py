"""The mouse on the picture: dragging blocks, aiming the close-up, and jumping to a day."""

import math
from dataclasses import dataclass

import numpy as np

from sbviz.paint.canvas import Point
from sbviz.playback.player import Player
from sbviz.scene.format import MAX_ZOOM, MIN_ZOOM, Action, Scene
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame
from sbviz.view.panels.recorder import line_at

_CLICK_PIXELS = 5  # a press that moves less than this is a click
_FARTHEST = 1e9  # the largest position that a scene can hold
_NOTCHES_AN_OCTAVE = 4  # the wheel zooms in whole notches, so that true scale can be found again


@dataclass
class _Grab:
    """A block that the mouse button went down on."""

    run: Scene
    track: Track
    block: int
    start: Point
    offset: float  # of the block's middle from the pointer, in pixels
    aim: float | None = None  # the position that it is dragged to; None while the press may be a click


def block_at(frame: Frame, point: Point) -> tuple[Track, int] | None:
    x, y = point
    for track in frame.tracks:
        is_level = track.roof - track.block_height / 2 <= y <= track.floor
        if is_level and track.rect.contains(x, y):
            misses = abs(track.xs(frame.moment.chain.positions) - x)
            if misses.min() <= track.block_width / 2 + 6 * frame.canvas.unit:
                return track, int(np.argmin(misses))
    return None


class Mouse:
    def __init__(self) -> None:
        self.point: Point = (-1.0, -1.0)
        self.clicked_block: int | None = None  # the latest, counted from 1
        self._active_seconds = 0.0
        self._grab: _Grab | None = None

    @property
    def is_active(self) -> bool:
        return self._active_seconds > 0

    def appear_at(self, point: Point) -> None:
        self.point = point
        self._active_seconds = 3.5

    def tick(self, seconds: float) -> None:
        self._active_seconds -= seconds

    def pointed_block(self, player: Player, frame: Frame | None) -> int | None:
        """The block that is dragged, or that the pointer is on, or whose line on the sheet it is on."""
        if not (frame and player.moment and self.is_active) or player.fault:
            return None
        if grab := self._grab_in(player):
            block: int | None = grab.block
        elif found := block_at(frame, self.point):
            _, block = found
        else:
            block = line_at(frame, self.point)
        is_still_there = block is not None and block < len(player.moment.chain.positions)
        return block if is_still_there else None

    def press(self, player: Player, frame: Frame) -> str:
        self.let_go(player)
        if found := block_at(frame, self.point):
            track, block = found
            offset = track.x(frame.moment.chain.positions[block]) - self.point[0]
            self._grab = _Grab(player.timeline.run, track, block, self.point, offset)
            return ""
        steps_per_day = player.setup.time.steps_per_day
        step = self._pointed_step(frame, steps_per_day)
        if step is None:
            return self._aim_closeup(player, frame)
        player.do(Action(goto=max(player.timeline.earliest, round(step))))
        return f"Day {player.step // steps_per_day:,}"

    def _pointed_step(self, frame: Frame, steps_per_day: int) -> float | None:
        x, y = self.point
        for plot in frame.time_plots:
            if plot.rect.contains(x, y):
                return plot.x_at(x) * steps_per_day
        if frame.sheet and frame.sheet.rect.contains(x, y):
            return frame.sheet.step_at(y)
        return None

    def _aim_closeup(self, player: Player, frame: Frame) -> str:
        if not (frame.overview and frame.overview.rect.contains(*self.point) and "closeup" in frame.places):
            return ""
        position = frame.overview.position_at(self.point[0])
        player.do(Action(view={"focus": min(max(position, 1.0), _FARTHEST)}))
        return "The close-up stays here; Z lets it follow again"

    def _grab_in(self, player: Player) -> _Grab | None:
        """The grab, unless the run has been restarted since."""
        return self._grab if self._grab and self._grab.run is player.timeline.run else None

    def move(self, player: Player) -> None:
        grab = self._grab_in(player)
        if grab is None:
            return
        if grab.aim is None and math.dist(self.point, grab.start) < _CLICK_PIXELS:
            return
        position = float(grab.track.position_at(self.point[0] + grab.offset))
        aim = round(min(max(position, -_FARTHEST), _FARTHEST), 2)
        if aim != grab.aim:
            grab.aim = aim
            # A block that is let go can fly into its neighbour, so bumpers come with the hand.
            bumpers = {} if player.setup.chain.bumpers else {"bumpers": True}
            player.do(Action(hold=(grab.block + 1, aim), chain=bumpers))

    def release(self, player: Player, frame: Frame | None) -> str:
        grab = self._grab_in(player)
        self.let_go(player)
        if grab is None or grab.aim is not None or frame is None:
            return ""
        self.clicked_block = grab.block + 1
        player.do(Action(view={"block": self.clicked_block}))
        return self._aim_closeup(player, frame)

    def let_go(self, player: Player) -> None:
        grab = self._grab_in(player)
        if grab and grab.aim is not None:
            player.do(Action(release=True))
        self._grab = None

    def turn_wheel(self, player: Player, clicks: float) -> str:
        turn = min(max(clicks, -8), 8)
        notch = round(_NOTCHES_AN_OCTAVE * math.log2(player.view.zoom) + turn)
        zoom = 2 ** (notch / _NOTCHES_AN_OCTAVE)
        player.do(Action(view={"zoom": min(max(zoom, MIN_ZOOM), MAX_ZOOM), "camera": "follow"}))
        return "True scale" if player.view.zoom == 1 else f"Close-up ×{player.view.zoom:.2g}"
