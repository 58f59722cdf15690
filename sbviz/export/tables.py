"""Numbers as tables: a run as CSV, and the stylized facts as rows to read."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple, fields
from typing import TextIO

import numpy as np

from sbviz.market.facts import MANY_DAYS, Facts, Range
from sbviz.scene.catalogue import avalanches_in_batches, most_blocks, padded
from sbviz.scene.daily import Run, as_run, records_in_batches
from sbviz.scene.format import Scene


def write_run(scene: Scene, days: int, file: TextIO, *, blocks: bool = False, quiet: bool = False) -> None:
    """At full precision, and without holding it all. A block that the chain lacks at the time has an empty cell."""
    count = most_blocks(scene) * blocks
    file.write(",".join([*(field.name for field in fields(Run)), *(f"block_{n + 1}" for n in range(count))]) + "\n")
    last, done = np.empty((0, 1, 3)), 0
    for _, record in records_in_batches(scene, days, trace=blocks, quiet=quiet):
        if len(record.closes):
            numbers, *columns = astuple(as_run(np.concatenate([last, record.closes])))
            columns += list(padded(record.trail, count).T) if blocks else []
            _write_rows(file, [(numbers + done).tolist(), *(column.tolist() for column in columns)])
            last, done = record.closes[-1:], done + len(numbers)


def write_avalanches(scene: Scene, days: int, file: TextIO, *, quiet: bool = False) -> None:
    for number, columns in enumerate(avalanches_in_batches(scene, days, quiet=quiet)):
        file.write((",".join(columns) + "\n") * (number == 0))
        _write_rows(file, columns.values())


def _write_rows(file: TextIO, columns: Iterable[list[float]]) -> None:
    file.writelines(",".join(map(repr, row)).replace("nan", "") + "\n" for row in zip(*columns, strict=True))


def _spell(value: float | None, style: str, error: float | None = None) -> str | None:
    if value is None:
        return None
    text = format(value, style if isinstance(value, int) else "z" + style)
    return (text + ("" if error is None else f" ± {error:{style}}")).replace("-", "−")


def _moment(name: str, style: str) -> Callable[[Facts], str | None]:
    return lambda facts: _spell(getattr(facts, name), style, facts.errors.get(name))


def _with_range(value: int | None, limits: Range | None) -> str | None:
    return None if limits is None else f"{value} ({limits[0]} to {limits[1]})".replace("-", "−")


def _if_any_fall(facts: Facts, text: str | None) -> str | None:
    return text if facts.avalanches.count else "none"


ROWS: dict[str, Callable[[Facts], str | None]] = {
    "Days": lambda f: f"{f.days:,}",
    "First": lambda f: f.first.date or f"{f.first.close:,.6g}",
    "Last": lambda f: f.last.date or f"{f.last.close:,.6g}",
    "Volatility σ": _moment("volatility", ".4f"),
    "Skewness": _moment("skewness", ".2f"),
    "Excess kurtosis": _moment("excess_kurtosis", ".1f"),
    "Tail exponent, gains": lambda f: _spell(f.tails.gain_exponent, ".1f", f.tails.gain_error),
    "Tail exponent, losses": lambda f: _spell(f.tails.loss_exponent, ".1f", f.tails.loss_error),
    "Autocorrelation, lag 1": _moment("autocorrelation", ".3f"),
    "… of sizes, lag 100": lambda f: _spell(f.absolute_autocorrelation, ".2f"),
    "Variance ratio, 21 days": lambda f: _spell(f.variance_ratio, ".2f"),
    "Leverage": lambda f: _spell(f.leverage, ".3f"),
    "Monthly excess kurtosis": lambda f: _spell(f.monthly_kurtosis, ".1f"),
    "Index avalanches": lambda f: f"{f.avalanches.count:,}",
    "Deepest, log units": lambda f: _if_any_fall(f, _spell(f.avalanches.deepest, ".3f")),
    "Deepest, points": lambda f: _if_any_fall(f, _spell(f.avalanches.deepest_points, ",.6g")),
    "Days per crash": lambda f: _spell(f.avalanches.days_per_crash, ",.0f") or (f.errors and "no crash") or None,
    "Horizon level": lambda f: _spell(f.horizons.level, ".4f"),
    "Gain peak (plateau)": lambda f: _with_range(f.horizons.gain_peak, f.horizons.gain_plateau),
    "Loss peak (plateau)": lambda f: _with_range(f.horizons.loss_peak, f.horizons.loss_plateau),
    "Asymmetry (95% range)": lambda f: _with_range(f.horizons.asymmetry, f.horizons.asymmetry_range),
    "Gain within 10 days": lambda f: _spell(f.horizons.gain_within_10, ".1%"),
    "Loss within 10 days": lambda f: _spell(f.horizons.loss_within_10, ".1%"),
    "Starts that never gain": lambda f: _spell(f.horizons.gain_never, ","),
    "Starts that never lose": lambda f: _spell(f.horizons.loss_never, ","),
}


def _why_not(facts: Facts) -> str:
    return "too few days" if facts.days < MANY_DAYS else "too few cases"


def fact_rows(everyone: Sequence[Facts]) -> list[list[str]]:
    """A label, and then a cell for each series."""
    return [[label, *(spell(facts) or _why_not(facts) for facts in everyone)] for label, spell in ROWS.items()]
