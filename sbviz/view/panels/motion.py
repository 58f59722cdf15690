"""Panels on the last few days' motion: where the energy goes, and one block's phase portrait."""

import math

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import RIGHT, Rect
from sbviz.paint.plot import Axis, Plot, number
from sbviz.physics.driver import PLACE, VELOCITY
from sbviz.physics.forces import energy_budget
from sbviz.physics.patches import STRIDE
from sbviz.playback.moment.moment import Moment
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame, PanelSpec, Zone, ems, heading

# Beyond these, the run has blown up.
_FURTHEST = 1e9
_MOST_ENERGY = 1e30

_MOST_POINTS = 200


def _short(value: float) -> str:
    if value >= 1e6:
        return number(value / 1e6) + "M"
    if value >= 1e3:
        return number(value / 1e3) + "k"
    return number(value)


def _recent_trail(moment: Moment) -> Floats:
    now = int(moment.position)
    return moment.timeline.motion(now - 4000, now, STRIDE, moment.chain.blocks).trail


def _is_drawable(trail: Floats) -> bool:
    return len(trail) > 1 and bool(abs(trail).max() < _FURTHEST)


def draw_energy(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    moment = frame.moment
    inside = heading(canvas, rect, frame.words.energy)
    trail = _recent_trail(moment)
    if not _is_drawable(trail):
        return
    every = math.ceil(len(trail) / _MOST_POINTS)
    curves = np.clip(energy_budget(trail, moment.setup, STRIDE, every), 0, _MOST_ENERGY)
    steps_ago = np.arange(curves.shape[1])[::-1] * every * STRIDE
    days = moment.day - steps_ago / moment.steps_per_day
    x = Axis(days[0], days[-1], unit=frame.words.day, whole=True)
    y = Axis(0, 1.05 * curves.max() + 1, spell=_short)
    plot = Plot(canvas, inside, x, y)
    frame.time_plots.append(plot)

    names = frame.words.in_springs, frame.words.in_motion, frame.words.lost
    colours = theme.accent, theme.text, theme.steel
    for curve, colour in zip(curves, colours, strict=True):
        plot.curve(days, curve, colour)
    # These curves never stand still, so their names do, in the corner that the growing loss leaves free.
    left = plot.rect.left + 0.3 * canvas.em
    for row, (name, colour) in enumerate(zip(names[::-1], colours[::-1], strict=True)):
        middle = plot.rect.top + (0.2 + 1.25 * row) * canvas.em
        canvas.note(name, left, middle, colour, ground=theme.background)


ENERGY = PanelSpec(
    name="energy", draw=draw_energy, zone=Zone.MECHANICS, order=30, room=ems(least=8, share=1.1), priority=40
)


def draw_phase(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    theme = canvas.theme
    pose = frame.moment.chain
    trail = _recent_trail(frame.moment)
    block = frame.moment.picked
    inside = heading(canvas, rect, with_number(frame.words.phase, block + 1))
    if not _is_drawable(trail):
        return
    belt = pose.simulation.belt_speed
    places = np.append(trail[:, PLACE, block], pose.instant_positions[block])
    speeds = np.append(trail[:, VELOCITY, block], pose.slip[block] + belt)
    x_margin = 0.08 * np.ptp(places) + 1
    y_margin = 0.14 * np.ptp(speeds) + 1
    x = Axis(places.min() - x_margin, places.max() + x_margin, label=frame.words.position)
    y = Axis(min(speeds.min(), belt) - y_margin, max(speeds.max(), belt) + y_margin)
    plot = Plot(canvas, inside, x, y)

    plot.curve([x.low, x.high], [belt, belt], theme.muted, width=1.5)
    last_third = slice(len(places) * 2 // 3, None)
    plot.curve(places, speeds, theme.text, width=2.5, opacity=0.45)
    plot.curve(places[last_third], speeds[last_third], theme.text, width=3.5)
    name_y = plot.y_of(belt) - 0.8 * canvas.em
    canvas.note(frame.words.belt, plot.rect.right, name_y, theme.muted, align=RIGHT, ground=theme.background)
    is_slipping = pose.slip[block] != 0
    plot.dots(places[-1], speeds[-1], theme.slipping if is_slipping else theme.stuck, size=16)


PHASE = PanelSpec(
    name="phase", draw=draw_phase, zone=Zone.MECHANICS, order=20, room=ems(least=8, share=1.1), priority=50
)
