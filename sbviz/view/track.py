"""One stretch of the apparatus: belt, wall, springs and blocks, at any scale."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from sbviz.arrays import Floats, Ints
from sbviz.paint.canvas import CENTRE, Canvas, Rect
from sbviz.playback.moment import Pose

BELT_HEIGHT = 0.42  # in block heights
LEAN = 0.16  # of a slipping block, which tells it from a stuck one without colour


@dataclass(frozen=True)
class Track:
    rect: Rect
    origin: float  # the model's position at the left edge
    scale: float  # pixels to a unit
    floor: float  # the top of the belt
    block_width: float
    block_height: float
    is_whole: bool = False  # both ends of the belt are in view

    @property
    def belt_height(self) -> float:
        return BELT_HEIGHT * self.block_height

    @property
    def roof(self) -> float:
        return self.floor - self.block_height

    def xs(self, positions: ArrayLike) -> Floats:
        return self.rect.left + (np.asarray(positions, np.float64) - self.origin) * self.scale

    def position_at(self, x: float) -> float:
        return float(self.origin + (x - self.rect.left) / self.scale)

    def in_view(self, xs: Floats) -> Ints:
        return np.flatnonzero(abs(xs - self.rect.centre_x) < self.rect.width / 2 + self.block_width)


def slip_levels(pose: Pose) -> Ints:
    """As in the space-time diagram: 0 is stuck, and 255 is fast."""
    levels: Ints = np.ceil(abs(pose.slip) / pose.simulation.setup.chain.fast_slip * 255).clip(0, 255).astype(int)
    return levels


def draw_track(canvas: Canvas, track: Track, pose: Pose, *, arrows: bool = True) -> None:
    with canvas.clipped(track.rect):
        _draw_belt(canvas, track, pose)
        _draw_springs(canvas, track, pose)
        wall = float(track.xs(0))
        thickness, top = 0.3 * track.block_height, track.roof - 0.3 * track.block_height
        canvas.box(
            Rect(wall - thickness, top, wall, track.floor - 2 * canvas.unit),
            canvas.theme.spring,
            thickness / 5,
        )
        _draw_blocks(canvas, track, pose, arrows)


def _draw_belt(canvas: Canvas, track: Track, pose: Pose) -> None:
    theme, height = canvas.theme, track.belt_height
    belt = Rect(track.rect.left, track.floor, track.rect.right, track.floor + height)
    canvas.box(belt, theme.belt, height / 2 * track.is_whole)
    ends = 0.9 * height * track.is_whole
    spacing = 2.2 * height
    first = (pose.belt_travel - track.origin) * track.scale % spacing - spacing
    places = belt.left + np.arange(first, belt.width + spacing, spacing)[:, None]
    with canvas.clipped(belt.inset(left=ends, right=ends)):
        xs = places + height * np.array([-0.12, 0.12, -0.12, math.nan])
        ys = np.broadcast_to(belt.centre_y + height * np.array([-0.24, 0, 0.24, math.nan]), xs.shape)
        canvas.line(xs, ys, 0.11 * height, theme.belt_marks)
    if track.is_whole:
        _draw_rollers(canvas, belt, pose.belt_travel * track.scale)


def _draw_rollers(canvas: Canvas, belt: Rect, travel: float) -> None:
    theme, height = canvas.theme, belt.height
    rollers = np.array([belt.left + height / 2, belt.right - height / 2])
    canvas.boxes((rollers, belt.centre_y), (0.8 * height, 0.8 * height), theme.belt_marks, radius=height)
    angle = travel / (height / 2)
    spoke = 0.27 * height * np.array([-1, 1, math.nan])
    ys = np.tile(belt.centre_y + spoke * math.sin(angle), 2)
    canvas.line(rollers[:, None] + spoke * math.cos(angle), ys, 0.11 * height, theme.belt)


@cache
def _coil(turns: int, points_a_turn: int) -> tuple[Floats, Floats]:
    """A helix seen from the side, between straight ends: how far along each point is, and how high."""
    along = np.linspace(0, 1, turns * points_a_turn + 1)
    return np.concatenate([[0], 0.05 + 0.9 * along, [1, math.nan]]), np.pad(np.sin(2 * np.pi * turns * along), (1, 2))


def _draw_springs(canvas: Canvas, track: Track, pose: Pose) -> None:
    xs, half = track.xs(pose.positions), track.block_width / 2
    starts, ends = np.concatenate([[float(track.xs(0))], xs[:-1] + half]), xs - half
    y, radius = track.floor - track.block_height / 2, 0.23 * track.block_height
    if track.block_width < 7 * canvas.true_scale:
        canvas.line([starts[0], xs[-1]], [y, y], 1.5 * canvas.unit, canvas.theme.spring)
        return
    shown = (ends > np.maximum(starts, track.rect.left)) & (starts < track.rect.right)
    starts, lengths = starts[shown, None], (ends - starts)[shown, None]
    is_large = track.block_width > 24 * canvas.true_scale
    along, rise = _coil(5, 14) if is_large else _coil(3, 8)
    xs = starts + lengths * along
    # Thinner wire for short springs, or their turns would run together.
    width = min(0.085 * track.block_width, 4.5 * canvas.unit, 0.07 * lengths.max(initial=0))
    width = max(width, 1.4 * canvas.unit)
    canvas.line(
        xs,
        np.broadcast_to(y - radius * rise * (1 if is_large else 0.7), xs.shape),
        width,
        canvas.theme.spring,
    )


def _draw_blocks(canvas: Canvas, track: Track, pose: Pose, arrows: bool) -> None:
    theme, width, height = canvas.theme, track.block_width, track.block_height
    xs = track.xs(pose.positions)
    shown = track.in_view(xs)
    xs, levels, ways = xs[shown], slip_levels(pose)[shown], np.sign(pose.slip[shown])
    colours, middle = theme.block_colours[levels], track.floor - height / 2
    if width < 2:  # too many to tell apart, so they form a ribbon, which has no seams to shimmer
        gaps = np.diff(xs, prepend=xs[:1] - 1)
        canvas.boxes((xs - gaps / 2, middle), (gaps + 1, height), colours)
        return
    lean = LEAN * min(1.0, 2.5 * width / height)
    # Blocks can touch, so each is drawn over a slightly wider one in the panel's colour.
    rim = min(0.2 * width, 3 * canvas.unit)
    layers = np.column_stack([np.full(len(xs), theme.panel), colours]).ravel()
    widths = np.tile([width + rim, width], len(xs))
    canvas.boxes((xs.repeat(2), middle), (widths, height), layers, radius=0.13 * width, lean=lean * ways.repeat(2))
    if arrows:
        size = min(0.36 * height, max(0.8 * width, 5 * canvas.unit))
        bases = (xs - ways * size / 2, track.roof - 0.3 * height)
        canvas.arrowheads(bases, (ways * size, 0), 0.5 * size, colours)
    digits = len(str(len(pose.positions)))
    size = min(width / (0.72 * digits + 0.1), 0.6 * height)
    if size >= 10 and width > 28 * canvas.true_scale:
        size /= canvas.unit * canvas.text_size
        for block, x, level in zip(shown.tolist(), xs.tolist(), levels.tolist(), strict=True):
            canvas.text(str(block + 1), x, middle, theme.block_inks[level], size, align=CENTRE, bold=True, moving=True)
