"""The panel that shows why blocks jump: a spring's pull climbs to the static limit, and then friction drops.

It is plotted in sweeps, as on a heart monitor: curves that scrolled would flash, and could not be read.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sbviz.numeric.arrays import Floats, Ints
from sbviz.paint.canvas import BODY, CENTRE, HEADING, RIGHT, SMALL, Canvas, Rect
from sbviz.paint.plot import Axis
from sbviz.paint.theme import between
from sbviz.physics.belt import mean_speed
from sbviz.physics.forces import Forces
from sbviz.physics.parameters import Chain, Setup
from sbviz.playback.moment.moment import Moment
from sbviz.scene.words import with_number
from sbviz.view.panel import HEADING_EMS, Frame, PanelSpec, Zone, ems

_CYCLES = 2.2  # of a lone block, in one sweep
_LEAST_TIME = 20.0  # in the model's units
_MOST_STEPS = 12_000  # which each frame has to replay
_FASTEST_SWEEP = 1.1  # a second
_STRONGEST = 1e9  # in a run that blew up


class Tug(NamedTuple):
    """The springs' pull and the friction on one block, by sample. The arrays may be empty unless it is live."""

    span: int  # of a sweep, in steps
    is_live: bool  # then the last sample is the present
    steps: Floats
    pull: Floats  # of the springs, towards the wall
    friction: Floats  # away from the wall
    slip: Floats  # 0 while stuck


def _span(setup: Setup) -> int:
    """A lone block rides the belt while its spring makes up twice the drop, and slips for about one swing."""
    chain = setup.chain
    drop = chain.static_friction - chain.kinetic_friction
    if chain.leaf_stiffness:  # then a whole stretch rides together, and only the weak leaves load it
        drop = chain.static_friction / chain.leaf_stiffness
    cycle = 2 * drop / mean_speed(setup.belt) + math.pi
    return min(round(max(_CYCLES * cycle, _LEAST_TIME) / setup.time.dt), _MOST_STEPS)


def tug_at(moment: Moment) -> Tug:
    """The forces on the picked block. Playback that is too fast to follow gets a still of a sweep every second."""
    block = moment.picked
    pose = moment.chain
    position = moment.position
    span = _span(pose.setup)
    sweeps_a_second = moment.speed.days_a_second * moment.steps_per_day / span
    if sweeps_a_second <= _FASTEST_SWEEP:
        past = _samples(moment, position - 0.93 * span, int(position), span)
        present = position, -pose.forces.springs[block], pose.forces.friction[block], pose.slip[block]
        return _tug(span, np.column_stack([past, present]), is_live=True)
    steps_a_still = span * 2 ** math.ceil(math.log2(sweeps_a_second))
    end = int(position) // steps_a_still * steps_a_still
    return _tug(span, _samples(moment, end - span, end - 1, span), is_live=False)


def _tug(span: int, samples: Floats, *, is_live: bool) -> Tug:
    pull, friction, slip = np.nan_to_num(samples[1:]).clip(-_STRONGEST, _STRONGEST)
    return Tug(span, is_live, samples[0], pull, friction, slip)


def _samples(moment: Moment, first: float, last: int, span: int) -> Floats:
    """A row each of steps, pull, friction and slip. They go back no further than the chain had so many blocks."""
    block = moment.picked
    start = max(int(first), moment.timeline.earliest)
    motion = moment.timeline.motion(start, last, math.ceil(span / 500), moment.chain.blocks)
    samples = np.empty((4, len(motion.steps)))
    samples[0] = motion.steps
    for setup, own in motion.setups:
        forces = Forces.along(motion.trail[own, :, : block + 2], setup.chain)
        samples[1:, own] = -forces.springs[:, block], forces.friction[:, block], forces.slip[:, block]
    return samples


# In ems.
_PHASE_ROW = 1.4  # under the plot
_RIBBON = 0.22


@dataclass(frozen=True)
class _Chart:
    """Forces against time, in sweeps from left to right. It has named levels in place of ticks."""

    rect: Rect
    span: int  # of a sweep, in steps
    forces: Axis

    def xs(self, steps: Floats) -> Floats:
        return self.rect.left + steps % self.span / self.span * self.rect.width

    def ys(self, forces: ArrayLike) -> Floats:
        """A force that is off the scale stays at its edge."""
        shares: Floats = self.forces.share(forces).clip(0, 1)
        return self.rect.bottom - shares * self.rect.height


def _force_axis(chain: Chain) -> Axis:
    """A fixed scale, with more room for a block in a chain, which its neighbours fling about."""
    limit = chain.static_friction
    if chain.blocks > 1:
        return Axis(-chain.kinetic_friction - 0.25 * limit, 1.6 * limit)
    weakest_friction = 0.0 if chain.weakening_speed else chain.kinetic_friction
    overshoot = 2 * weakest_friction - limit
    return Axis(min(overshoot, 0) - 0.12 * limit, 1.22 * limit)


def _levels(frame: Frame) -> dict[str, float]:
    """The forces that get a line across the plot, by name and from the top."""
    chain = frame.moment.setup.chain
    levels = {with_number(frame.words.static_limit, f"{chain.static_friction:.3g}"): chain.static_friction}
    if chain.kinetic_ratio < 1 and not chain.weakening_speed:
        levels[with_number(frame.words.sliding_friction, f"{chain.kinetic_friction:.3g}")] = chain.kinetic_friction
    return levels | {"0": 0.0}


def draw_friction(frame: Frame, rect: Rect) -> None:
    canvas = frame.canvas
    moment = frame.moment
    tug = tug_at(moment)
    _draw_heading(frame, rect)

    levels = _levels(frame)
    longest = max(levels, key=canvas.text_width)
    name_size = canvas.fitted(longest, SMALL, 0.3 * rect.width, least=0.3)
    names_width = canvas.text_width(longest, name_size) + canvas.em
    area = rect.inset(top=HEADING_EMS * canvas.em, right=names_width + 2, bottom=_PHASE_ROW * canvas.em)
    chart = _Chart(area, tug.span, _force_axis(moment.setup.chain))
    sweeps = _sweeps(tug)
    for sweep in sweeps:
        _draw_phases(frame, chart, tug, sweep)
    _draw_levels(canvas, chart, levels, name_size)
    time_y = (area.bottom + rect.bottom) / 2
    canvas.note(f"{frame.words.time} →", area.right + canvas.em, time_y, canvas.theme.muted, name_size)
    _draw_curves(canvas, chart, tug, sweeps)
    if _has_drop(moment.setup.chain):
        _name_drop(frame, chart, tug)
    else:
        y = float(chart.ys(moment.setup.chain.static_friction / 2))
        canvas.note(frame.words.no_drop, area.centre_x, y, canvas.theme.accent, BODY, align=CENTRE, bold=True)


def _sweeps(tug: Tug) -> list[slice]:
    """The samples of what is left of the last sweep, and those of this one."""
    starts = np.flatnonzero(np.diff(tug.steps // tug.span, prepend=-math.inf)).tolist()
    return [slice(start, stop) for start, stop in pairwise([*starts, len(tug.steps)])]


def _draw_curves(canvas: Canvas, chart: _Chart, tug: Tug, sweeps: list[slice]) -> None:
    theme = canvas.theme
    boldness = canvas.unit * min(max(chart.rect.height / (260 * canvas.unit), 1), 1.6)
    xs = chart.xs(tug.steps)
    frictions = chart.ys(tug.friction)
    pulls = chart.ys(tug.pull)
    for sweep in sweeps:
        canvas.line(xs[sweep], frictions[sweep], 10.0 * boldness, theme.accent)
        canvas.line(xs[sweep], pulls[sweep], 4.4 * boldness, theme.background)
        canvas.line(xs[sweep], pulls[sweep], 3.2 * boldness, theme.text)
    if tug.is_live:
        canvas.discs(xs[-1], frictions[-1], 26 * boldness, theme.accent)
        canvas.discs(xs[-1], pulls[-1], 14 * boldness, theme.text)


def _has_drop(chain: Chain) -> bool:
    return chain.kinetic_ratio < 1 or chain.weakening_speed > 0


def _draw_heading(frame: Frame, rect: Rect) -> None:
    """The heading names the curves too, with the way that their arrows usually point."""
    canvas = frame.canvas
    theme = canvas.theme
    words = frame.words
    parts = {
        with_number(words.forces_on, frame.moment.picked + 1): theme.muted,
        f"← {words.spring_pull}": theme.text,
        f"{words.belt_friction} →": theme.accent,
    }
    gap = "    "
    size = canvas.fitted(gap.join(parts) + gap, HEADING, rect.width, least=0.2, bold=True)
    x = rect.left
    y = rect.top + HEADING_EMS * canvas.em / 2
    for text, colour in parts.items():
        x += canvas.text(text, x, y, colour, size, bold=True) + canvas.text_width(gap, size, bold=True)


def _draw_levels(canvas: Canvas, chart: _Chart, levels: dict[str, float], size: float) -> None:
    area = chart.rect
    left = area.right + canvas.em
    free_from = -math.inf
    for name, force in levels.items():
        y = float(chart.ys(force))
        if force:
            canvas.dashes((area.left, y), (area.right, y), 1.6 * canvas.unit, canvas.theme.muted)
        else:
            canvas.boxes((area.centre_x, y), (area.width, 1.6 * canvas.unit), canvas.theme.grid)
        name_y = max(y, free_from)
        canvas.note(name, left, name_y, canvas.theme.muted, size)
        free_from = name_y + 1.15 * canvas.font_size(size) + 1


def _turns(slip: Floats) -> Ints:
    """The first sample of each spell of sticking or slipping, but for the first spell."""
    return np.flatnonzero(np.diff(slip != 0)) + 1


def _draw_phases(frame: Frame, chart: _Chart, tug: Tug, sweep: slice) -> None:
    """A ribbon under the plot has the block's own colours, and each slip is shaded."""
    canvas = frame.canvas
    theme = canvas.theme
    area = chart.rect
    slip = tug.slip[sweep]
    firsts = np.append(0, _turns(slip))
    edges = chart.xs(tug.steps[sweep][np.append(firsts, -1)])
    widths = np.diff(edges)
    middles = edges[:-1] + widths / 2
    is_slip = slip[firsts] != 0
    slip_colour = theme.slipping
    tint = between(theme.background, slip_colour, 0.12)
    canvas.boxes((middles[is_slip], area.centre_y), (widths[is_slip], area.height), tint)
    canvas.boxes((middles, area.bottom), (widths, _RIBBON * canvas.em), np.where(is_slip, slip_colour, theme.stuck))

    y = area.bottom + (_PHASE_ROW + _RIBBON / 2) * canvas.em / 2
    for middle, width, slips in zip(middles.tolist(), widths.tolist(), is_slip.tolist(), strict=True):
        name = frame.words.slipping if slips else frame.words.stuck
        if width > 0.45 * canvas.text_width(name):
            canvas.note(name, middle, y, theme.muted, align=CENTRE)


def _name_drop(frame: Frame, chart: _Chart, tug: Tug) -> None:
    """Label the last backward slip that ended a long stick. A label for every slip would only jump about."""
    turns = _turns(tug.slip)
    spells = np.diff(tug.steps[turns], prepend=tug.steps[:1])
    breaks = turns[(tug.slip[turns] < 0) & (spells > 0.12 * tug.span)]
    canvas = frame.canvas
    theme = canvas.theme
    name = f"{frame.words.friction_drops} ↘"
    y = float(chart.ys(frame.moment.setup.chain.static_friction)) - 1.1 * canvas.em
    y = max(y, chart.rect.top + canvas.em / 2)
    for x in chart.xs(tug.steps[breaks[::-1]]).tolist():
        if canvas.note(name, x, y, theme.accent, BODY, align=RIGHT, bold=True, ground=theme.background):
            return


FRICTION = PanelSpec(
    name="friction",
    draw=draw_friction,
    zone=Zone.MECHANICS,
    order=10,
    room=ems(least=11, share=2.6, breadth=2),
    priority=95,  # whoever asks for it wants it more than the recorder
)
