"""The stylized facts, building up over a real market's curves."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from sbviz.market import djia
from sbviz.market.curves import Curve, Curves, gaussian, measure_curves
from sbviz.market.facts import MANY_DAYS, SOME_DAYS
from sbviz.paint.canvas import CENTRE, Rect
from sbviz.paint.plot import Axis, Plot, number, power_of_ten
from sbviz.view.panel import Frame, card, legend

_TRADING_DAYS = 252
_FAINT = 0.35


@lru_cache(maxsize=4)
def _measured(closes: bytes) -> Curves | None:
    return measure_curves(np.frombuffer(closes))


class _Comparison:
    """A panel that sets the model, and its past before the last change, against the market."""

    def __init__(self, frame: Frame, rect: Rect, title: str, height_means: str) -> None:
        self.canvas, self.theme = frame.canvas, frame.canvas.theme
        self.days = len(frame.moment.index_since_change)
        self.model = _measured(frame.moment.index_since_change.tobytes())
        self.before = _measured(frame.moment.index_before_change.tobytes())
        market = frame.market or djia.summary()
        self.market, self.market_name = market.curves, market.name
        age = f"{self.days:,} days" if self.days < 4 * _TRADING_DAYS else f"{self.days / _TRADING_DAYS:.0f} years"
        self.inside = card(self.canvas, rect, title, f"{height_means}, {age}", age)

    def plot(self, x: Axis, y: Axis, *entries: tuple[str, int, float]) -> Plot:
        plot = Plot(self.canvas, legend(self.canvas, self.inside, entries), x, y, margin=2.0)
        if not self.model:
            why = "too few days so far" if self.days < SOME_DAYS else "the index does not vary"
            self.canvas.text(why, plot.rect.centre_x, plot.rect.top + self.canvas.em, self.theme.text, align=CENTRE)
        return plot

    @property
    def entries(self) -> list[tuple[str, int, float]]:
        return [("model", self.theme.gain, 5), (self.market_name, self.theme.text, 2.5)]

    def draw(self, plot: Plot, pick: Callable[[Curves], Curve], colour: int, market_colour: int) -> None:
        if self.before:
            plot.curve(*pick(self.before), colour, 5, _FAINT)
        if self.market:
            plot.curve(*pick(self.market), market_colour, 2.2)
        if self.model:
            plot.curve(*pick(self.model), colour, 5)


def draw_distribution(frame: Frame, rect: Rect) -> None:
    panel = _Comparison(frame, rect, "Daily returns", "density")
    theme, sigmas = panel.theme, np.linspace(-6, 6, 61)
    x, y = Axis(-11, 11, label="log-return, in σ"), Axis(2e-5, 1.5, log=True, spell=power_of_ten)
    plot = panel.plot(x, y, *panel.entries, ("Gaussian", theme.accent, 2.5))
    plot.curve(sigmas, gaussian(sigmas), theme.accent, 2.2)
    panel.draw(plot, lambda curves: curves.returns, theme.gain, theme.text)


def draw_avalanches(frame: Frame, rect: Rect) -> None:
    panel = _Comparison(frame, rect, "Index avalanches", "density")
    x, y = (
        Axis(0.1, 50, log=True, label="depth of the fall, in σ"),
        Axis(1e-5, 2, log=True, spell=power_of_ten),
    )

    def in_sigmas(curves: Curves) -> Curve:
        return Curve(curves.falls_in_logs.x / curves.volatility, curves.falls_in_logs.y * curves.volatility)

    panel.draw(panel.plot(x, y, *panel.entries), in_sigmas, panel.theme.gain, panel.theme.text)


def draw_horizons(frame: Frame, rect: Rect) -> None:
    panel = _Comparison(frame, rect, "Waiting for ±5σ", "share of starts")
    theme = panel.theme
    everyone = [curves for curves in (panel.model, panel.before, panel.market) if curves]
    top = max([0.024, *(max(each.loss_horizons.y.max(), each.gain_horizons.y.max()) for each in everyone)])
    x = Axis(1, 500, log=True, label="days until the gain or loss")
    y = Axis(0, 1.25 * top, spell=lambda share: number(100 * share) + "%")
    entries = (
        ("loss", theme.loss, 5),
        ("gain", theme.gain, 5),
        (f"thin: {panel.market_name}", theme.muted, 2.2),
    )
    plot = panel.plot(x, y, *entries)
    panel.draw(plot, lambda curves: curves.gain_horizons, theme.gain, theme.gain)
    panel.draw(plot, lambda curves: curves.loss_horizons, theme.loss, theme.loss)
    if panel.model and panel.days >= MANY_DAYS:
        _label_peak(plot, panel.model.loss_horizons, "loss", theme.loss)
        _label_peak(plot, panel.model.gain_horizons, "gain", theme.gain)


def _label_peak(plot: Plot, curve: Curve, word: str, colour: int) -> None:
    if curve.y.any():
        peak, y = curve.x[curve.y.argmax()], float(plot.ys(curve.y.max())) - 0.8 * plot.canvas.em
        plot.canvas.text(f"{word}: {peak:.0f}", float(plot.xs(peak)), y, colour, align=0.25, bold=True)


def draw_memory(frame: Frame, rect: Rect) -> None:
    """Autocorrelations, of returns and of their sizes, side by side."""
    half = rect.width / 2 + 7 * frame.canvas.unit
    halves: tuple[tuple[Rect, str, Callable[[Curves], Curve]], ...] = (
        (rect.inset(right=half), "Memory of returns", lambda curves: curves.memory),
        (rect.inset(left=half), "Memory of their size", lambda curves: curves.absolute_memory),
    )
    for area, title, pick in halves:
        panel = _Comparison(frame, area, title, "autocorrelation")
        x = Axis(1, 100, log=True, label="days apart")
        panel.draw(panel.plot(x, Axis(-0.45, 0.7), *panel.entries), pick, panel.theme.gain, panel.theme.text)
