"""A scene's daily closes, as fast as the kernel gives them."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from sbviz.errors import InputError, RunError
from sbviz.market.falls import Fall, falls_in
from sbviz.market.trading import Order
from sbviz.numeric.arrays import Floats, Ints
from sbviz.physics.driver import BELT_SPEED, INDEX, PLACE, SLIPPING, Record
from sbviz.physics.logarithm import log
from sbviz.physics.parameters import MAX_DAYS, Setup
from sbviz.physics.simulation import Simulation
from sbviz.scene import actions
from sbviz.scene.format import Action, Scene
from sbviz.system.progress import task

_BLOCK_STEPS_AT_ONCE = 15_000_000  # some 20 ms, so that Ctrl+C and progress bars stay prompt
_BLOCK_SAMPLES_AT_ONCE = 30_000  # a megabyte of trail
_COST_OF_WATCHING = 10  # times that of bare steps
CHEAPEST_BLOCKS = 30  # a shorter chain steps no faster


@dataclass(frozen=True)
class Run:
    """Days 1 to N after warm-up, as numpy arrays of equal length."""

    day: Ints
    index: Floats  # the centre of mass at the close
    log_return: Floats
    belt_speed: Floats  # at the close
    slipping: Ints  # blocks, at the close

    @property
    def falls(self) -> list[Fall]:
        """Every unbroken fall of the index, in order of time."""
        return falls_in(self.index, first_day=1)


def check_days(days: int, most: int = MAX_DAYS) -> int:
    if not (isinstance(days, Integral) and 1 <= days <= most):
        raise InputError(f"The number of days must be a whole number from 1 to {most:,}, not {days}.")
    return int(days)  # numpy's small integers would overflow as time steps


def records_in_batches(
    scene: Scene,
    days: int,
    seeds: tuple[int, ...] = (),
    *,
    watch: bool = False,
    trace: bool = False,
    quiet: bool = False,
) -> Iterator[tuple[Setup, Record]]:
    """Days 0 to `days`, for the scene's seed or for `seeds`, with the setup of each batch.

    `watch` notes slip patches, and `trace` each block's closes from day 1. If `quiet`, only warm-up tells progress.
    """
    days = check_days(days)
    run, changes = actions.outcome(scene)
    simulation = Simulation(run, seeds)
    nothing = simulation.advance(0)
    warmup = -simulation.step
    with task("Warming up") as tell:
        for _ in batches(simulation, deque(), 0):
            tell(warmup + simulation.step, warmup)
            yield run, nothing  # so that the caller can give up during a long warm-up
    day_zero = np.array([[[index, np.nan, 0] for index in simulation.indexes]])
    yield run, nothing._replace(closes=day_zero)
    day = run.time.steps_per_day
    end = days * day
    with nullcontext(lambda *_: None) if quiet else task("Days") as tell:
        for record in batches(simulation, deque(changes), end, watch=watch, trace=day if trace else 0):
            tell(simulation.step, end)
            yield simulation.setup, record


def batches(
    simulation: Simulation, changes: deque[Action], stop: int, *, watch: bool = False, trace: int = 0
) -> Iterator[Record]:
    """Advance to the step `stop` in short batches. Each change before it is made and taken off the queue."""
    chains = len(simulation.indexes)
    while simulation.step < stop:
        while changes and changes[0].step == simulation.step:
            actions.apply(simulation, changes.popleft())
        blocks = max(CHEAPEST_BLOCKS, simulation.setup.chain.blocks * chains)
        most = _BLOCK_STEPS_AT_ONCE // blocks
        if watch or trace:
            most //= _COST_OF_WATCHING
        if trace:
            most = min(most, trace * _BLOCK_SAMPLES_AT_ONCE // blocks)
        until = min(stop, changes[0].step) if changes else stop
        record = simulation.advance(min(most, until - simulation.step), watch=watch, trace=trace)
        if simulation.fault:
            raise RunError(simulation.fault)
        yield record


def as_run(closes: Floats) -> Run:
    """The first chain's run, from closes that begin with day 0."""
    index = closes[:, 0, INDEX]
    days = closes[1:, 0]
    return Run(
        day=np.arange(1, len(index)),
        index=index[1:].copy(),
        log_return=log(index[1:] / index[:-1]),
        belt_speed=days[:, BELT_SPEED].copy(),
        slipping=days[:, SLIPPING].astype(int),
    )


def run_days(scene: Scene, days: int) -> Run:
    return as_run(np.concatenate([record.closes for _, record in records_in_batches(scene, days)]))


def most_blocks(scene: Scene) -> int:
    run, changes = actions.outcome(scene)
    return max([run.chain.blocks, *(change.chain.get("blocks", 0) for change in changes)])


def padded(trail: Floats, blocks: int) -> Floats:
    """A trail's places, with NaN for the blocks that the chain lacks at the time."""
    places = trail[:, PLACE]
    lacking = blocks - places.shape[1]
    return np.pad(places, ((0, 0), (0, lacking)), constant_values=np.nan)


def block_closes(scene: Scene, days: int) -> Floats:
    """Each block's position at each close, by day and block. The first row is day 1."""
    blocks = most_blocks(scene)
    records = records_in_batches(scene, days, trace=True)
    return np.concatenate([padded(record.trail, blocks) for _, record in records])


def orders_among(changes: Iterable[Action], steps_per_day: int) -> list[Order]:
    """The trades as orders, each filled at the next close. One made at a close has seen it, and waits a day."""
    trades = (change for change in changes if change.trade)
    return [Order(day=trade.step // steps_per_day + 1, buys=trade.trade == "buy") for trade in trades]
