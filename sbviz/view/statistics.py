"""The stylized facts, building up over a real market's curves."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from sbviz.market import djia
from sbviz.market.curves import Curve, Curves, gaussian, measure_curves
from sbviz.market.facts import MANY_DAYS, SOME_DAYS
from sbviz.paint.canvas import CENTRE, RIGHT, SMALL, Rect
from sbviz.paint.labels import Named, name_curves
from sbviz.paint.plot import Axis, Plot, number, power_of_ten
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame, heading

_TRADING_DAYS = 252
_FAINT = 0.35
_WIDTH = 4.5
_MOST_DOTS = 40


@lru_cache(maxsize=4)
def _measured(closes: bytes) -> Curves | None:
    return measure_curves(np.frombuffer(closes))


class _Comparison:
    """A panel that sets the model, and its past before the last change, against the market."""

    def __init__(self, frame: Frame, rect: Rect, title: str) -> None:
        self.canvas, self.theme, self.words = frame.canvas, frame.canvas.theme, frame.words
        self.days = len(frame.moment.index_since_change)
        self.model = _measured(frame.moment.index_since_change.tobytes())
        self.before = _measured(frame.moment.index_before_change.tobytes())
        market = frame.market or djia.summary()
        self.market, self.market_name = market.curves, market.name[:24] if frame.market else self.words.dow
        self.age = with_number(self.words.years, round(self.days / _TRADING_DAYS))
        if self.days < 4 * _TRADING_DAYS:
            self.age = with_number(self.words.days, f"{self.days:,}")
        self.model_name = f"{self.words.model}, {self.age}"
        self.inside = heading(self.canvas, rect, title)

    def explain_absence(self, plot: Plot) -> None:
        if not self.model:
            why = self.words.too_few if self.days < SOME_DAYS else self.words.flat
            self.canvas.note(why, plot.rect.centre_x, plot.rect.top, self.theme.muted, align=CENTRE)
        if not self.market:
            why = f"{self.market_name}: {self.words.too_few}"
            self.canvas.note(
                why, plot.rect.centre_x, plot.rect.bottom - 2.5 * self.canvas.em, self.theme.accent, align=CENTRE
            )

    def draw(self, plot: Plot, pick: Callable[[Curves], Curve], near: tuple[float, float]) -> None:
        """`near` says where the model and the market are best named. Dots tell the market's curve without colour."""
        named, theme = [], self.theme
        if self.before:
            plot.curve(*pick(self.before), theme.gain, _WIDTH, _FAINT)
        if self.model:
            plot.curve(*pick(self.model), theme.gain, _WIDTH)
            named.append(Named(self.words.model, *pick(self.model), theme.gain, near[0]))
        if self.market:
            xs, ys = pick(self.market)
            plot.curve(xs, ys, theme.accent, 0.7 * _WIDTH)
            apart = np.diff(plot.x.share(xs) * _MOST_DOTS // 1, prepend=-1) != 0
            dotted = apart & (abs(plot.x.share(xs) - 0.5) <= 0.5) & (plot.y.share(ys) >= 0)
            plot.dots(xs[dotted], ys[dotted], theme.accent, 2.4 * _WIDTH)
            named.append(Named(self.market_name, xs, ys, theme.accent, near[1]))
        self.explain_absence(plot)
        name_curves(plot, named)
        self.canvas.note(self.age, plot.rect.right, plot.rect.top + 0.2 * self.canvas.em, theme.gain, align=RIGHT)


def draw_distribution(frame: Frame, rect: Rect) -> None:
    panel, words, sigmas = _Comparison(frame, rect, frame.words.distribution), frame.words, np.linspace(-6, 6, 61)
    x, y = Axis(-11, 11, label=words.in_sigmas), Axis(2e-5, 1.5, log=True, spell=power_of_ten)
    plot, muted = Plot(frame.canvas, panel.inside, x, y, margin=2.0), panel.theme.muted
    plot.shade(sigmas, gaussian(sigmas), y.low, muted, 0.16)
    plot.curve(sigmas, gaussian(sigmas), muted, 1.6)
    frame.canvas.note(words.gaussian, plot.rect.centre_x, plot.rect.bottom - frame.canvas.em, muted, align=CENTRE)
    panel.draw(plot, lambda curves: curves.returns, near=(-4, 4))


def draw_avalanches(frame: Frame, rect: Rect) -> None:
    def in_sigmas(curves: Curves) -> Curve:
        return Curve(curves.falls_in_logs.x / curves.volatility, curves.falls_in_logs.y * curves.volatility)

    panel = _Comparison(frame, rect, frame.words.avalanches)
    x, y = Axis(0.1, 50, log=True, label=frame.words.depth), Axis(1e-5, 2, log=True, spell=power_of_ten)
    panel.draw(Plot(frame.canvas, panel.inside, x, y, margin=2.0), in_sigmas, near=(8, 5))


def draw_memory(frame: Frame, rect: Rect) -> None:
    """Autocorrelations, of returns and of their sizes, side by side."""
    half = (rect.width + frame.canvas.em) / 2
    halves: tuple[tuple[Rect, str, Callable[[Curves], Curve], tuple[float, float]], ...] = (
        (rect.inset(right=half), frame.words.memory, lambda curves: curves.memory, (1.5, 1.5)),
        (rect.inset(left=half), frame.words.size_memory, lambda curves: curves.absolute_memory, (25, 25)),
    )
    for area, title, pick, near in halves:
        with frame.canvas.clipped(area):
            panel = _Comparison(frame, area, title)
            x = Axis(1, 100, log=True, label=frame.words.apart)
            panel.draw(Plot(frame.canvas, panel.inside, x, Axis(-0.45, 0.7), margin=2.0), pick, near)


def draw_horizons(frame: Frame, rect: Rect) -> None:
    """The model above the market, on the same axis of days. Losses are shaded, so that greyscale tells them."""
    canvas, em = frame.canvas, frame.canvas.em
    panel = _Comparison(frame, rect, frame.words.horizons)
    x, split = Axis(1, 500, log=True, label=frame.words.waited), (panel.inside.height - 2.4 * em) / 2
    halves = (
        (
            panel.inside.inset(bottom=panel.inside.height - split),
            panel.model,
            panel.before,
            panel.model_name,
            frame.words.model,
        ),
        (panel.inside.inset(top=split), panel.market, None, panel.market_name, panel.market_name),
    )
    for half, (area, curves, before, name, short_name) in enumerate(halves):
        top = max(
            [0.002, *(max(each.loss_horizons.y.max(), each.gain_horizons.y.max()) for each in (curves, before) if each)]
        )
        y = Axis(0, top * (1 + 1.6 * em / max(split - 2 * em, em)), spell=lambda share: number(100 * share) + "%")
        plot = Plot(canvas, area, x, y, margin=2.4, shared=half == 0)
        for each, opacity in ((before, _FAINT), (curves, 1.0)):
            if each:
                plot.shade(*each.loss_horizons, 0, panel.theme.loss, 0.3 * opacity)
                plot.curve(*each.loss_horizons, panel.theme.loss, _WIDTH, opacity)
                plot.curve(*each.gain_horizons, panel.theme.gain, _WIDTH, opacity)
        if half == 0:
            panel.explain_absence(plot)
        right, words = (
            plot.rect.right,
            name if canvas.text_width(name, bold=True) < 0.4 * plot.rect.width else short_name,
        )
        size = canvas.fitted(words, SMALL, 0.35 * plot.rect.width, bold=True)
        canvas.note(words, right, plot.rect.top + 0.2 * em, panel.theme.text, size, align=RIGHT, bold=True)
        if curves:
            _name_peaks(panel, plot, curves, is_sure=half == 1 or panel.days >= MANY_DAYS)


def _name_peaks(panel: _Comparison, plot: Plot, curves: Curves, *, is_sure: bool) -> None:
    words, named = panel.words, []
    for curve, plain, told, colour, side in (
        (curves.loss_horizons, words.loss, words.loss_after, panel.theme.loss, 1.0),
        (curves.gain_horizons, words.gain, words.gain_after, panel.theme.gain, 1.6),
    ):
        peak = float(curve.x[curve.y.argmax()])
        name = with_number(told, f"{peak:.0f}") if is_sure and curve.y.any() else plain
        named.append(Named(name, *curve, colour, side * peak))
    name_curves(plot, named)
