"""The functions that `import sbviz` offers for running the model."""

import logging
from collections.abc import Iterable, Mapping
from contextlib import closing
from typing import Any

import numpy as np

from sbviz.arrays import Floats
from sbviz.errors import InputError, RunError
from sbviz.scene.daily import Run, check_days, run_days
from sbviz.scene.files import SceneName, builtin_scenes, load_scene, with_settings
from sbviz.study.workers import run_seeds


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
    return run_days(load_scene(scene, {**(settings or {}), **({} if seed is None else {"seed": seed})}), days)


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
    loaded = load_scene(scene, settings)
    checked = [with_settings(loaded, {"seed": seed}).seed for seed in seeds]
    if len(checked) > 1 and not (loaded.belt.random or loaded.actions):
        logging.getLogger(__name__).warning("With a constant belt every seed gives the same run.")
    indexes = np.empty((len(checked), check_days(days)))
    with closing(run_seeds(loaded, checked, days)) as results:
        for row, result in enumerate(results):
            if isinstance(result, RunError):
                raise RunError(f"Seed {checked[row]}: {result}")
            indexes[row] = result
    return indexes
