"""A grid of settings times a range of seeds, and the stylized facts of each of its runs."""

import hashlib
import math
from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import cached_property
from threading import Event
from typing import Any

import msgspec
import numpy as np

from sbviz.errors import InputError
from sbviz.market import djia
from sbviz.market.fact_list import FACTS, Measure
from sbviz.market.facts import stylized_facts
from sbviz.numeric.arrays import Bools, Floats
from sbviz.physics.packs import LANES
from sbviz.scene.actions import outcome
from sbviz.scene.daily import check_days
from sbviz.scene.files import warn_of_unused_keys, with_settings
from sbviz.scene.format import PHYSICS_TABLES, Scene
from sbviz.study.ensemble import run_group, seed_groups
from sbviz.study.verdicts import distance

MAX_RUNS = 1_000_000
MAX_SWEEP_DAYS = 1_000_000

MEASURES: dict[str, Measure] = {fact.key: fact.measure for fact in FACTS if fact.in_sweeps}
MEASURES["djia_distance"] = lambda facts: distance(facts, djia.summary().facts)

_WIDEST_BELT = {"belt.min_speed": 0.01, "belt.max_speed": 10_000}
_GROUPS_AHEAD = 4  # for each worker, so that none waits while rows are written in order

Cell = tuple[int, ...]  # a place in the grid: for each varied key, the number of its value
Row = dict[str, str]  # by column


@dataclass(frozen=True)
class Sweep:
    scene: Scene
    vary: Mapping[str, list[Any]]
    seeds: int  # counted up from the scene's own
    days: int

    def check(self) -> None:
        check_days(self.days, MAX_SWEEP_DAYS)
        if not 1 <= self.runs <= MAX_RUNS:
            raise InputError(
                f"That is {self.runs:,} runs, but a sweep has from 1 to {MAX_RUNS:,}. Change --seeds or --vary."
            )
        for (key, values), labels in zip(self.vary.items(), self.labels, strict=True):
            table = key.partition(".")[0]
            if table in Scene.__struct_fields__ and table not in PHYSICS_TABLES:
                remedy = "Use --seeds." if key == "seed" else "Vary keys of chain, belt or time."
                raise InputError(f"--vary cannot take {key}. {remedy}")
            if len(set(labels)) < len(labels):
                raise InputError(f"--vary {key} has a value twice. Give each once.")
            for value in values:
                # The belt's two limits are judged together later, in each cell.
                with_settings(self.scene, _WIDEST_BELT | {key: value})
        warn_of_unused_keys(self.scene, self.vary)

    @property
    def shape(self) -> Cell:
        return tuple(map(len, self.vary.values()))

    @property
    def has_constant_belt(self) -> bool:
        """Whether the belt stays constant in at least one cell."""
        run, changes = outcome(self.scene)
        turns_random = any(change.belt.get("random") for change in changes)
        starts_random = all(self.vary.get("belt.random", [run.belt.random]))
        return not (turns_random or starts_random)

    @property
    def runs(self) -> int:
        return math.prod(self.shape) * self.seeds

    @cached_property
    def labels(self) -> list[list[str]]:
        """Each key's values as the file spells them."""
        return [[_label(value) for value in values] for values in self.vary.values()]

    @cached_property
    def _places(self) -> list[dict[str, int]]:
        return [{label: place for place, label in enumerate(labels)} for labels in self.labels]

    def cell_of(self, row: Row) -> Cell:
        return tuple(places[row[key]] for key, places in zip(self.vary, self._places, strict=True))

    @cached_property
    def fingerprint(self) -> str:
        """A digest of all that decides a row but is not in it. It begins with a letter, so spreadsheets keep it.

        Stored files hold it, so its recipe is fixed. It takes the keys that the scene file spells out, of the
        tables named here alone: a key that the format gains later counts only if it is physics, and is used.
        """
        spelled = msgspec.to_builtins(self.scene)
        taken = {table: spelled[table] for table in (*PHYSICS_TABLES, "actions") if table in spelled}
        if "twin" in spelled:
            taken["twin"] = {key: value for key, value in spelled["twin"].items() if key in ("nudge", "block")}
        blanks = {"title": "", "view": {}}
        text = msgspec.json.encode([taken | blanks, self.days], order="sorted")
        return "s" + hashlib.sha256(text).hexdigest()[:12]


def _label(value: Any) -> str:
    return str(value).lower()


def _measured(result: Floats | Exception) -> Row:
    if isinstance(result, Exception):
        return {"error": str(result)}
    try:
        facts = stylized_facts(result)
    except InputError as error:
        return {"error": str(error)}
    values = {key: measure(facts) for key, measure in MEASURES.items()}
    # Ten digits hide the last bits, in which the logarithms of two machines may differ.
    return {key: f"{value:.10g}" for key, value in values.items() if value is not None}


def measure_group(
    scene: Scene, settings: dict[str, Any], seeds: tuple[int, ...], days: int, stop: Event | None
) -> list[Row]:
    """A row for each seed. This is what workers run."""
    try:
        results: list[Any] = run_group(with_settings(scene, settings), seeds, days, stop)
    except InputError as error:
        results = [error] * len(seeds)
    shared = {key: _label(value) for key, value in settings.items()} | {"days": str(days)}
    return [shared | {"seed": str(seed)} | _measured(result) for seed, result in zip(seeds, results, strict=True)]


def run_sweep(sweep: Sweep, done: Bools, pool: Executor, workers: int, stop: Event | None) -> Iterator[list[Row]]:
    """The rows that are not done, a few at a time and in the grid's order, whoever computes them."""
    # Smaller groups are slower for each chain, but better than idle cores.
    runs_each = int(np.count_nonzero(~done)) // workers
    largest_group = min(LANES, max(1, runs_each))
    pending: deque[Future[list[Row]]] = deque()
    for cell in np.ndindex(sweep.shape):
        settings = {key: values[place] for (key, values), place in zip(sweep.vary.items(), cell, strict=True)}
        missing = [sweep.scene.seed + offset for offset in np.flatnonzero(~done[cell]).tolist()]
        for seeds in seed_groups(missing, largest_group):
            pending.append(pool.submit(measure_group, sweep.scene, settings, seeds, sweep.days, stop))
            if len(pending) >= _GROUPS_AHEAD * workers:
                yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
