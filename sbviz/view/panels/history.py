"""The Dow around 1929, drawing itself."""

import numpy as np

from sbviz.market.great_crash import GreatCrash, great_crash
from sbviz.paint.canvas import CENTRE, HEADING, Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame, PanelSpec, Zone, ems, heading


def draw_history(frame: Frame, rect: Rect) -> None:
    """The chart gains a trading day for each day of the run, so that it pauses and rewinds like the chain."""
    canvas = frame.canvas
    theme = canvas.theme
    dow = great_crash()
    x = Axis(dow.years[0], dow.years[-1] + 0.02, spell=lambda year: f"{year:.0f}", whole=True)
    y = Axis(0.8 * dow.closes.min(), 1.08 * dow.closes.max())
    plot = Plot(canvas, heading(canvas, rect, frame.words.dow), x, y, margin=2.0)

    days = np.arange(len(dow.closes))
    now = min(frame.moment.day, len(days) - 1)
    shown = np.append(days[: int(now) + 1], now)
    years = np.interp(shown, days, dow.years)
    closes = np.interp(shown, days, dow.closes)
    falling = slice(dow.peak, dow.low + 1)
    plot.shade(years[falling], closes[falling], dow.closes[dow.peak], theme.avalanche, opacity=0.5)
    plot.curve(years, closes, theme.text, width=4.5)
    plot.dots(years[-1], closes[-1], theme.text, size=16)
    if now > dow.peak:
        _draw_fall(frame, plot, dow, min(int(now), dow.low), rect.top)


HISTORY = PanelSpec(
    name="history", draw=draw_history, zone=Zone.BOARD, order=10, room=ems(least=6, share=2.6), priority=140
)


def _draw_fall(frame: Frame, plot: Plot, dow: GreatCrash, day: int, ceiling: float) -> None:
    """The peak's date, and how far and for how long the Dow has fallen by that day."""
    canvas = frame.canvas
    theme = canvas.theme
    em = canvas.em
    peak_x, peak_y = float(plot.xs(dow.years[dow.peak])), plot.y_of(dow.closes[dow.peak])
    canvas.note(str(dow.dates[dow.peak]), peak_x, peak_y - 0.9 * em, theme.muted, align=CENTRE)

    # The words stand above the rest of the curve, beside the peak if there is room.
    low_x = float(plot.xs(dow.years[dow.low]))
    lowest_foot = plot.y_of(dow.closes[dow.low :].max()) - 1.9 * em
    largest = min(84, canvas.size_for(lowest_foot - ceiling - 1))
    size = canvas.fitted("−00%", largest, (plot.rect.right - low_x) / 2, least=0.3, bold=True)
    height = canvas.font_size(size)
    foot = min(peak_y + height, lowest_foot)
    figures = f"{dow.change_by(day):z.0%}".replace("-", "−")
    canvas.note(figures, low_x + em, foot - height / 2, theme.avalanche, size, bold=True)
    lasted = with_number(frame.words.trading_days, day - dow.peak)
    left = low_x + 1.2 * em
    canvas.note(lasted, left, foot + 0.9 * em, theme.text, HEADING, ground=theme.background)
