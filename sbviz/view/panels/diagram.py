"""The space-time diagram: who slips when. At high speed it holds more days, and shows their mean."""

import numpy as np

from sbviz.numeric.arrays import Bytes, Floats
from sbviz.paint.canvas import Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.paint.theme import UNLIT
from sbviz.physics.simulation import DIAGRAM_ROWS
from sbviz.playback.moment import blur
from sbviz.playback.moment.events import Events, has_slip_patches
from sbviz.playback.moment.moment import Moment
from sbviz.view.days import DIAGRAM_COLUMNS, diagram_axis, diagram_column_steps, diagram_days, labels_margin
from sbviz.view.panel import Frame, PanelSpec, Zone, ems, heading


def slip_levels(moment: Moment) -> Floats:
    """How fast each block slips, by column and row and ending now. 0 is stuck, and 1 is fast."""
    column_steps = diagram_column_steps(moment)
    every = column_steps // moment.timeline.column_steps
    reach = min(round(moment.speed.glow_reach / column_steps), DIAGRAM_COLUMNS)
    rows = min(moment.chain.blocks, DIAGRAM_ROWS)
    newest = int(moment.position) // column_steps
    oldest = newest - DIAGRAM_COLUMNS - reach
    levels = np.zeros((newest - oldest + 1, rows), np.uint8)
    for number, piece in moment.timeline.columns((oldest - 1) * column_steps, int(moment.position)):
        first = max(oldest, -(-number // every))
        shown = piece[first * every - number :: every, :rows]
        levels[first - oldest : first - oldest + len(shown), : shown.shape[1]] = shown
    return blur.smoothed_light(levels / 255, reach)[reach:]


def _glow_levels(moment: Moment) -> Bytes:
    """Slip burns in an avalanche, and elsewhere has the colour of a slipping block."""
    slips = slip_levels(moment)
    days = np.linspace(moment.day - diagram_days(moment), moment.day, len(slips))
    burns = np.full(len(slips), has_slip_patches(moment.setup))
    for fall in Events(moment.chain, moment.speed, diagram_days(moment), moment.view.spotlight).avalanches:
        burns[slice(*np.searchsorted(days, (fall.peak, fall.trough)))] = True
    levels = np.where(burns[:, None], UNLIT + (255 - UNLIT) * slips, UNLIT * (1 - np.minimum(3 * slips, 1)))
    return levels.round().astype(np.uint8)


def draw_diagram(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    moment = frame.moment
    inside = heading(canvas, rect, frame.words.diagram)
    half_row = 0.5
    blocks = Axis(moment.chain.blocks + half_row, half_row, whole=True)
    plot = Plot(canvas, inside, diagram_axis(frame), blocks, labels_margin(frame))
    canvas.heat_map(plot.rect, _glow_levels(moment), lag=moment.position / diagram_column_steps(moment) % 1)
    frame.time_plots.append(plot)


DIAGRAM = PanelSpec(
    name="diagram", draw=draw_diagram, zone=Zone.MECHANICS, order=10, room=ems(least=8, share=1.1), priority=60
)
