"""The mouse on the picture: dragging blocks, aiming the close-up, and jumping to a day."""

import math
from dataclasses import dataclass

import numpy as np

from sbviz.paint.canvas import Point
from sbviz.playback.player import Player
from sbviz.scene.format import MAX_ZOOM, MIN_ZOOM, Action
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame
from sbviz.view.recorder import line_at

_ACTIVE_SECONDS = 3.5
_CLICK_PIXELS = 5  # a press that moves less than this is a click


@dataclass
class _Grab:
    track: Track
    block: int
    start: Point
    offset: float  # of the block's middle from the pointer, in pixels
    aim: float | None = None  # once it has become a drag


def block_at(frame: Frame, point: Point) -> tuple[Track, int] | None:
    x, y = point
    for track in frame.tracks:
        if track.rect.contains(x, y) and track.roof - 0.5 * track.block_height <= y <= track.floor:
            misses = abs(track.xs(frame.moment.chain.positions) - x)
            if misses.min() <= track.block_width / 2 + 6 * frame.canvas.unit:
                return track, int(np.argmin(misses))
    return None


class Mouse:
    def __init__(self) -> None:
        self.point: Point = (-1.0, -1.0)
        self._active_seconds = 0.0
        self._grab: _Grab | None = None

    @property
    def is_active(self) -> bool:
        return self._active_seconds > 0

    def appear_at(self, point: Point) -> None:
        self.point, self._active_seconds = point, _ACTIVE_SECONDS

    def tick(self, seconds: float) -> None:
        self._active_seconds -= seconds

    def pointed_block(self, player: Player, frame: Frame | None) -> int | None:
        """By itself or by its line on the paper."""
        if not (frame and player.moment and self.is_active) or player.fault:
            return None
        found = block_at(frame, self.point)
        block = self._grab.block if self._grab else found[1] if found else line_at(frame, self.point)
        return block if block is not None and block < len(player.moment.chain.positions) else None

    def press(self, player: Player, frame: Frame) -> str:
        point = self.point
        self.let_go(player)
        if found := block_at(frame, point):
            track, block = found
            self._grab = _Grab(track, block, point, float(track.xs(frame.moment.chain.positions[block])) - point[0])
            return ""
        day = player.timeline.run.time.steps_per_day
        steps = [plot.x_at(point[0]) * day for plot in frame.time_plots if plot.rect.contains(*point)]
        if frame.sheet and frame.sheet.rect.contains(*point):
            steps.append(frame.sheet.step_at(point[1]))
        if steps:
            player.do(Action(goto=max(player.timeline.earliest, round(steps[0]))))
            return f"Day {player.step // day:,}"
        return self._aim_closeup(player, frame, point)

    def _aim_closeup(self, player: Player, frame: Frame, point: Point) -> str:
        if not (frame.overview and frame.overview.rect.contains(*point) and "closeup" in frame.places):
            return ""
        player.do(Action(view={"focus": min(max(frame.overview.position_at(point[0]), 1.0), 1e9)}))
        return "The close-up stays here; Z lets it follow again"

    def move(self, player: Player) -> None:
        grab, point = self._grab, self.point
        if grab is None or (grab.aim is None and math.dist(point, grab.start) < _CLICK_PIXELS):
            return
        aim = round(min(max(grab.track.position_at(point[0] + grab.offset), -1e9), 1e9), 2)
        if aim != grab.aim:
            grab.aim = aim
            # A block that is let go can fly into its neighbour, so bumpers come with the hand.
            bumpers = {} if player.setup.chain.bumpers else {"bumpers": True}
            player.do(Action(hold=(grab.block + 1, aim), chain=bumpers))

    def release(self, player: Player, frame: Frame | None) -> str:
        grab, point = self._grab, self.point
        self.let_go(player)
        if not (grab and frame and grab.aim is None):
            return ""
        player.do(Action(view={"block": grab.block + 1}))
        return self._aim_closeup(player, frame, point)

    def let_go(self, player: Player) -> None:
        if self._grab and self._grab.aim is not None:
            player.do(Action(release=True))
        self._grab = None

    def turn_wheel(self, player: Player, clicks: float) -> str:
        # On a grid of quarter octaves, so that true scale can be found again.
        zoom = 2 ** (round(4 * math.log2(player.view.zoom) + min(max(clicks, -8), 8)) / 4)
        player.do(Action(view={"zoom": min(max(zoom, MIN_ZOOM), MAX_ZOOM), "camera": "follow"}))
        return "True scale" if player.view.zoom == 1 else f"Close-up ×{player.view.zoom:.2g}"
