"""Anti-aliased shapes at sub-pixel positions, which pygame's own drawing lacks.

Pixels and colours are 0xRRGGBB. Each function keeps within `clip`, whatever coordinates it is given.
"""

import math

import numpy as np

from sbviz.arrays import Bytes, Floats, Ints, Pixels
from sbviz.jit import compiled, inlined

Clip = tuple[int, int, int, int]  # left, top, right, bottom


@inlined
def _span(low: float, high: float, least: int, most: int) -> tuple[int, int]:
    """The whole pixels that an interval touches. NaN gives none."""
    if not (low < most and high > least and low <= high):
        return least, least
    return int(max(low, least)), math.ceil(min(high, most))


@inlined
def _mix(under: int, over: int, cover: float) -> int:
    weight = np.uint32(min(max(cover, 0.0), 1.0) * 256 + 0.5)
    rest, under32, over32 = np.uint32(256 - weight), np.uint32(under), np.uint32(over)
    red_blue = np.uint32((under32 & 0xFF00FF) * rest + (over32 & 0xFF00FF) * weight + 0x800080) >> 8
    green = np.uint32((under32 & 0x00FF00) * rest + (over32 & 0x00FF00) * weight + 0x008000) >> 8
    return int(red_blue & 0xFF00FF | green & 0x00FF00)


@inlined
def _fill(row: Pixels, colour: int, opacity: float) -> None:
    if opacity >= 1:
        for x in range(len(row)):
            row[x] = colour
    else:
        for x in range(len(row)):
            row[x] = _mix(row[x], colour, opacity)


@compiled
def boxes(pixels: Pixels, clip: Clip, shapes: Floats, colours: Ints, opacity: float) -> None:
    """Each row of `shapes` is a centre x and y, half a width and height, a corner radius and a lean."""
    for number in range(len(shapes)):
        centre_x, centre_y, half_x, half_y, radius, lean = shapes[number]
        radius, colour = min(radius, half_x, half_y), colours[number]
        faint = opacity * min(1.0, 2 * half_x) * min(1.0, 2 * half_y)  # thinner than a pixel
        half_x, half_y = max(half_x, 0.5), max(half_y, 0.5)
        top, bottom = _span(centre_y - half_y, centre_y + half_y, clip[1], clip[3])
        for y in range(top, bottom):
            middle = centre_x + lean * (centre_y - y - 0.5)
            beyond_y = abs(y + 0.5 - centre_y) - half_y + radius
            left, right = _span(middle - half_x - 0.5, middle + half_x + 0.5, clip[0], clip[2])
            solid = half_x - 2 - (radius if beyond_y > 0 else 0)
            inner_left, inner_right = _span(middle - solid, middle + solid, left, right)
            _fill(pixels[y, inner_left:inner_right], colour, faint * min(1.0, 0.5 + radius - beyond_y))
            for start, stop in ((left, inner_left), (inner_right, right)):
                for x in range(start, stop):
                    beyond_x = abs(x + 0.5 - middle) - half_x + radius
                    corner = beyond_x > 0 and beyond_y > 0
                    distance = math.sqrt(beyond_x**2 + beyond_y**2) if corner else max(beyond_x, beyond_y)
                    pixels[y, x] = _mix(pixels[y, x], colour, faint * min(1.0, 0.5 + radius - distance))


@compiled
def arrowheads(pixels: Pixels, clip: Clip, shapes: Floats, colours: Ints) -> None:
    """Each row of `shapes` is the middle of a base, the way from there to the tip, and half the base."""
    for number in range(len(shapes)):
        base_x, base_y, way_x, way_y, half = shapes[number]
        length = math.hypot(way_x, way_y)
        slant, reach = math.hypot(length, half), max(length, half) + 1
        if not length > 0:
            continue
        top, bottom = _span(base_y - reach, base_y + reach, clip[1], clip[3])
        left, right = _span(base_x - reach, base_x + reach, clip[0], clip[2])
        for y in range(top, bottom):
            for x in range(left, right):
                along = ((x + 0.5 - base_x) * way_x + (y + 0.5 - base_y) * way_y) / length
                across = abs((x + 0.5 - base_x) * way_y - (y + 0.5 - base_y) * way_x) / length
                inside = min(along, (half * (length - along) - length * across) / slant)
                if inside > -0.5:
                    pixels[y, x] = _mix(pixels[y, x], colours[number], inside + 0.5)


@compiled
def polyline(
    pixels: Pixels,
    clip: Clip,
    cover: Bytes,
    xs: Floats,
    ys: Floats,
    width: float,
    colour: int,
    opacity: float,
) -> None:
    """A line with round joins, broken at NaN. `cover` is scratch space, all zero before and after.

    The first pass notes each pixel's greatest cover and the second paints it once, so joins leave no specks.
    """
    reach, faint = max(width, 1.0) / 2 + 0.5, opacity * min(width, 1.0) / 255
    for painting in (False, True):
        for point in range(len(xs) - 1):
            x0, y0, dx, dy = xs[point], ys[point], xs[point + 1] - xs[point], ys[point + 1] - ys[point]
            if not math.isfinite(dx + dy):
                continue
            per_length, per_dy = 1 / max(dx * dx + dy * dy, 1e-12), 1 / dy if abs(dy) > 1e-9 else 1e9
            top, bottom = _span(min(y0, y0 + dy) - reach + 0.5, max(y0, y0 + dy) + reach - 0.5, clip[1], clip[3])
            for y in range(top, bottom):
                down = y + 0.5 - y0
                one = x0 + dx * min(max((down - reach) * per_dy, 0.0), 1.0)
                other = x0 + dx * min(max((down + reach) * per_dy, 0.0), 1.0)
                left, right = _span(min(one, other) - reach + 0.5, max(one, other) + reach - 0.5, clip[0], clip[2])
                covers, row = cover[y, left:right], pixels[y, left:right]
                for x in range(len(row)):
                    if not painting:
                        across = left + x + 0.5 - x0
                        share = min(max((across * dx + down * dy) * per_length, 0.0), 1.0)
                        distance = math.sqrt((across - share * dx) ** 2 + (down - share * dy) ** 2)
                        covers[x] = max(covers[x], int(255 * min(max(reach - distance, 0.0), 1.0)))
                    elif covers[x]:
                        row[x], covers[x] = _mix(row[x], colour, covers[x] * faint), 0


@compiled
def stamp(pixels: Pixels, clip: Clip, mask: Bytes, left: float, top: int, colour: int) -> None:
    """Paint through a mask whose first and last columns are empty."""
    start, stop = _span(left + 1, left + mask.shape[1] - 1, clip[0], clip[2])
    if start == stop:
        return
    origin = math.floor(left)
    late, early = (left - origin) / 255, (1 - left + origin) / 255
    for y in range(max(top, clip[1]), min(top + len(mask), clip[3])):
        row, here, before = (
            pixels[y, start:stop],
            mask[y - top, start - origin :],
            mask[y - top, start - origin - 1 :],
        )
        for x in range(len(row)):
            row[x] = _mix(row[x], colour, here[x] * early + before[x] * late)


@compiled
def heat_map(pixels: Pixels, clip: Clip, levels: Bytes, lag: float, palette: Pixels) -> None:
    """Fill `clip` from `levels`, by column and row, scrolled left by `lag` of a column."""
    left, top, right, bottom = clip
    columns, rows = levels.shape
    lines = np.empty((rows, right - left), np.uint16)
    for x in range(right - left):
        place = min((x + 0.5) / (right - left) * (columns - 1) + lag, columns - 1.001)
        column, weight = int(place), int(place % 1 * 256)
        for row in range(rows):
            lines[row, x] = (levels[column, row] * (256 - weight) + levels[column + 1, row] * weight) >> 8
    # Rows melt into each other when they are thin, and keep their edges when they are tall.
    sharpness = max(1.0, (bottom - top) / rows / 8)
    for y in range(top, bottom):
        place = max((y - top + 0.5) / (bottom - top) * rows - 0.5, 0.0)
        weight = int(min(max((place % 1 - 0.5) * sharpness + 0.5, 0.0), 1.0) * 256)
        upper, lower, out = lines[int(place)], lines[min(int(place) + 1, rows - 1)], pixels[y, left:right]
        for x in range(len(out)):
            out[x] = palette[np.uint8((upper[x] * (256 - weight) + lower[x] * weight) >> 8)]
