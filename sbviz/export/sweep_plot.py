"""A sweep's file as a picture: curves with error bars for one key, a heat map for two."""

import csv
import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sbviz.export import style
from sbviz.numeric.arrays import Floats
from sbviz.study.sweep import Sweep

_ROUNDING = 1e-7  # a relative error below this is that of identical runs


def _averages(sweep: Sweep, path: Path, fact: str) -> tuple[Floats, Floats]:
    """The mean over seeds in each cell of the grid, and its standard error."""
    count, total, squares = np.zeros((3, *sweep.shape))
    seen = set()
    with path.open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            # Older files can have a run twice, and their header too.
            run = *(row[key] for key in sweep.vary), row["seed"]
            is_header = row["seed"] == "seed"
            if is_header or run in seen or not row[fact]:
                continue
            seen.add(run)
            cell = sweep.cell_of(row)
            value = float(row[fact])
            count[cell] += 1
            total[cell] += value
            squares[cell] += value**2
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = total / count
        variance = np.maximum(squares / count - mean**2, 0)
        return mean, np.sqrt(variance / np.where(count > 1, count - 1, np.nan))


def _curve(axes: Axes, labels: list[str], mean: Floats, error: Floats) -> None:
    try:
        places = np.array(labels, float)
    except ValueError:
        places = np.arange(len(labels), dtype=float)
        axes.set_xticks(places, map(style.literal, labels))
    order = np.argsort(places)
    error = np.where(error > _ROUNDING * abs(mean), error, np.nan)
    axes.errorbar(places[order], mean[order], error[order], color=style.BLUE, marker="o", ms=8, capsize=5)


def _heat_map(axes: Axes, labels: list[list[str]], mean: Floats) -> None:
    image = axes.imshow(mean.T, origin="lower", aspect="auto", cmap="cividis")
    axes.figure.colorbar(image, ax=axes)
    axes.grid(False)
    for axis, names in zip((axes.xaxis, axes.yaxis), labels, strict=True):
        every = math.ceil(len(names) / 7)
        axis.set_ticks(range(0, len(names), every), map(style.literal, names[::every]))


def _title(sweep: Sweep) -> str:
    is_never_random = sweep.has_constant_belt and not any(sweep.vary.get("belt.random", []))
    if sweep.seeds == 1:
        runs = "Single runs"
    elif is_never_random:
        runs = "A constant belt gives all seeds the same run"
    elif len(sweep.vary) == 1:
        runs = f"Mean ± standard error of {sweep.seeds} seeds"
    else:
        runs = f"Mean of {sweep.seeds} seeds"
    return f"{runs}, {sweep.days:,} days each"


def plot_sweep(sweep: Sweep, rows: Path, facts: Sequence[str], path: Path) -> None:
    keys = list(sweep.vary)
    columns = min(len(facts), 2)
    with style.slide_style():
        figure = Figure(layout="constrained")
        figure.suptitle(_title(sweep))
        for number, fact in enumerate(facts, 1):
            axes = figure.add_subplot(math.ceil(len(facts) / columns), columns, number)
            mean, error = _averages(sweep, rows, fact)
            if np.isnan(mean).all():
                axes.text(0.5, 0.5, "too few days, or no run finished", ha="center", transform=axes.transAxes)
            elif len(keys) == 1:
                _curve(axes, sweep.labels[0], mean, error)
            else:
                _heat_map(axes, sweep.labels, mean)
            axes.set(title=fact.replace("_", " "), xlabel=keys[0], ylabel=keys[1] if len(keys) > 1 else "")
        style.save(figure, path)
