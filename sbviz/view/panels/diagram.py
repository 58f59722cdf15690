"""The space-time diagram: who slips when. At high speed it holds more days, and shows their mean."""

import numpy as np

from sbviz.numeric.arrays import Bytes
from sbviz.paint.canvas import Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.physics.simulation import DIAGRAM_ROWS
from sbviz.playback.moment import blur
from sbviz.playback.moment.moment import Moment
from sbviz.view.days import DIAGRAM_COLUMNS, diagram_axis, diagram_column_steps, labels_margin
from sbviz.view.panel import Frame, PanelSpec, Zone, ems, heading


def slip_levels(moment: Moment) -> Bytes:
    """By column and row, ending now."""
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
    return blur.smoothed_light(levels.astype(float), reach)[reach:].round().astype(np.uint8)


def draw_diagram(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    moment = frame.moment
    inside = heading(canvas, rect, frame.words.diagram)
    half_row = 0.5
    blocks = Axis(moment.chain.blocks + half_row, half_row, whole=True)
    plot = Plot(canvas, inside, diagram_axis(frame), blocks, labels_margin(frame))
    canvas.heat_map(plot.rect, slip_levels(moment), lag=moment.position / diagram_column_steps(moment) % 1)
    frame.time_plots.append(plot)


DIAGRAM = PanelSpec(
    name="diagram", draw=draw_diagram, zone=Zone.MECHANICS, order=10, room=ems(least=8, share=1.1), priority=60
)
