"""The axis of days that the plots of the strip share, and the marks on it where parameters changed."""

import math
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import RIGHT, Canvas, Point, Rect
from sbviz.paint.plot import Axis, Plot
from sbviz.physics.driver import BELT_SPEED
from sbviz.playback.falls import AFTERMATH_DAYS
from sbviz.playback.moment.moment import Moment
from sbviz.playback.moment.viewer import SCROLLED_OUT
from sbviz.playback.timeline import Timeline
from sbviz.scene.format import Action
from sbviz.view.panel import Frame, Zone

DIAGRAM_COLUMNS = 800


class Mark(NamedTuple):
    day: float
    word: str  # which of the `Words` says what changed


def marks_of(moment: Moment) -> list[Mark]:
    """Where parameters changed on the strip's days. A burst of changes, as from a slider, has one mark."""
    timeline = moment.timeline
    steps_shown = moment.strip_days * moment.steps_per_day
    steps_apart = steps_shown // 100
    bursts: list[list[Action]] = []
    for change in moment.retunings:
        if change.step <= int(moment.position) - steps_shown:
            continue
        if bursts and change.step - bursts[-1][-1].step <= steps_apart:
            bursts[-1].append(change)
        else:
            bursts.append([change])
    per_day = timeline.run.time.steps_per_day
    return [Mark(burst[0].step / per_day, _word_for(timeline, burst[-1])) for burst in bursts]


def _word_for(timeline: Timeline, change: Action) -> str:
    if not change.belt:
        return "blocks" if "blocks" in change.chain else "friction"
    if "mood" in change.belt and change.belt.get("random", True):
        return "moody" if change.belt["mood"] else "random"
    if "random" in change.belt:
        return "random" if change.belt["random"] else "constant"
    if change.step <= timeline.earliest:
        return "belt"  # what it was before is no longer known
    before = timeline.setup_at(change.step - 1).belt
    after = timeline.setup_at(change.step).belt
    if after.exponent != before.exponent:
        return "wilder" if after.exponent > before.exponent else "tamer"
    if after.speed != before.speed:
        return "faster" if after.speed > before.speed else "slower"
    if after.min_speed != before.min_speed:
        return "faster" if after.min_speed > before.min_speed else "slower"
    return "belt"


def fast_day_before_crash(moment: Moment) -> tuple[int, float] | None:
    """The day with the fastest belt just before the crash in the spotlight, and its speed, if the view marks it."""
    if not (moment.spotlight and "trigger" in moment.view.overlays):
        return None
    pose = moment.chain
    peak_row = moment.spotlight.peak - pose.first_day
    first_row = max(peak_row - 5, 0)
    speeds = pose.closes[first_row : max(peak_row + 1, 0), BELT_SPEED]
    if not len(speeds):
        return None
    return pose.first_day + first_row + int(speeds.argmax()), float(speeds.max())


def _strip(frame: Frame) -> list[str]:
    """The names of its plots, from the top."""
    return [panel.name for panel in frame.placed if panel.zone is Zone.STRIP]


def names_days(frame: Frame, name: str) -> bool:
    """Whether no plot with the same axis stands under that panel."""
    own = frame.places[name]
    places = (frame.places[other] for other in _strip(frame))
    return not any(place.left == own.left and place.right == own.right and place.top > own.top for place in places)


def diagram_column_steps(moment: Moment) -> int:
    most_skipped = 256  # of the timeline's columns for each one shown; more would take too long to gather
    return min(moment.speed.magnitude, most_skipped) * moment.timeline.column_steps


def diagram_days(moment: Moment) -> float:
    return DIAGRAM_COLUMNS * diagram_column_steps(moment) / moment.steps_per_day


def diagram_axis(frame: Frame) -> Axis:
    moment = frame.moment
    return Axis(moment.day - diagram_days(moment), moment.day, unit=frame.words.day, whole=True)


def stepped(day: float, days_shown: float, width: float) -> float:
    """Rounded up to a step of under a pixel, in a plot so wide. Between two steps the plot need not be drawn anew."""
    step = round(days_shown, 6) / width
    return math.ceil(day / step) * step


def days_axis(frame: Frame, rect: Rect) -> Axis:
    """The strip's days. They are those of the space-time diagram above it, or close in on a crash in the spotlight."""
    diagram = frame.places.get("diagram")
    if diagram and diagram.left == rect.left:
        return diagram_axis(frame)
    moment = frame.moment
    end = moment.strip_end
    start = end - moment.strip_days
    if moment.spotlight:
        start += (moment.spotlight.peak - 6 - start) * moment.closeness
        end += (max(moment.spotlight.trough + AFTERMATH_DAYS, moment.day) - end) * moment.closeness
    days = round(end - start, 6)
    end = stepped(end, days, rect.width / frame.canvas.unit)
    return Axis(end - days, end, unit=frame.words.day, whole=True)


def labels_margin(frame: Frame) -> float:
    """The room for the numbers left of a plot, in ems. It is the same for all plots in a stack."""
    widest = frame.canvas.text_width(f"{frame.camera.reach:,.0f}")
    return max(2.4, widest / frame.canvas.em)


def eased_range(x: Axis, days: Floats, values: Floats, least_margin: float) -> tuple[float, float]:
    """Limits that hold the values, and that ease back instead of jumping when an extreme scrolls out."""
    beyond = SCROLLED_OUT * (x.high - x.low)
    # Later days are on a page that is yet to be shown.
    hold = np.interp(days, (x.low - beyond, x.low, x.high + beyond), (0, 1, 1), right=0)
    whole_hold = hold.sum()
    middle = float(hold @ values / whole_hold if whole_hold else values[-1])
    departures = (values - middle) * np.sqrt(hold)
    low = middle + float(departures.min())
    high = middle + float(departures.max())
    margin = max(0.1 * (high - low), least_margin, 1e-9)
    step = 2.0 ** math.floor(math.log2(margin / 24))  # of under a pixel, as in `stepped`
    return round((low - margin) / step) * step, round((high + margin) / step) * step


def draw_change_line(canvas: Canvas, start: Point, end: Point) -> None:
    """A dashed line that marks a change of parameters."""
    canvas.dashes(start, end, 2 * canvas.unit, canvas.theme.steel)


def strip_plot(frame: Frame, name: str, area: Rect, x: Axis, y: Axis, *, is_last_row: bool = True) -> Plot:
    """That panel's axes, with changes marked. The lowest of a stack names the days and the changes."""
    canvas = frame.canvas
    is_lowest = is_last_row and names_days(frame, name)
    plot = Plot(canvas, area, x, y, labels_margin(frame), shared=not is_lowest)
    for mark in reversed(marks_of(frame.moment)):
        with canvas.clipped(plot.rect.inset(top=-canvas.em / 2)):
            place = float(plot.xs(mark.day))
            draw_change_line(canvas, (place, plot.rect.top), (place, plot.rect.bottom))
            if is_lowest:
                right = place - 0.35 * canvas.em
                middle = plot.rect.top + 0.1 * canvas.em
                canvas.note(getattr(frame.words, mark.word), right, middle, canvas.theme.muted, align=RIGHT)
    return plot
