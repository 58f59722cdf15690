"""What a SOURCE on the command line stands for: the DJIA, a baseline model, a scene or a price file."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from sbviz.errors import InputError, suggest
from sbviz.market import djia
from sbviz.market.baselines import BASELINES
from sbviz.market.prices import PriceFormat, read_prices
from sbviz.market.series import Series
from sbviz.market.summary import Summary
from sbviz.physics.parameters import Setup
from sbviz.scene import files
from sbviz.scene.daily import check_days, run_days
from sbviz.scene.schema import convert
from sbviz.system import inputs

# These have always meant the model. A name added since gives way to a user's file, which may be older.
_FIRST_BASELINES = "walk", "fear"


def is_baseline(name: str) -> bool:
    if name in _FIRST_BASELINES:
        return True
    return name in BASELINES and not os.path.isfile(name)  # noqa: PTH113


def _is_scene(name: str) -> bool:
    if files.means_builtin_scene(name):
        return True
    path = Path(name)
    return files.is_scene_file(path) or (not path.suffix and _holds_scene(path))


def _holds_scene(path: Path) -> bool:
    """Whether a file parses as a scene, for a name without an ending to tell it from prices."""
    if not os.path.isfile(path):  # noqa: PTH113 (a pipe can be read only once)
        return False
    try:
        text, _ = inputs.decode(inputs.read_bytes(path, "scene file", files.MAX_MEGABYTES))
        files.parse_scene(text)
    except InputError:
        return False
    return "=" in text  # an empty file would pass for the paper's scene


@dataclass(frozen=True, kw_only=True)
class Sources:
    """The options that go with a source. Each applies to the kinds that it makes sense for."""

    days: int = djia.PAPER_DAYS
    settings: Mapping[str, Any] = field(default_factory=dict)
    prices: PriceFormat = field(default_factory=PriceFormat)
    first: date | None = None
    last: date | None = None

    def series(self, name: str, volatility: float | None = None) -> Series:
        """The series that a user means by a name. `volatility` is for a baseline."""
        if name.lower() == "djia":
            return djia.series(self.first, self.last)
        if is_baseline(name):
            return self.baseline(name, volatility)
        path = Path(name)
        if _is_scene(name):
            run = run_days(files.load_scene(name, self.settings, is_shown=False), self.days)
            return Series(Path(path.name.removesuffix(".txt")).stem, run.index)
        looks_like_path = path.suffix or len(path.parts) > 1
        if not (looks_like_path or os.path.lexists(path)):
            hint = suggest(name, ["djia", *BASELINES, *files.builtin_scenes()])
            raise InputError(f"There is no source or file called '{name}'. {hint}")
        return read_prices(path, self.prices, period=(self.first, self.last))

    def baseline(self, name: str, volatility: float | None) -> Series:
        """The model of that name, never a file. It gets the given volatility, or else the DJIA's."""
        seed = convert({"seed": self.settings.get("seed", 1)}, Setup).seed
        volatility = volatility or djia.summary().facts.volatility
        assert volatility is not None
        return BASELINES[name](check_days(self.days), volatility, seed)

    def is_shipped(self, name: str) -> bool:
        """Whether the name means the DJIA in the paper's window, whose statistics ship with sbviz."""
        return name.lower() == "djia" and self.first is None and self.last is None

    def summary(self, name: str) -> Summary:
        return djia.summary() if self.is_shipped(name) else Summary.of(self.series(name))
