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
from sbviz.scene.daily import check_days, run_days
from sbviz.scene.files import builtin_scenes, is_scene_file, load_scene
from sbviz.scene.schema import convert


@dataclass(frozen=True, kw_only=True)
class Sources:
    """The options that go with a source. Each applies to the kinds that it makes sense for."""

    days: int = djia.PAPER_DAYS
    settings: Mapping[str, Any] = field(default_factory=dict)
    prices: PriceFormat = field(default_factory=PriceFormat)
    first: date | None = None
    last: date | None = None

    def series(self, name: str, volatility: float | None = None) -> Series:
        """A baseline gets the given volatility, or else the DJIA's."""
        if name.lower() == "djia":
            return djia.series(self.first, self.last)
        if name in BASELINES:
            seed = convert({"seed": self.settings.get("seed", 1)}, Setup).seed
            return BASELINES[name](check_days(self.days), volatility or djia.summary().facts.volatility or 0, seed)
        path = Path(name)
        if name in builtin_scenes() or is_scene_file(path):
            return Series(
                Path(path.name.removesuffix(".txt")).stem, run_days(load_scene(name, self.settings), self.days).index
            )
        if not (path.suffix or len(path.parts) > 1 or os.path.lexists(path)):
            hint = suggest(name, ["djia", *BASELINES, *builtin_scenes()])
            raise InputError(f"There is no source or file called '{name}'. {hint}")
        return read_prices(path, self.prices, period=(self.first, self.last))

    def is_shipped(self, name: str) -> bool:
        """Whether the DJIA's stored statistics answer for it."""
        return name.lower() == "djia" and self.first is None and self.last is None

    def summary(self, name: str) -> tuple[Summary, tuple[str, ...]]:
        """A market to compare with, and the notes from reading it."""
        if self.is_shipped(name):
            return djia.summary(), ()
        series = self.series(name)
        return Summary.of(series), series.notes
