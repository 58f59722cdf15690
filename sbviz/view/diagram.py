"""The space-time diagram: who slips when."""

from sbviz.paint.canvas import Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.view.panel import Frame, heading
from sbviz.view.strip import margin_of


def draw_diagram(frame: Frame, rect: Rect) -> None:
    canvas, moment = frame.canvas, frame.moment
    days = Axis(moment.day - moment.diagram_days, moment.day, unit=frame.words.day, whole=True)
    blocks = Axis(len(moment.chain.positions) + 0.5, 0.5, whole=True)
    plot = Plot(canvas, heading(canvas, rect, frame.words.diagram), days, blocks, margin_of(frame))
    canvas.heat_map(plot.rect, moment.diagram, moment.diagram_lag)
    frame.time_plots.append(plot)
