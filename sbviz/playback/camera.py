"""Where the close-up looks, and how much belt the overview shows. Both glide."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from sbviz.arrays import Floats
from sbviz.physics.mechanics import settled_length
from sbviz.physics.parameters import Chain
from sbviz.physics.simulation import Simulation
from sbviz.playback.scene import View
from sbviz.playback.timeline import Timeline

_CLOSE_UP_WIDTH = 1300  # model units, in the usual layout
_TOP_SPEED = 0.75  # widths a second: any faster and the eye loses the blocks
_FORESIGHT = 4.0  # seconds
_LAG = 0.7  # seconds, for each of two stages of smoothing


@lru_cache(maxsize=8)
def _usual_reach(chain: Chain) -> float:
    return 1.15 * settled_length(chain, surge=1.2 * chain.static_friction)


def coming_action(timeline: Timeline, simulation: Simulation, steps_per_second: float, deadline: float) -> Floats:
    """How much each block will slip in the next seconds. Slip fronts outrun any camera that only follows."""
    now, blocks = simulation.step, simulation.setup.chain.blocks
    ahead = int(min(max(_FORESIGHT * steps_per_second / timeline.column_steps, 60), 250)) * timeline.column_steps
    action = np.zeros(blocks)
    if now >= 0 and simulation.held is None:
        timeline.extend(now + ahead, deadline)
        for number, piece in timeline.columns(now, now + ahead):
            rows = np.square(piece[max(0, now // timeline.column_steps - number) :], dtype=float).sum(axis=0)
            action += rows[np.arange(blocks) * len(rows) // blocks]
    return action


@dataclass(frozen=True)
class Camera:
    aim: float
    centre: float
    reach: float

    @classmethod
    def on(cls, simulation: Simulation, action: Floats, view: View) -> Self:
        """The camera that would suit this instant, given how lively each block is."""
        positions = np.nan_to_num(simulation.positions).clip(0, 1e9)
        width, centre = _CLOSE_UP_WIDTH / view.zoom, math.nan
        if action.any():
            # Of all the stretches that would fit the picture, take the liveliest.
            totals, ends = np.append(0, action.cumsum()), np.searchsorted(positions, positions + 0.8 * width)
            first = int(np.argmax(totals[ends] - totals[:-1]))
            centre = float(positions[first] + positions[ends[first] - 1]) / 2
        # Stop short of the tail, so that the picture is not half empty.
        furthest = positions[-1] - 0.3 * width
        centre = view.focus or float(np.minimum(centre, max(furthest, 0)))
        return cls(centre, centre, max(_usual_reach(simulation.setup.chain), 1.02 * float(positions[-1])))

    @classmethod
    def opening(cls, simulation: Simulation, action: Floats, view: View) -> Self:
        camera = cls.on(simulation, action, view)
        return replace(camera, aim=0.0, centre=0.0) if math.isnan(camera.aim) else camera

    def glide(self, simulation: Simulation, action: Floats, view: View, seconds: float) -> Self:
        if simulation.held is not None:
            return self  # or the block would slide from under the pointer
        goal = self.on(simulation, action, view)
        # A long chain has to be crossed in a reasonable time, and a click deserves a quick answer.
        top_speed = _TOP_SPEED * max(_CLOSE_UP_WIDTH / view.zoom, self.reach / 8) * (12 if view.focus else 1)
        ease = -math.expm1(-seconds / (_LAG / 5 if view.focus else _LAG))
        pull = 0.0 if math.isnan(goal.aim) else (goal.aim - self.aim) * ease
        aim = self.aim + min(max(pull, -top_speed * seconds), top_speed * seconds)
        widen = -math.expm1(-seconds * (8 if goal.reach > self.reach else 1))
        reach = self.reach + (goal.reach - self.reach) * widen
        return replace(self, aim=aim, centre=self.centre + (aim - self.centre) * ease, reach=reach)
