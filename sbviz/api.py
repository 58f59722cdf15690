"""The functions that `import sbviz` offers for running the model."""

import logging
import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sbviz.errors import InputError, RunError
from sbviz.export.media import Media
from sbviz.market import djia, prices
from sbviz.market.prices import PriceFormat
from sbviz.market.prices.reader import Period
from sbviz.market.series import Series
from sbviz.numeric.arrays import Floats
from sbviz.scene.daily import Run, block_closes, check_days, run_days
from sbviz.scene.files import SceneName, builtin_scenes, load_scene, with_settings
from sbviz.scene.format import Scene
from sbviz.scene.trajectory import Trajectory, sample_motion
from sbviz.study.ensemble import run_seeds
from sbviz.system import libraries


def scenes() -> list[str]:
    """The names of the built-in scenes."""
    return list(builtin_scenes())


def simulate(
    scene: SceneName = "paper",
    days: int = 1000,
    *,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Run:
    """Run a built-in scene or a scene file. `settings` replaces its keys, as in `{"chain.blocks": 10}`."""
    return run_days(_loaded(scene, seed, settings, is_shown=False), days)


def _loaded(scene: SceneName, seed: int | None, settings: Mapping[str, Any] | None, *, is_shown: bool = True) -> Scene:
    if not isinstance(scene, str | os.PathLike):
        raise InputError(f'The first argument must name a scene or its file, such as "paper", not {scene!r}.')
    try:
        settings = dict(settings or {})
    except (TypeError, ValueError):
        raise InputError(f'settings must be a dictionary, such as {{"chain.blocks": 10}}, not {settings!r}.') from None
    if seed is not None:
        settings["seed"] = seed
    return load_scene(scene, settings, is_shown=is_shown)


def share_prices(
    scene: SceneName = "paper", days: int = 1000, *, seed: int | None = None, settings: Mapping[str, Any] | None = None
) -> Floats:
    """Each block's position at each close of `simulate`'s run, by day and block. A row's mean is the index."""
    return block_closes(_loaded(scene, seed, settings, is_shown=False), days)


def trajectory(
    scene: SceneName = "paper",
    start: float = 200,
    end: float = 220,
    every: int = 10,
    *,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
) -> Trajectory:
    """The blocks' motion in `simulate`'s run: at day `start`, and then every so many time steps up to day `end`.

    Day 200 means the close of day 200, and 200.5 is halfway to the next. The result may take 1,000 MB at most.
    """
    return sample_motion(_loaded(scene, seed, settings, is_shown=False), start, end, every)


def read_prices(
    path: str | os.PathLike[str], options: PriceFormat | None = None, *, period: Period = (None, None)
) -> Series:
    """Read a text file, workbook or zip of prices, or a period of it. The series' `notes` say how it was read.

    "djia" means the Dow Jones Industrial Average of the optional extra, unless a file has that name.
    """
    if isinstance(path, str) and path.lower() == "djia" and not Path(path).is_file():
        return djia.series(*period)
    return prices.read_prices(path, options, period=period)


def still(
    scene: SceneName = "paper",
    seconds: float = 0,
    *,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    size: tuple[int, int] = (1280, 720),
    theme: str | None = None,
    start: float | None = None,
    end: float | None = None,
) -> Media:
    """The picture after so many seconds of playback, or on the day `start`, or else on the day `end`.

    A notebook shows it, and `.save("name.png")` writes it.
    """
    return _media(_loaded(scene, seed, settings), ".png", seconds=seconds, size=size, theme=theme, start=start, end=end)


def movie(
    scene: SceneName = "paper",
    seconds: float | None = None,
    *,
    seed: int | None = None,
    settings: Mapping[str, Any] | None = None,
    size: tuple[int, int] = (1280, 720),
    theme: str | None = None,
    fps: float = 30,
    start: float | None = None,
    end: float | None = None,
) -> Media:
    """Playback from the day `start` to the day `end`, or else for so many seconds, which are usually 5.

    A notebook shows it, and `.save("name.mp4")` or `.save("name.gif")` writes it.
    """
    if seconds is None and end is None:
        seconds = 5
    loaded = _loaded(scene, seed, settings)
    return _media(loaded, ".mp4", seconds=seconds, size=size, theme=theme, fps=fps, start=start, end=end)


def _media(scene: Scene, suffix: str, **film: Any) -> Media:
    with libraries.explained(), tempfile.TemporaryDirectory() as folder:
        from sbviz.export.film import record  # only now, so that numbers alone need no pygame
        from sbviz.export.request import Film

        path = Path(folder) / f"sbviz{suffix}"
        write = partial(record, scene, film=Film(**film))
        write(path)
        return Media(suffix, path.read_bytes(), write)


def ensemble(
    scene: SceneName = "paper",
    days: int = 1000,
    *,
    seeds: Iterable[int],
    settings: Mapping[str, Any] | None = None,
) -> Floats:
    """The index by seed and day, computed on all cores. Each row equals `simulate(...).index` for its seed."""
    if not isinstance(seeds, Iterable):
        raise InputError(f"seeds must list the seeds themselves, as in seeds=range({seeds}).")
    loaded = _loaded(scene, None, settings, is_shown=False)
    checked = [with_settings(loaded, {"seed": seed}).seed for seed in seeds]
    if len(checked) > 1 and loaded.belt.kind == "constant" and not loaded.actions:
        logging.getLogger(__name__).warning("With a constant belt every seed gives the same run.")
    days = check_days(days)
    indexes = np.empty((len(checked), days))
    with closing(run_seeds(loaded, checked, days)) as results:
        for row, result in enumerate(results):
            if isinstance(result, RunError):
                raise RunError(f"Seed {checked[row]}: {result}")
            indexes[row] = result
    return indexes
