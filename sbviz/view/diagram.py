"""The space-time diagram: who slips when."""

from sbviz.paint.canvas import Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.view.panel import Frame, card


def draw_diagram(frame: Frame, rect: Rect) -> None:
    canvas, moment = frame.canvas, frame.moment
    notes = "blocks, from the wall (top) to the free end", "wall at the top"
    inside = card(canvas, rect, "Who slips when", *notes)
    days = Axis(moment.day - moment.diagram_days, moment.day, whole=True)
    plot = Plot(canvas, inside, days, Axis(len(moment.chain.positions) + 0.5, 0.5, whole=True), margin=1.7)
    canvas.heat_map(plot.rect, moment.diagram, moment.diagram_lag)
    frame.time_plots.append(plot)
