"""Filled shapes, anti-aliased and at sub-pixel positions, which pygame's own drawing lacks.

Each function keeps within `clip`, whatever coordinates it is given.
"""

import math

import numpy as np

from sbviz.numeric.arrays import Floats, Pixels, Singles
from sbviz.numeric.jit import compiled, inlined
from sbviz.paint.pixels import (
    BATCH,
    OPAQUE,
    ZERO,
    Clip,
    as_share,
    as_single_share,
    blend,
    fetch_below,
    fill,
    span,
    weight_of,
)
from sbviz.paint.theme import BLACK, WHITE

Mouth = tuple[float, float, float]  # its height, its left and its right


@inlined
def _lit(colour: int, depth: float, relief: float) -> int:
    """A solid lit from above: a bright edge, a plain face and a heavy foot. `depth` goes from 0 at its top to 1."""
    if depth < 0.5:
        edge = 0.5 * as_share((0.09 - depth) * 50)
        sheen = 0.4 * max(0.4 - depth, 0.0)
        return blend(colour, WHITE, weight_of(relief * (edge + sheen)))
    foot = 0.25 * as_share((depth - 0.9) * 50)
    shade = 0.5 * max(depth - 0.65, 0.0)
    return blend(colour, BLACK, weight_of(relief * (foot + shade)))


@inlined
def _half_chord(radius: float, offset: float) -> float:
    return math.sqrt(max(radius * radius - offset * offset, 0.0))


@inlined
def _blend_share(under: int, over: int, share: np.float32) -> int:
    return blend(under, over, np.int32(share * np.float32(OPAQUE) + np.float32(0.5)))  # type: ignore[arg-type]


@inlined
def _edge_batch(
    batch: Pixels, count: int, core: tuple[float, float], beyond_y: float, radius: float, ink: int, strength: float
) -> None:
    """Shade pixels by their distance from a box's `core`, which lies between the centres of its corners' arcs.

    The core's left and right count from the middle of the batch's first pixel.
    """
    core_left, core_right = np.float32(core[0]), np.float32(core[1])
    down = np.float32(beyond_y)
    reach = np.float32(radius + 0.5)
    full = np.float32(as_share(strength))
    for x in range(BATCH):
        place = np.float32(np.int32(x))
        across = max(core_left - place, place - core_right)
        is_in_corner = min(across, down) > 0
        distance = np.sqrt(across * across + down * down) if is_in_corner else max(across, down)
        share = full * as_single_share(reach - distance)
        batch[x] = _blend_share(batch[x], ink, share if np.int32(x) < np.int32(count) else ZERO)


@compiled
def boxes(pixels: Pixels, clip: Clip, shapes: Floats, opacity: float, relief: float) -> None:
    """The rows of `shapes` are the centres' x and y, widths, heights, corner radii, leans and colours."""
    for number in range(shapes.shape[1]):
        centre_x, centre_y = shapes[0, number], shapes[1, number]
        width, height = shapes[2, number], shapes[3, number]
        radius = min(min(shapes[4, number], width / 2), height / 2)
        lean = shapes[5, number]
        colour = int(shapes[6, number])
        strength = opacity * min(1.0, width) * min(1.0, height)  # what is thinner than a pixel is fainter
        half_x, half_y = max(width / 2, 0.5), max(height / 2, 0.5)
        top, bottom = span(centre_y - half_y, centre_y + half_y, clip[1], clip[3])
        for y in range(top, bottom):
            ink = colour
            if relief:
                ink = _lit(colour, 0.5 + (y + 0.5 - centre_y) / (2 * half_y), relief)
            middle = centre_x + lean * (centre_y - y - 0.5)
            beyond_y = abs(y + 0.5 - centre_y) - half_y + radius  # past the centres of the corners' arcs

            # Only the pixels between `inner` and `outer` from the middle need their distance from the edge.
            outer = half_x + 0.5
            inner = half_x - 1.5
            if beyond_y > 0:
                outer = half_x - radius + _half_chord(radius + 0.5, beyond_y)
                inner = half_x - radius + _half_chord(max(radius - 0.5, 0.0), beyond_y) - 1
            left, right = span(middle - outer, middle + outer, clip[0], clip[2])
            inner_left, inner_right = span(middle - inner, middle + inner, left, right)
            x = left
            while x < right:
                fetch_below(pixels, y, x)
                if inner_left <= x <= inner_right - BATCH:
                    fill(pixels[y, x:inner_right], ink, strength * min(1.0, 0.5 + radius - beyond_y))
                    x = inner_right
                else:
                    ahead = middle - x - 0.5
                    core = ahead - half_x + radius, ahead + half_x - radius
                    _edge_batch(pixels[y, x:], min(right - x, BATCH), core, beyond_y, radius, ink, strength)
                    x += BATCH


@compiled
def smears(pixels: Pixels, clip: Clip, shapes: Floats, centre_y: float, height: float, relief: float) -> None:
    """Boxes that moved sideways. The rows of `shapes` are their centres' x, widths, ways moved, leans and colours."""
    top, bottom = span(centre_y - height / 2, centre_y + height / 2, clip[1], clip[3])
    for number in range(shapes.shape[1]):
        way = max(shapes[2, number], 1.0)
        reach = (shapes[1, number] + way) / 2
        colour = int(shapes[4, number])
        for y in range(top, bottom):
            rise = centre_y - y - 0.5
            ink = _lit(colour, 0.5 - rise / height, relief)
            middle = shapes[0, number] + shapes[3, number] * rise
            left, right = span(middle - reach, middle + reach, clip[0], clip[2])
            row = pixels[y, left:right]
            # Single precision doubles the pixels in a vector.
            first = np.float32(left + 0.5 - middle)
            edge = np.float32(reach)
            slope = np.float32(OPAQUE / way)
            most = np.float32(OPAQUE * as_share(shapes[1, number] / way) * as_share(height / 2 + 0.5 - abs(rise)))
            for x in range(len(row)):
                weight = (edge - abs(first + np.float32(np.int32(x)))) * slope
                row[x] = blend(row[x], ink, np.int32(max(min(weight, most), ZERO)))  # type: ignore[arg-type]


@inlined
def _eased(start: float, end: float, share: float) -> float:
    share = as_share(share)
    return start + (end - start) * (share * share * (3 - 2 * share))


@compiled
def funnel(pixels: Pixels, clip: Clip, upper: Mouth, lower: Mouth, colour: int) -> None:
    """An S-curved band between two level mouths."""
    upper_y, upper_left, upper_right = upper
    lower_y, lower_left, lower_right = lower
    top, bottom = span(upper_y, lower_y, clip[1], clip[3])
    for y in range(top, bottom):
        # The edges are nearly level in places, so a row is shaded between where they enter and leave it.
        enter = (y - upper_y) / (lower_y - upper_y)
        leave = enter + 1 / (lower_y - upper_y)
        left_in, left_out = _eased(upper_left, lower_left, enter), _eased(upper_left, lower_left, leave)
        right_in, right_out = _eased(upper_right, lower_right, enter), _eased(upper_right, lower_right, leave)
        outer_left = min(left_in, left_out) - 0.5
        outer_right = max(right_in, right_out) + 0.5
        left, right = span(outer_left, outer_right, clip[0], clip[2])
        inner_left, inner_right = span(max(left_in, left_out) + 1, min(right_in, right_out) - 1, left, right)
        fill(pixels[y, inner_left:inner_right], colour, 1.0)
        for start, stop in ((left, inner_left), (inner_right, right)):
            for x in range(start, stop):
                from_left = (x + 0.5 - outer_left) / (abs(left_out - left_in) + 1)
                from_right = (outer_right - x - 0.5) / (abs(right_out - right_in) + 1)
                pixels[y, x] = blend(pixels[y, x], colour, weight_of(min(from_left, from_right)))


@compiled
def area(pixels: Pixels, clip: Clip, heights: Singles, base: float, colour: int, opacity: float) -> None:
    """Shade from a level base to a height for each column of `clip`."""
    level = np.float32(base)  # single precision doubles the pixels in a vector
    full_weight = np.float32(OPAQUE * opacity)
    highest = lowest = level
    for x in range(len(heights)):
        highest = min(highest, heights[x])
        lowest = max(lowest, heights[x])
    top, bottom = span(np.float64(highest), np.float64(lowest), clip[1], clip[3])
    for y in range(top, bottom):
        row = pixels[y, clip[0] : clip[2]]
        upper, lower = np.float32(y), np.float32(y + 1)
        for x in range(len(row)):
            cover = min(max(heights[x], level), lower) - max(min(heights[x], level), upper)
            weight = np.int32(max(cover, ZERO) * full_weight)
            row[x] = blend(row[x], colour, weight)  # type: ignore[arg-type]


@compiled
def haze(pixels: Pixels, clip: Clip, strengths: Singles, top: float, bottom: float, colour: int) -> None:
    """Light that thins out from `bottom` up to `top`. It has a strength from 0 to 1 for each column of `clip`."""
    for y in range(clip[1], clip[3]):
        depth = as_share((y - top) / (bottom - top))
        full_weight = np.float32(OPAQUE * depth * depth)
        row = pixels[y, clip[0] : clip[2]]
        for x in range(len(row)):
            row[x] = blend(row[x], colour, np.int32(strengths[x] * full_weight))  # type: ignore[arg-type]


@compiled
def arrowheads(pixels: Pixels, clip: Clip, shapes: Floats) -> None:
    """Each column of `shapes` is the middle of a base, the way from there to the tip, half the base, and a colour."""
    for number in range(shapes.shape[1]):
        base_x, base_y = shapes[0, number], shapes[1, number]
        way_x, way_y = shapes[2, number], shapes[3, number]
        half = shapes[4, number]
        colour = int(shapes[5, number])
        length = math.hypot(way_x, way_y)
        if not length > 0:
            continue
        slant = math.hypot(length, half)
        wide, tall = abs(half * way_y / length), abs(half * way_x / length)  # from the base's middle to its ends
        top, bottom = span(base_y + min(-tall, way_y) - 1, base_y + max(tall, way_y) + 1, clip[1], clip[3])
        left, right = span(base_x + min(-wide, way_x) - 1, base_x + max(wide, way_x) + 1, clip[0], clip[2])
        heading_x, heading_y = np.float32(way_x / length), np.float32(way_y / length)
        sine, cosine = np.float32(half / slant), np.float32(length / slant)  # of half the angle at the tip
        for y in range(top, bottom):
            dy = np.float32(y + 0.5 - base_y)
            for start in range(left, right, BATCH):
                batch = pixels[y, start:]
                first = np.float32(start + 0.5 - base_x)
                count = np.int32(min(right - start, BATCH))
                for x in range(BATCH):
                    dx = first + np.float32(np.int32(x))
                    along = dx * heading_x + dy * heading_y
                    across = abs(dx * heading_y - dy * heading_x)
                    inside = min(along, sine * (np.float32(length) - along) - cosine * across)
                    cover = as_single_share(inside + np.float32(0.5)) if np.int32(x) < count else ZERO
                    batch[x] = _blend_share(batch[x], colour, cover)
