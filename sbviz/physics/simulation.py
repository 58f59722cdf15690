"""A chain on its belt, as an object that can be stepped, changed, copied and read."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from sbviz.numeric.arrays import Bools, Floats
from sbviz.physics import belt, contact, driver, mechanics, patches
from sbviz.physics.driver import Plan, Record
from sbviz.physics.forces import Forces
from sbviz.physics.kernel import BELT_TRAVEL, FIELDS, FRICTION, POSITION, SLIDE
from sbviz.physics.layout import aligned, lane_table, pack_state, slots_of
from sbviz.physics.packs import LANES
from sbviz.physics.parameters import Setup

DIAGRAM_ROWS = 250
_COLUMN_TIME = 0.25  # between the columns of the space-time diagram, in the model's units
_MOST_SAMPLES_A_COLUMN = 50  # where dt is tiny
_LONGEST_SOUND_DT = 0.05


def column_steps(setup: Setup) -> int:
    """Steps between the columns of the space-time diagram."""
    samples = round(_COLUMN_TIME / setup.time.dt / patches.STRIDE)
    return patches.STRIDE * min(max(1, samples), _MOST_SAMPLES_A_COLUMN)


def _multiples(interval: int, start: int, stop: int) -> int:
    """How many multiples of the interval lie after `start`, up to and including `stop`."""
    return stop // interval - start // interval


def _lengths(plan: Plan, stop: int) -> tuple[int, int, int]:
    """How many closes, columns and samples of the trail a plan has noted by that step."""
    days = _multiples(plan.steps_per_day, plan.start, stop)
    columns = _multiples(plan.column_steps, plan.start, stop) if plan.is_watched else 0
    samples = _multiples(plan.trail_steps, plan.start, stop) if plan.trail_steps else 0
    return days, columns, samples


class Simulation:
    """One chain, or 2, 4 or 8 that differ only in their seeds and give nothing but their daily closes.

    It starts at rest at a negative step, and step 0 is the end of warm-up.
    """

    def __init__(self, setup: Setup, seeds: Sequence[int] = ()) -> None:
        self.step = -mechanics.warmup_days(setup) * setup.time.steps_per_day
        self.fault: str | None = None
        self.held: int | None = None  # the block in the lecturer's hand
        self.bumps = 0
        self._seeds = tuple(seeds) or (setup.seed,)
        self._hand = np.zeros(2)
        self._tracker = patches.new_tracker(setup.chain.blocks)
        self._build(setup, np.zeros((FIELDS, 0)))

    def _build(self, setup: Setup, fields: Floats) -> None:
        """Lay out the given blocks, and then as many stuck ones, with springs at rest, as are missing."""
        chain = setup.chain
        chains = len(self._seeds)
        missing = chain.blocks - fields.shape[1]
        added = np.zeros((FIELDS, missing))
        added[POSITION] = fields[POSITION].max(initial=0.0) + chain.rest_length * np.arange(1, missing + 1)
        self.setup = setup
        # Of the slip patches that ended while watched, under this setup. It is replaced and never changed.
        self.magnitude_counts = np.zeros(len(patches.MAGNITUDES), int)
        self._slots = slots_of(chain.blocks, chains)
        self._state = pack_state(setup, chains, np.hstack([fields, added]))
        self._table = lane_table(setup, chains)
        self.advance(0)  # sets the belt

    def advance(self, steps: int, *, watch: bool = False, trace: int = 0) -> Record:
        """Take steps, stopping early at a fault.

        `watch` also follows slip patches and the diagram. `trace` notes every block's motion each so many steps.
        """
        plan = self._plan(steps, watch, trace)
        speeds = self._belt_speeds(plan)
        record = self._empty_record(plan)
        slip = np.empty(self.setup.chain.blocks)
        self.step, ended, bumps = driver.drive(
            self._state, self._table, self._slots, self._hand, self._tracker, slip, speeds, plan, record
        )
        self.bumps += bumps
        self.belt_speed = float(speeds[_multiples(plan.hold_steps, plan.start, self.step), 0])
        if self.step < plan.stop:
            self.fault = self._explain_fault()
        ended_patches = record.patches[:ended].copy()
        if ended:
            counts = patches.count_by_magnitude(ended_patches[:, patches.SLID], self.setup.chain)
            self.magnitude_counts = self.magnitude_counts + counts
        days, columns, samples = _lengths(plan, self.step)
        return Record(record.closes[:days], record.columns[:columns], record.trail[:samples], ended_patches)

    def _plan(self, steps: int, watch: bool, trace: int) -> Plan:
        # Each value is given its type here, since any other would have the loop compiled again.
        setup = self.setup
        return Plan(
            start=int(self.step),
            stop=int(self.step + steps),
            dt=float(setup.time.dt),
            steps_per_day=int(setup.time.steps_per_day),
            hold_steps=setup.hold_steps,
            is_watched=bool(watch),
            column_steps=column_steps(setup),
            trail_steps=int(trace),
            kinetic_friction=float(setup.chain.kinetic_friction),
            fast_slip=float(setup.chain.fast_slip),
            has_bumpers=setup.chain.bumpers and len(self._seeds) == 1,
            held_block=contact.NO_BLOCK if self.held is None else self.held,
        )

    def _belt_speeds(self, plan: Plan) -> Floats:
        """The belt's speeds by draw and chain, from the draw that holds now."""
        first = plan.start // plan.hold_steps
        count = 1 + _multiples(plan.hold_steps, plan.start, plan.stop)
        speeds = np.empty((count, len(self._seeds)))
        for chain, seed in enumerate(self._seeds):
            speeds[:, chain] = belt.speeds(self.setup.belt, seed, first, count)
        return speeds

    def _empty_record(self, plan: Plan) -> Record:
        blocks = self.setup.chain.blocks
        days, columns, samples = _lengths(plan, plan.stop)
        most_patches = 0
        if plan.is_watched:
            most_patches = patches.most_ended(_multiples(patches.STRIDE, plan.start, plan.stop), blocks)
        return Record(
            closes=np.empty((days, len(self._seeds), driver.CLOSE_FIELDS)),
            columns=np.zeros((columns, min(blocks, DIAGRAM_ROWS)), np.uint8),
            trail=np.empty((samples, driver.TRAIL_FIELDS, blocks)),
            patches=np.empty((most_patches, patches.COLUMNS)),
        )

    def _explain_fault(self) -> str:
        setup = self.setup
        what = self._name_fault()
        when = f"on day {self.step // setup.time.steps_per_day + 1:,}" if self.step >= 0 else "during warm-up"
        if setup.time.dt > _LONGEST_SOUND_DT:
            return f"{what} {when}: the time step is too long. Lower time.dt from {setup.time.dt:g} to 0.01."
        key = "belt.speed" if setup.belt.kind == "constant" else "belt.max_speed"
        return (
            f"{what} {when}: the springs could not keep the blocks apart. Lower {key} or "
            "chain.static_friction, raise chain.compression_rate, or set chain.bumpers = true."
        )

    def _name_fault(self) -> str:
        if not (abs(self.positions) < contact.BLOWN_UP).all():
            return "The run blew up"
        block = int(np.argmin(np.diff(self.positions, prepend=0.0)))
        return f"Blocks {block} and {block + 1} crossed" if block else "Block 1 went through the wall"

    def retune(self, setup: Setup) -> None:
        """Go on with another chain or belt."""
        fields = self.fields
        # The tail of a chain has the tensions of a shorter chain, so blocks leave at the wall.
        leaving = self.setup.chain.blocks - setup.chain.blocks
        if leaving > 0:
            fields[POSITION] -= fields[POSITION, leaving - 1]
            fields = fields[:, leaving:]
        if leaving != 0:
            self.release()
            self._tracker = patches.new_tracker(setup.chain.blocks)
        travel = self.belt_travel
        self._build(setup, fields)
        self._table[BELT_TRAVEL] = travel

    def hold(self, block: int, position: float) -> None:
        """Take hold of a block, counted from 0, and pull it towards a position."""
        self._hand[contact.GRIP] = self.positions[block]
        self._hand[contact.AIM] = position
        self.held = int(block)
        contact.grip(self._state, self._table, self._slots[0], self._hand, self.held)

    def release(self) -> None:
        self.held = None

    def nudge(self, block: int, distance: float) -> None:
        self._state[self._slots[0, block] + POSITION * LANES] += distance

    def copy(self) -> Self:
        other = object.__new__(type(self))  # quicker than `copy.copy`, and each frame makes several
        other.__dict__.update(self.__dict__)
        other._state = aligned(self._state)
        other._table = aligned(self._table)
        other._hand = self._hand.copy()
        other._tracker = self._tracker.copy()
        return other

    def _field(self, field: int) -> Floats:
        values: Floats = self._state.take(self._slots[0] + field * LANES)
        return values

    @property
    def fields(self) -> Floats:
        """The kernel's state: a row for each of its fields, and a column for each block."""
        return np.array([self._field(field) for field in range(FIELDS)])

    @property
    def aim(self) -> float:
        """Where the hand pulls the held block to."""
        return float(self._hand[contact.AIM])

    @property
    def positions(self) -> Floats:
        return self._field(POSITION)

    @property
    def slipping(self) -> Bools:
        return self._field(FRICTION).astype(bool)

    @property
    def velocities(self) -> Floats:
        return np.where(self.slipping, self._field(SLIDE) / self.setup.time.dt, self.belt_speed)

    @property
    def forces(self) -> Forces:
        return Forces(self.setup.chain, self.positions, self.velocities - self.belt_speed)

    @property
    def indexes(self) -> Floats:
        """Each chain's centre of mass, summed in order like a day's close, so that the two agree exactly."""
        totals: Floats = self._state.take(self._slots + POSITION * LANES).cumsum(axis=1)[:, -1]
        return totals / self.setup.chain.blocks

    @property
    def belt_travel(self) -> float:
        return float(self._table[BELT_TRAVEL, 0])

    @property
    def slip_patches(self) -> list[patches.SlipPatch]:
        """The slip patches that are going on."""
        return patches.ongoing(self._tracker)

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in (self._state, self._table, self._tracker, self.magnitude_counts))


def touch_compiled_code() -> None:
    """Have all of this package's compiled code loaded, or compiled."""
    Simulation(Setup()).hold(0, 0.0)
