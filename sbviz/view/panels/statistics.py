"""The stylized facts, building up over a real market's curves."""

from collections.abc import Callable
from functools import lru_cache
from itertools import pairwise

import numpy as np

from sbviz.market import djia
from sbviz.market.curves import Curve, Curves, gaussian, measure_curves
from sbviz.market.facts import MANY_DAYS, SOME_DAYS
from sbviz.market.trading import DAYS_A_YEAR
from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import CENTRE, RIGHT, SMALL, Rect
from sbviz.paint.labels import Named, name_curves
from sbviz.paint.plot import Axis, Plot, number, power_of_ten
from sbviz.physics.driver import INDEX
from sbviz.playback.moment.moment import Moment
from sbviz.playback.timeline import Timeline
from sbviz.scene.words import with_number
from sbviz.view.panel import Frame, PanelSpec, Zone, ems, heading

MOST_DAYS = 50_000  # that the live statistics look back
_FEWEST_EARLIER_DAYS = 300  # a shorter stretch leaves no faint trace
_FEWEST_YEARS = 4  # a younger run's age is told in days
_MOST_DOTS = 40  # across a plot
_LINE = 4.5  # pixels of the 1920x1080 layout
_FAINT = 0.35  # the opacity of the curves from before the last change

_Pick = Callable[[Curves], Curve]


def stretches_of(moment: Moment) -> list[tuple[int, int]]:
    """The first and last day of each stretch of the run with the same parameters."""
    change_days = [change.step // moment.steps_per_day for change in moment.retunings]
    return list(pairwise([0, *change_days, int(moment.position) // moment.steps_per_day]))


def index_between(timeline: Timeline, first_day: int, last_day: int) -> Floats:
    """The closes. Their end advances in leaps of a few percent, so that no frame measures them all again."""
    days = last_day - first_day
    leap = 1
    while 64 * leap <= min(days, MOST_DAYS):
        leap *= 2
    last_day -= days % leap
    first_day = max(first_day, last_day - MOST_DAYS)
    _, closes = timeline.closes(first_day + 1, last_day)
    return closes[:, INDEX]


@lru_cache(maxsize=4)
def measured(index: bytes) -> Curves | None:
    return measure_curves(np.frombuffer(index))


class _Comparison:
    """A panel that sets the model, and its past before the last change, against the market."""

    def __init__(self, frame: Frame, rect: Rect, title: str) -> None:
        self.canvas = frame.canvas
        self.theme = frame.canvas.theme
        self.words = frame.words
        timeline = frame.moment.timeline
        *earlier, present = stretches_of(frame.moment)
        index = index_between(timeline, *present)
        self.days = len(index)
        self.model = measured(index.tobytes())
        long_enough = [(first, last) for first, last in earlier if last - first >= _FEWEST_EARLIER_DAYS]
        self.before = measured(index_between(timeline, *long_enough[-1]).tobytes()) if long_enough else None
        self.market = (frame.market or djia.summary()).curves
        self.market_name = frame.market_name[:24]
        self.inside = heading(self.canvas, rect, title)

    @property
    def age(self) -> str:
        if self.days < _FEWEST_YEARS * DAYS_A_YEAR:
            return with_number(self.words.days, f"{self.days:,}")
        return with_number(self.words.years, round(self.days / DAYS_A_YEAR))

    def plot(self, x: Axis, y: Axis) -> Plot:
        return Plot(self.canvas, self.inside, x, y, margin=2.0)

    def explain_absence(self, plot: Plot) -> None:
        x = plot.rect.centre_x
        if not self.model:
            why = self.words.too_few if self.days < SOME_DAYS else self.words.flat
            self.canvas.note(why, x, plot.rect.top, self.theme.muted, align=CENTRE)
        if not self.market:
            why = f"{self.market_name}: {self.words.too_few}"
            y = plot.rect.bottom - 2.5 * self.canvas.em
            self.canvas.note(why, x, y, self.theme.accent, align=CENTRE)

    def draw(self, plot: Plot, pick: _Pick, *, model_near: float, market_near: float) -> None:
        """The curves are named near those places on the x axis."""
        theme = self.theme
        named = []
        if self.before:
            plot.curve(*pick(self.before), theme.text, _LINE, _FAINT)
        if self.model:
            curve = pick(self.model)
            plot.curve(*curve, theme.text, _LINE)
            named.append(Named(self.words.model, *curve, theme.text, model_near))
        if self.market:
            curve = pick(self.market)
            _draw_dotted(plot, curve, theme.accent)
            named.append(Named(self.market_name, *curve, theme.accent, market_near))
        self.explain_absence(plot)
        name_curves(plot, named)
        y = plot.rect.top + 0.2 * self.canvas.em
        self.canvas.note(self.age, plot.rect.right, y, theme.text, align=RIGHT)


def _draw_dotted(plot: Plot, curve: Curve, colour: int) -> None:
    """Dots tell the market's curve without colour."""
    plot.curve(*curve, colour, 0.7 * _LINE)
    across = plot.x.share(curve.x)
    is_apart = np.diff(np.floor(across * _MOST_DOTS), prepend=-1) != 0
    is_inside = (across >= 0) & (across <= 1) & (plot.y.share(curve.y) >= 0)
    dotted = is_apart & is_inside
    plot.dots(curve.x[dotted], curve.y[dotted], colour, 2.4 * _LINE)


def draw_distribution(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    muted = canvas.theme.muted
    panel = _Comparison(frame, rect, frame.words.distribution)
    x = Axis(low=-11, high=11, label=frame.words.in_sigmas)
    y = Axis(low=2e-5, high=1.5, log=True, spell=power_of_ten)
    plot = panel.plot(x, y)
    sigmas = np.linspace(-6, 6, 61)
    plot.shade(sigmas, gaussian(sigmas), y.low, muted, opacity=0.16)
    plot.curve(sigmas, gaussian(sigmas), muted, width=1.6)
    canvas.note(frame.words.gaussian, plot.rect.centre_x, plot.rect.bottom - canvas.em, muted, align=CENTRE)
    panel.draw(plot, lambda curves: curves.returns, model_near=-4, market_near=4)


DISTRIBUTION = PanelSpec(
    name="distribution",
    draw=draw_distribution,
    zone=Zone.STATISTICS,
    order=10,
    room=ems(least=10, share=2.6),
    priority=130,
)


def _falls_in_sigmas(curves: Curves) -> Curve:
    depths, densities = curves.falls_in_logs
    return Curve(depths / curves.volatility, densities * curves.volatility)


def draw_avalanches(frame: Frame, rect: Rect) -> None:
    panel = _Comparison(frame, rect, frame.words.avalanches)
    x = Axis(low=0.1, high=50, log=True, label=frame.words.depth)
    y = Axis(low=1e-5, high=2, log=True, spell=power_of_ten)
    panel.draw(panel.plot(x, y), _falls_in_sigmas, model_near=8, market_near=5)


AVALANCHES = PanelSpec(
    name="avalanches", draw=draw_avalanches, zone=Zone.STATISTICS, order=20, room=ems(least=10, share=2.6), priority=120
)


def _draw_correlation(frame: Frame, rect: Rect, title: str, pick: _Pick, *, named_near: float) -> None:
    with frame.canvas.clipped(rect):
        panel = _Comparison(frame, rect, title)
        x = Axis(low=1, high=100, log=True, label=frame.words.apart)
        y = Axis(low=-0.45, high=0.7)
        panel.draw(panel.plot(x, y), pick, model_near=named_near, market_near=named_near)


def draw_memory(frame: Frame, rect: Rect) -> None:
    """Autocorrelations, of returns and of their sizes, side by side."""
    half = (rect.width + frame.canvas.em) / 2
    left, right = rect.inset(right=half), rect.inset(left=half)
    _draw_correlation(frame, left, frame.words.memory, lambda curves: curves.memory, named_near=1.5)
    _draw_correlation(frame, right, frame.words.size_memory, lambda curves: curves.absolute_memory, named_near=25)


MEMORY = PanelSpec(
    name="memory",
    draw=draw_memory,
    zone=Zone.STATISTICS,
    order=40,
    room=ems(least=10, share=2.6, breadth=2),
    priority=100,
)


def draw_horizons(frame: Frame, rect: Rect) -> None:
    """The model above the market, on the same axis of days."""
    canvas = frame.canvas
    panel = _Comparison(frame, rect, frame.words.horizons)
    x = Axis(low=1, high=500, log=True, label=frame.words.waited)
    height = (panel.inside.height - 2.4 * canvas.em) / 2  # only the lower plot has an x axis
    headroom = 1 + 1.6 * canvas.em / max(height - 2 * canvas.em, canvas.em)

    upper = panel.inside.inset(bottom=panel.inside.height - height)
    y = _chance_axis([panel.model, panel.before], headroom)
    plot = Plot(canvas, upper, x, y, margin=2.4, shared=True)
    _draw_waits(plot, panel.before, _FAINT)
    _draw_waits(plot, panel.model, 1.0)
    panel.explain_absence(plot)
    name = f"{frame.words.model}, {panel.age}"
    is_long = canvas.text_width(name, bold=True) >= 0.4 * plot.rect.width
    _name_plot(plot, frame.words.model if is_long else name)
    _name_peaks(frame, plot, panel.model, is_sure=panel.days >= MANY_DAYS)

    lower = panel.inside.inset(top=height)
    plot = Plot(canvas, lower, x, _chance_axis([panel.market], headroom), margin=2.4)
    _draw_waits(plot, panel.market, 1.0)
    _name_plot(plot, panel.market_name)
    _name_peaks(frame, plot, panel.market, is_sure=True)


HORIZONS = PanelSpec(
    name="horizons", draw=draw_horizons, zone=Zone.STATISTICS, order=30, room=ems(least=10, share=2.6), priority=110
)


def _chance_axis(shown: list[Curves | None], headroom: float) -> Axis:
    top = 0.002
    for curves in shown:
        if curves:
            top = max(top, curves.loss_horizons.y.max(), curves.gain_horizons.y.max())
    return Axis(0, top * headroom, spell=lambda share: number(100 * share) + "%")


def _draw_waits(plot: Plot, curves: Curves | None, opacity: float) -> None:
    """Losses are shaded, so that greyscale tells them."""
    if not curves:
        return
    theme = plot.canvas.theme
    plot.shade(*curves.loss_horizons, 0, theme.avalanche, 0.3 * opacity)
    plot.curve(*curves.loss_horizons, theme.avalanche, _LINE, opacity)
    plot.curve(*curves.gain_horizons, theme.text, _LINE, opacity)


def _name_plot(plot: Plot, name: str) -> None:
    canvas = plot.canvas
    size = canvas.fitted(name, SMALL, 0.35 * plot.rect.width, bold=True)
    y = plot.rect.top + 0.2 * canvas.em
    canvas.note(name, plot.rect.right, y, canvas.theme.text, size, align=RIGHT, bold=True)


def _name_peaks(frame: Frame, plot: Plot, curves: Curves | None, *, is_sure: bool) -> None:
    """Name both curves, and give the likeliest wait once there are enough days to be sure of it."""
    if not curves:
        return

    def named(curve: Curve, plain: str, with_wait: str, colour: int, place: float) -> Named:
        wait = float(curve.x[curve.y.argmax()])
        name = with_number(with_wait, f"{wait:.0f}") if is_sure and curve.y.any() else plain
        return Named(name, *curve, colour, place * wait)

    words = frame.words
    theme = frame.canvas.theme
    loss = named(curves.loss_horizons, words.loss, words.loss_after, theme.avalanche, place=1.0)
    gain = named(curves.gain_horizons, words.gain, words.gain_after, theme.text, place=1.6)
    name_curves(plot, [loss, gain])
