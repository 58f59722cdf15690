"""A scene's daily closes, as fast as the kernel gives them."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from sbviz.arrays import Floats, Ints
from sbviz.errors import InputError, RunError
from sbviz.physics.driver import BELT_SPEED, INDEX, SLIPPING
from sbviz.physics.logarithm import log
from sbviz.physics.parameters import MAX_DAYS
from sbviz.physics.simulation import Simulation
from sbviz.progress import task
from sbviz.scene import actions
from sbviz.scene.format import Scene

_BLOCK_STEPS_AT_ONCE = 15_000_000  # some 20 ms, so that Ctrl+C and progress bars stay prompt


@dataclass(frozen=True)
class Run:
    """Days 1 to N after warm-up, as numpy arrays of equal length."""

    day: Ints
    index: Floats  # the centre of mass at the close
    log_return: Floats
    belt_speed: Floats  # at the close
    slipping: Ints  # blocks, at the close


def check_days(days: int, most: int = MAX_DAYS) -> int:
    if not (isinstance(days, Integral) and 1 <= days <= most):
        raise InputError(f"The number of days must be a whole number from 1 to {most:,}, not {days}.")
    return days


def closes_in_batches(scene: Scene, days: int, seeds: tuple[int, ...] = (), *, quiet: bool = False) -> Iterator[Floats]:
    """The closes of days 0 to `days`, by day, chain and column, for the scene's seed or for `seeds`.

    If `quiet`, only the warm-up reports its progress.
    """
    check_days(days)
    run, changes = actions.outcome(scene)
    simulation, end = Simulation(run, seeds), days * run.time.steps_per_day

    def run_until(stop: int, tell: Callable[[float, float], None], span: range) -> Iterator[Floats]:
        while simulation.step < stop:
            most = _BLOCK_STEPS_AT_ONCE // max(30, simulation.setup.chain.blocks * max(1, len(seeds)))
            closes = simulation.advance(min(most, stop - simulation.step)).closes
            if simulation.fault:
                raise RunError(simulation.fault)
            tell(simulation.step - span.start, span.stop - span.start)
            yield closes

    with task("Warming up") as tell:
        for closes in run_until(0, tell, range(simulation.step, 0)):
            yield closes[:0]
    yield np.array([[[index, np.nan, 0] for index in simulation.indexes]])
    with nullcontext(lambda *_: None) if quiet else task("Days") as tell:
        for change in changes:
            yield from run_until(min(change.step, end), tell, range(end))
            actions.apply(simulation, change)
        yield from run_until(end, tell, range(end))


def as_run(closes: Floats) -> Run:
    """The first chain of closes that begin with day 0."""
    index, days = closes[:, 0, INDEX], closes[1:, 0]
    return Run(
        day=np.arange(1, len(index)),
        index=index[1:].copy(),
        log_return=log(index[1:] / index[:-1]),
        belt_speed=days[:, BELT_SPEED].copy(),
        slipping=days[:, SLIPPING].astype(int),
    )


def run_days(scene: Scene, days: int) -> Run:
    return as_run(np.concatenate(list(closes_in_batches(scene, days))))
