"""Slip patches: slipping that is connected through neighbouring blocks and consecutive samples.

On the earthquake chain they are the quakes, and are counted by magnitude.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Floats, Ints
from sbviz.numeric.jit import inlined
from sbviz.physics.parameters import Chain

STRIDE = 5  # steps between samples, fixed so that nothing depends on the frame rate

# Columns of a finished patch. It lasts from one step to another, and SLID is how far its blocks slid back in all.
START, END, FIRST_BLOCK, BLOCKS, SLID = range(5)
COLUMNS = 5

# The middles of the bins.
_BIN = 0.5
MAGNITUDES = np.arange(-12, 12, _BIN) + _BIN / 2
FITTED_MAGNITUDES = -3.0, 0.0
_FEWEST_BINS = 4
_FEWEST_FITTED = 150

_NONE = -1


@dataclass(frozen=True)
class SlipPatch:
    """A slip patch that is going on. Blocks count from 0."""

    first: int  # the outermost blocks that it has reached, which may have stuck again
    last: int

    @property
    def size(self) -> int:
        return self.last - self.first + 1


# The tracker has one of these for each block. A patch's values stand with its root, which is its lowest block.
_ENTRY = np.dtype(
    [
        ("parent", np.int32),  # a block of the same patch that is nearer to the root, or _NONE
        ("heir", np.int32),  # the patch's lowest block that still slips, or _NONE
        ("first", np.int32),
        ("last", np.int32),
        ("slid", np.float64),
        ("began", np.float64),
    ],
    align=True,
)
Tracker = np.ndarray[tuple[int], np.dtype[np.void]]


def new_tracker(blocks: int) -> Tracker:
    tracker = np.zeros(blocks, _ENTRY)
    tracker["parent"] = _NONE
    return tracker


def ongoing(tracker: Tracker) -> list[SlipPatch]:
    roots = sorted(set(tracker["parent"].tolist()) - {_NONE})
    firsts, lasts = tracker["first"].tolist(), tracker["last"].tolist()
    return [SlipPatch(firsts[root], lasts[root]) for root in roots]


def most_ended(samples: int, blocks: int) -> int:
    """The most patches that can end: one for each block at first, and one for every other block at each sample."""
    return blocks + samples * (blocks + 1) // 2


def magnitudes(slid: Floats, chain: Chain) -> Floats:
    """The logarithm of each slip, in units of that which relaxes one leaf, or else one coil, from breaking point."""
    stiffness = chain.leaf_stiffness or 1
    return np.log(np.maximum(slid, 1e-12) * stiffness / chain.static_friction)


def count_by_magnitude(slid: Floats, chain: Chain) -> Ints:
    bins = ((magnitudes(slid, chain) - MAGNITUDES[0]) / _BIN).round()
    in_range = (bins >= 0) & (bins < len(MAGNITUDES))
    return np.bincount(bins[in_range].astype(int), minlength=len(MAGNITUDES))


class Law(NamedTuple):
    """A fitted Gutenberg-Richter law: counts fall like exp(-slope * magnitude)."""

    slope: float
    count_at_zero: float


def gutenberg_richter(counts: Ints) -> Law | None:
    """A straight line through the logarithms of the counts, by least squares."""
    lowest, highest = FITTED_MAGNITUDES
    fitted = (lowest < MAGNITUDES) & (highest > MAGNITUDES) & (counts > 0)
    if fitted.sum() < _FEWEST_BINS or counts[fitted].sum() < _FEWEST_FITTED:
        return None
    slope, at_zero = np.polyfit(MAGNITUDES[fitted], np.log(counts[fitted]), 1)
    return Law(-float(slope), float(np.exp(at_zero)))


@inlined
def _root(tracker: Tracker, block: int) -> int:
    while tracker[block]["parent"] != block:
        block = tracker[block]["parent"]
    return block


@inlined
def join(tracker: Tracker, slip: Floats, step: int, dt: float) -> None:
    """Take in a sample of backward slip speeds: each slipping block joins its slipping neighbour (union-find)."""
    for block in range(len(slip)):
        entry = tracker[block]
        entry["heir"] = _NONE
        if slip[block] == 0:
            continue
        if entry["parent"] == _NONE:
            entry["parent"] = entry["first"] = entry["last"] = block
            entry["began"] = step
        entry["slid"] += slip[block] * STRIDE * dt
        if block > 0 and slip[block - 1] != 0:
            low, high = _root(tracker, block - 1), _root(tracker, block)
            if low > high:
                low, high = high, low
            root, joined = tracker[low], tracker[high]
            joined["parent"] = low
            if joined["first"] < root["first"]:
                root["first"] = joined["first"]
            if joined["last"] > root["last"]:
                root["last"] = joined["last"]


@inlined
def settle(tracker: Tracker, slip: Floats, step: int, ended: Floats, count: int) -> int:
    """After `join`, root each patch at its heir, or write it to row `count` of `ended`. Returns the new count."""
    for block in range(len(slip)):
        entry = tracker[block]
        if entry["parent"] == _NONE:
            continue
        entry["parent"] = tracker[entry["parent"]]["parent"]  # lower blocks point at their roots by now
        root = tracker[entry["parent"]]
        if entry["parent"] != block:
            root["slid"] += entry["slid"]
            entry["slid"] = 0.0
            if entry["began"] < root["began"]:
                root["began"] = entry["began"]
        if slip[block] != 0 and root["heir"] == _NONE:
            root["heir"] = block
            entry["first"], entry["last"] = root["first"], root["last"]

    for block in range(len(slip)):
        entry = tracker[block]
        if entry["parent"] == block:
            slid = entry["slid"]
            entry["slid"] = 0.0
            if entry["heir"] != _NONE:
                heir = tracker[entry["heir"]]
                heir["slid"] = slid
                heir["began"] = entry["began"]
            else:
                row = ended[count]
                row[START], row[END] = entry["began"], step
                row[FIRST_BLOCK] = entry["first"]
                row[BLOCKS] = entry["last"] - entry["first"] + 1
                row[SLID] = slid
                count += 1
        entry["parent"] = tracker[entry["parent"]]["heir"] if slip[block] != 0 else _NONE
    return count
