"""The shapes that a canvas can draw.

The painters are compiled for one type of each argument, so every number is converted on its way to them.
"""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
from numpy.typing import ArrayLike

from sbviz.numeric.arrays import Bytes, Floats, Pixels
from sbviz.paint import rasters, shapes, strokes
from sbviz.paint.pixels import Clip, padded
from sbviz.paint.rect import Point, Rect
from sbviz.paint.theme import Theme

_LONGEST_DASHED = 8192  # pixels, which is beyond any canvas

Plan = list[Callable[[], None]]  # calls of painters, to be made later


def _table(*rows: ArrayLike) -> Floats:
    """A column for each shape. A row may be one value for all."""
    table = np.empty((len(rows), np.broadcast(*rows).size))
    for number, row in enumerate(rows):
        table[number] = row
    return table


def _paste(pixels: Pixels, clip: Clip, colours: Pixels | int) -> None:
    left, top, right, bottom = clip
    pixels[top:bottom, left:right] = colours


class _Clipping:
    """Written out, since a frame enters many and `contextmanager` is slower."""

    def __init__(self, canvas: "ShapeCanvas", rect: Rect) -> None:
        self._canvas = canvas
        self._rect = rect
        self._outer = canvas.clip

    def __enter__(self) -> None:
        self._canvas.clip = _overlap(self._outer, self._rect)

    def __exit__(self, *_: object) -> None:
        self._canvas.clip = self._outer


@lru_cache(maxsize=64)  # most are the same in every frame
def _overlap(clip: Clip, rect: Rect) -> Clip:
    left, top = max(clip[0], round(rect.left)), max(clip[1], round(rect.top))
    right, bottom = min(clip[2], round(rect.right)), min(clip[3], round(rect.bottom))
    if left < right and top < bottom:
        return left, top, right, bottom
    return 0, 0, 0, 0


class ShapeCanvas:
    """Pixels, and the part of them that may be drawn on."""

    def __init__(self, size: tuple[int, int], theme: Theme) -> None:
        width, height = size
        self.size = size
        self.theme = theme
        self.pixels = padded(height, width, np.uint32)
        self.rect = Rect(0, 0, width, height)
        self.clip: Clip = (0, 0, width, height)
        self._plan: Plan | None = None

    def paint(self, painter: Callable[..., None], *arguments: object) -> None:
        """Call a painter with the pixels and the clip. While a plan is being made, the call is only added to it."""
        if self._plan is None:
            painter(self.pixels, self.clip, *arguments)
        else:
            self._plan.append(partial(painter, self.pixels, self.clip, *arguments))

    def clipped(self, rect: Rect) -> _Clipping:
        return _Clipping(self, rect)

    def clear(self, rect: Rect) -> None:
        self.paste(rect, self.theme.background)

    def paste(self, rect: Rect, colours: Pixels | int) -> None:
        """Replace whole pixels, by one colour or by a picture of that size."""
        with self.clipped(rect):
            self.paint(_paste, colours)

    def box(self, rect: Rect, colour: int, radius: float = 0.0, opacity: float = 1.0) -> None:
        left, top, right, bottom = rect
        shape = np.array([(left + right) / 2, (top + bottom) / 2, right - left, bottom - top, radius, 0.0, colour])
        self.paint(shapes.boxes, shape.reshape(7, 1), float(opacity), 0.0)

    def boxes(
        self,
        centres: tuple[ArrayLike, ArrayLike],
        sizes: tuple[ArrayLike, ArrayLike],
        colours: ArrayLike,
        radius: ArrayLike = 0.0,
        lean: ArrayLike = 0.0,
        opacity: float = 1.0,
        relief: float = 0.0,
    ) -> None:
        """Give a value for each box, or one for all. With a `relief` of 1 they are lit like solids."""
        table = _table(*centres, *sizes, radius, lean, colours)
        self.paint(shapes.boxes, table, float(opacity), float(relief))

    def smears(
        self,
        centres: tuple[ArrayLike, float],
        sizes: tuple[ArrayLike, float],
        ways: ArrayLike,
        colours: ArrayLike,
        lean: ArrayLike = 0.0,
        relief: float = 0.0,
    ) -> None:
        """Boxes in a row, each blurred by moving its way sideways."""
        xs, y = centres
        widths, height = sizes
        if height > 0:
            table = _table(xs, widths, ways, lean, colours)
            self.paint(shapes.smears, table, float(y), float(height), float(relief))

    def discs(self, xs: ArrayLike, ys: ArrayLike, size: float, colours: ArrayLike) -> None:
        self.boxes((xs, ys), (size, size), colours, radius=size)

    def disc(self, x: float, y: float, size: float, colour: int) -> None:
        self.box(Rect(x - size / 2, y - size / 2, x + size / 2, y + size / 2), colour, size)

    def arrowheads(
        self,
        bases: tuple[ArrayLike, ArrayLike],
        ways: tuple[ArrayLike, ArrayLike],
        half: ArrayLike,
        colours: ArrayLike,
    ) -> None:
        self.paint(shapes.arrowheads, _table(*bases, *ways, half, colours))

    def line(self, xs: ArrayLike, ys: ArrayLike, width: float, colour: int, opacity: float = 1.0) -> None:
        """`xs` and `ys` are equally long, and NaN lifts the pen."""
        points = np.array([xs, ys], float).reshape(2, -1)
        self.paint(strokes.polyline, points, float(width), int(colour), float(opacity))

    def dashes(self, start: Point, end: Point, width: float, colour: int) -> None:
        """A dashed line that is level or upright. The dashes move with `start`."""
        x, y = start
        dx, dy = end[0] - x, end[1] - y
        period = 5 * max(width, 1.0)
        dash = 0.6 * period
        length = min(max(abs(dx), abs(dy)), _LONGEST_DASHED)
        middles = np.arange(dash / 2, length, period)
        if dy == 0:
            self.boxes((x + np.sign(dx) * middles, y), (dash, width), colour)
        else:
            self.boxes((x, y + np.sign(dy) * middles), (width, dash), colour)

    def area(self, xs: Floats, ys: Floats, base: float, colour: int, opacity: float) -> None:
        """Shade between a level base and a curve whose `xs` rise."""
        left, _, right, _ = self.clip
        if left < right and len(xs):
            heights = np.interp(np.arange(left, right) + 0.5, xs, ys, left=base, right=base)
            heights = np.fmin(np.fmax(heights, -1), self.size[1]).astype(np.float32)
            self.paint(shapes.area, heights, float(base), int(colour), float(opacity))

    def haze(self, rect: Rect, xs: Floats, strengths: Floats, colour: int) -> None:
        """Light that rises from the bottom of `rect`, as strong as it is given at those rising `xs`."""
        with self.clipped(rect):
            left, _, right, _ = self.clip
            by_column = np.interp(np.arange(left, right), xs, strengths).astype(np.float32)
            self.paint(shapes.haze, by_column, float(rect.top), float(rect.bottom), int(colour))

    def funnel(self, upper: Rect, lower: Rect, colour: int) -> None:
        """Join the bottom of one rectangle to the top of another."""
        upper_mouth = float(upper.bottom), float(upper.left), float(upper.right)
        lower_mouth = float(lower.top), float(lower.left), float(lower.right)
        self.paint(shapes.funnel, upper_mouth, lower_mouth, int(colour))

    def coils(
        self,
        ends: tuple[ArrayLike, ArrayLike],
        axis: float,
        radius: float,
        turns: int,
        wires: ArrayLike,
        colours: ArrayLike,
    ) -> None:
        self.paint(strokes.coils, _table(*ends, wires, colours), float(axis), float(radius), int(turns))

    def heat_map(self, rect: Rect, levels: Bytes, lag: float) -> None:
        with self.clipped(rect):
            self.paint(rasters.heat_map, levels, lag, self.theme.glow_colours)

    def slide(self, rect: Rect, tiles: tuple[Pixels, ...], top: float, fading: float) -> None:
        """Fill a part with tiles that fade into the background at its bottom."""
        with self.clipped(rect):
            self.paint(rasters.slide, tiles, top, fading, self.theme.background)
