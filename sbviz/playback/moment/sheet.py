"""The chart recorder's sheet: where every block was, segment by segment."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sbviz.numeric.arrays import Floats, Singles
from sbviz.playback.moment import blur
from sbviz.playback.moment.blur import Exposure
from sbviz.playback.moment.samples import FALLING, PLACES, ROWS, SLIPPING, Samples, Sampling, Version
from sbviz.playback.speed import Speed, openness
from sbviz.playback.timeline import Timeline
from sbviz.scene.daily import CHEAPEST_BLOCKS

SEGMENTS = 16  # in sight, of ROWS each
OVERLAP = 12  # more rows at each end, so that lines run on from segment to segment

_FINEST_ROWS = 5  # to a column of the space-time diagram
_FEW_BLOCKS = 5  # so few swing quickly, and their sheet runs twice as fast
_MOST_BLOCK_STEPS = 13_000_000  # in sight: what a jump can replay in a frame or two
_ENOUGH_SNAPSHOTS = 4  # within the blur's reach, to do without a replay
_MOST_REACH = 4 * ROWS
_DETAILED_SPEED = 16  # at any faster playback the index's line would be a scribble, and is a mean as well


@dataclass(frozen=True, eq=False)
class Segment:
    """Row r is the chain at step `(number * ROWS + r - OVERLAP) * sheet.stride`. NaN stands for no block."""

    number: int
    places: Singles  # by row and block
    slipping: Floats  # how quickly, from 0 to 1
    falling: Floats  # towards the wall, likewise
    index: Floats
    tail: Floats  # the last block's place

    def places_of(self, block: int) -> Floats:
        if block < self.places.shape[1]:
            return self.places[:, block].astype(float)
        return np.full(len(self.places), np.nan)


@dataclass(frozen=True)
class Sheet:
    """The segments in sight, oldest first. The last one goes on past the present."""

    segments: list[Segment]
    stride: int  # steps to a row
    position: float  # the present, in steps
    blur: float  # from 0 for crisp lines to 1
    glow_reach: int  # the rows to either side over which the glow is averaged
    is_detailed: bool  # whether its index is the true one, and no mean

    @property
    def segment_steps(self) -> int:
        return ROWS * self.stride

    @property
    def span(self) -> int:
        return SEGMENTS * self.segment_steps

    @cached_property
    def steps(self) -> Floats:
        """The time step of each row up to the present."""
        first = self.segments[0].number * ROWS
        return np.arange(first, self.position // self.stride + 1) * float(self.stride)

    def _joined(self, pieces: list[Floats]) -> Floats:
        """One value for each of `steps`, from an array for each segment."""
        rows = np.array(pieces)[:, OVERLAP : OVERLAP + ROWS].ravel()
        return rows[: len(self.steps)]

    @property
    def index(self) -> Floats:
        return self._joined([segment.index for segment in self.segments])

    @property
    def tail(self) -> Floats:
        return self._joined([segment.tail for segment in self.segments])

    def places_of(self, block: int) -> Floats:
        return self._joined([segment.places_of(block) for segment in self.segments])

    def places_at(self, step: float) -> Singles | None:
        """Every block's place in the row nearest to a step. None if that is out of sight."""
        number, row = divmod(round(step / self.stride), ROWS)
        for segment in self.segments:
            if segment.number == number:
                places: Singles = segment.places[OVERLAP + row]
                return places
        return None


class _Reaches(NamedTuple):
    """How many rows to either side each thing is averaged over."""

    pens: int
    glow: int  # the longest
    index_line: int


class SheetFeed:
    """Makes a timeline's segments, and keeps each for as long as it is in sight and true."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self._samples = Samples(timeline, Sampling(1))
        self._position = 0.0
        self._speed = Speed(0.0, timeline.run.view, timeline.run.time)
        self._reaches = _Reaches(0, 0, 0)
        self._kept: dict[int, tuple[Version, Segment]] = {}

    def wind_to(self, position: float, speed: Speed) -> None:
        """Set the position and the speed that `exposure` and `sheet` are for. Call this first in each frame."""
        self._position = max(position, 0)
        self._speed = speed
        sampling = self._sampling()
        reach = openness(speed.scrolling) * speed.full_reach(speed.scrolling)
        pens = min(round(reach / sampling.stride), _MOST_REACH)
        glow = min(round(speed.glow_reach / sampling.stride), _MOST_REACH)
        is_detailed = speed.scrolling <= _DETAILED_SPEED and not sampling.delay
        reaches = _Reaches(pens, glow, 0 if is_detailed else pens)
        if sampling != self._samples.sampling:
            self._samples = Samples(self.timeline, sampling)
            self._kept = {}
        if reaches != self._reaches:
            self._reaches = reaches
            self._kept = {}
        row = int(self._position // sampling.stride)
        margin = _MOST_REACH + 2 * ROWS
        self._samples.keep_only(row - SEGMENTS * ROWS - margin, row + margin)

    def exposure(self, blocks: int, length: float) -> Exposure | None:
        """The chain's blur over `length` times the usual exposure. None where it is crisp."""
        stride, delay = self._samples.sampling
        times = self._speed.times
        reach = min(openness(times) * self._speed.full_reach(times) / stride, self._reaches.pens)
        if not delay:  # which allows for no longer one
            reach = min(length * reach, _MOST_REACH)
        return self._samples.exposure(self._position, reach, blocks)

    def sheet(self) -> Sheet:
        stride = self._samples.sampling.stride
        newest = int(self._position // (ROWS * stride))
        in_sight = range(max(0, newest - SEGMENTS), newest + 1)
        # Whatever outdates a segment outdates all later ones.
        if list(self._kept) != list(in_sight) or not self._kept[newest][0].matches(self._version(newest)):
            self._kept = {number: self._up_to_date(number) for number in in_sight}
        return Sheet(
            segments=[segment for _, segment in self._kept.values()],
            stride=stride,
            position=self._position,
            blur=openness(self._speed.scrolling),
            glow_reach=self._reaches.glow,
            is_detailed=not (self._reaches.index_line or self._samples.sampling.delay),
        )

    def _sampling(self) -> Sampling:
        timeline = self.timeline
        blocks = timeline.setup_at(int(self._position)).chain.blocks
        finest = timeline.column_steps // _FINEST_ROWS
        if blocks > _FEW_BLOCKS:
            finest *= 2
        wanted = finest * self._speed.magnitude
        # A pause changes neither the stride nor the delay, so that the sheet stays where it is.
        reach = self._speed.full_reach(max(self._speed.scrolling, self._speed.magnitude))
        if reach >= _ENOUGH_SNAPSHOTS * timeline.chunk_steps:
            stride = min(wanted, timeline.chunk_steps)
            rows_late = min(math.ceil(reach / stride), _MOST_REACH) + 1
            return Sampling(stride, delay=rows_late * stride + timeline.chunk_steps)
        affordable = _MOST_BLOCK_STEPS // (SEGMENTS * ROWS * finest * max(blocks, CHEAPEST_BLOCKS))
        return Sampling(min(wanted, finest * max(1, affordable)))

    def _rows_needed(self, number: int) -> range:
        margin = OVERLAP + self._reaches.glow
        return range(number * ROWS - margin, (number + 1) * ROWS + margin)

    def _version(self, number: int) -> Version:
        return self._samples.version(self._rows_needed(number)[-1], self._position)

    def _up_to_date(self, number: int) -> tuple[Version, Segment]:
        version = self._version(number)
        if number in self._kept:
            kept_version, segment = self._kept[number]
            if kept_version.matches(version):
                return version, segment
        return version, self._segment(number)

    def _segment(self, number: int) -> Segment:
        needed = self._rows_needed(number)
        rows = self._samples.rows(needed.start, needed.stop, self._position)
        reaches = self._reaches
        own = slice(reaches.glow, len(rows) - reaches.glow)

        blocks = np.isfinite(rows[:, PLACES]).sum(axis=1)
        index = np.nansum(rows[:, PLACES], axis=1) / np.where(blocks > 0, blocks, np.nan)
        index = blur.smoothed(index, reaches.index_line)[own]
        places = blur.smoothed(rows[:, PLACES], reaches.pens)[own]
        tail = places[np.arange(len(places)), blocks[own] - 1]
        slipping = np.fmax(blur.smoothed_light(rows[:, SLIPPING], reaches.glow)[own], 0)
        # A quake is so brief that it draws a hairline, which the whole blur would wipe out.
        falling_reach = min(reaches.glow, 4) if self.timeline.run.chain.leaf_stiffness else reaches.glow
        falling = np.fmax(blur.smoothed_light(rows[:, FALLING], falling_reach)[own], 0)
        return Segment(number, places.astype(np.float32), slipping, falling, index, tail)
