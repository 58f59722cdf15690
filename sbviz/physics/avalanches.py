"""Slip avalanches: patches of slipping, connected through neighbouring blocks and consecutive samples."""

from dataclasses import dataclass

import numpy as np

from sbviz.arrays import Floats, Ints
from sbviz.jit import inlined

STRIDE = 5  # steps between samples, fixed so that nothing depends on the frame rate

# Rows of the tracker, which has a column for each block. PATCH is the lowest block of the patch that a
# block belongs to, or -1. A patch is connected, so it has reached every block from FIRST to LAST; they
# stand in its lowest block's column. Column n of ENDED counts the finished avalanches of size n + 1.
PATCH, FIRST, LAST, ENDED, _ALIVE = range(5)


@dataclass(frozen=True)
class Avalanche:
    """One that is going on. Blocks count from 0."""

    first: int  # the outermost blocks that it has reached, which may have stuck again
    last: int

    @property
    def size(self) -> int:
        return self.last - self.first + 1


def new_tracker(blocks: int) -> Ints:
    tracker = np.zeros((_ALIVE + 1, blocks), np.int32)
    tracker[PATCH] = -1
    return tracker


def ongoing(tracker: Ints) -> list[Avalanche]:
    patches = sorted(set(tracker[PATCH].tolist()) - {-1})
    return [Avalanche(int(tracker[FIRST, patch]), int(tracker[LAST, patch])) for patch in patches]


@inlined
def _root(tracker: Ints, block: int) -> int:
    while tracker[PATCH, block] != block:
        block = tracker[PATCH, block]
    return block


@inlined
def track(tracker: Ints, slip: Floats) -> None:
    """Take in one sample of slip speeds: a union-find over the blocks that slipped last time or slip now."""
    for block in range(len(slip)):
        tracker[_ALIVE, block] = -1
        if slip[block] == 0:
            continue
        if tracker[PATCH, block] < 0:
            tracker[PATCH, block] = tracker[FIRST, block] = tracker[LAST, block] = block
        if block and slip[block - 1] != 0:
            one, other = _root(tracker, block - 1), _root(tracker, block)
            low, high = min(one, other), max(one, other)
            tracker[PATCH, high] = low
            tracker[FIRST, low] = min(tracker[FIRST, low], tracker[FIRST, high])
            tracker[LAST, low] = max(tracker[LAST, low], tracker[LAST, high])

    # A patch lives on under the lowest of its blocks that still slips.
    for block in range(len(slip)):
        if tracker[PATCH, block] >= 0:
            root = tracker[PATCH, block] = tracker[PATCH, tracker[PATCH, block]]
            if slip[block] != 0 and tracker[_ALIVE, root] < 0:
                tracker[_ALIVE, root] = block
                tracker[FIRST, block], tracker[LAST, block] = tracker[FIRST, root], tracker[LAST, root]
    for block in range(len(slip)):
        root = tracker[PATCH, block]
        if root == block and tracker[_ALIVE, root] < 0:
            tracker[ENDED, tracker[LAST, root] - tracker[FIRST, root]] += 1
        tracker[PATCH, block] = tracker[_ALIVE, root] if slip[block] != 0 else -1
