"""The side strip: the index, its log-returns and the belt's speed, day by day."""

import math

import numpy as np

from sbviz.arrays import Floats
from sbviz.paint.canvas import CENTRE, RIGHT, Rect
from sbviz.paint.plot import Axis, Plot, number
from sbviz.physics.driver import BELT_SPEED, INDEX
from sbviz.playback.moment import SCROLLED_OUT, Pose
from sbviz.view.panel import Frame, card, legend


def _history(frame: Frame, pose: Pose, column: int, now: float) -> tuple[Floats, Floats]:
    """The closes, and then today so far."""
    days = np.append(pose.first_day + np.arange(len(pose.closes)), frame.moment.day)
    return days, np.append(pose.closes[:, column], now)


def _index(frame: Frame, pose: Pose) -> tuple[Floats, Floats]:
    return _history(frame, pose, INDEX, pose.positions.mean())


def _days_axis(frame: Frame) -> Axis:
    end = max(frame.moment.day, frame.view.days)
    return Axis(end - frame.view.days, end, whole=True)


def _range(frame: Frame, days: Floats, values: Floats, least: float) -> tuple[float, float]:
    """Limits that hold the values, and that ease back instead of jumping when an extreme scrolls out."""
    hold = (1 + _days_axis(frame).share(days) / SCROLLED_OUT).clip(0, 1)
    centre = values[-1]
    spread = (values - centre) * np.sqrt(hold)
    low, high = centre + spread.min(), centre + spread.max()
    margin = max(0.1 * (high - low), least)
    return low - margin, high + margin


def _plot(frame: Frame, area: Rect, y: Axis, *, labelled: bool) -> Plot:
    """Axes over the recent days, with crashes shaded and changes marked."""
    canvas, theme, em = frame.canvas, frame.canvas.theme, frame.canvas.em
    plot = Plot(canvas, area, _days_axis(frame), y)
    frame.time_plots.append(plot)
    rect, taken = plot.rect, math.inf
    with canvas.clipped(rect):
        for crash in frame.moment.crashes:
            left, right = plot.xs([crash.peak, crash.trough])
            canvas.box(Rect(left, rect.top, right, rect.bottom), theme.loss, opacity=0.24)
        for day, label in reversed(frame.moment.marks):
            x = float(plot.xs(day))
            canvas.boxes((x, np.arange(rect.top, rect.bottom, 0.6 * em)), (2.5 * canvas.unit, 0.35 * em), theme.accent)
            if labelled and x < taken:
                taken = x - 0.6 * em - canvas.text_width(label)
                canvas.box(Rect(taken, rect.top, x - 0.15 * em, rect.top + 1.15 * em), theme.panel, opacity=0.85)
                canvas.text(label, x - 0.35 * em, rect.top + 0.55 * em, theme.accent, align=RIGHT, moving=True)
    return plot


def draw_index(frame: Frame, rect: Rect) -> None:
    canvas, theme, moment = frame.canvas, frame.canvas.theme, frame.moment
    curves = [(*_index(frame, moment.chain), theme.gain)]
    now = f"{curves[0][1][-1]:,.0f}"
    inside = card(canvas, rect, "Index", *([f"crashes shaded    {now}"] if moment.crashes else []), now)
    if moment.twin:
        curves.insert(0, (*_index(frame, moment.twin), theme.accent))
        inside = legend(canvas, inside, [("chain", theme.gain, 4), ("nudged twin", theme.accent, 4)])
    limits = [_range(frame, days, index, least=0.002 * abs(index[-1]) + 0.1) for days, index, _ in curves]
    plot = _plot(frame, inside, Axis(np.min(limits), np.max(limits)), labelled="belt" not in frame.view.panels)
    for days, index, colour in curves:
        plot.curve(days, index, colour, 4 if rect.width > canvas.size[0] / 2 else 2.8)
        plot.dots(days[-1], index[-1], colour, 11)
    _draw_spotlight(frame, plot)


def _draw_spotlight(frame: Frame, plot: Plot) -> None:
    """Point at the top of the crash that is being shown."""
    pose, peak = frame.moment.chain, frame.view.spotlight[0]
    if peak and 0 <= peak - pose.first_day < len(pose.closes):
        x, y = float(plot.xs(peak)), float(plot.ys(pose.closes[peak - pose.first_day, INDEX]))
        with frame.canvas.clipped(plot.rect.inset(top=-frame.canvas.em, right=-frame.canvas.em)):
            frame.canvas.text("▼", x, y - 0.6 * frame.canvas.em, frame.canvas.theme.loss, align=CENTRE, moving=True)


def draw_returns(frame: Frame, rect: Rect) -> None:
    canvas, theme = frame.canvas, frame.canvas.theme
    days, index = _index(frame, frame.moment.chain)
    days, returns = np.ceil(days[1:]), 100 * np.diff(np.log(index.clip(1e-9)))
    whole_days = returns[:-1][-frame.view.days :]
    sigma = float(whole_days.std()) if len(whole_days) > 1 else None
    notes = [] if sigma is None else [f"volatility σ = {sigma:#.3g}%", f"σ = {sigma:#.3g}%", f"σ {sigma:#.2g}%"]
    inside = card(canvas, rect, "Daily log-return" if rect.width > 16 * canvas.em else "Log-return", *notes)
    low, high = _range(frame, np.append(days, frame.moment.day), np.append(returns, 0), least=0.05)
    plot = _plot(frame, inside, Axis(low, high, spell=lambda value: number(value) + "%"), labelled=False)
    zero, tips, width = float(plot.ys(0)), plot.ys(returns), plot.rect.width / frame.view.days
    with canvas.clipped(plot.rect):
        if sigma:
            top, bottom = plot.ys([sigma, -sigma])
            canvas.box(Rect(plot.rect.left, top, plot.rect.right, bottom), theme.muted, opacity=0.16)
        colours = np.where(returns < 0, theme.loss, theme.gain)
        # Bars too narrow for a gap overlap instead, which hides their seams.
        width = 0.8 * width if width > 5 else width + 0.6
        canvas.boxes((plot.xs(days - 0.5), (tips + zero) / 2), (width, abs(tips - zero)), colours)


def draw_belt(frame: Frame, rect: Rect) -> None:
    canvas, pose = frame.canvas, frame.moment.chain
    belt = pose.simulation.setup.belt
    notes = [f"constant, {belt.speed:.3g}", "constant"]
    if belt.random:
        span = f"{belt.min_speed:.3g} to {round(belt.max_speed, 1):g}"
        notes = [f"{span}, exponent {number(belt.exponent)}", span]
    inside = card(canvas, rect, "Belt speed", *notes)
    days, speeds = _history(frame, pose, BELT_SPEED, pose.simulation.belt_speed)
    high = _range(frame, days, speeds, least=0.4 * speeds.mean())[1]
    plot = _plot(frame, inside, Axis(0, high), labelled=True)
    plot.curve(np.repeat(days, 2)[1:-1], np.repeat(speeds[1:], 2), canvas.theme.spring, 1.8)
