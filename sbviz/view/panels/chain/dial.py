"""The belt's drive wheel, whose dial tells its speed and whether that is random."""

import math
from functools import lru_cache

import numpy as np

from sbviz.numeric.arrays import Floats
from sbviz.paint.canvas import CENTRE
from sbviz.physics.parameters import Belt
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import belt_name
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame

# The needle shows the mean speed over so many seconds of playback.
SWING_SECONDS = 0.12
STEADIED_SECONDS = 0.8  # at fast playback
# In days a second. Between these, single days fade from the dial, since they would flicker.
READABLE_PACE = 6.0
UNREADABLE_PACE = 11.0

_SWEEP = math.radians(250)  # from the slow end of the scale to the fast one


def scale_of(belt: Belt) -> tuple[float, float]:
    """The speeds at the ends of the logarithmic dial, for a run that begins with that belt. Keys leave it as it is."""
    return min(belt.speed, belt.min_speed) / 4, 2.5 * max(belt.speed, belt.max_speed)


def read_dial(pose: Pose, days_a_second: float) -> tuple[float, float]:
    """The speed that the needle points at, and the one that is written."""
    now = pose.simulation.belt_speed
    if not pose.setup.belt.random:
        return now, now
    clarity = min(max((UNREADABLE_PACE - days_a_second) / (UNREADABLE_PACE - READABLE_PACE), 0.0), 1.0)
    days = (STEADIED_SECONDS + (SWING_SECONDS - STEADIED_SECONDS) * clarity) * days_a_second
    days = min(days, pose.day - pose.first_day)
    if days <= pose.day % 1:  # all within today
        return now, now
    # A day's weight in the mean comes and goes smoothly, so the needle never jerks.
    recent = slice(-math.ceil(days) - 2, None)
    ages = np.minimum((pose.day - pose.days[recent]) / days, 1)
    weight_since = ages - np.sin(math.tau * ages) / math.tau
    mean = float((weight_since[:-1] - weight_since[1:]) @ pose.belt_speeds[recent][1:])
    # At a close the needle has not begun to swing, so the number is still that of the day which ends.
    latest = float(pose.belt_speeds[np.searchsorted(pose.days, pose.day)])
    return mean, latest if clarity else mean


def _angle_of(speed: float, scale: tuple[float, float]) -> float:
    """Clockwise from the top."""
    low, high = scale
    return _SWEEP * (math.log(min(max(speed, low), high) / low) / math.log(high / low) - 0.5)


def _two_digits(speed: float) -> str:
    if speed < 1:
        return f"{speed:.2g}"
    return f"{speed:.1f}" if speed < 9.95 else f"{speed:.0f}"


@lru_cache(maxsize=8)
def _arc(x: float, y: float, size: float, start: float, end: float) -> tuple[Floats, Floats]:
    angles = np.linspace(start, end, 20)
    return x + 0.385 * size * np.sin(angles), y - 0.385 * size * np.cos(angles)


def draw_wheel(frame: Frame, track: Track, pose: Pose, size: float) -> None:
    """The wheel stands at the belt's right end. A random belt's dial is lit over the speeds that it can draw."""
    canvas = frame.canvas
    theme = canvas.theme
    belt = pose.setup.belt
    x, y = track.rect.right + 0.45 * size, track.belt.centre_y
    scale = scale_of(frame.moment.timeline.run.belt)
    ink = theme.chance if belt.random else theme.muted
    tyre = theme.random_belt if belt.random else theme.belt
    canvas.disc(x, y, size, tyre)
    canvas.disc(x, y, 0.9 * size, theme.inset)
    canvas.line(*_arc(x, y, size, -_SWEEP / 2, _SWEEP / 2), 0.06 * size, theme.belt)
    if belt.random:
        slowest, fastest = _angle_of(0 if belt.mood else belt.min_speed, scale), _angle_of(belt.max_speed, scale)
        canvas.line(*_arc(x, y, size, slowest, fastest), 0.06 * size, ink)

    def draw_needle(speed: float, colour: int, opacity: float = 1.0) -> None:
        angle = _angle_of(speed, scale)
        tip_x, tip_y = x + 0.36 * size * math.sin(angle), y - 0.36 * size * math.cos(angle)
        canvas.line([x, tip_x], [y, tip_y], 0.05 * size, colour, opacity)

    if fast_day := frame.moment.events_of(pose).fast_day:  # its needle stays for as long as its headline
        row, opacity = fast_day
        draw_needle(float(pose.belt_speeds[row + 1]), ink, opacity)
    pointed, written = read_dial(pose, frame.moment.speed.days_a_second)
    draw_needle(pointed, theme.text)
    canvas.disc(x, y, 0.11 * size, theme.text)
    text_size = canvas.size_for(0.225 * size)
    canvas.text(
        _two_digits(written), x, y + 0.24 * size, theme.text, text_size, align=CENTRE, bold=True, fit=0.5 * size
    )

    lines = belt_name(frame.words, belt).rsplit(maxsplit=1)
    if "equation" in frame.places:
        lines = ["u"]
    for row, words in enumerate(reversed(lines)):
        line_y = y - (0.66 + 0.24 * row) * size
        canvas.text(words, x, line_y, ink, text_size, align=CENTRE, bold=True, fit=1.06 * size)
