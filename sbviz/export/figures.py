"""The paper's nine figures, drawn anew. A line that has a `gid` goes into the figure's CSV under that name."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch, Rectangle
from matplotlib.ticker import FuncFormatter, ScalarFormatter

from sbviz.export.style import BLUE, GREY, INK, ORANGE, PURPLE, THEME, literal
from sbviz.market.curves import gaussian
from sbviz.market.summary import Summary
from sbviz.paint.plot import number
from sbviz.paint.theme import css
from sbviz.physics.mechanics import spring_tension
from sbviz.physics.parameters import Chain
from sbviz.system import outputs

_MODEL = "Spring-block model"


@dataclass(frozen=True)
class Comparison:
    """What the figures and the report show."""

    chain: Chain
    model: Summary
    market: Summary  # the shipped statistics come without their series
    baselines: tuple[Summary, ...]

    @property
    def market_name(self) -> str:
        return literal(self.market.name)

    def plot_both(self, axes: Axes, kind: str) -> None:
        """Plot the field of `Curves` that `kind` names, for the market and for the model."""
        for whose, curves, name, colour, marker in (
            ("market", self.market.curves, self.market_name, INK, "s"),
            ("model", self.model.curves, _MODEL, BLUE, "o"),
        ):
            if curves:
                curve = getattr(curves, kind)
                axes.plot(*curve, marker=marker, color=colour, label=name, lw=1.5, ms=8, gid=f"{whose}_{kind}")


def _percent(share: float, _: int) -> str:
    return number(100 * share) + "%"


def _show_message(axes: Axes, message: str) -> None:
    axes.set_axis_off()
    box = {"boxstyle": "round,pad=1", "facecolor": css(THEME.inset), "edgecolor": "none"}
    axes.text(0.5, 0.5, message, ha="center", va="center", transform=axes.transAxes, bbox=box, linespacing=1.5)


_NO_SERIES = "This panel is empty, since the report was made\nwithout the market's daily prices."


def _sketch_belt(axes: Axes) -> None:
    wall = Rectangle((-0.6, 0.15), 0.6, 2.7, color=css(THEME.muted))
    belt = FancyBboxPatch((0.1, -0.55), 16.4, 0.1, boxstyle="round,pad=0.45", fc=css(THEME.belt), ec=GREY, lw=2)
    axes.add_patch(wall)
    axes.add_patch(belt)
    rollers = [0.1, 16.5]
    axes.plot(rollers, [-0.5, -0.5], "o", ms=30, color=GREY)
    arrows = np.arange(1.4, 16, 1.15)
    axes.plot(arrows, np.full(len(arrows), -0.5), ls="", marker=">", ms=12, color=GREY)


def _sketch_spring(axes: Axes, left: float, right: float) -> None:
    """`left` and `right` are the middles of the two blocks that it joins."""
    half_block = 0.6
    straight_end = 0.08  # of the spring's length
    turns = 6
    along = np.linspace(0, 1, 300)
    along_coil = ((along - straight_end) / (1 - 2 * straight_end)).clip(0, 1)
    coil = 0.36 * np.sin(turns * 2 * np.pi * along_coil)
    axes.plot(left + half_block + along * (right - left - 2 * half_block), 0.8 + coil, color=css(THEME.muted))
    axes.text((left + right) / 2, 1.5, "$k$", ha="center", size=24)


def _sketch_block(axes: Axes, place: float, *, slips: bool) -> None:
    colour = css(THEME.slipping) if slips else BLUE
    axes.add_patch(FancyBboxPatch((place - 0.5, 0.1), 1, 1.4, boxstyle="round,pad=0.1", color=colour, zorder=3))
    axes.text(place, 0.8, "$m$", color="black" if slips else "white", ha="center", va="center", size=26)
    axes.text(place, 2.3, "← slips" if slips else "sticks", ha="center", color=INK)


def _apparatus(figure: Figure, comparison: Comparison) -> None:
    """A sketch, whose numbers are places on the drawing. A block is about 1 wide, and the belt's top is at 0."""
    axes = figure.subplots()
    axes.set(xlim=(-1.2, 17.4), ylim=(-3.6, 4.6), aspect="equal")
    axes.set_axis_off()
    _sketch_belt(axes)
    wall = -0.6
    places = [3.6, 7.3, 10.4, 13.0, 15.2]
    for block, (left, place) in enumerate(pairwise([wall, *places])):
        _sketch_spring(axes, left, place)
        _sketch_block(axes, place, slips=block in (2, 3))
    axes.plot(np.mean(places), -1.45, "^", ms=20, color=INK)
    axes.text(float(np.mean(places)), -2.5, "index $X$ = centre of mass", ha="center", size=22)
    axes.annotate(
        "belt speed $u$  ", (5.6, -1.7), (0.4, -1.7), va="center", size=22, arrowprops={"width": 3, "color": INK}
    )


def _market_returns(figure: Figure, comparison: Comparison) -> None:
    axes = figure.subplots()
    series = comparison.market.series
    if series is None:
        _show_message(axes, _NO_SERIES)
        return
    days = np.arange(len(series.closes)) if series.dates is None else series.dates
    axes.plot(days[1:], np.diff(np.log(series.closes)), color=INK, lw=0.7, gid="market")
    axes.set(title=comparison.market_name, xlabel="day" if series.dates is None else "date", ylabel="log-return")
    axes.margins(x=0)
    if series.dates is not None:
        axes.xaxis.set_major_formatter(ConciseDateFormatter(axes.xaxis.get_major_locator()))
    axes.yaxis.set_major_formatter(FuncFormatter(_percent))


def _horizons(axes: Axes, summary: Summary, name: str) -> None:
    found = summary.facts.horizons
    curves = summary.curves
    if not curves or found.gain_peak is None or found.loss_peak is None:
        _show_message(axes, f"{name} has too few days for investment horizons.")
        return
    for curve, kind, peak, plateau, colour, dashes in (
        (curves.loss_horizons, "loss", found.loss_peak, found.loss_plateau, ORANGE, "--"),
        (curves.gain_horizons, "gain", found.gain_peak, found.gain_plateau, BLUE, "-"),
    ):
        label = f"{kind} of {found.level:.1%}: peak at {peak} days"
        axes.plot(*curve, dashes, color=colour, lw=4, label=label, gid=kind)
        if plateau:
            axes.fill_between(*curve, where=(curve.x >= plateau[0]) & (curve.x <= plateau[1]), color=colour, alpha=0.18)
    axes.set(xscale="log", xlim=(1, 1000), ylim=(0, None), xlabel="days of waiting", ylabel="share of starts")
    axes.set_title(f"{name}; shaded: within a tenth of the peak")
    axes.xaxis.set_major_formatter(ScalarFormatter())
    axes.yaxis.set_major_formatter(FuncFormatter(_percent))
    axes.legend(loc="upper right")


def _market_horizons(figure: Figure, comparison: Comparison) -> None:
    _horizons(figure.subplots(), comparison.market, comparison.market_name)


def _model_horizons(figure: Figure, comparison: Comparison) -> None:
    _horizons(figure.subplots(), comparison.model, _MODEL)


def _excerpts(figure: Figure, comparison: Comparison, days: int, *, returns: bool) -> None:
    upper, lower = figure.subplots(2, sharex=True, sharey=returns and comparison.market.series is not None)
    for axes, whose, series, name, colour in (
        (upper, "market", comparison.market.series, comparison.market_name, INK),
        (lower, "model", comparison.model.series, _MODEL, BLUE),
    ):
        if series is None:
            _show_message(axes, _NO_SERIES)
            continue
        logs = np.log(series.closes)
        values = (np.diff(logs) if returns else logs)[-days:]
        axes.plot(np.arange(1, len(values) + 1), values, color=colour, lw=1.3 if returns else 2.2, gid=whose)
        axes.set(title=f"{name}, last {len(values)} days", ylabel="log-return" if returns else "log index")
        axes.margins(x=0)
        if returns:
            axes.yaxis.set_major_formatter(FuncFormatter(_percent))
    lower.set_xlabel("day")


def _distributions(figure: Figure, comparison: Comparison) -> None:
    gains, losses = figure.subplots(1, 2, sharex=True, sharey=True)
    comparison.plot_both(gains, "gains")
    comparison.plot_both(losses, "losses")
    sigma = comparison.market.facts.volatility
    for axes, title in ((gains, "Gains"), (losses, "Losses")):
        if sigma:
            sizes = sigma * np.geomspace(0.02, 4.6, 80)
            one_sided = 2 * gaussian(sizes, sigma)
            axes.plot(sizes, one_sided, "--", color=PURPLE, label="Gaussian", gid=f"gaussian_{title.lower()}")
        axes.set(xscale="log", yscale="log", title=title, xlabel="size of the daily log-return")
    gains.set_ylabel("probability density")
    gains.legend(loc="lower left")


def _avalanches(figure: Figure, comparison: Comparison) -> None:
    in_points, in_logs = figure.subplots(1, 2)
    comparison.plot_both(in_points, "falls_in_points")
    comparison.plot_both(in_logs, "falls_in_logs")
    for axes, title in ((in_points, "In points, as in the paper"), (in_logs, "In log units")):
        axes.set(xscale="log", yscale="log", title=title, xlabel="depth of the fall")
    in_points.set_ylabel("probability density")
    in_points.legend(loc="lower left")


def _spring(figure: Figure, comparison: Comparison) -> None:
    axes = figure.subplots()
    chain = comparison.chain
    stretch = chain.rest_length * np.linspace(-0.9, 3, 400)
    force = -spring_tension(chain, stretch)
    limit = min(chain.linear_limit, stretch[-1])
    axes.axvspan(max(-limit, stretch[0]), limit, color=css(THEME.inset), zorder=0, label="linear range")
    axes.plot(stretch, -stretch, "--", color=GREY, label="ideal spring", gid="ideal")
    axes.plot(stretch, force, color=BLUE, lw=4, label="the model's spring", gid="model")
    axes.set(xlabel="stretch", ylabel="force", ylim=np.array([-1.1, 1.3]) * abs(force[-1]))
    axes.legend()


def save_curves(figure: Figure, path: Path) -> None:
    """Write a CSV row for each point of a figure's curves. It holds no text of the user's, so none needs quoting."""
    lines = [line for axes in figure.axes for line in axes.get_lines() if line.get_gid()]
    if not lines and not path.exists():
        return  # an earlier report's file is emptied instead, since it would not match this figure
    x_label = max(axes.get_xlabel() for axes in figure.axes) or "x"  # panels share a label, or have none
    y_label = max(axes.get_ylabel() for axes in figure.axes) or "y"
    headings = [re.sub(r"\W+", "_", label) for label in ("curve", x_label, y_label)]
    with outputs.replacing(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(headings) + "\n")
        for line in lines:
            points = zip(np.asarray(line.get_xdata()), np.asarray(line.get_ydata()), strict=True)
            file.writelines(f"{line.get_gid()},{x},{y}\n" for x, y in points)


# The name of its files, its title, and what draws it.
FIGURES: list[tuple[str, str, Callable[[Figure, Comparison], None]]] = [
    ("apparatus", "Blocks and springs on a conveyor belt", _apparatus),
    ("market-returns", "The market's daily returns", _market_returns),
    ("market-horizons", "Investment horizons in the market", _market_horizons),
    ("log-index", "The index, market and model", partial(_excerpts, days=500, returns=False)),
    ("returns", "Daily returns, market and model", partial(_excerpts, days=800, returns=True)),
    ("return-distributions", "How large are daily gains and losses?", _distributions),
    ("avalanche-sizes", "How deep are unbroken falls?", _avalanches),
    ("model-horizons", "Investment horizons in the model", _model_horizons),
    ("spring-force", "The spring stiffens at both ends", _spring),
]
