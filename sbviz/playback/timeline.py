"""A run's past and future: snapshots from which any step can be had again, exactly."""

import math
from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import takewhile
from time import perf_counter
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Bytes, Floats, Ints
from sbviz.physics.driver import TRAIL_FIELDS, Record
from sbviz.physics.parameters import Setup
from sbviz.physics.patches import BLOCKS, END, SLID, START, magnitudes
from sbviz.physics.simulation import DIAGRAM_ROWS, Simulation, column_steps
from sbviz.scene import actions
from sbviz.scene.daily import CHEAPEST_BLOCKS
from sbviz.scene.format import Action, Scene
from sbviz.system.progress import task

# With 30 blocks this holds five hours at normal speed. A longer chain gets more, so that it holds an hour.
HISTORY_BYTES = 43 * 10**6
HISTORY_BYTES_A_BLOCK = 105_000
# A large quake takes in this share of the chain, and has this magnitude.
LARGE_SHARE = 0.8
_LARGE_MAGNITUDE = 2.5
_CHUNK_COLUMNS = 400
_BOOKMARKS = 6  # the sheet, the sound and some panels each replay a stretch of their own
_BLOCK_STEPS_AT_ONCE = 600_000  # a millisecond or two, so that a deadline is kept


class Quake(NamedTuple):
    """A large slip patch that has ended."""

    start: int  # steps
    end: int
    blocks: int


@dataclass(frozen=True)
class _Chunk:
    """A stretch with the same parameters. A drag makes too many changes for each to have a snapshot."""

    start: Simulation
    closes: Floats
    columns: Bytes
    quakes: tuple[Quake, ...] = ()  # the large ones that ended in it

    @property
    def nbytes(self) -> int:
        python_overhead = 3000
        return self.start.nbytes + self.closes.nbytes + self.columns.nbytes + python_overhead

    def followed_by(self, record: Record, setup: Setup) -> "_Chunk":
        closes = np.concatenate([self.closes, record.closes[:, 0]])
        columns = np.concatenate([self.columns, record.columns])
        return _Chunk(self.start, closes, columns, self.quakes + _large_quakes(record, setup))

    def cut_at(self, step: int) -> "_Chunk":
        day = self.start.setup.time.steps_per_day
        column = column_steps(self.start.setup)
        closes = self.closes[: step // day - self.start.step // day]
        columns = self.columns[: step // column - self.start.step // column]
        quakes = tuple(quake for quake in self.quakes if quake.end <= step)
        return _Chunk(self.start, closes.copy(), columns.copy(), quakes)


class _Stretch(NamedTuple):
    """Every block's motion from one change to the next."""

    step: int  # the samples are those after it
    setup: Setup
    trail: Floats


class Motion(NamedTuple):
    """Every block's motion, sampled at even intervals."""

    steps: Ints  # of each sample
    trail: Floats  # by sample, by the driver's PLACE, VELOCITY, SLIP or RIDE, and by block; NaN for no block
    setups: list[tuple[Setup, slice]]  # each with the samples that it held for

    def by_sample(self, measure: Callable[[Setup], float]) -> Floats:
        """A quantity that follows from the parameters, such as the static friction, at each sample."""
        values = np.empty(len(self.steps))
        for setup, samples in self.setups:
            values[samples] = measure(setup)
        return values


@dataclass(frozen=True)
class _Bookmark:
    """The chain where a replay began, for any timeline that has the same snapshot and the same changes since."""

    snapshot: Simulation
    changes: list[Action]
    simulation: Simulation


def _large_quakes(record: Record, setup: Setup) -> tuple[Quake, ...]:
    patches = record.patches
    if not len(patches):
        return ()
    is_wide = patches[:, BLOCKS] >= LARGE_SHARE * setup.chain.blocks
    is_strong = magnitudes(patches[:, SLID], setup.chain) >= _LARGE_MAGNITUDE
    return tuple(
        Quake(int(patch[START]), int(patch[END]), int(patch[BLOCKS])) for patch in patches[is_wide & is_strong]
    )


class Timeline:
    def __init__(self, run: Scene, *, nudged: bool = False) -> None:
        self.run = run
        self.changes: list[Action] = []
        self.column_steps = column_steps(run)
        self.chunk_steps = _CHUNK_COLUMNS * self.column_steps
        self._nudge_step = run.opening_step if nudged else -1
        self._begin()

    def _begin(self) -> None:
        self._front = Simulation(self.run)  # at the furthest step so far
        self._cursor: Simulation | None = None  # at the step last asked for, since the next is usually near
        self._bookmarks: deque[_Bookmark] = deque(maxlen=_BOOKMARKS)  # shared with its forks
        self._chunks: list[_Chunk] = []
        self.nbytes = 0  # of all chunks but the last

    def fork(self, run: Scene) -> "Timeline":
        """An independent copy, for a run with the same physics. The two share the chunks so far."""
        fork = Timeline.__new__(Timeline)
        vars(fork).update(vars(self))  # five times as quick as `copy`, and each frame forks
        fork.run = run
        fork.changes = list(self.changes)
        fork._chunks = list(self._chunks)
        fork._front = self._front.copy()
        fork._cursor = None
        return fork

    @property
    def earliest(self) -> int:
        """The first step that can be had without starting over."""
        return self._chunks[0].start.step if self._chunks else 0

    @property
    def reached(self) -> int:
        return self._front.step

    @property
    def fault(self) -> str | None:
        """Why the run cannot go past `reached`."""
        return self._front.fault

    def extend(self, step: int, deadline: float = math.inf) -> bool:
        """Simulate as far as `step` or a fault. False if the deadline came first."""
        if 0 <= step < self.earliest:
            self._begin()
        if self._chunks and self.reached >= step:
            return True
        start = self.reached
        with task("Seeking") as tell:
            while True:
                if not self._chunks and self.reached == 0:
                    self._first_close = np.array([[self._front.indexes[0], self._front.belt_speed, 0.0]])
                    self._open_chunk(self._changes_at(0))
                if self.reached >= step or self.fault:
                    return True
                self._grow(step)
                tell(self.reached - start, step - start)
                if perf_counter() > deadline and self.reached < step:
                    return False

    def _grow(self, goal: int) -> None:
        front = self._front
        goal = min(goal, front.step + _BLOCK_STEPS_AT_ONCE // max(front.setup.chain.blocks, CHEAPEST_BLOCKS))
        if front.step < 0:
            front.advance(min(goal, 0) - front.step)
            return
        stop = self._next_stop()
        record = front.advance(min(goal, stop) - front.step, watch=True)
        self._chunks[-1] = self._chunks[-1].followed_by(record, front.setup)
        if front.step == stop:
            self._make(self._changes_at(stop))

    def _next_stop(self) -> int:
        """Where the front's chunk ends, or something is to be done to it."""
        step = self._front.step
        stops = [(step // self.chunk_steps + 1) * self.chunk_steps]
        made = self._changes_until(step)
        if made < len(self.changes):
            stops.append(self.changes[made].step)
        if self._nudge_step > step:
            stops.append(self._nudge_step)
        return min(stops)

    def _changes_until(self, step: int) -> int:
        """The number of changes up to and including this step."""
        return bisect_right(self.changes, step, key=lambda change: change.step)

    def last_change(self, step: int) -> Action | None:
        made = self._changes_until(step)
        return self.changes[made - 1] if made else None

    def retunings(self, step: int) -> list[Action]:
        """The changes to the belt or the chain up to that step. A hand on a block is none, and nor are bumpers."""
        past = self.changes[: self._changes_until(step)]
        return [change for change in past if change.belt or change.chain.keys() - {"bumpers"}]

    def rebuilds(self, step: int) -> list[int]:
        """The steps up to that one at which blocks came or went, and the index jumped with them."""
        return [change.step for change in self.changes[: self._changes_until(step)] if "blocks" in change.chain]

    def _changes_at(self, step: int) -> list[Action]:
        return self._changes_between(step - 1, step)

    def _changes_between(self, after: int, last: int) -> list[Action]:
        return self.changes[self._changes_until(after) : self._changes_until(last)]

    def _make(self, changes: list[Action]) -> None:
        """Apply changes at the front. New parameters need a snapshot of their own, and a hand on a block does not."""
        step = self._front.step
        is_boundary = step % self.chunk_steps == 0 or step in (self._nudge_step, self._chunks[-1].start.step)
        if is_boundary or any(change.chain or change.belt for change in changes):
            self._open_chunk(changes)
        else:
            for change in changes:
                actions.apply(self._front, change)

    def _open_chunk(self, changes: list[Action]) -> None:
        """Apply changes at the front, and begin a chunk with a snapshot of the result."""
        front = self._front
        is_reopened = bool(self._chunks) and self._chunks[-1].start.step == front.step
        if is_reopened:
            self._chunks.pop()
        else:
            if self._chunks:
                self.nbytes += self._chunks[-1].nbytes
            if front.step == self._nudge_step:
                front.nudge(min(self.run.twin.block, front.setup.chain.blocks) - 1, self.run.twin.nudge)
        for change in changes:
            actions.apply(front, change)
        empty = front.advance(0, watch=True)
        self._chunks.append(_Chunk(front.copy(), empty.closes[:, 0], empty.columns))
        self._drop_oldest()

    def _drop_oldest(self) -> None:
        blocks = min(self._front.setup.chain.blocks, 2 * DIAGRAM_ROWS)
        most = HISTORY_BYTES + HISTORY_BYTES_A_BLOCK * blocks
        while self.nbytes > most:
            self.nbytes -= self._chunks.pop(0).nbytes

    def change(self, change: Action) -> None:
        """Make a change at its step, and forget whatever came after."""
        if change.step < self.earliest:
            self._begin()
        elif self._chunks and change.step <= self.reached:
            self._go_back_to(change.step)
            self._make([change])
            self._cursor = None
        actions.branched(self.changes, change)

    def rewrite(self, changes: list[Action], since: int) -> None:
        """Replace all changes by others, which must agree with them before the step `since`."""
        if since <= self.earliest:
            self._begin()
        elif self._chunks and since <= self.reached:
            self._go_back_to(since - 1)
            self._cursor = None
        self.changes = changes

    def _go_back_to(self, step: int) -> None:
        self._front = self.at(step)
        self._front.fault = None
        while self._chunks[-1].start.step > step:
            self._chunks.pop()
            self.nbytes -= self._chunks[-1].nbytes
        self._chunks[-1] = self._chunks[-1].cut_at(step)

    def _chunk_number(self, step: int) -> int:
        return max(0, bisect_right(self._chunks, step, key=lambda chunk: chunk.start.step) - 1)

    def at(self, step: int) -> Simulation:
        """The chain at a step that has been reached, with that step's changes made."""
        if step >= self.reached:
            return self._front.copy()
        start = self._chunks[self._chunk_number(step)].start
        if self._cursor is None or not start.step < self._cursor.step <= step:
            self._cursor = start.copy()
        self._replay(self._cursor, step, watch=True)
        return self._cursor.copy()

    def _replay(self, simulation: Simulation, stop: int, *, watch: bool = False, trace: int = 0) -> list[_Stretch]:
        stretches = []

        def advance_to(end: int) -> None:
            start = simulation.step
            record = simulation.advance(end - start, watch=watch, trace=trace)
            stretches.append(_Stretch(start, simulation.setup, record.trail))

        for change in self._changes_between(simulation.step, stop):
            advance_to(change.step)
            if simulation.step < change.step:  # a fault came first
                return stretches
            actions.apply(simulation, change)
        advance_to(stop)
        return stretches

    def setup_at(self, step: int) -> Setup:
        """The parameters in force at any step, reached or not."""
        setup: Setup = self.run
        made = 0
        if self._chunks and step >= self.earliest:
            snapshot = self._chunks[self._chunk_number(step)].start
            setup = snapshot.setup
            made = self._changes_until(snapshot.step)
        for change in self.changes[made : self._changes_until(step)]:
            setup = actions.retuned(setup, change)
        return setup

    def _between(self, first: int, last: int) -> list[_Chunk]:
        return self._chunks[self._chunk_number(first) : self._chunk_number(last) + 1]

    def closes(self, first_day: int, last_day: int) -> tuple[int, Floats]:
        """As many of those days' closes as are known, and the day of the first."""
        day = self.run.time.steps_per_day
        chunks = self._between(first_day * day - 1, last_day * day)
        if not chunks:
            return 0, np.empty((0, 3))
        pieces = [chunk.closes for chunk in chunks]
        start = chunks[0].start.step // day + 1
        if chunks[0].start.step == 0:
            pieces.insert(0, self._first_close)
            start = 0
        first_day = max(first_day, start)
        return first_day, np.concatenate(pieces)[first_day - start : max(0, last_day - start + 1)]

    def snapshots(self, first: int, last: int) -> list[Simulation]:
        """The snapshots at multiples of `chunk_steps` between two steps. They are not to be changed."""
        starts = (chunk.start for chunk in self._between(first, last))
        return [start for start in starts if first <= start.step <= last and start.step % self.chunk_steps == 0]

    def large_quakes(self, first: int, last: int) -> list[Quake]:
        """The large quakes that end between two steps."""
        quakes = (quake for chunk in self._between(first - 1, last) for quake in chunk.quakes)
        return [quake for quake in quakes if first < quake.end <= last]

    def columns(self, first: int, last: int) -> Iterator[tuple[int, Bytes]]:
        """The space-time diagram between two steps, in pieces, each with the number of its first column."""
        for chunk in self._between(first, last):
            number = chunk.start.step // self.column_steps + 1
            yield number, chunk.columns[: max(0, last // self.column_steps - number + 1)]

    def motion(self, first: int, last: int, every: int, blocks: int | None = None) -> Motion:
        """The motion at each multiple of `every` after the first step and up to the last, as far as the run is known.

        With `blocks`, it goes back only as far as the chain has had that many.
        """
        stretches = self._stretches(first, last, every)
        if blocks:
            stretches = list(takewhile(lambda each: each.setup.chain.blocks == blocks, reversed(stretches)))[::-1]
        samples = sum(len(stretch.trail) for stretch in stretches)
        most_blocks = max((stretch.setup.chain.blocks for stretch in stretches), default=blocks or 1)
        trail = np.full((samples, TRAIL_FIELDS, most_blocks), np.nan)
        setups = []
        start = 0
        for stretch in stretches:
            own = slice(start, start + len(stretch.trail))
            trail[own, :, : stretch.setup.chain.blocks] = stretch.trail
            setups.append((stretch.setup, own))
            start = own.stop
        first_sample = stretches[0].step // every + 1 if stretches else 0
        return Motion(every * (first_sample + np.arange(samples)), trail, setups)

    def _stretches(self, first: int, last: int, every: int) -> list[_Stretch]:
        if not self._chunks or last < self.earliest:
            return []
        snapshot = self._chunks[self._chunk_number(first)].start
        simulation = self._nearest_before(first, snapshot).copy()
        self._replay(simulation, max(first, simulation.step))
        if simulation.step < first:
            return []
        if not simulation.fault:
            self._bookmarks.append(_Bookmark(snapshot, self._changes_between(snapshot.step, first), simulation.copy()))
        return self._replay(simulation, last, trace=every)

    def _nearest_before(self, step: int, snapshot: Simulation) -> Simulation:
        """That snapshot, or a later bookmark: in playback a trail begins a little after the last frame's."""
        nearest = snapshot
        for bookmark in list(self._bookmarks):
            marked = bookmark.simulation.step
            is_nearer = bookmark.snapshot is snapshot and nearest.step < marked <= step
            if is_nearer and bookmark.changes == self._changes_between(snapshot.step, marked):
                nearest = bookmark.simulation
        return nearest
