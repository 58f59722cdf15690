"""The dial on the belt's drive. It tells the back row whether the belt is steady or random, and when a day is fast."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Floats, Pixels
from sbviz.paint.canvas import CENTRE, RIGHT, SMALL, Canvas, Rect
from sbviz.paint.shape_canvas import ShapeCanvas
from sbviz.paint.theme import Theme, between
from sbviz.physics.belt import mean_speed
from sbviz.physics.parameters import Belt
from sbviz.playback.moment.pose import Pose
from sbviz.scene.words import belt_name
from sbviz.view.geometry import Track
from sbviz.view.panel import Frame

USUAL_SCALE = 1.0, 100.0  # the speeds at the ends of the dial, which is logarithmic
FAST_DAY = 3.0  # times the belt's mean speed, or more
FAN_DAYS = 40

_SLOW_MARGIN = 1.5  # so that the needle never lies at the slow end
_FAST_OVERRUN = 2.0  # the fastest day may be so far off the scale before that grows
# The needle shows the mean speed over so many seconds of playback.
SWING_SECONDS = 0.15
STEADIED_SECONDS = 0.8  # at fast playback
AFTERGLOW_DAYS = 2.0  # of a fast day
# In days a second. Between these, single days fade from the dial, since they would flicker.
READABLE_PACE = 6.0
UNREADABLE_PACE = 11.0


class Reading(NamedTuple):
    speed: float  # of the needle
    past_speeds: tuple[float, ...] = ()  # today's, yesterday's and so on
    surge: float = 0.0  # 1 on a fast day, and then fading to 0
    clarity: float = 0.0  # 1 while single days can be followed, and 0 at fast playback


@lru_cache(maxsize=4)
def scale_of(*belts: Belt) -> tuple[float, float]:
    """Whole decades that hold those belts, whether they are random or not. So R leaves the scale as it is."""
    speeds = [speed for belt in belts for speed in (belt.speed, belt.min_speed, belt.max_speed)]
    low = 10.0 ** math.floor(math.log10(min(speeds) / _SLOW_MARGIN))
    high = 10.0 ** math.ceil(math.log10(max(speeds) / _FAST_OVERRUN))
    usual_low, usual_high = USUAL_SCALE
    low = min(low, usual_low)
    return low, max(high, low * usual_high / usual_low)


def read_dial(pose: Pose, days_a_second: float) -> Reading:
    belt = pose.setup.belt
    if not belt.random:
        return Reading(belt.speed)
    clarity = min(max((UNREADABLE_PACE - days_a_second) / (UNREADABLE_PACE - READABLE_PACE), 0.0), 1.0)
    seconds = STEADIED_SECONDS + (SWING_SECONDS - STEADIED_SECONDS) * clarity
    needle = _mean_speed_over(pose, seconds * days_a_second)
    if not clarity:
        return Reading(needle)
    past_speeds = tuple(pose.belt_speeds[:0:-1][:FAN_DAYS].tolist())
    surge = clarity * max(1 - _days_since_fast_day(pose, past_speeds) / AFTERGLOW_DAYS, 0.0)
    return Reading(needle, past_speeds, surge, clarity)


def _days_since_fast_day(pose: Pose, past_speeds: tuple[float, ...]) -> float:
    """Since its end, and 0 while it lasts."""
    fast = _fast_speed(pose.setup.belt)
    for days_ago, speed in enumerate(past_speeds):
        if speed >= fast:
            return pose.day - float(pose.days[-1 - days_ago])
    return math.inf


@lru_cache(maxsize=8)
def _fast_speed(belt: Belt) -> float:
    return FAST_DAY * mean_speed(belt)


def _mean_speed_over(pose: Pose, days: float) -> float:
    """The last so many, as far as they are known. A day's weight comes and goes smoothly, so the needle never jerks."""
    days = min(days, pose.day - pose.first_day)
    if days <= 0:
        return pose.simulation.belt_speed
    ages = np.minimum((pose.day - pose.days) / days, 1)
    weight_since = ages - np.sin(math.tau * ages) / math.tau
    return float((weight_since[:-1] - weight_since[1:]) @ pose.belt_speeds[1:])


# The housing.
ASPECT = 1.55  # its width in heights
_TEXT_GROWTH = 0.5  # it grows with this power of the text size
_RANDOM_TINT = 0.16  # from the background's colour to that of chance
_FAST_TINT = 0.5

# The face, in radii.
_RIM = 0.1
_RAY_START = 0.9
_LONGEST_RAY = 0.5
_NEEDLE_START = 0.35
_NEEDLE_LENGTH = 0.7
_ICON = 0.34
_RAY_OPACITY = 0.55
_ARC = np.linspace(0, 1, 25)

# The die and the padlock, in their own size.
_ICON_CORNER = 0.2
_PIPS = np.array([[-1, 1, 0, -1, 1], [-1, -1, 0, 1, 1]]) * 0.25
_PIP = 0.2
_SHACKLE_XS = 0.29 * np.cos(math.pi * np.array([0, *_ARC[::3], 1]))
_SHACKLE_YS = -0.3 - np.array([0, *(0.25 + 0.29 * np.sin(math.pi * _ARC[::3])), 0])

_BELT_GLOW = 0.8  # its opacity on a fast day


def usual_height(canvas: Canvas, panel_width: float) -> float:
    wanted: float = 176 * canvas.unit * canvas.text_size**_TEXT_GROWTH
    return min(wanted, tallest(panel_width))


def tallest(panel_width: float) -> float:
    return 0.27 * panel_width / ASPECT


class _Face(NamedTuple):
    """Half a circle, with the slow end on the left."""

    x: float
    y: float
    radius: float
    scale: tuple[float, float]

    def share(self, speed: float) -> float:
        """Of the way round."""
        low, high = self.scale
        return math.log(min(max(speed, low), high) / low) / math.log(high / low)

    def points(self, shares: Floats, radii: Floats | float = 1.0) -> tuple[Floats, Floats]:
        reaches = self.radius * radii
        return self.x - reaches * np.cos(math.pi * shares), self.y - reaches * np.sin(math.pi * shares)


class _Look(NamedTuple):
    """All that the face depends on. That changes about once a day, so it is painted then and otherwise copied."""

    face: _Face  # within its tile
    belt: Belt
    past_speeds: tuple[float, ...]
    clarity: float
    ink: int
    ground: int
    theme: Theme


def draw_drive(frame: Frame, housing: Rect, track: Track, pose: Pose) -> None:
    """A constant belt has a grey dial with a padlock. A random one has a die, and a fan of its last days' speeds."""
    canvas = frame.canvas
    theme = canvas.theme
    belt = pose.setup.belt
    reading = read_dial(pose, frame.moment.speed.days_a_second)
    ground = theme.raised
    ink = theme.text
    if belt.random:
        ground = between(theme.background, theme.chance, _RANDOM_TINT + (_FAST_TINT - _RANDOM_TINT) * reading.surge)
        ink = between(theme.chance, theme.text, reading.surge)
    height = min(housing.height, housing.width / ASPECT)
    top = housing.centre_y - height / 2
    canvas.box(housing, ground, 0.08 * height)

    scale = scale_of(*(each.setup.belt for each in frame.moment.poses))
    face = _Face(round(housing.centre_x), round(top + 0.64 * height), 0.55 * height, scale)
    reach = math.ceil((1 + _RIM / 2) * face.radius) + 1
    look = _Look(face._replace(x=reach, y=reach), belt, reading.past_speeds, reading.clarity, ink, ground, theme)
    _paste(canvas, _painted(look), int(face.x) - reach, int(face.y) - reach)
    _draw_needle(canvas, face, reading.speed)

    name = belt_name(frame.words, belt)
    room = housing.width - 2 * 0.07 * height
    largest = 0.2 * height / (canvas.unit * canvas.text_size)
    size = canvas.fitted(name, largest, room, least=0.4, bold=True)
    canvas.text(name, face.x, top + 0.87 * height, ink, size, align=CENTRE, bold=True, fit=room)
    if reading.surge:
        _name_fast_day(frame, track.belt, reading.surge)
    if "equation" in frame.places:
        margin = 0.14 * height
        canvas.note("u", housing.left + margin, top + margin, ink, largest, align=CENTRE, bold=True)


def _paste(canvas: Canvas, tile: Pixels, x: int, y: int) -> None:
    height, width = tile.shape
    with canvas.clipped(Rect(x, y, x + width, y + height)):
        left, top, right, bottom = canvas.clip
    if left < right:
        canvas.pixels[top:bottom, left:right] = tile[top - y : bottom - y, left - x : right - x]


@lru_cache(maxsize=4)
def _painted(look: _Look) -> Pixels:
    face = look.face
    canvas = ShapeCanvas((2 * int(face.x), math.ceil(face.y + _ICON * face.radius / 2) + 1), look.theme)
    canvas.pixels.fill(look.ground)
    canvas.line(*face.points(_ARC), _RIM * face.radius, between(look.ground, look.theme.belt_marks, 0.45))
    if look.belt.random:
        _draw_fan(canvas, look)
        _draw_die(canvas, look)
    else:
        _draw_padlock(canvas, look)
    return canvas.pixels


def _draw_fan(canvas: ShapeCanvas, look: _Look) -> None:
    """The rim is lit over the speeds that can be drawn. Each day leaves a ray, which shrinks with age."""
    face = look.face
    slowest = face.share(0 if look.belt.mood else look.belt.min_speed)
    fastest = face.share(look.belt.max_speed)
    canvas.line(*face.points(slowest + (fastest - slowest) * _ARC), _RIM * face.radius, look.ink)
    shares = np.array([face.share(speed) for speed in look.past_speeds])
    radii = np.full((len(shares), 3), math.nan)  # the pen lifts after each ray
    radii[:, 0] = _RAY_START
    radii[:, 1] = _RAY_START - _LONGEST_RAY * (1 - np.arange(len(shares)) / FAN_DAYS)
    canvas.line(*face.points(shares[:, None], radii), 0.035 * face.radius, look.ink, _RAY_OPACITY * look.clarity)


def _draw_die(canvas: ShapeCanvas, look: _Look) -> None:
    x, y, radius, _ = look.face
    size = _ICON * radius
    canvas.boxes((x, y), (size, size), look.ink, _ICON_CORNER * size)
    across, down = size * _PIPS
    canvas.discs(x + across, y + down, _PIP * size, look.ground)


def _draw_padlock(canvas: ShapeCanvas, look: _Look) -> None:
    x, y, radius, _ = look.face
    size = _ICON * radius
    canvas.line(x + size * _SHACKLE_XS, y + size * _SHACKLE_YS, 0.14 * size, look.ink)
    canvas.boxes((x, y), (size, 0.78 * size), look.ink, _ICON_CORNER * size)
    canvas.discs(x, y, _PIP * size, look.ground)


def _draw_needle(canvas: Canvas, face: _Face, speed: float) -> None:
    angle = math.pi * face.share(speed)
    across, down = -face.radius * math.cos(angle), -face.radius * math.sin(angle)
    base = face.x + _NEEDLE_START * across, face.y + _NEEDLE_START * down
    way = _NEEDLE_LENGTH * across, _NEEDLE_LENGTH * down
    canvas.arrowheads(base, way, 0.095 * face.radius, canvas.theme.text)


def light_belt(frame: Frame, track: Track, pose: Pose) -> None:
    """On a fast day."""
    if surge := read_dial(pose, frame.moment.speed.days_a_second).surge:
        corner = track.belt_height / 2 if track.is_whole else 0.0
        frame.canvas.box(track.belt, frame.canvas.theme.chance, corner, _BELT_GLOW * surge)


def _name_fast_day(frame: Frame, belt: Rect, surge: float) -> None:
    canvas = frame.canvas
    size = 0.8 * belt.height / canvas.em * SMALL
    right = belt.right - 1.2 * belt.height
    label = f"{frame.words.fast_day} ▶▶"
    canvas.note(label, right, belt.centre_y, canvas.theme.background, size, align=RIGHT, bold=True, opacity=surge)
