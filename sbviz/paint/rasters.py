"""Pictures made of data, and scrolling them by parts of a pixel."""

import math
from collections.abc import Sequence
from typing import Final

import numpy as np

from sbviz.numeric.arrays import Bytes, Floats, Pixels
from sbviz.numeric.jit import compiled, inlined
from sbviz.paint.pixels import OPAQUE, Clip, as_share, blend, span, weight_of
from sbviz.paint.theme import UNLIT

MOST_TILES = 20
_FRACTION_BITS = 16  # of a level that is counted in whole numbers, for speed
_MELTING_ROWS = 8  # of pixels, over which one row of a heat map gives way to the next
_PLAIN: Final = ("C_CONTIGUOUS", "WRITEABLE")  # numba would compile again for any other kind of array


def glow(pixels: Pixels, xs: Floats, levels: Bytes, rows: Floats, edges: Floats, palette: Pixels) -> None:
    """Colour the gaps between lines by the levels on them.

    `xs` and `levels` are by row and line, and `rows` says where among them each row of pixels lies. The glow
    begins at the first of `edges`, and dies out over the second beyond the last line.
    """
    xs = np.require(xs, np.float64, _PLAIN)
    levels = np.require(levels, np.uint8, _PLAIN)
    rows = np.require(rows, np.float64, _PLAIN)
    _glow(pixels, xs, levels, rows, float(edges[0]), float(edges[1]), palette)


@inlined
def _ramp(row: Pixels, left: float, right: float, first: float, last: float, palette: Pixels) -> None:
    """Paint a row that shades from one level at `left` to another at `right`."""
    start, stop = span(left - 0.5, right - 0.5, -1, len(row) - 1)
    pixels = row[start + 1 : int(min(right + 0.5, stop + 1.0))]
    if not len(pixels):
        return
    if first == last:
        colour = palette[int(first)]
        for x in range(len(pixels)):
            pixels[x] = colour
        return
    slope = (last - first) / max(right - left, 1.0)
    level = int((1 << _FRACTION_BITS) * (first + slope * (start + 1.5 - left)))
    rise = int((1 << _FRACTION_BITS) * slope)
    for x in range(len(pixels)):
        here = (level + rise * x) >> _FRACTION_BITS
        pixels[x] = palette[np.uint8(min(max(here, 0), 255))]


@compiled
def _glow(pixels: Pixels, xs: Floats, levels: Bytes, rows: Floats, start: float, tail: float, palette: Pixels) -> None:
    for y in range(len(pixels)):
        row = int(rows[y])
        late = rows[y] - row
        painted = pixels[y]
        unlit = palette[UNLIT]
        for x in range(len(painted)):
            painted[x] = unlit
        left = start
        left_level = float(UNLIT)
        for line in range(xs.shape[1]):
            right = xs[row, line] * (1 - late) + xs[row + 1, line] * late
            if right > left:  # NaN is not
                right_level = levels[row, line] * (1 - late) + levels[row + 1, line] * late
                _ramp(painted, left, right, left_level, right_level, palette)
                left = right
                left_level = right_level
        _ramp(painted, left, left + tail, left_level, float(UNLIT), palette)


def slide(pixels: Pixels, clip: Clip, tiles: Sequence[Pixels], top: float, fading: float, ground: int) -> None:
    """Fill `clip` with tiles of its width, one below the other from `top`. Each one's last row is the next one's first.

    They fade into `ground` by the share `fading` on their way down, and wholly at the bottom.
    """
    if len(tiles) > MOST_TILES:
        raise ValueError(f"{len(tiles)} tiles are more than the {MOST_TILES} that can be slid.")
    spares = [tiles[0]] * (MOST_TILES - len(tiles))  # numba would compile again for each length of tuple
    _slide(pixels, clip, (*tiles, *spares), len(tiles), float(top), float(fading), int(ground))


@compiled
def _slide(
    pixels: Pixels, clip: Clip, tiles: tuple[Pixels, ...], count: int, top: float, fading: float, ground: int
) -> None:
    first = math.ceil(top)
    weight = weight_of(first - top)
    height = len(tiles[0]) - 1
    width = min(clip[2] - clip[0], tiles[0].shape[1])
    for number in range(count):
        tile = tiles[number]
        tile_top = first + number * height
        for y in range(max(tile_top, clip[1]), min(tile_top + height, clip[3])):
            upper, lower = tile[y - tile_top], tile[y - tile_top + 1]
            row = pixels[y, clip[0] : clip[0] + width]
            depth = (y + 1 - clip[1]) / (clip[3] - clip[1])
            faded = weight_of(fading * depth + (1 - fading) * as_share(8 * depth - 7))
            for x in range(len(row)):
                row[x] = blend(blend(upper[x], lower[x], weight), ground, faded)


def heat_map(pixels: Pixels, clip: Clip, levels: Bytes, lag: float, palette: Pixels) -> None:
    """Fill `clip` from `levels`, by column and row, scrolled left by `lag` of a column."""
    levels = np.require(levels, np.uint8, _PLAIN)
    stretched = np.empty((levels.shape[1], clip[2] - clip[0]), np.uint8)
    _heat_map(pixels, clip, levels, stretched, float(lag), palette)


@compiled
def _heat_map(pixels: Pixels, clip: Clip, levels: Bytes, stretched: Bytes, lag: float, palette: Pixels) -> None:
    """Each row of `levels` is first stretched to the width of `clip`, and those rows then to its height."""
    left, top, right, bottom = clip
    columns, rows = levels.shape
    last_place = columns - 1.001  # so that there is always a next column
    for x in range(right - left):
        place = min((x + 0.5) / (right - left) * (columns - 1) + lag, last_place)
        column = int(place)
        weight = int((place - column) * OPAQUE)
        for row in range(rows):
            stretched[row, x] = (levels[column, row] * (OPAQUE - weight) + levels[column + 1, row] * weight) >> 8
    # Rows melt into each other when they are thin, and keep their edges when they are tall.
    sharpness = max(1.0, (bottom - top) / rows / _MELTING_ROWS)
    for y in range(top, bottom):
        place = max((y - top + 0.5) / (bottom - top) * rows - 0.5, 0.0)
        row = int(place)
        weight = int(as_share((place - row - 0.5) * sharpness + 0.5) * OPAQUE)
        upper, lower = stretched[row], stretched[min(row + 1, rows - 1)]
        painted = pixels[y, left:right]
        for x in range(len(painted)):
            painted[x] = palette[np.uint8((upper[x] * (OPAQUE - weight) + lower[x] * weight) >> 8)]


def touch_compiled_code() -> None:
    """Paint once with each painter here, which loads it from the disk or else compiles it."""
    pixels = np.zeros((2, 2), np.uint32)
    levels = np.zeros((2, 2), np.uint8)
    palette = np.zeros(256, np.uint32)
    glow(pixels, np.zeros((2, 2)), levels, np.zeros(2), np.zeros(2), palette)
    slide(pixels, (0, 0, 2, 2), [pixels], 0, 1, 0)
    heat_map(pixels, (0, 0, 2, 2), levels, 0, palette)
