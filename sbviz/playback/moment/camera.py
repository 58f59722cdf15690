"""Where the close-up looks, and how much belt the whole chain gets.

Both follow from the moment alone, so a rewound or re-rendered frame is the same frame. Only a hand or a click
leaves a glide that depends on what went before.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.physics.mechanics import settled_gaps, settled_length
from sbviz.physics.parameters import Chain
from sbviz.playback.moment.pose import Pose
from sbviz.playback.moment.sheet import Sheet

# In shares of the sheet's days.
_STEADYING = 0.16  # the close-up follows the free end's mean over this long
_NEWEST = 0.01  # a new row gains its weight in that mean over this long
_FADING = 0.12  # the oldest swings lose their claim to room

_LAST_BLOCKS = 8  # whose middle the close-up follows; the last one alone whips about, and would make the rest flicker
_TAIL_SWING = 0.06  # how far those can swing from their usual place, as a share of the close-up's width
_GLIDE_SECONDS = 0.2
_GLIDE_END = 1e-4  # the share that is left when it counts as over


@lru_cache(maxsize=8)
def usual_reach(chain: Chain) -> float:
    """The distance from the wall that the last block seldom passes, even in a surge."""
    return 1.05 * settled_length(chain, surge=1.2 * chain.static_friction)


@lru_cache(maxsize=8)
def usual_gap(chain: Chain) -> float:
    """The mean distance from one block to the next in a settled chain."""
    return settled_length(chain) / chain.blocks


@lru_cache(maxsize=8)
def _lengths_on_the_way(chain: Chain) -> Floats:
    """Where the last block is once the belt has stretched 0, 1, 2... springs of a chain that began at rest."""
    stretches = settled_gaps(chain) - chain.rest_length
    return np.append(chain.blocks * chain.rest_length, stretches).cumsum()


def _idle_length(chain: Chain, tail: float) -> float:
    """The length that the close-up skips at the free end, where the belt has yet to stretch the chain."""
    stretched = float(np.interp(tail, _lengths_on_the_way(chain), np.arange(chain.blocks + 1)))
    in_sight = max(8, chain.blocks / 5)  # unstretched blocks
    return max(0.0, chain.blocks - stretched - in_sight) * chain.rest_length


@lru_cache(maxsize=8)
def _usual_lead(chain: Chain) -> float:
    """How far the free end is ahead of the last blocks' middle."""
    places = settled_gaps(chain)[::-1].cumsum()[-_LAST_BLOCKS:]
    return float(places[-1] - places.mean())


def _past_tails(sheet: Sheet | None, since_step: int) -> tuple[Floats, Floats]:
    """Where the free end was, and how long ago in shares of the sheet."""
    if sheet is None:
        return np.empty(0), np.empty(0)
    tails, steps = sheet.tail[::4], sheet.steps[::4]
    known = np.isfinite(tails) & (steps > since_step)
    return tails[known], (sheet.position - steps[known]) / sheet.span


def _steadied(tails: Floats, ages: Floats) -> float | None:
    weights = np.interp(ages, (0, _NEWEST, _STEADYING), (1e-9, 1, 0))
    whole = weights.sum()
    return float(weights @ tails / whole) if whole else None


@dataclass(frozen=True)
class Camera:
    reach: float  # the length of belt that the whole chain gets
    tail: float  # the free end's place
    calm_tail: float  # where it would be, to judge by the last blocks' middle
    steady_tail: float  # its mean place lately
    idle: float
    focus: float  # 0 follows the free end
    is_held: bool = False
    earlier: "Camera | None" = None  # the one that it glides from
    share_left: float = 0.0  # of that glide

    @classmethod
    def on(cls, poses: list[Pose], sheet: Sheet | None, rebuilt_at: int, focus: float) -> Self:
        """A camera that follows the first chain and has room for all. It ignores the past before `rebuilt_at`."""
        chain = poses[0].setup.chain
        last_blocks = poses[0].positions[-_LAST_BLOCKS:].tolist()
        tail = max(last_blocks[-1], 1.0)
        calm_tail = sum(last_blocks) / len(last_blocks) + _usual_lead(chain)
        tails, ages = _past_tails(sheet, rebuilt_at)
        steady_tail = max(_steadied(tails, ages) or tail, 1.0)

        claims = tails * np.interp(ages, (1 - _FADING, 1), (1, 0))
        furthest_now = max(float(pose.positions[-1]) for pose in poses)
        furthest = float(claims.max(initial=furthest_now))
        usual = max(usual_reach(pose.setup.chain) for pose in poses)
        reach = max(usual, 1.015 * furthest)
        return cls(reach, tail, calm_tail, steady_tail, _idle_length(chain, steady_tail), focus)

    def held(self) -> Self:
        """This camera at a standstill, so that a block in the hand does not slide from under the pointer."""
        return replace(self, is_held=True)

    def towards(self, aimed: "Camera", seconds: float) -> "Camera":
        """`aimed`, with what is left of a glide after so many seconds."""
        earlier = self.earlier
        share_left = self.share_left
        if self.is_held or aimed.focus != self.focus:
            earlier = replace(self, earlier=None)
            share_left = 1.0
        share_left *= math.exp(-seconds / _GLIDE_SECONDS)
        return replace(aimed, earlier=earlier, share_left=share_left) if share_left > _GLIDE_END else aimed

    def stretch(self, widest: float) -> tuple[float, float]:
        """Where a close-up that has room for `widest` begins, and how much it shows."""
        span = min(widest, 1.3 * self.steady_tail)  # it closes in on a chain too short to fill it
        swing = _TAIL_SWING * math.tanh((self.calm_tail - self.steady_tail) / (_TAIL_SWING * span))
        tail_place = 0.88 + swing + (self.tail - self.calm_tail) / span
        following = self.tail - min(max(tail_place, 0.71), 0.975) * span
        start = min(following, self.focus - span / 2) if self.focus else following - self.idle
        start = max(start, -0.03 * span)  # just behind the wall
        if self.earlier:
            earlier_start, _ = self.earlier.stretch(widest)
            start += (earlier_start - start) * self.share_left
        return start, span
