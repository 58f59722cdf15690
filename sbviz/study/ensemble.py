"""One scene under many seeds, several chains at a time. Each gives the bytes that it would give alone."""

import math
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import numpy as np

from sbviz.errors import RunError
from sbviz.numeric.arrays import Floats
from sbviz.physics.driver import INDEX
from sbviz.physics.packs import LANES
from sbviz.scene.daily import records_in_batches
from sbviz.scene.format import Scene
from sbviz.system.machine import cores

Workers = tuple[Executor, int, Event | None]  # the pool, its size, and what tells runs to give up


@contextmanager
def local_workers(count: int | None = None) -> Iterator[Workers]:
    count = count or cores()
    stop = Event()
    pool = ThreadPoolExecutor(count)
    try:
        yield pool, count, stop
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def run_seeds(scene: Scene, seeds: Sequence[int], days: int) -> Generator[Floats | RunError, None, None]:
    """Each seed's index, or why its run failed, in order and computed on all cores."""
    with local_workers() as (pool, _, stop):
        for results in pool.map(lambda group: run_group(scene, group, days, stop), seed_groups(seeds)):
            yield from results


def seed_groups(seeds: Sequence[int], most: int = LANES) -> Iterator[tuple[int, ...]]:
    """The seeds in groups of 8, 4, 2 or 1, each of which fills the lanes."""
    start = 0
    while start < len(seeds):
        room = min(len(seeds) - start, most)
        size = 2 ** math.floor(math.log2(room))
        yield tuple(seeds[start : start + size])
        start += size


def run_group(scene: Scene, seeds: tuple[int, ...], days: int, stop: Event | None) -> list[Floats | RunError]:
    """Each seed's index on days 1 to `days`, or why its run failed. It releases the GIL, so threads scale."""
    is_alone = len(seeds) == 1
    has_changes = any(action.is_physical for action in scene.actions)
    if is_alone or not has_changes:
        try:
            return list(_indexes(scene, seeds, days, stop))
        except RunError as error:
            if is_alone:
                return [error]
    # Actions and bumpers reach only a chain that runs alone, and a fault stops a whole group.
    return [result for seed in seeds for result in run_group(scene, (seed,), days, stop)]


def _indexes(scene: Scene, seeds: tuple[int, ...], days: int, stop: Event | None) -> Floats:
    """The index by seed and day."""
    batches = []
    for _, record in records_in_batches(scene, days, seeds):
        if stop and stop.is_set():
            raise CancelledError
        batches.append(record.closes[:, :, INDEX].copy())
    from_day_one = np.concatenate(batches)[1:]
    return from_day_one.T.copy()
