"""Naming curves on the plot itself, where nothing else is."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import CENTRE, LEFT, RIGHT, SMALL, Rect
from sbviz.paint.plot import Plot

_TRIES = 0.0, -0.06, 0.06, -0.12, 0.12, -0.2, 0.2, -0.3, 0.3, -0.45, 0.45  # from the place wished for, in widths
# Around a point of the curve: ems across, ems up, and which part of the name lies there.
_SIDES = ((0, 1, CENTRE), (0.6, 0.8, LEFT), (-0.6, 0.8, RIGHT), (0, -1, CENTRE), (-0.6, -0.8, RIGHT), (0.6, -0.8, LEFT))


@dataclass(frozen=True)
class Named:
    """A curve whose x rises."""

    name: str
    x: Floats
    y: Floats
    colour: int
    near: float  # the x at which its name is best


def name_curves(plot: Plot, curves: list[Named]) -> None:
    """Each name goes to the first place near its wish that is clear of all curves, and nearest to its own."""
    canvas = plot.canvas
    curves = [curve for curve in curves if len(curve.x)]
    traces = [_trace(plot, curve) for curve in curves]
    for number, curve in enumerate(curves):
        size = canvas.fitted(curve.name, SMALL, 0.4 * plot.rect.width, bold=True)
        places = list(_places(plot, curve, traces[number], size))
        clear = next((place for place in places if _is_clear(plot, place, traces, number)), None)
        if clear:
            places = [clear]
        plate = None if clear else canvas.theme.background  # to be read on top of a curve
        for place in places:
            if canvas.note(curve.name, round(place.left), place.centre_y, curve.colour, size, bold=True, ground=plate):
                break


def _trace(plot: Plot, curve: Named) -> Floats:
    xs, ys = plot.xs(curve.x), plot.ys(curve.y)
    along = np.append(0, np.hypot(np.diff(xs), np.diff(ys)).cumsum())
    evenly = np.linspace(0, along[-1], 160)
    return np.array([np.interp(evenly, along, xs), np.interp(evenly, along, ys)])


def _places(plot: Plot, curve: Named, trace: Floats, size: float) -> Iterator[Rect]:
    em = plot.canvas.em
    wish = float(plot.xs(curve.near))
    for shift in _TRIES:
        x = min(max(wish + shift * plot.rect.width, trace[0, 0]), trace[0, -1])
        y = float(np.interp(x, trace[0], trace[1]))
        for across, up, align in _SIDES:
            rect = plot.canvas.text_rect(curve.name, x + across * em, y - up * em, size, align=align, bold=True)
            if plot.rect.inset(top=-0.4 * em).holds(rect):
                yield rect


def _is_clear(plot: Plot, rect: Rect, traces: list[Floats], own: int) -> bool:
    def distance(trace: Floats) -> float:
        across = np.maximum(abs(trace[0] - rect.centre_x) - rect.width / 2, 0)
        down = np.maximum(abs(trace[1] - rect.centre_y) - rect.height / 2, 0)
        return float(np.hypot(across, down).min())

    distances = [distance(trace) for trace in traces]
    nearest = min(distances)
    is_off_the_curves = nearest > 0.25 * plot.canvas.em
    return distances[own] == nearest and is_off_the_curves and plot.canvas.is_free(rect)
