"""Lines, text and coils: all are painted through a mask of how much they cover.

Each function keeps within `clip`, whatever coordinates it is given.
"""

import math
import threading

import numpy as np
from numpy.typing import NDArray

from sbviz.numeric.arrays import Bytes, Floats, Pixels
from sbviz.numeric.jit import compiled, inlined
from sbviz.paint.pixels import BATCH, Clip, as_share, as_single_share, blend, fetch_below, span
from sbviz.paint.shapes import boxes

_COIL_TILT = 0.3  # it is seen a little from one end, which opens turns that lie close
_FAR_SIDE = 0.42  # the opacity of a coil's back
# A coil has a straight lead at each end. The turns lean back, so the first needs the longer one.
_FIRST_LEAD_RADII, _FIRST_LEAD_MOST = 2 * _COIL_TILT + 0.15, 0.3  # the most is a share of the coil's length
_LAST_LEAD_RADII, _LAST_LEAD_MOST = 0.3, 0.1
_LONGEST_COIL = 30_000  # pixels; the mask of a longer one's turn would take too much memory
_HALF_BATCH = BATCH // 2

Halves = NDArray[np.uint64]  # a mask by half batches: most batches are empty, and two numbers tell so


class _Scratch(threading.local):
    """Each thread's room for the mask of a line. It is all zero between two lines."""

    covers: Bytes = np.zeros(0, np.uint8)


_scratch = _Scratch()


@inlined
def _full_weight(opacity: float) -> int:
    """`_weight` turns this times a cover of 255 into `blend`'s weight for that opacity."""
    return int(258 * as_share(opacity)) & 511  # the mask tells the compiler how few bits it has


@inlined
def _weight(weighted_cover: int) -> int:
    """In 32 bits, which doubles the pixels in a vector."""
    return np.uint32(weighted_cover) >> 8  # type: ignore[return-value]


@inlined
def _reach(width: float) -> float:
    """How far from a line's middle a pixel's centre can lie and still be touched."""
    return max(width, 1.0) / 2 + 0.5


@inlined
def _touched(one: float, other: float, reach: float, least: int, most: int) -> tuple[int, int]:
    """The pixels whose centres are within reach of an interval."""
    return span(min(one, other) - reach + 0.5, max(one, other) + reach - 0.5, least, most)


@inlined
def _touched_in_row(x0: float, y0: float, dx: float, dy: float, reach: float, y: int, clip: Clip) -> tuple[int, int]:
    per_dy = 1 / dy if abs(dy) > 1e-9 else 1e9
    down = y + 0.5 - y0
    one = x0 + dx * as_share((down - reach) * per_dy)
    other = x0 + dx * as_share((down + reach) * per_dy)
    return _touched(one, other, reach, clip[0], clip[2])


@inlined
def _trace(cover: Bytes, clip: Clip, x0: float, y0: float, dx: float, dy: float, reach: float, most: float) -> None:
    """Note how much of each pixel a straight line with round ends covers, unless more of it is covered already."""
    # Single precision doubles the pixels in a vector.
    way_x, way_y = np.float32(dx), np.float32(dy)
    per_length = np.float32(1 / max(dx * dx + dy * dy, 1e-12))
    edge = np.float32(reach)
    full = np.float32(most)
    top, bottom = _touched(y0, y0 + dy, reach, clip[1], clip[3])
    for y in range(top, bottom):
        left, right = _touched_in_row(x0, y0, dx, dy, reach, y, clip)
        down = np.float32(y + 0.5 - y0)
        for start in range(left, right, BATCH):
            batch = cover[y, start:]
            first = np.float32(start + 0.5 - x0)
            count = np.int32(min(right - start, BATCH))
            for x in range(BATCH):
                across = first + np.float32(np.int32(x))
                share = as_single_share((across * way_x + down * way_y) * per_length)
                miss_x, miss_y = across - share * way_x, down - share * way_y
                inside = as_single_share(edge - np.sqrt(miss_x * miss_x + miss_y * miss_y))
                covered = np.uint8(np.int32(full * inside))
                batch[x] = max(batch[x], covered if np.int32(x) < count else np.uint8(0))


@inlined
def _touched_along(places: Floats, reach: float, least: int, most: int) -> tuple[int, int]:
    """The pixels within reach of the interval that holds those places. NaN is no place."""
    low, high = math.inf, -math.inf
    for point in range(len(places)):
        if math.isfinite(places[point]):
            low = min(low, places[point])
            high = max(high, places[point])
    return span(low - reach + 0.5, high + reach - 0.5, least, most)


@inlined
def _paint_and_wipe(batch: Pixels, covers: Bytes, colour: int, full_weight: int) -> None:
    for x in range(BATCH):
        batch[x] = blend(batch[x], colour, _weight(covers[x] * full_weight))
        covers[x] = 0


def polyline(pixels: Pixels, clip: Clip, points: Floats, width: float, colour: int, opacity: float) -> None:
    """A line with round joins, broken at NaN."""
    room = (len(pixels) * math.ceil(pixels.shape[1] / BATCH) + 1) * BATCH  # whole batches, and one to spare
    if len(_scratch.covers) < room:
        _scratch.covers = np.zeros(room, np.uint8)
    _polyline(pixels, clip, _scratch.covers, _scratch.covers.view(np.uint64), points, width, colour, opacity)


@compiled
def _polyline(
    pixels: Pixels, clip: Clip, covers: Bytes, halves: Halves, points: Floats, width: float, colour: int, opacity: float
) -> None:
    """Each pixel's greatest cover is noted first and then painted once, so joins leave no specks.

    The mask for that is no larger than the line, which keeps it in the processor's cache.
    """
    reach = _reach(width)
    left, right = _touched_along(points[0], reach, clip[0], clip[2])
    top, bottom = _touched_along(points[1], reach, clip[1], clip[3])
    rows = bottom - top
    columns = (right - left + BATCH - 1) // BATCH * BATCH
    cover = covers[: rows * columns].reshape((rows, columns))
    for point in range(points.shape[1] - 1):
        x, y = points[0, point], points[1, point]
        dx, dy = points[0, point + 1] - x, points[1, point + 1] - y
        if math.isfinite(dx + dy):
            _trace(cover, (0, 0, right - left, rows), x - left, y - top, dx, dy, reach, 255.0)

    full_weight = _full_weight(opacity * min(width, 1.0))
    for row in range(rows):
        for start in range(0, columns, BATCH):
            half = (row * columns + start) // _HALF_BATCH
            if halves[half] | halves[half + 1]:
                fetch_below(pixels, top + row, left + start)
                _paint_and_wipe(pixels[top + row, left + start :], cover[row, start:], colour, full_weight)


@compiled
def stamp(pixels: Pixels, clip: Clip, mask: Bytes, left: float, top: int, colour: int, opacity: float) -> None:
    """Paint through a mask whose first and last columns are empty. Each pixel lies under two of its columns."""
    start, stop = span(left + 1, left + mask.shape[1] - 1, clip[0], clip[2])
    if start == stop:
        return
    origin = math.floor(left)
    left_weight = _full_weight((left - origin) * opacity)
    right_weight = (_full_weight(opacity) - left_weight) & 511
    for y in range(max(top, clip[1]), min(top + len(mask), clip[3])):
        for first in range(start, stop, BATCH):
            fetch_below(pixels, y, first)
            batch = pixels[y, first:]
            covers = mask[y - top, first - origin - 1 :]
            count = np.int32(min(stop - first, BATCH))
            for x in range(BATCH):
                weight = _weight(covers[x + 1] * right_weight + covers[x] * left_weight)
                batch[x] = blend(batch[x], colour, weight if np.int32(x) < count else 0)


@inlined
def _on_turn(
    point: int, points: int, pitch: float, radius: float, tilt: float, x: float, y: float
) -> tuple[float, float]:
    """One of the points that go evenly round a turn, which begins on its axis at `x` and `y`."""
    angle = 2 * math.pi * point / points
    return x + pitch * point / points + tilt * (math.cos(angle) - 1), y - radius * math.sin(angle)


def coils(pixels: Pixels, clip: Clip, shapes: Floats, axis: float, radius: float, turns: int) -> None:
    """Level springs. The rows of `shapes` are their starts, ends, the widths of their wires, and their colours."""
    leads = np.zeros((7, 2 * shapes.shape[1]))
    _place_leads(leads, clip, shapes, axis, radius)
    boxes(pixels, clip, leads, 1.0, 0.0)
    _turns(pixels, clip, shapes, axis, radius, turns)


@inlined
def _is_shown(start: float, end: float, radius: float, clip: Clip) -> bool:
    return clip[0] - radius < end and start < min(end, clip[2] + radius) and end - start < _LONGEST_COIL


@inlined
def _wound_part(start: float, end: float, radius: float) -> tuple[float, float]:
    first_lead = min(_FIRST_LEAD_MOST * (end - start), _FIRST_LEAD_RADII * radius)
    last_lead = min(_LAST_LEAD_MOST * (end - start), _LAST_LEAD_RADII * radius)
    return start + first_lead, end - last_lead


@compiled
def _place_leads(leads: Floats, clip: Clip, shapes: Floats, axis: float, radius: float) -> None:
    """Fill in a table for `boxes`, whose unused columns stay without width."""
    column = 0
    for number in range(shapes.shape[1]):
        start, end = shapes[0, number], shapes[1, number]
        if not _is_shown(start, end, radius, clip):
            continue
        wire = shapes[2, number]
        first, last = _wound_part(start, end, radius)
        for left, right in ((start - wire, first), (last, end + wire)):
            leads[0, column] = (left + right) / 2
            leads[1, column] = axis
            leads[2, column] = right - left
            leads[3, column] = wire
            leads[6, column] = shapes[3, number]
            column += 1


@compiled
def _turns(pixels: Pixels, clip: Clip, shapes: Floats, axis: float, radius: float, turns: int) -> None:
    points = 4 * int(1.4 + math.sqrt(radius) / 1.5)  # more for a larger coil, and as many in each quarter
    for number in range(shapes.shape[1]):
        start, end = shapes[0, number], shapes[1, number]
        if not _is_shown(start, end, radius, clip):
            continue
        wire = shapes[2, number]
        colour = int(shapes[3, number])
        first, last = _wound_part(start, end, radius)
        pitch = (last - first) / turns
        top = math.floor(axis - radius - wire - 1)
        middle = axis - top

        # All its turns are alike, so one is traced into a mask and stamped again and again.
        reach = _reach(wire)
        closeness = radius / pitch
        tilt = _COIL_TILT * radius * min(1.0, closeness * closeness)
        margin = 2 * tilt + reach + 2
        height = int(middle + radius + reach) + 2
        width = int(pitch + 2 * margin) + 1
        spare_rows = BATCH // width + 1  # room for a batch after the last pixel
        mask = np.zeros((height + spare_rows, width), np.uint8)[:height]
        x, y = margin, middle
        for point in range(1, points + 1):
            next_x, next_y = _on_turn(point, points, pitch, radius, tilt, margin, middle)
            is_near = not points // 4 < point <= 3 * points // 4
            most = 255 * min(wire, 1.0) * (1.0 if is_near else _FAR_SIDE)
            _trace(mask, (1, 0, width - 1, height), x, y, next_x - x, next_y - y, reach, most)
            x, y = next_x, next_y
        for turn in range(turns):
            stamp(pixels, clip, mask, first + turn * pitch - margin, top, colour, 1.0)
