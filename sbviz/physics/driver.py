"""The compiled loop around the kernel: it sets the belt, closes each day, and takes samples.

`blocks` is the kernel's state as one flat array, and `slots` says where in it each block's fields begin.
"""

import math
from typing import NamedTuple

from sbviz.numeric.arrays import Bytes, Floats, Ints
from sbviz.numeric.jit import compiled, inlined
from sbviz.physics import patches
from sbviz.physics.contact import NO_BLOCK, bump, grip
from sbviz.physics.kernel import BELT_MOVE, BELT_TRAVEL, FRICTION, MOVE, POSITION, SLIDE, take_steps
from sbviz.physics.packs import LANES
from sbviz.physics.patches import STRIDE, Tracker

# What is noted at a day's close. SLIPPING is a number of blocks.
INDEX, BELT_SPEED, SLIPPING = range(3)
CLOSE_FIELDS = 3
# What a trail notes of each block. SLIP is its velocity relative to the belt, and RIDE its place on the moving belt.
PLACE, VELOCITY, SLIP, RIDE = range(4)
TRAIL_FIELDS = 4

_FASTEST_LEVEL = 255


class Plan(NamedTuple):
    """What to do, in numbers that compiled code can take."""

    start: int
    stop: int
    dt: float
    steps_per_day: int
    hold_steps: int
    is_watched: bool  # whether slip patches and the space-time diagram are followed
    column_steps: int  # between the diagram's columns
    trail_steps: int  # between the samples of the trail; 0 takes none
    kinetic_friction: float
    fast_slip: float
    has_bumpers: bool
    held_block: int  # or NO_BLOCK


class Record(NamedTuple):
    """What a stretch of steps leaves behind."""

    closes: Floats  # by day, chain, and INDEX, BELT_SPEED or SLIPPING
    columns: Bytes  # of the space-time diagram
    trail: Floats  # by sample, PLACE, VELOCITY, SLIP or RIDE, and block
    patches: Floats  # a row for each slip patch that ended


@inlined
def _set_belt(blocks: Floats, table: Floats, slots: Ints, speeds: Floats, plan: Plan) -> None:
    """Stuck blocks take the new speed. Slipping ones keep theirs, with friction taken anew against it."""
    chains, length = slots.shape
    for lane in range(LANES):
        table[BELT_MOVE, lane] = speeds[lane * chains // LANES] * plan.dt
    for chain in range(chains):
        belt_move = speeds[chain] * plan.dt
        for block in range(length):
            slot = slots[chain, block]
            lead = blocks[slot + SLIDE * LANES] - belt_move
            is_stuck = (blocks[slot + FRICTION * LANES] == 0) | (lead == 0)
            blocks[slot + FRICTION * LANES] = 0.0 if is_stuck else math.copysign(plan.kinetic_friction, lead)
            blocks[slot + MOVE * LANES] = belt_move if is_stuck else blocks[slot + MOVE * LANES]


@inlined
def _close_day(blocks: Floats, slots: Ints, speeds: Floats, closes: Floats) -> None:
    chains, length = slots.shape
    for chain in range(chains):
        total = 0.0
        slipping = 0
        for block in range(length):
            slot = slots[chain, block]
            total += blocks[slot + POSITION * LANES]
            if blocks[slot + FRICTION * LANES] != 0:
                slipping += 1
        closes[chain, INDEX] = total / length
        closes[chain, BELT_SPEED] = speeds[chain]
        closes[chain, SLIPPING] = slipping


@inlined
def _measure_slip(blocks: Floats, table: Floats, slots: Ints, dt: float, slip: Floats) -> None:
    """Fill `slip` with each block's speed backwards along the belt."""
    belt_move = table[BELT_MOVE, 0]
    per_dt = 1 / dt
    for block in range(len(slip)):
        slot = slots[block]
        speed = (belt_move - blocks[slot + SLIDE * LANES]) * per_dt
        slip[block] = speed if blocks[slot + FRICTION * LANES] != 0 else 0.0


@inlined
def _fill_column(column: Bytes, slip: Floats, fast: float) -> None:
    """Fill a column of the diagram, where 0 is stuck. If blocks outnumber the rows, a row shows its fastest."""
    rows_a_block = len(column) / len(slip)
    for block in range(len(slip)):
        row = math.floor((block + 0.5) * rows_a_block)
        exact_level = abs(slip[block]) / fast * _FASTEST_LEVEL
        level = math.ceil(exact_level) if exact_level < _FASTEST_LEVEL else _FASTEST_LEVEL
        if level > column[row]:
            column[row] = level


@inlined
def _note_motion(blocks: Floats, table: Floats, slots: Ints, dt: float, sample: Floats) -> None:
    belt_move = table[BELT_MOVE, 0]
    for block in range(len(slots)):
        slot = slots[block]
        place = blocks[slot + POSITION * LANES]
        move = blocks[slot + SLIDE * LANES] if blocks[slot + FRICTION * LANES] != 0 else belt_move
        sample[PLACE, block] = place
        sample[VELOCITY, block] = move / dt
        sample[SLIP, block] = move / dt - belt_move / dt
        sample[RIDE, block] = place - table[BELT_TRAVEL, 0]


@inlined
def _next_multiple(step: int, interval: int) -> int:
    return (step // interval + 1) * interval


@compiled
def drive(
    blocks: Floats,
    table: Floats,
    slots: Ints,
    hand: Floats,
    tracker: Tracker,
    slip: Floats,
    speeds: Floats,
    plan: Plan,
    record: Record,
) -> tuple[int, int, int]:
    """Carry out the plan, filling `record`. Returns the step reached, the slip patches ended, and the bumps.

    `speeds` has a row for each draw of the belt, and a column for each chain. `slip` is room for a sample.
    Hands, bumpers and samples are for a chain that runs alone.
    """
    first_chain = slots[0]
    is_held = plan.held_block != NO_BLOCK
    step = plan.start
    never = plan.stop + 1
    next_draw = step
    next_close = _next_multiple(step, plan.steps_per_day)
    next_sample = _next_multiple(step, STRIDE) if plan.is_watched else never
    next_column = _next_multiple(step, plan.column_steps)
    next_trace = _next_multiple(step, plan.trail_steps) if plan.trail_steps else never
    draw = -1
    day = column = trace = ended = bumps = 0
    while True:
        if step == next_draw:
            draw += 1
            _set_belt(blocks, table, slots, speeds[draw], plan)
            next_draw = _next_multiple(step, plan.hold_steps)
        if step == plan.stop:
            return step, ended, bumps

        until = step + 1 if is_held else min(plan.stop, next_draw, next_close, next_sample, next_trace)
        step += take_steps(blocks, table, until - step)
        if step < until:
            if not (plan.has_bumpers and bump(blocks, table, first_chain)):
                return step, ended, bumps
            bumps += 1
            continue
        if is_held:
            grip(blocks, table, first_chain, hand, plan.held_block)

        if step == next_close:
            _close_day(blocks, slots, speeds[draw], record.closes[day])
            day += 1
            next_close += plan.steps_per_day
        if step == next_trace:
            _note_motion(blocks, table, first_chain, plan.dt, record.trail[trace])
            trace += 1
            next_trace += plan.trail_steps
        if step == next_sample:
            _measure_slip(blocks, table, first_chain, plan.dt, slip)
            patches.join(tracker, slip, step, plan.dt)
            ended = patches.settle(tracker, slip, step, record.patches, ended)
            next_sample += STRIDE
            if step == next_column:
                _fill_column(record.columns[column], slip, plan.fast_slip)
                column += 1
                next_column += plan.column_steps
